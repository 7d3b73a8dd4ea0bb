from dataclasses import replace

import pytest

from solver import InputError, Limit, Position, Roster, Settings, assess
from solver.editing import HandOver, MoveHandover, Swap, apply_edit, stand_ins
from solver.editing.pins import NOTE, pins_for, pins_in, without_pins
from tests.support import tiny

EXECUTIVE = Position("A", True)
PROBLEM = tiny.problem([("A", 18)], 4)  # C4 is released
LEGAL = tiny.roster("AAAAAAaaaaaa......", "......AAAAAAaaaaaa", "aaaaaa......AAAAAA")


def changed(name, **fields):
    people = (replace(p, **fields) if p.name == name else p for p in PROBLEM.controllers)
    return replace(PROBLEM, controllers=tuple(people))


def offered(problem, start=12):
    return [s.name for s in stand_ins(problem, LEGAL, EXECUTIVE, start, 18, Settings())]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"away": ((10, 14),)}, "C4, 08:00–08:10: is absent"),
        ({"end": 15, "leaves": True}, "C4, 08:15–08:30: is absent"),
        ({"barred": frozenset("A")}, "is barred from A"),
        ({"limits": (Limit("other_duty", 17, 18),)}, "has other duty"),
        ({"limits": (Limit("rest", 0, 18),)}, "has a pinned rest"),
        ({"end": 15}, "is off duty"),
    ],
)
def test_a_limit_refuses_the_edit_and_keeps_the_person_off_the_stand_ins(fields, cause):
    problem = changed("C4", **fields)
    assert "C4" in offered(PROBLEM)
    assert "C4" not in offered(problem)
    for edit in (HandOver(EXECUTIVE, "C4", 12, 18), Swap("C3", "C4", 12, 18)):
        with pytest.raises(InputError, match=cause):
            apply_edit(problem, LEGAL, edit, within_hours=True)


def test_a_pinned_position_is_not_taken_from_its_holder():
    problem = changed("C3", limits=(Limit("executive", 12, 18, "A"),))
    assert offered(problem) == []
    for edit in (HandOver(EXECUTIVE, None, 12, 18), MoveHandover("C2", 12, 13)):
        with pytest.raises(InputError, match=r"C3, 08:00.*is pinned to A"):
            apply_edit(problem, LEGAL, edit)


def test_a_row_that_breaks_a_limit_can_be_mended_in_parts():
    problem = changed("C3", limits=(Limit("other_duty", 12, 18),))
    after = apply_edit(problem, LEGAL, HandOver(EXECUTIVE, "C4", 15, 18))
    assert after.rows["C3"] == tiny.row("aaaaaa......AAA...")


def test_the_past_is_refused_with_its_cause():
    replan = PROBLEM.replanned(LEGAL, 13)
    for edit in (Swap("C1", "C2", 12, 18), MoveHandover("C1", 12, 14)):
        with pytest.raises(InputError, match=r"08:00 has already happened.*only from 08:05"):
            apply_edit(replan, LEGAL, edit)
    with pytest.raises(InputError, match="already happened"):
        offered(replan)


def test_someone_with_a_past_keeps_their_row_and_gets_it_back():
    replan = PROBLEM.replanned(LEGAL, 12)
    after = apply_edit(replan, LEGAL, Swap("C3", "C4", 12, 18))
    assert after.rows["C3"] == tiny.row("aaaaaa............")
    assert assess(replan, after).status == "legal"
    without = Roster({name: row for name, row in after.rows.items() if name != "C3"})
    assert apply_edit(replan, without, Swap("C3", "C4", 12, 18)).rows == LEGAL.rows


def test_a_handover_moves_with_all_who_are_chained_to_it():
    later = apply_edit(PROBLEM, LEGAL, MoveHandover("C2", 6, 8))
    assert later == tiny.roster("AAAAAAAAaaaa......", "........AAAAaaaaaa", "aaaaaaaa....AAAAAA")
    assert apply_edit(PROBLEM, later, MoveHandover("C3", 8, 6)) == LEGAL


def test_another_handover_at_the_same_time_stays():
    roster = tiny.roster("AAA...", "...AAA", "aaa...", "...aaa")
    after = apply_edit(tiny.problem([("A", 6)], 4), roster, MoveHandover("C1", 3, 2))
    assert after == tiny.roster("AA....", "..AAAA", "aaa...", "...aaa")


def test_a_handover_that_cannot_move_says_why():
    with pytest.raises(InputError, match="no handover at 07:25"):
        apply_edit(PROBLEM, LEGAL, MoveHandover("C1", 5, 6))
    with pytest.raises(InputError, match="within 07:00–08:00"):
        apply_edit(PROBLEM, LEGAL, MoveHandover("C1", 6, 13))
    splits = tiny.problem([("A", 3), ("B", 3)], 2)
    with pytest.raises(InputError, match="the opening of A, B changes"):
        apply_edit(splits, tiny.roster("AAABBB", "aaabbb"), MoveHandover("C1", 3, 4))


def test_a_row_is_pinned_from_now_and_around_the_shifts_own_limits():
    own = Limit("rest", 15, 18, note="medical")
    problem = changed("C1", limits=(own,)).replanned(LEGAL, 8)
    pins = pins_for(problem, LEGAL, "C1", 0, 18)
    limits = {Limit("planner", 8, 12, "A", NOTE), Limit("rest", 12, 15, None, NOTE)}
    assert pins == {("C1", limit) for limit in limits}
    assert pins_in(changed("C1", limits=(own, *limits))) == pins
    left = without_pins(pins, "C1", 9, 11)
    assert sorted((pin.start, pin.end) for _, pin in left) == [(8, 9), (11, 12), (12, 15)]
    assert without_pins(pins, "C2", 0, 18) == pins


def test_in_a_replan_the_stand_in_who_restores_the_plan_comes_first():
    plan = tiny.roster(
        "AAAAAA............", "aaaaaa............", "......AAAAAA......", "......aaaaaa......"
    )
    problem = tiny.problem([("A", 12), ("", 6)], 4).replanned(plan, 0)
    for planned in ("C3", "C4"):
        position = plan.rows[planned][6]
        edited = apply_edit(problem, plan, HandOver(position, None, 9, 12))
        found = stand_ins(problem, edited, position, 9, 12, Settings())
        assert len(found) > 1
        assert found[0].name == planned
