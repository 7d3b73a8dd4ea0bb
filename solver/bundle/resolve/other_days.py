"""Warns of a plan or an optional file that is dated another day than its shift."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from solver import formats
from solver.bundle.parsers.roles import Role, date_in, label
from solver.bundle.parsers.roster_reader import read_now
from solver.bundle.parsers.staff_changes import read_staff_changes
from solver.bundle.tabular.exported_workbook import is_export
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spreadsheets import worksheets
from solver.bundle.tabular.table import InputTable
from solver.clock import DAY_MINUTES
from solver.errors import InputError, Note
from solver.problem import Problem
from solver.text import Text

# Under an exported workbook's title. Earlier releases wrote the year first.
HEADED_DAY = re.compile(r"(\d{4}-\d\d-\d\d|\d\d/\d\d/\d{4}) · \d\d:\d\d–")


def of_another_day(problem: Problem, files: Mapping[Role, InputFile]) -> list[Note]:
    """A caution for each of `files` that has another date in its name or, if exported, its heading.

    What happens after midnight in a night shift may bear the date of that morning.
    """
    if not problem.date:
        return []
    day, notes = formats.day(problem.date), []
    for role, file in files.items():
        headed = _headed_day(file) if role == "roster" else None
        dated = headed or date_in(label(file) or (file.path.stem if role == "roster" else ""))
        if dated in (None, problem.date):
            continue
        next_day = dated == problem.date + datetime.timedelta(days=1)
        if headed:
            message = Text(
                f"This workbook is of {formats.day(headed)}, another day than the shift, {day}.",
                f"Este libro lleva fecha del {formats.day(headed)}, y el turno es del {day}.",
            )
            notes.append(Note(message, file.name))
        elif not (next_day and _after_midnight(problem, role, file)):
            message = Text(
                f"By its name, this file is of another day than the shift, {day}.",
                f"Por su nombre, este archivo es de otro día que el turno, {day}.",
            )
            notes.append(Note(message, file.name))
    return notes


def with_day_checked(problem: Problem, roster: InputFile) -> Problem:
    """The problem, with a caution if a roster that is given for it is of another day."""
    notes = (*problem.warnings, *of_another_day(problem, {"roster": roster}))
    return replace(problem, warnings=tuple(dict.fromkeys(notes)))


def _headed_day(file: InputFile) -> datetime.date | None:
    if not is_export(file):
        return None
    found = HEADED_DAY.search(str(worksheets(file)[0].cells.get((1, 0), "")))
    return date_in(found[1]) if found else None


def _after_midnight(problem: Problem, role: Role, file: InputFile) -> bool:
    """Whether a file is told, or tells only of what happens, after the shift's midnight."""
    slots = [problem.now]
    if role == "staff_changes" and problem.minute_at(problem.now) < DAY_MINUTES:
        slots = [change.slot for change in read_staff_changes(InputTable(file), problem)] or slots
    elif role == "roster":
        with suppress(InputError):
            slots = [read_now(file, problem) or 0]
    return role not in ("limits", "others") and problem.minute_at(min(slots)) >= DAY_MINUTES
