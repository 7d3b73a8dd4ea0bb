import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Position, Roster, assess
from solver.bundle import InputFile, gather, read_bundle, read_roster
from solver.export import roster_csv
from solver.people import Controller
from tests.support import tiny
from tests.support.shared import case_paths, judge_rows

AWKWARD = [
    "Núñez", "O'Brien", "'t Hart", 'Pepe "el Rápido"', "García; Ana", "Ruiz, Eva", "=1+1", "'=1+1",
    "+34", "-2", "@casa", "111", "007", "sep=;", "Momento Actual", "<b>", "李",
]  # fmt: skip
SECTORS = ["NORTE", "AÑIL", "=SUM(A1)", "-N", "A;B", "A,B", "L'H", "ZONA 2"]
LETTERS = "abÑé1 ;,\"'=+-@"


@st.composite
def rosters(draw):
    slots = draw(st.integers(1, 12))
    made_up = st.text(LETTERS, max_size=5).map(lambda text: " ".join(f"{text}z".split()))
    people = st.sampled_from(AWKWARD) | made_up
    listed = draw(st.lists(people, min_size=1, max_size=5, unique_by=str.casefold))
    imaginary = draw(st.lists(st.sampled_from(["X1", "X2", "X10"]), unique=True))
    cell = st.none() | st.builds(Position, st.sampled_from(SECTORS), st.booleans())
    row = st.lists(cell, min_size=slots, max_size=slots).map(tuple)
    staff = [Controller(name, "Core", "CON", 0, slots) for name in listed]
    names = draw(st.permutations(listed + imaginary))
    return tiny.problem([(SECTORS, slots)], staff), Roster({name: draw(row) for name in names})


def test_the_layout_is_the_centres_own_with_the_mark_that_excel_needs_for_accents():
    problem = tiny.problem([("Ñ", 9)], 2)
    assert roster_csv(problem, tiny.roster("ÑÑÑÑÑÑ...", "ñññ...ñññ")).decode() == (
        "\ufeffMomento Actual;07:00:00\r\n-;15;15;15\r\nC1;Ñ;Ñ;111\r\nC2;ñ;111;ñ\r\n"
    )


@given(rosters())
def test_every_roster_imports_back_unchanged(case):
    problem, roster = case
    assert read_roster(InputFile("r.csv", roster_csv(problem, roster)), problem) == roster


@given(rosters())
def test_no_cell_is_a_formula(case):
    _, _, *rows = csv.reader(io.StringIO(roster_csv(*case).decode("utf-8-sig")), delimiter=";")
    assert not [cell for row in rows for cell in row if cell[0] in "=+-@"]


def test_no_name_becomes_a_formula_in_an_excel_that_splits_at_commas():
    content = roster_csv(tiny.problem([("A", 3)], 1), Roster({"Ana,=1+1": tiny.row("AAA")}))
    assert list(csv.reader(io.StringIO(content.decode())))[-1] == ["Ana,=1+1;A"]


@pytest.mark.parametrize("case", ["planned-palma", "planned-madrid-tma", "planned-barcelona"])
def test_the_judge_reads_an_exported_plan_and_agrees_on_it(case, judge, tmp_path):
    bundle = read_bundle(gather(case_paths(case)))
    roster = bundle.planned_roster()
    (tmp_path / "r.csv").write_bytes(roster_csv(bundle.problem, roster))
    rows = judge.load_roster(tmp_path / "r.csv")
    original = judge.load_roster(next(case_paths(case)[0].glob("DistribucionInicial*")))
    assert list(rows.items()) == list(original.items()) == list(judge_rows(roster).items())

    result = assess(bundle.problem, roster)
    expected = judge.violations(rows, judge.load_problem(case_paths(case)))
    found = set()
    for v in result.violations:
        if v.rule == "LC13":
            found |= {f"LC13 slot {slot}" for slot in range(v.start, v.end)}
        else:
            found.add(f"{v.rule} {v.controller}")
    assert found == set(expected)
    assert (result.status == "legal") == (not expected) == (case == "planned-palma")
    assert result.score.total == pytest.approx(judge.score(rows)["score"], abs=1e-9)
