import pytest

from solver import InputError, Position, Settings, assess
from solver.bundle import InputFile, gather, read_bundle, read_roster, read_roster_refining
from solver.bundle.parsers.printed_header import true_times
from solver.bundle.rewrite.ratings import with_rating
from solver.bundle.tabular.fixes import fixes_of
from solver.roster import positions
from solver.settings import RuleSettings
from tests.support import bundles
from tests.support.shared import judge_rows
from tests.support.workbooks import FORMATS, Days, Page

# The shift is 15:40–24:00. Its eighths last 62.5 min.
SHEET = """\
Tarde;15:40;24:00
Nombre;15:40;16:42;17:45;22:57
C1;E-TODO;P: TODO;;e alto
C3;;E-ODO;-;P–JO
Aproximación
;16:30;20:00
C4;E-CAÑADA
C5;;P-ADA
"""


def read(content, name="hoja.csv", **changes):
    file = InputFile(name, content.encode() if isinstance(content, str) else content)
    return read_roster_refining(file, bundles.problem(roster=None, **changes))


def stays(problem, roster):
    return {
        name: [(*cell, problem.exact_clock(a), problem.clock(b)) for cell, a, b in positions(row)]
        for name, row in roster.rows.items()
    }


def test_a_sheet_is_read_as_printed_with_a_header_for_each_team():
    problem, roster = read(SHEET)
    assert problem.step_minutes == 2.5
    assert problem.warnings == bundles.problem(roster=None).warnings
    assert stays(problem, roster) == {
        "C1": [
            ("TODO", True, "15:40", "16:42"),
            ("TODO", False, "16:42:30", "17:45"),
            ("ALTO", True, "22:57:30", "00:00"),
        ],
        "C3": [("TODO", True, "16:42:30", "17:45"), ("BAJO", False, "22:57:30", "00:00")],
        "C4": [("CAÑADA", True, "16:30", "20:00")],
        "C5": [("CAÑADA", False, "20:00", "00:00")],
    }


@pytest.mark.parametrize(
    "text",
    [SHEET.replace(";", "\t"), SHEET.replace("16:42", "16:43"), SHEET.replace("16:42", "16.42")],
)
def test_pasting_or_rounding_the_other_way_makes_no_difference(text):
    assert read(text)[1] == read(SHEET)[1]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_workbook_may_hold_true_times_and_merged_cells(kind):
    times = [Days(minute / 1440) for minute in (940, 1002.5, 1065)]
    rows = [["Nombre", *times], ["C1", "E-TODO", "", "P-TODO"], ["C3", "", "P-TODO"]]
    problem, roster = read(FORMATS[kind](Page(rows, merged=[(1, 1, 1, 2)])), f"hoja.{kind}")
    assert stays(problem, roster) == {
        "C1": [("TODO", True, "15:40", "17:45"), ("TODO", False, "17:45", "00:00")],
        "C3": [("TODO", False, "16:42:30", "17:45")],
    }


def test_it_is_recognised_among_other_files_whatever_its_name():
    sheet = InputFile("Turno de tarde.csv", SHEET.encode())
    assert read_bundle([*bundles.files(roster=None), sheet]).files["roster"] == sheet


@pytest.mark.parametrize(
    ("printed", "length", "true", "rounded"),
    [
        ([0, 35, 75], 450, [0, 35, 75], False),
        ([0, 37, 75, 113], 450, [0, 37.5, 75, 112.5], False),
        ([0, 38, 57, 131], 450, [0, 37.5, 56.25, 131.25], False),
        ([0, 37, 61], 450, [0, 37.5, 61.25], True),
        ([0, 64, 129], 450, [0, 63.75, 128.75], True),  # sevenths are no multiple of the step
        ([0, 9], 420, [0, 8.75], False),  # 48 parts
        ([0, 6], 500, [0, 6.25], True),  # 80 parts
        ([0, 61], 840, [0, 60], True),  # too long a shift for the finest step
    ],
)
def test_printed_times_stand_for_equal_parts_or_else_the_nearest_step(
    printed, length, true, rounded
):
    assert true_times(printed, length) == (true, rounded)


def test_only_a_breach_of_one_step_is_put_down_to_rounding():
    sheet = "N;15:40;17:41;19:00;21:30\nC3;E-TODO;;E-ALTO;"
    for text, expected in ((sheet, [True, False]), (sheet.replace("17:41", "17:45"), [False] * 2)):
        found = [v.message.en for v in assess(*read(text)).violations if v.rule == "LC5"]
        assert ["only the rounding" in message for message in found] == expected
    assert "each is taken to the nearest 1.25 min" in str(read(sheet)[0].warnings[-1])


def test_the_end_of_a_name_means_the_sector_that_is_open_then():
    assert read("N;15:40;18:00\nC3;E-O;")[1].rows["C3"][0] == Position("TODO", True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("N;15:40;18:00\nC3;;E-O", "fits ALTO, BAJO"),
        ("N;15:40;18:00\nC3;;E-XYZ", "fits no open sector"),
        ("N;15:40;18:00\nC3;TODO;E-ALTO", '"TODO", which is not a position'),
        ("N;07:30;18:00\nC3;;E-ALTO", '"07:30" is not within the shift'),
        ("N;18:00;17:00\nC3;;E-ALTO", '"17:00" does not come after'),
        ("N;15:40;18:00\nC3;;E-ALTO;P-ALTO", "gives no time at which that column starts"),
        ("N;15:40;18;:0;19:00\nC3;;;E-ALTO", "gives no time at which that column starts"),
        ("N;15:40;24:00\nC3;;E-ALTO", "gives no time at which that column starts"),
        ("C1;E-TODO\nN;15:40\nC3;E-TODO", "has no times above it"),
        ("N;15:40\nC9;E-TODO", "is not among this shift's controllers"),
        ("N;15:40\nC3;E-TODO\nN;18:00\nC3;E-ALTO", "has two rows"),
    ],
)
def test_what_is_in_doubt_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_problem_that_keeps_its_step_refuses_finer_times():
    with pytest.raises(InputError, match="need a finer step"):
        read_roster(InputFile("hoja.csv", SHEET.encode()), bundles.problem())


def test_an_unknown_rating_is_asked_about_once_and_answered_for_everyone():
    staff = bundles.PEOPLE.replace(";PTD;", ";TS;").replace("C1", "TS")
    (note,) = bundles.errors(staff=staff, roster=None)
    assert "Does it work approach sectors?" in note.message.en
    for fix in fixes_of(note):
        answered = with_rating(InputFile("staff.csv", staff.encode()), fix)
        people = bundles.problem(staff=answered.content, roster=None).controllers
        assert [(p.name, p.rating) for p in people if p.name in ("TS", "C4", "C5")] == [
            ("TS", "CON"),
            ("C4", fix.right),
            ("C5", fix.right),
        ]
    assert [fix.right for fix in fixes_of(note)] == ["PTD", "CON"]


@pytest.mark.parametrize(
    ("centre", "units", "order"),
    [("sevilla", [], "planner_first"), ("barcelona", ["cases/units/barcelona-2019"], "any")],
)
def test_the_real_sheets_are_legal_and_equal_their_exact_forms(shared, judge, centre, units, order):
    shift = read_bundle(gather(shared / path for path in (f"room/{centre}", *units))).problem
    (problem, roster), (_, exact) = (
        read_roster_refining(gather([shared / f"room/rosters/{centre}-{form}.csv"])[0], shift)
        for form in ("as-printed", "exact")
    )
    result = assess(problem, roster, Settings(rules=RuleSettings(seat_order=order)))
    assert roster == exact
    assert result.status == "legal"
    theirs = judge.score(judge_rows(roster), problem.grid_slots)
    assert result.score.total == pytest.approx(theirs["score"])
