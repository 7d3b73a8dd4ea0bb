"""Studies: many shifts, methods and seeds in one go.

study = create_study(read_manifest([Path("season.toml")]))
run_study(study.id)                # in this process; or start_study, then watch_study
results = study_results(study.id)
"""

from studies.coordinator import run_study
from studies.exports import EXTENSIONS, export_study, runs_csv
from studies.manifest import Manifest, Overrides, read_manifest, season_manifest
from studies.plan import create_study
from studies.process import StudyProgress, remove_study, start_study, stop_study, watch_study
from studies.results import StudyResults, study_results

__all__ = [
    "EXTENSIONS",
    "Manifest",
    "Overrides",
    "StudyProgress",
    "StudyResults",
    "create_study",
    "export_study",
    "read_manifest",
    "remove_study",
    "run_study",
    "runs_csv",
    "season_manifest",
    "start_study",
    "stop_study",
    "study_results",
    "watch_study",
]
