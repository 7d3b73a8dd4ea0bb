"""The history of runs, and the jobs that turn a request into a stored run.

    run = new_run(bundle, settings, author=...)
    start_runs([run])                  # in a worker process; follow it with watch(run.id)
    solve_run(run, on_progress)        # or in this process
    save_runs([run.ended(result)])     # or keep a result found some other way

Whatever goes wrong is an InputError, worded for a planner. If the history itself cannot be read
or written, it is the subclass StorageError.
"""

from solver.machine import cores
from store.archive import export_archive, import_archive
from store.backup import back_up, restore_backup
from store.centres import Centre, centre_files, forget_centre, list_centres, remember_centre
from store.database import StorageError, home
from store.exports import export_run
from store.history import annotate, delete_runs, list_runs, load_run, run_centres, set_archived
from store.jobs.running import Live, solve_run, start_runs, stop_run, watch
from store.run import Origin, Run, RunSummary, State, new_id, new_run, product_version
from store.saving import RunSaver, save_runs
from store.study_records import Study, delete_study, list_studies, load_study, save_study

__all__ = [
    "Centre",
    "Live",
    "Origin",
    "Run",
    "RunSaver",
    "RunSummary",
    "State",
    "StorageError",
    "Study",
    "annotate",
    "back_up",
    "centre_files",
    "cores",
    "delete_runs",
    "delete_study",
    "export_archive",
    "export_run",
    "forget_centre",
    "home",
    "import_archive",
    "list_centres",
    "list_runs",
    "list_studies",
    "load_run",
    "load_study",
    "new_id",
    "new_run",
    "product_version",
    "remember_centre",
    "restore_backup",
    "run_centres",
    "save_runs",
    "save_study",
    "set_archived",
    "solve_run",
    "start_runs",
    "stop_run",
    "watch",
]
