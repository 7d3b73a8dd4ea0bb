"""The history of runs, and the jobs that turn a request into a stored run.

    run = new_run(bundle, settings, author=...)
    start_runs([run])                  # in a worker process; follow it with watch(run.id)
    solve_run(run, on_progress)        # or in this process
    save_runs([run.ended(result)])     # or keep a result found some other way

Whatever goes wrong is an InputError, worded for a planner. If the history itself cannot be read
or written, it is the subclass StorageError.
"""

from solver.settings.search import processors
from store.backup import back_up, restore_backup
from store.centres import (
    Centre,
    Person,
    centre_files,
    centre_now,
    centre_people,
    centre_zone,
    compare_with_remembered,
    forget_centre,
    list_centres,
    read_shift,
    remember_centre,
    remember_centre_files,
    set_centre_people,
    set_centre_zone,
    zone_of_files,
)
from store.choices import CENTRE_CHOICES, centre_choices, set_centre_choices
from store.db import codec
from store.db.database import StorageError
from store.db.guard import check_allowed, set_guard
from store.db.keys import digest, problem_key
from store.db.location import home
from store.db.read_cache import change_mark
from store.db.story_codec import plain_event, read_event
from store.differences import differences_between
from store.drafts import Draft, drop_draft, list_drafts, load_draft, save_draft
from store.exports import EXTENSIONS, export_run, run_facts, run_report
from store.gate.across_shifts import ShiftDuty, duties_on, other_shifts
from store.gate.decision import Refused, put_in_force, review_for_force
from store.gate.redo import redone
from store.gate.review import RECENT_MINUTES, Review
from store.history import annotate, delete_runs, list_runs, run_centres, set_archived
from store.in_force import (
    InForce,
    Overtaken,
    force_record,
    in_force_for,
    list_in_force,
    withdraw,
)
from store.jobs.found_remedies import Remedies, remedies_of
from store.jobs.recovery import load_run
from store.jobs.remedy_search import solve_remedies, start_remedies
from store.jobs.running import Live, solve_run, start_runs, stop_run, watch
from store.jobs.standby import keep_worker_ready
from store.jobs.study_process import StudyProcess
from store.runs.archive import export_archive, import_archive, read_archive_file
from store.runs.run import (
    Run,
    RunSummary,
    State,
    new_id,
    new_run,
    product_version,
    with_serving_step,
)
from store.runs.saving import RunSaver, save_runs
from store.shifts import ShiftRuns, by_shift, shift_name
from store.studies import Study, delete_study, list_studies, load_study, save_study, study_files
from store.version_numbers import Restoration, restore_notices
from store.versions import (
    from_now,
    judged_replan,
    plan_of,
    replan_of,
    retold,
    sources_of,
    told_since,
    unasked_recalls,
    version_before,
    what_happened,
    worked_from,
)

__all__ = [
    "CENTRE_CHOICES",
    "EXTENSIONS",
    "RECENT_MINUTES",
    "Centre",
    "Draft",
    "InForce",
    "Live",
    "Overtaken",
    "Person",
    "Refused",
    "Remedies",
    "Restoration",
    "Review",
    "Run",
    "RunSaver",
    "RunSummary",
    "ShiftDuty",
    "ShiftRuns",
    "State",
    "StorageError",
    "Study",
    "StudyProcess",
    "annotate",
    "back_up",
    "by_shift",
    "centre_choices",
    "centre_files",
    "centre_now",
    "centre_people",
    "centre_zone",
    "change_mark",
    "check_allowed",
    "codec",
    "compare_with_remembered",
    "delete_runs",
    "delete_study",
    "differences_between",
    "digest",
    "drop_draft",
    "duties_on",
    "export_archive",
    "export_run",
    "force_record",
    "forget_centre",
    "from_now",
    "home",
    "import_archive",
    "in_force_for",
    "judged_replan",
    "keep_worker_ready",
    "list_centres",
    "list_drafts",
    "list_in_force",
    "list_runs",
    "list_studies",
    "load_draft",
    "load_run",
    "load_study",
    "new_id",
    "new_run",
    "other_shifts",
    "plain_event",
    "plan_of",
    "problem_key",
    "processors",
    "product_version",
    "put_in_force",
    "read_archive_file",
    "read_event",
    "read_shift",
    "redone",
    "remedies_of",
    "remember_centre",
    "remember_centre_files",
    "replan_of",
    "restore_backup",
    "restore_notices",
    "retold",
    "review_for_force",
    "run_centres",
    "run_facts",
    "run_report",
    "save_draft",
    "save_runs",
    "save_study",
    "set_archived",
    "set_centre_choices",
    "set_centre_people",
    "set_centre_zone",
    "set_guard",
    "shift_name",
    "solve_remedies",
    "solve_run",
    "sources_of",
    "start_remedies",
    "start_runs",
    "stop_run",
    "study_files",
    "told_since",
    "unasked_recalls",
    "version_before",
    "watch",
    "what_happened",
    "with_serving_step",
    "withdraw",
    "worked_from",
    "zone_of_files",
]
