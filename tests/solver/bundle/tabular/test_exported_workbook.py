"""The exported workbook reads back, with whatever a planner did to it, or is refused."""

import io
from dataclasses import replace

import openpyxl
import pytest

from solver import Settings, assess
from solver.bundle import InputFile, read_bundle, read_roster
from solver.bundle.parsers.roster_reader import read_now, with_roster_warnings
from solver.errors import InputError
from solver.export import RunReport, workbook
from solver.roster import Position, Roster
from tests.support import replans
from tests.support.bundles import PEOPLE, as_text, files

pytestmark = pytest.mark.slow

BUNDLE = read_bundle(files())
PROBLEM, ROSTER = BUNDLE.problem, BUNDLE.planned_roster()
BAJO = Position("BAJO", True)


def export(problem=PROBLEM, roster=ROSTER, language="en"):
    result = assess(problem, roster, Settings())
    report = RunReport("Tarde", problem, Settings(), result)
    return InputFile("tarde.xlsx", workbook(report, language))


@pytest.fixture(scope="module")
def exported():
    return export()


class Book:
    """The export, open for a planner to edit. C1 rests for 28 slots and then works ALTO."""

    def __init__(self, file):
        self.book = openpyxl.load_workbook(io.BytesIO(file.content))
        self.sheet = self.book.worksheets[0]
        self.rows = {str(cell.value).split()[0]: cell.row for cell in self.sheet["A"]}

    def type(self, name, slot, value, below=0):
        self.sheet.cell(self.rows[name] + below, 2 + slot).value = value

    def unmerge(self, name, slot, below=0):
        place = self.sheet.cell(self.rows[name] + below, 2 + slot).coordinate
        self.sheet.unmerge_cells(str(next(r for r in self.sheet.merged_cells if place in r)))

    def saved(self):
        self.book.save(out := io.BytesIO())
        return InputFile("tarde.xlsx", out.getvalue())

    def read(self):
        return read_roster(self.saved(), PROBLEM)


@pytest.fixture
def book(exported):
    return Book(exported)


def with_c1(row):
    return Roster({**ROSTER.rows, "C1": row})


@pytest.mark.parametrize("language", ["en", "es"])
def test_it_reads_back_as_it_was(language):
    file = export(language=language)
    assert read_roster(file, PROBLEM) == Book(file).read() == ROSTER
    assert read_bundle([*files(roster=None), file]).planned_roster() == ROSTER


def test_awkward_names_and_short_blocks_read_back():
    names = ["=1+1", "0041", "Pérez; Ana", "Now", "X1"]
    staff = PEOPLE
    for number, name in enumerate(names[:4], 1):
        staff = staff.replace(f"C{number}", f'"{name}"')
    problem = read_bundle(files(staff=staff)).problem
    row = (BAJO, None, Position("CAÑADA", False), Position("TODO", True)) * 25
    roster = Roster({name: row[n:] + row[:n] for n, name in enumerate(names)})
    assert read_roster(export(problem, roster), problem) == roster


def test_a_replan_reads_back_with_its_now():
    problem = replans.relieved_problem()
    file = export(problem, replans.RELIEVED, "es")
    assert (read_roster(file, problem), read_now(file, problem)) == (replans.RELIEVED, 12)


@pytest.mark.parametrize(
    ("value", "cell"),
    [("BAJO", BAJO), (" bajo", Position("BAJO", False)), (111, None), (None, None)],
)
def test_a_block_is_typed_over(book, value, cell):
    book.type("C1", 28, value)
    assert book.read() == with_c1((None,) * 28 + (cell,) * 72)


def test_a_rest_is_unmerged_and_partly_worked(book):
    book.unmerge("C1", 0)
    book.unmerge("C1", 0, below=1)
    for slot in (3, 4, 5):
        book.type("C1", slot, "BAJO")
    book.type("C1", 3, "15:55", below=1)
    assert book.read() == with_c1((None,) * 3 + (BAJO,) * 3 + ROSTER.rows["C1"][6:])


def test_someone_else_takes_a_row(book):
    book.type("C1", -1, "c2")
    assert book.read().rows["C2"] == ROSTER.rows["C1"]


def test_a_sheet_that_is_not_read_may_be_deleted(book):
    book.book.remove(book.book.worksheets[1])
    assert book.read() == ROSTER


def test_a_hidden_row_is_told_of(book):
    book.sheet.row_dimensions[book.rows["C1"]].hidden = True
    assert "Hidden rows" in str(*with_roster_warnings(PROBLEM, book.saved()).cautions)


def on_another_sheet(book):
    cells = (cell for row in book.book.worksheets[1].iter_rows(min_col=2) for cell in row)
    next(cell for cell in cells if cell.value == "C1").value = "C2"


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda b: b.type("C1", 28, "ALTO hasta las 20"), "is not a sector"),
        (lambda b: b.type("C1", 28, "Alto"), "mixes upper and lower case"),
        (lambda b: b.type("C1", -1, "C9"), "is not among this shift's controllers"),
        (lambda b: b.type("C1", -1, None), "cannot be understood"),
        (lambda b: b.unmerge("C1", 28), r"not clear what .* from 18:05"),
        (lambda b: b.type("C1", 28, "18:30", below=1), "cannot be understood"),
        (lambda b: b.type("C1", 28, "BAJO", below=1), "cannot be understood"),
        (lambda b: b.type("C1", 103, "sale a las 20"), "cannot be understood"),
        (lambda b: b.type("C5", 5, "C2 en BAJO", below=60), "cannot be understood"),
        (lambda b: b.sheet.delete_cols(10), "no column may be added or removed"),
        (on_another_sheet, '"By sector" has been edited'),
        (lambda b: b.book.create_sheet("Cambios").append(["C1", "BAJO"]), '"Cambios" has been'),
        (lambda b: b.book.remove(b.book.worksheets[-1]), "Export the run again"),
    ],
)
def test_an_edit_that_is_not_understood_is_refused(book, edit, words):
    edit(book)
    with pytest.raises(InputError, match=words):
        book.read()


def test_another_shifts_workbook_is_refused(exported):
    with pytest.raises(InputError, match="is of a shift of 15:40–00:00"):
        read_roster(exported, replace(PROBLEM, start_minute=0))


def test_an_export_beside_the_plan_is_left_out_with_a_caution(exported):
    bundle = read_bundle([*files(), exported])
    assert bundle.files["roster"] == BUNDLE.files["roster"]
    assert "tarde.xlsx" in str(*bundle.problem.cautions)


def test_renamed_sheets_are_read_with_their_edits(book):
    book.type("C1", 28, "BAJO")
    for number, sheet in enumerate(book.book.worksheets[:-1]):
        sheet.title = f"Lunes {number}"
    assert book.read().rows["C1"][28] == BAJO


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_sheet_saved_as_csv_is_explained_once(language):
    rows = Book(export(language=language)).sheet.iter_rows(values_only=True)
    with pytest.raises(InputError) as raised:
        read_roster(InputFile("tarde.csv", as_text(rows, ",").encode()), PROBLEM)
    (note,) = raised.value.notes
    assert "sheet of an exported workbook, saved by itself" in str(note)
