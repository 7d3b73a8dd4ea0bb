import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Position, Roster, Settings, assess
from solver.bundle import gather, read_bundle
from solver.editing import HandOver, Swap, apply_edit, effect_of, stand_ins
from solver.roster import positions
from tests.support import tiny
from tests.support.shared import case_paths, judge_rows

EXECUTIVE, PLANNER = Position("A", True), Position("A", False)
SETTINGS = Settings()
PROBLEM = tiny.problem([("A", 18)], 4)  # C4 is released
LEGAL = tiny.roster("AAAAAAaaaaaa......", "......AAAAAAaaaaaa", "aaaaaa......AAAAAA")


def effect(edit, roster=LEGAL, problem=PROBLEM):
    return effect_of(problem, roster, apply_edit(problem, roster, edit), SETTINGS)


def faults(violations):
    return [(v.rule, v.controller) for v in violations]


def test_a_swap_trades_only_the_period():
    assert apply_edit(PROBLEM, LEGAL, Swap("C1", "C3", 3, 9)) == tiny.roster(
        "AAAaaa...aaa......", "......AAAAAAaaaaaa", "aaaAAAaaa...AAAAAA"
    )


@given(st.permutations(["C1", "C2", "C3"]), st.integers(0, 17), st.integers(1, 5))
def test_a_swap_keeps_every_position_covered_and_undoes_itself(names, start, length):
    swap = Swap(names[0], names[1], start, min(18, start + length))
    once = effect(swap)
    assert "LC13" not in {v.rule for v in once.violations}
    assert apply_edit(PROBLEM, once.roster, swap) == LEGAL


def test_a_released_person_who_takes_a_position_joins_the_roster():
    outcome = effect(HandOver(EXECUTIVE, "C4", 0, 6))
    assert outcome.roster == tiny.roster(
        "......aaaaaa......", "......AAAAAAaaaaaa", "aaaaaa......AAAAAA", "AAAAAA............"
    )
    assert (outcome.people_change, outcome.violations, len(outcome.changed)) == (1, (), 12)
    after, before = (assess(PROBLEM, roster).score.total for roster in (outcome.roster, LEGAL))
    assert outcome.score_change == pytest.approx(after - before)


def test_someone_replaced_outright_is_released_and_their_row_keeps_its_place():
    outcome = effect(Swap("C2", "C4", 0, 18))
    assert list(outcome.roster.rows) == ["C1", "C4", "C3"]
    assert (outcome.people_change, outcome.score_change) == (0, 0)


def test_a_listed_person_can_fill_an_imaginary_row():
    short = Roster(dict(zip(["C1", "X1", "C3"], LEGAL.rows.values(), strict=True)))
    outcome = effect(Swap("X1", "C2", 0, 18), short)
    assert outcome.roster == LEGAL
    assert faults(outcome.mended) == [("LC13", "X1")]


def test_a_taker_who_was_working_leaves_their_own_position_uncovered():
    outcome = effect(HandOver(EXECUTIVE, "C3", 0, 6))
    assert [v.message.en for v in outcome.broken] == ["A, 07:00–07:30: no planner for 30 min."]


def test_a_closed_sector_can_be_left_empty():
    problem = tiny.problem([("A", 18)], 4, sectors=[tiny.sector("B")])
    stray = Roster({**LEGAL.rows, "C4": tiny.row("BBB" + "." * 15)})
    outcome = effect(HandOver(Position("B", True), None, 0, 3), stray, problem)
    assert outcome.roster == LEGAL
    assert faults(outcome.mended) == [("LC13", "C4")]


def test_what_an_edit_breaks_its_reverse_mends():
    swap = Swap("C1", "C2", 4, 6)
    there = effect(swap)
    back = effect(swap, there.roster)
    assert faults(there.broken) == [("LC3", "C2"), ("LC10", "C1")]
    assert (back.mended, back.broken, there.mended) == (there.broken, (), ())


def test_a_violation_that_only_shrinks_is_neither_mended_nor_new():
    gap = tiny.roster("......aaaaaa......", "......AAAAAAaaaaaa", "aaaaaa......AAAAAA")
    outcome = effect(HandOver(EXECUTIVE, "C1", 3, 6), gap)
    assert (outcome.broken, outcome.mended) == ((), ())
    assert [v.message.en for v in outcome.altered] == ["A, 07:00–07:15: no executive for 15 min."]


def test_everything_wrong_with_an_edit_is_told_at_once():
    with pytest.raises(InputError) as caught:
        apply_edit(PROBLEM, LEGAL, HandOver(Position("Z", True), "Nadie", 6, 6))
    assert [word in str(caught.value) for word in ("Nadie", "07:00–08:30", "Z is")] == [True] * 3
    with pytest.raises(InputError, match="two different"):
        apply_edit(PROBLEM, LEGAL, Swap("C1", "C1", 0, 3))


def test_stand_ins_are_legal_and_an_extra_person_comes_last():
    found = stand_ins(PROBLEM, LEGAL, EXECUTIVE, 0, 6, SETTINGS)
    # C2 is resting, but would then work the whole shift.
    assert [s.edit for s in found] == [Swap("C1", "C3", 0, 6), HandOver(EXECUTIVE, "C4", 0, 6)]


def test_stand_ins_need_the_rating_and_must_be_on_duty():
    staff = [
        *tiny.people(3, 18, rating="PTD"),
        *tiny.people(1, 18, first=4),
        *tiny.people(1, 18, rating="PTD", start=3, first=5),
        *tiny.people(1, 18, rating="PTD", first=6),
    ]
    problem = tiny.problem([("A", 18)], staff, sectors=[tiny.sector("A", approach=True)])
    assert [s.name for s in stand_ins(problem, LEGAL, EXECUTIVE, 0, 6, SETTINGS)] == ["C3", "C6"]


def test_an_uncovered_position_has_stand_ins_among_the_free():
    gap = tiny.roster("......aaaaaa......", "......AAAAAAaaaaaa", "aaaaaa......AAAAAA")
    found = stand_ins(PROBLEM, gap, EXECUTIVE, 0, 6, SETTINGS)
    assert [(s.name, s.effect.violations) for s in found] == [("C1", ()), ("C4", ())]


def test_the_stand_ins_of_a_real_roster_are_exactly_those_that_the_judge_allows(judge):
    bundle = read_bundle(gather(case_paths("planned-palma")))
    problem, roster = bundle.problem, bundle.planned_roster()
    judged = judge.load_problem(case_paths("planned-palma"))
    seen = 0
    for holder in list(roster.rows)[::8]:
        position, start, end = positions(roster.rows[holder])[1]
        swaps = {
            name: judge_rows(apply_edit(problem, roster, Swap(holder, name, start, end)))
            for name in roster.rows
            if name != holder
        }
        allowed = {
            name: judge.score(rows)["score"]
            for name, rows in swaps.items()
            if not judge.violations(rows, judged)
        }
        found = stand_ins(problem, roster, position, start, end, SETTINGS)
        scores = [s.effect.score.total for s in found]
        assert {s.name: s.effect.score.total for s in found} == pytest.approx(allowed)
        assert scores == sorted(scores, reverse=True)
        seen += len(found)
    assert seen
