"""The incidents that live outside the project, and small ones on the invented bundle."""

import csv

import pytest

from solver.bundle import InputFile, read_bundle
from solver.bundle.parsers.roles import standard_name
from solver.bundle.rewrite.sheet import PARTS
from solver.bundle.tabular.times import read_time
from solver.clock import ShiftClock
from solver.errors import InputError
from tests.support.bundles import CLEAN, files
from tests.support.shared import SHARED

IDENTIFIER = "Id1t-02-03-2031"


def incidents():
    """Each incident's folders, and whether it is a replan; empty where they are absent."""
    path = SHARED / "incidents" / "incidents.csv"
    rows = csv.DictReader(path.read_text().splitlines()) if path.exists() else []
    return {
        row["case"]: ([SHARED / part for part in row["paths"].split()], row["command"] == "replan")
        for row in rows
    }


def written(given, folder):
    """The folder, with the files in it."""
    folder.mkdir(exist_ok=True)
    for file in given:
        (folder / file.name).write_bytes(file.content)
    return folder


def optional_file(role, *lines):
    text = "\n".join([PARTS[role].layout.header, *lines])
    return InputFile(standard_name(role, IDENTIFIER), text.encode())


def read(now=None, *, limits=None, staff_changes=None, opening_changes=None, **changes):
    """The invented bundle (15:40–24:00) with lines in its optional files; a replan if `now`."""
    optional = {
        "limits": limits,
        "staff_changes": staff_changes,
        "opening_changes": opening_changes,
    }
    extra = [optional_file(role, *lines) for role, lines in optional.items() if lines is not None]
    if now:
        changes.setdefault("roster", CLEAN["roster"].replace("15:40:00", now))
    return read_bundle(files(**changes) + extra, replan=bool(now))


def refusal(now=None, **lines):
    """The one error that `read` gives."""
    with pytest.raises(InputError) as raised:
        read(now, **lines)
    (note,) = raised.value.notes
    return note


def slot(time):
    return ShiftClock(read_time("15:40")).slot_at(read_time(time))


def person(bundle, name):
    return next(each for each in bundle.problem.controllers if each.name == name)
