from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from solver import Limit, Position
from solver.present import duty_tables, summary
from solver.present.duties import breaks_at, duties_of, posts_at, reliefs
from tests.support import tiny
from tests.support.replans import PLAN, RELIEVED, relieved_problem

PROBLEM = tiny.problem([("A", 24)], 4)


def test_duties_tell_rest_from_other_duty_absence_and_off_duty():
    (person,) = tiny.people(1, 21, start=3)
    limits = (Limit("other_duty", 9, 12, note="medical"),)
    person = replace(person, limits=limits, away=((15, 18),), leaves=True)
    roster = tiny.roster("...AAA............aaa...")
    duties = duties_of(tiny.problem([("A", 24)], [person]), roster, "C1")
    assert [(duty.start, duty.what.en) for duty in duties] == [
        *((0, "Off duty"), (3, "A, executive"), (6, "Rest"), (9, "Other duty (medical)")),
        *((12, "Rest"), (15, "Absent"), (18, "A, planner"), (21, "Absent")),
    ]


def test_a_duty_names_who_comes_before_and_after():
    first, second, *_ = duties_of(PROBLEM, PLAN, "C1")
    assert (first.takes_from, first.hands_to) == ((), ("C3",))
    assert (second.takes_from, second.hands_to) == (("C2",), ("C3",))
    assert [duty.kind for duty in duties_of(PROBLEM, PLAN, "C4")] == ["off"]


def test_at_a_relief_the_position_is_already_the_incoming_persons():
    assert [(p.holders, p.since, p.until, p.next_holders) for p in posts_at(PROBLEM, PLAN, 6)] == [
        (("C3",), 6, 12, ("C2",)),
        (("C1",), 6, 12, ("C3",)),
    ]
    (resting,) = breaks_at(PROBLEM, PLAN, 6)
    assert (resting.controller, resting.back.start) == ("C2", 12)
    assert breaks_at(PROBLEM, PLAN, 23)[0].back is None
    for outside in (-1, 24):
        assert posts_at(PROBLEM, PLAN, outside) == breaks_at(PROBLEM, PLAN, outside) == []


def test_reliefs_tell_of_openings_closings_and_gaps():
    problem = tiny.problem([("A", 9), ("", 3)], 3)
    roster = tiny.roster("AAA.........", "...AAA......", "aaaaaaaaa...")
    assert [(relief.slot, relief.message.en) for relief in reliefs(problem, roster)] == [
        (0, "C1 takes A as executive"),
        (0, "C3 takes A as planner"),
        (3, "C2 takes A as executive from C1"),
        (6, "C2 leaves A as executive, nobody takes A as executive"),
        (9, "A closes"),
        (9, "A closes: C3 leaves A as planner"),
    ]
    listed = summary.relief_list(problem, roster, "en")
    assert [listed.rows[line] for line in listed.alerts] == [
        ("07:30", "A, executive", "Uncovered", "C2", "07:45")
    ]


@given(st.lists(st.text("AaB.", min_size=8, max_size=8), min_size=1, max_size=4))
def test_following_the_reliefs_gives_the_roster_back(lines):
    problem, roster = tiny.problem([("A", 4), ("AB", 4)], 4), tiny.roster(*lines)
    found, held = reliefs(problem, roster), {}
    for slot in range(8):
        for relief in (relief for relief in found if relief.slot == slot):
            assert held.get(relief.position, ()) == relief.outgoing
            held[relief.position] = relief.incoming
        doing = {name: position for position, names in held.items() for name in names}
        assert doing == {name: row[slot] for name, row in roster.rows.items() if row[slot]}
    assert Position("B", executive=False) in held


def test_a_replans_papers_begin_at_now_and_mark_what_differs_from_the_plan():
    problem, marked = relieved_problem(), "08:00\N{NO-BREAK SPACE}►"
    assert summary.change_list(problem, RELIEVED, "en").rows == (
        ("08:00", "C4 takes A as planner from C1, until 08:30", "Rest"),
    )
    assert summary.relief_list(problem, RELIEVED, "en").rows[1] == (
        (marked, "A, planner", "C4", "C1", "08:30")
    )
    unchanged, _, gone, relief = duty_tables.slips(problem, RELIEVED, "en")
    assert unchanged.rows == (
        ("08:00", "08:30", "Rest", ""),
        ("08:30", "09:00", "A, executive", "C2"),
    )
    assert [row[2] for row in gone.rows] == ["Absent"]
    assert relief.rows[0] == (marked, "08:30", "A, planner", "C1")
    assert summary.change_list(PROBLEM, PLAN, "en").rows == ()
