"""What is written from a sheet reads back as the same shift."""

import datetime
import itertools
import random
from dataclasses import replace

import pytest

import data
from solver.bundle import CENTRE_ROLES, InputFile, plain_files, read_bundle, sort_files
from solver.bundle.parsers.limits import PERIODS
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.sheet import HoursRow, LimitRow, OpeningRow, Sheet, StaffRow
from solver.bundle.rewrite.transcribe import sheet_in, sheet_of
from solver.bundle.tabular.fixes import fixes_of
from solver.errors import InputError
from solver.formats import clock
from tests.support.bundles import CLEAN, as_workbook, cells, files

DEMO = read_bundle(data.demos()[1].files)
CENTRE = [DEMO.files[role] for role in CENTRE_ROLES]
AIRSPACE = airspace_of(DEMO.files)
NAMES = ["C1", "0041", "Núñez, Ana", 'J. "Pepe" Ruiz', "O'Hara", "a;b", "=1+1", "-x", "王", "CON 2"]


def by_role(given):
    return {role: found[0] for role, found in sort_files(given).candidates.items() if found}


def random_sheet(chance):
    """A sound sheet, and what it says: the open sectors, and each person's duty and limits."""
    first, slots = 5 * chance.randrange(288), chance.choice([24, 96, 114, 288])
    night = chance.random() < 0.4
    duties = (
        {"N": (0, slots)} if night else {"ML": (0, slots), "MC": (3, slots - chance.randrange(6))}
    )

    def times(start, end):
        return clock(first + 5 * start), clock(first + 5 * end)

    shift, opening, opened = [], [], [set() for _ in range(slots)]
    for core, configurations in AIRSPACE.configurations.items():
        shift += [HoursRow(core, kind, *times(*duty)) for kind, duty in duties.items()]
        edges = [0, *sorted(chance.sample(range(1, slots), chance.randrange(4))), slots]
        for start, end in itertools.pairwise(edges):
            if chance.random() < 0.7:
                name = chance.choice(sorted(configurations))
                kind, group, sectors = "CONF", "0", configurations[name]
            else:
                name = chance.choice(AIRSPACE.sectors[core])
                kind, group, sectors = (
                    ("SECTORNOCTURNO", "1", {name}) if night else ("SECTOR", "0", {name})
                )
            opening.append(OpeningRow(core, kind, group, name, *times(start, end)))
            for slot in range(start, end):
                opened[slot] |= sectors
    staff, limits, people = [], [], []
    for name in chance.sample(NAMES, chance.randint(1, len(NAMES))):
        core, kind = chance.choice(sorted(AIRSPACE.sectors)), chance.choice(sorted(duties))
        staff.append(StaffRow(name, chance.choice(["CON", "PTD"]), core, kind))
        duty, own, barred = duties[kind], [], set()
        period = tuple(sorted(chance.sample(range(slots + 1), 2)))
        limit, note = (
            chance.choice(["HORARIO", "OTRA", "DESCANSO", "VETO", ""]),
            chance.choice(NAMES),
        )
        if limit == "VETO":
            barred = {sector := chance.choice(AIRSPACE.sectors[core])}
            limits.append(LimitRow(name, limit, sector=sector))
        elif limit:
            limits.append(LimitRow(name, limit, *times(*period), note=note))
            duty = period if limit == "HORARIO" else duty
            own = [(PERIODS[limit], *period, None, note)] if limit in PERIODS else []
        people.append((*staff[-1][:3], *duty, barred, tuple(own)))
    rows = {"shift": shift, "opening": opening, "staff": staff, "limits": limits}
    return Sheet.of("Id7-05-03-2031", rows), opened, people


@pytest.mark.parametrize("seed", range(60))
def test_a_random_sheet_reads_back_as_it_was_written(seed):
    sheet, opened, people = random_sheet(random.Random(seed))
    bundle = read_bundle([*CENTRE, *sheet.files().values()])
    problem = bundle.problem
    assert sheet_of(bundle) == sheet
    assert list(problem.open_sectors) == opened
    assert people == [
        (p.name, p.rating, p.core, p.start, p.end, p.barred, p.limits) for p in problem.controllers
    ]
    plain = read_bundle(plain_files(bundle)).problem
    assert replace(plain, warnings=()) == replace(problem, warnings=())


def test_workbooks_become_the_same_plain_files_as_text():
    books = [
        InputFile(file.name.replace(".csv", ".xlsx"), as_workbook(cells(file.content.decode())))
        for file in files()
    ]
    assert plain_files(read_bundle(books)) == plain_files(read_bundle(files()))


def test_a_date_in_the_hours_moves_to_the_names():
    shift = "NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;TC;25/03/2031 15:40;26/03/2031 00:00"
    given = [
        replace(file, name=file.name.replace("-02-03-2031", "")) for file in files(shift=shift)
    ]
    assert read_bundle(plain_files(read_bundle(given))).problem.date == datetime.date(2031, 3, 25)


def test_a_faulty_file_keeps_its_fault_until_the_fix_is_applied():
    given = by_role(files(opening="Título\n\n" + CLEAN["opening"].replace("2A", "2B")))
    centre, sheet = [given[role] for role in CENTRE_ROLES], sheet_in(given)
    with pytest.raises(InputError) as raised:
        read_bundle([*centre, *sheet.files().values()])
    (fix,) = fixes_of(raised.value.notes[0])
    assert sheet.mended("opening", fix) == sheet_of(read_bundle(files()))


@pytest.mark.parametrize(
    "fault", [{"staff": ("0;2;1", "0;dos;1")}, {"opening": ("INICIO;FIN", "FIN;FIN")}]
)
def test_files_whose_rows_are_in_doubt_give_no_sheet(fault):
    with pytest.raises(InputError):
        sheet_in(by_role(files(**fault)))
