from dataclasses import fields, replace

import pytest

from data.examples import FOLDER
from solver import Controller, InputError, Limit
from solver.bundle import gather, read_bundle
from tests.support import tiny
from tests.support.replans import relieved_problem

SHIFT = tiny.problem([("A", 6), ("B", 6)], 3)
PERSON = SHIFT.controllers[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"end": 13}, "not a period within the shift"),
        ({"start": -1}, "not a period within the shift"),
        ({"start": 12}, "not a period within the shift"),
        ({"away": ((5, 5),)}, "not a period within the shift"),
        ({"name": "C2"}, "exactly one controller"),
        ({"rating": "APP"}, "must be CON or PTD"),
        ({"barred": frozenset("Z")}, "Z is not a sector"),
        ({"limits": (Limit("planner", 0, 3),)}, "a role on a sector"),
        ({"limits": (Limit("planner", 4, 7, "A"),)}, "closed at 07:30"),
        ({"limits": (Limit("planner", 0, 3, "A"),), "start": 1}, "not on duty yet"),
        ({"limits": (Limit("planner", 0, 3, "A"),), "barred": frozenset("A")}, "VETO"),
        ({"limits": (Limit("rest", 0, 3), Limit("other_duty", 2, 5))}, "different things"),
        ({"past": tiny.row("A")}, "not the plan's"),
    ],
)
def test_a_nonsensical_person_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        replace(SHIFT, controllers=(replace(PERSON, **changes), *SHIFT.controllers[1:]))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"open_sectors": ()}, "from 5 min to 24 h"),
        ({"start_minute": 1440}, "a time of day"),
        ({"open_sectors": (frozenset("Z"),) * 12}, "Z is not a sector"),
        ({"sectors": {"A": tiny.sector("A"), "B": tiny.sector("C")}}, "C is filed as B"),
        ({"now": 3}, "needs a plan"),
        ({"plan": tiny.roster("AAA")}, "does not fit"),
    ],
)
def test_a_nonsensical_shift_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        replace(SHIFT, **changes)


def test_two_people_cannot_be_pinned_to_one_position():
    pinned = [replace(p, limits=(Limit("planner", 0, 3, "A"),)) for p in SHIFT.controllers[:2]]
    with pytest.raises(InputError, match="C1 and C2 are pinned to one position"):
        replace(SHIFT, controllers=tuple(pinned))


def test_every_field_but_the_name_tells_people_apart():
    assert replace(PERSON, name="Other").kind == PERSON.kind == ("Core", "CON", 0, 12)
    for field in fields(Controller)[1:]:
        assert replace(PERSON, **{field.name: object()}).kind != PERSON.kind


def test_an_absence_outranks_what_was_pinned():
    limits = Limit("planner", 0, 6, "A"), Limit("other_duty", 8, 12)
    person = replace(PERSON, limits=limits, away=((2, 4),), end=10, leaves=True)
    assert [bool(person.pinned[slot]) for slot in range(6)] == [1, 1, 0, 0, 1, 1]
    assert person.other_duty == {8, 9}


def test_a_finer_step_keeps_every_time_of_day():
    problem = read_bundle(gather([FOLDER / "shifts/morning", FOLDER / "centres/valdemora"])).problem
    fine = problem.refined(1.25)
    assert (fine.slots, fine.grid_slots) == (4 * problem.slots, 4)
    assert fine.length_minutes == problem.length_minutes
    assert [fine.hours(p.start, p.end) for p in fine.controllers] == [
        problem.hours(p.start, p.end) for p in problem.controllers
    ]
    assert fine.refined(2.5) is fine
    with pytest.raises(InputError, match=r"5, 2\.5 or 1\.25"):
        problem.refined(1)


def test_the_coarsest_step_undoes_a_refinement_unless_a_time_needs_it():
    replan = relieved_problem()
    fine = replan.refined(1.25)
    assert fine.coarsest() == replan
    first, *others = fine.controllers
    pinned = replace(fine, controllers=(replace(first, limits=(Limit("rest", 50, 60),)), *others))
    assert pinned.coarsest().controllers[0].limits == (Limit("rest", 25, 30),)
