"""What only a spreadsheet can do to a table, in each format."""

import re
import struct

import pytest

from solver.bundle import SHIFT_ROLES, InputFile, read_bundle, split_shifts
from tests.support.bundles import CLEAN, PEOPLE, cells, errors, files, problem, understood
from tests.support.workbooks import FORMATS, Days, Page, as_xls

EXPECTED = understood(files())
each_format = pytest.mark.parametrize("save", FORMATS.values(), ids=FORMATS)


def typed(text):
    def value(cell):
        if time := re.fullmatch(r"(\d\d):(\d\d)(:00)?", cell):
            return Days((int(time[1]) * 60 + int(time[2])) / 1440)
        return int(cell) if cell.isdigit() else cell

    return [[value(cell) for cell in row] for row in cells(text)]


@each_format
def test_every_file_may_be_a_workbook(save):
    saved = {role: save(Page(typed(text))) for role, text in CLEAN.items()}
    assert understood(files(**saved)) == EXPECTED
    assert problem(**saved).warnings == ()


@each_format
@pytest.mark.parametrize("role", CLEAN)
def test_hidden_rows_and_columns_are_read_with_a_caution(save, role):
    saved = {role: save(Page(cells(CLEAN[role]), hidden_rows=(2, 40), hidden_columns=(1,)))}
    assert understood(files(**saved)) == EXPECTED
    row, column = problem(**saved).cautions
    assert row.line == 3
    assert f'Hidden rows are read like the others: 3 ("{cells(CLEAN[role])[2][0]}").' in str(row)
    assert "Hidden columns are read like the others: B." in str(column)


@each_format
def test_a_merged_cell_fills_its_range_but_a_title_stays_a_title(save):
    sectors, volumes, roster = (cells(CLEAN[r]) for r in ("sectors", "configurations", "roster"))
    sectors[0], sectors[2][3], sectors[3][1] = ["Núcleos Peña"], "", ""
    volumes[2][:2], volumes[2][3], volumes[3][3] = ["", ""], "", ""
    roster[1:3] = [["-", "140", "300", "60"], ["C1", "111", "ALTO", ""]]
    roster[3].append("bajo")
    saved = {
        "sectors": save(Page(sectors, merged=[(0, 0, 0, 3), (2, 2, 2, 3), (2, 1, 3, 1)])),
        "configurations": save(Page(volumes, merged=[(1, 0, 2, 0), (1, 1, 2, 1), (1, 3, 3, 3)])),
        "roster": save(Page(roster, merged=[(2, 2, 2, 3)])),
    }
    assert understood(files(**saved)) == EXPECTED
    assert problem(**saved).warnings == ()


@each_format
def test_a_merged_head_count_is_a_caution(save):
    rows = cells(CLEAN["staff"].replace("0;2;1", "0;2;"))
    read = problem(staff=save(Page(rows, merged=[(1, 2, 1, 3)])))
    assert len(read.controllers) == 6
    assert "counts once for each cell merged" in str(*read.cautions)


@each_format
def test_only_the_cells_that_are_read_must_have_a_result(save):
    rows = cells(PEOPLE)
    rows[0].append("Notas")
    rows[1].append("#N/A")
    hidden = Page([["#N/A", Days(-1e20)]], "Cálculos", hidden=True)
    assert understood(files(staff=save(Page(rows), hidden))) == EXPECTED
    rows[2][0] = "#N/A"
    (note,) = errors(staff=save(Page(rows), hidden))
    assert "line 3: A formula in this row has no result (#N/A)" in str(note)


@each_format
@pytest.mark.parametrize("days", [-1e20, -1e12, -1, -0.25, 1e20])
def test_an_impossible_time_is_bad_input(save, days, capfd):
    rows = typed(CLEAN["shift"])
    rows[1][3] = Days(days)
    (note,) = errors(shift=save(Page(rows)))
    assert (note.line, "is not a time" in str(note)) == (2, True)
    assert capfd.readouterr() == ("", "")


def one_workbook(save, name="Id1t-02-03-2031"):
    names = {"shift": "Turno", "opening": "Hoja2", "staff": "Personal", "roster": "Plan"}
    pages = [Page(typed(CLEAN[role]), sheet) for role, sheet in names.items()]
    pages[2].hidden_rows = (1,)
    return InputFile(f"{name}.{save.__name__[3:]}", save(*pages, Page([["Hola"]], "Notas")))


CENTRE = files(**dict.fromkeys((*SHIFT_ROLES, "roster")))


@each_format
def test_each_sheet_is_read_as_a_file(save):
    given = [*CENTRE, one_workbook(save)]
    bundle = read_bundle(given)
    assert understood(given) == understood(bundle.files.values()) == EXPECTED
    assert bundle.problem.date == problem().date
    assert bundle.files == read_bundle(given).files
    hidden, unused = map(str, bundle.problem.warnings)
    assert re.search(r"/Personal/.*line 2: Hidden rows", hidden)
    assert re.search(r"not used: .*/Notas", unused)


def test_a_season_may_have_a_workbook_for_each_shift():
    days = ["lunes", "martes"]
    split = split_shifts([*CENTRE, *(one_workbook(as_xls, day) for day in days)])
    assert {day: understood(found) for day, found in split.items()} == dict.fromkeys(days, EXPECTED)


def test_an_xls_whose_sectors_loop_is_damaged():
    content = bytearray(as_xls(Page(cells(PEOPLE))))
    (directory,), (table,) = (struct.unpack_from("<i", content, at) for at in (48, 76))
    struct.pack_into("<i", content, 512 * (table + 1) + 4 * directory, directory)
    assert "workbook is damaged" in str(*errors(staff=bytes(content)))
