"""The run archive, which takes one run whole to another installation.

An archive is not trusted: its shift is read again from its input files, and its roster is judged
again under the run's rule values, whatever verdict the archive claims.
"""

from __future__ import annotations

import io
import json
import math
import zipfile
from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from solver import InputError, Result
from solver.bundle import Bundle, InputFile, Role, read_bundle
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.bundle.rewrite.story import Story, ToldBundle
from solver.errors import Note
from solver.problem import MAX_CONTROLLERS
from solver.result import TracePoint
from solver.rules import find_violations
from solver.text import Text
from store.db.guard import check_allowed
from store.db.keys import digest
from store.runs.parts import DOCUMENTS, STORY
from store.runs.rejudge import rejudged
from store.runs.run import Run, RunSummary, is_id, new_run
from store.runs.saving import save_runs, stored_run
from store.runs.zip_file import DAMAGE, FORMAT, pack, read_index, unpack

MAX_MEGABYTES = 100  # zipped or unzipped
MAX_BYTES = MAX_MEGABYTES * 2**20
MAX_ENTRIES = 50
MAX_ROWS = 4 * MAX_CONTROLLERS  # a roster may have imaginary rows beyond the staff
KEPT = ("name", "notes", "author", "parent", "study", "case", "variant", "origin", "start_from")


def export_archive(run: Run) -> bytes:
    if run.active:
        raise InputError(
            Text(
                f"Run {run.id} is still under way. Export it when it has ended.",
                f"El cálculo {run.id} sigue en curso. Expórtelo cuando haya terminado.",
            )
        )
    return pack(run)


def read_archive_file(path: Path) -> InputFile:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)  # enough to know that it is too large
    except OSError as error:
        message = Text(
            f"It cannot be read ({error.strerror}).", f"No se puede leer ({error.strerror})."
        )
        raise InputError(Note(message, str(path))) from error
    return InputFile(path.name, content)


def import_archive(file: InputFile) -> Run:
    """Add an archive's run to the history. Importing it again adds nothing."""
    check_allowed()
    try:
        _check_envelope(file)
        claimed = unpack(file.content)
        _check_contents(claimed)
        run = _rebuilt(claimed)
    except DAMAGE as error:
        message = Text(
            "This is not a run archive, or it is damaged. Export the run again.",
            "No es un paquete de estadillo, o está dañado. Vuelva a exportarlo.",
        )
        raise InputError(Note(message, file.name)) from error
    while stored := stored_run(run.id):
        if _essence(stored) == _essence(run):
            return stored
        # Another run has this id. The next one to try is always the same, so it too is found again.
        run = replace(run, id=digest(run.id.encode())[:12])
    save_runs([run])
    return run


def _check_envelope(file: InputFile) -> None:
    """Check an archive's size and format, before anything bulky is unzipped."""
    too_large = Text(
        f"A run archive holds at most {MAX_MEGABYTES} MB and {MAX_ENTRIES} entries.",
        f"Un paquete de estadillo admite hasta {MAX_MEGABYTES} MB y {MAX_ENTRIES} entradas.",
    )
    if len(file.content) > MAX_BYTES:
        raise InputError(Note(too_large, file.name))
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        entries = archive.infolist()
        if sum(entry.file_size for entry in entries) > MAX_BYTES or len(entries) > MAX_ENTRIES:
            raise InputError(Note(too_large, file.name))
        index = read_index(archive)
    if index["format"] > FORMAT:
        message = Text(
            "This archive comes from a newer Estadillo. Update Estadillo to import it.",
            "Este paquete es de un Estadillo más reciente. Actualice Estadillo para importarlo.",
        )
        raise InputError(Note(message, file.name))
    if not set(index["parts"]) <= {*DOCUMENTS, STORY, *get_args(Role)}:
        raise ValueError("an unknown part")


def _check_contents(run: Run) -> None:
    _check_types(RunSummary, [run])
    _check_types(Note, run.problem.warnings)
    rosters = [run.start_from]
    if run.result:
        _check_types(Result, [run.result])
        _check_types(TracePoint, run.result.trace)
        rosters.append(run.result.roster)
    if run.active or not all(is_id(id) for id in (run.id, run.parent, run.study) if id is not None):
        raise ValueError("an impossible state or id")
    if not 1 <= (run.cores or 1) < 2**16 or not 2000 <= run.created.year < 3000:
        raise ValueError("an impossible number of processors or date")
    if any(roster and len(roster.rows) > MAX_ROWS for roster in rosters):
        raise ValueError("too many rows")


def _check_types(kind: type, records: Iterable[object]) -> None:
    hints = get_type_hints(kind)
    for record in records:
        for field in fields(kind):
            if not _fits(getattr(record, field.name), hints[field.name]):
                raise TypeError(field.name)


def _fits(value: object, hint: Any) -> bool:
    if get_origin(hint) is Literal:
        return value in get_args(hint)
    if get_origin(hint) is tuple:
        return isinstance(value, tuple)
    if get_args(hint):
        return any(_fits(value, option) for option in get_args(hint))
    if hint in (int, float):
        return isinstance(value, int | hint) and math.isfinite(value)
    return isinstance(value, hint)


def _rebuilt(claimed: Run) -> Run:
    # A checked roster's file may have any name, so it must not compete for another role.
    replan = claimed.problem.plan is not None
    files = [file for role, file in claimed.files.items() if replan or role != "roster"]
    # An older run does not say its time zone, and UTC adds no caution to those that it has.
    problem = read_bundle(files, replan=replan, zone=claimed.problem.zone or "UTC").problem
    problem = problem.refined(claimed.problem.step_minutes, claimed.problem.step_reason)
    problem = replace(problem, rounded=claimed.problem.rounded, zone=claimed.problem.zone)
    # The first reading also told of files that the run did not keep.
    warnings = tuple(dict.fromkeys(claimed.problem.warnings + problem.warnings))
    bundle, settings = Bundle(replace(problem, warnings=warnings), claimed.files), claimed.settings
    if claimed.story:
        bundle = _with_claimed_story(bundle, claimed.story)
    if claimed.start_from:
        find_violations(bundle.problem, claimed.start_from, settings.rules)  # it must fit
    run = replace(
        new_run(bundle, settings, id=claimed.id, **{name: getattr(claimed, name) for name in KEPT}),
        created=claimed.created,
        version=claimed.version,
        settings_json=json.dumps(claimed.own_settings),
        cores=claimed.cores,
        failure=claimed.failure,
        wants_remedies=claimed.wants_remedies,
        remedy=claimed.remedy,
        remedy_message=claimed.remedy_message,
    )
    result = claimed.result and rejudged(claimed.result, bundle.problem, settings)
    return run.ended(result, claimed.state)


def _with_claimed_story(bundle: Bundle, story: Story) -> Bundle:
    """The bundle with an archive's story, which its files must have been written from."""
    problem = bundle.problem
    if problem.plan is None:
        raise ValueError("a story without a replan")
    told = ToldBundle(problem, bundle.files, story=story)
    try:
        again = replan_bundle(told, problem.plan, problem.now, []).problem
    except InputError as error:
        raise ValueError("a story that makes no sense") from error
    by_story, by_files = (
        {p.name: (p.start, p.end, p.away, p.other_duty, p.barred) for p in each.controllers}
        for each in (again, problem)
    )
    if again.open_sectors != problem.open_sectors or by_story != by_files:
        raise ValueError("a story that the files do not tell")
    return told


def _essence(run: Run) -> object:
    return run.problem_key, run.settings, run.result and run.result.roster
