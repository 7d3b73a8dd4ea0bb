"""Later news replaces earlier news, and the past is what was really worked."""

import pytest

from solver import Controller, InputError
from solver.bundle.rewrite.amend import with_limits, with_people
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Leaves,
    NamesCallIn,
    NeverComes,
    OtherDuty,
    Recalled,
    Returns,
    Swaps,
    TakesBack,
    Worked,
)
from solver.bundle.rewrite.opening_news import displaced_by
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.people import Limit
from tests.support.incidents import person, read, slot

PLAN = read().planned_roster()
ROUTE = "Peña Ruta"
RELIEF = Arrives("R1", 60, "CON", ROUTE)


def told(*rounds, bundle=None):
    """A chain of replans, each a now and its events. Every one keeps its plan."""
    bundle = bundle or read()
    for now, *events in rounds:
        bundle = replan_bundle(bundle, bundle.problem.plan or PLAN, now, events)
    return bundle


def cautions(bundle):
    return [str(note) for note in bundle.problem.cautions]


@pytest.mark.parametrize(
    ("first", "later", "away", "end"),
    [
        ([Leaves("C1", 60)], [Leaves("c1", 50)], (), 50),
        ([Leaves("C1", 60)], [Leaves("C1", 70)], (), 70),
        ([Leaves("C1", 40)], [Leaves("C1", 45)], (), 40),
        ([Leaves("C1", 40)], [Leaves("C1", 42)], (), 42),
        ([Leaves("C1", 40), Returns("C1", 60)], [Returns("C1", 50)], ((40, 50),), None),
        ([Leaves("C1", 40), Returns("C1", 60)], [Returns("C1", 70)], ((40, 70),), None),
        ([Leaves("C1", 40), Returns("C1", 60)], [Leaves("C1", 45)], (), 40),
        ([Leaves("C1", 70)], [Leaves("C1", 45), Returns("C1", 50)], ((45, 50),), 70),
        ([Leaves("C1", 60)], [TakesBack(Leaves("C1", 60))], (), None),
        ([Leaves("C1", 60)], [NeverComes("C1")], (), 0),
    ],
)
def test_the_later_word_on_an_absence_stands(first, later, away, end):
    found = person(told((40, *first), (45, *later)), "C1")
    assert (found.away, found.end if found.leaves else None) == (away, end)


@pytest.mark.parametrize("news", [NeverComes("R1"), Leaves("R1", 50), TakesBack(RELIEF)])
def test_a_relief_cancels(news):
    bundle = told((40, RELIEF, OtherDuty("R1", 70, 75)), (45, news))
    assert "R1" not in [each.name for each in bundle.problem.controllers]


def test_a_relief_comes_at_another_time():
    assert person(told((40, RELIEF), (45, Arrives("r1", 50, "CON", ROUTE))), "R1").start == 50


def test_other_duty_replaces_other_duty_and_outranks_a_pin():
    pinned = with_limits(read(), {"C1": [Limit("rest", 50, 70)]})
    bundle = told((40, OtherDuty("C1", 80, 90), OtherDuty("C1", 55, 60)), bundle=pinned)
    bundle = told((45, OtherDuty("C1", 85, 95)), bundle=bundle)
    periods = [(limit.kind, limit.start, limit.end) for limit in person(bundle, "C1").limits]
    assert sorted(periods, key=lambda period: period[1]) == [
        ("rest", 50, 55),
        ("other_duty", 55, 60),
        ("rest", 60, 70),
        ("other_duty", 85, 95),
    ]


def test_a_late_absence_is_a_caution_until_someone_is_said_to_have_covered():
    start = next(t for t in range(40) if all(PLAN.rows["C1"][t : t + 3]))
    late = told((start + 3, Leaves("C1", start)))
    (gap,) = late.story.open_gaps
    assert gap == ("C1", PLAN.rows["C1"][start], start, start + 3)
    assert "Say who covered" in cautions(told((start + 3,), bundle=late))[0]

    answered = told((start + 3, Arrives("R1", start, "PTD", ROUTE)), bundle=late)
    answered = told((start + 3, Worked("R1", gap.start, gap.end, gap.position)), bundle=answered)
    assert person(answered, "R1").past[start:] == (gap.position,) * 3
    assert not cautions(answered)
    assert not cautions(told((start + 3, Worked(None, *gap[2:], gap.position)), bundle=late))

    mistaken = told((start + 3, TakesBack(Leaves("C1", start))), bundle=late)
    assert (person(mistaken, "C1").past, cautions(mistaken)) == (PLAN.rows["C1"][: start + 3], [])


def test_two_people_swap_from_a_time_that_may_be_past():
    one, other, *_ = PLAN.rows
    plan = told((40, Swaps(one, other, 30))).problem.plan
    assert plan.rows[one] == PLAN.rows[one][:30] + PLAN.rows[other][30:] != PLAN.rows[one]


def test_a_placeholder_is_a_caution_until_it_is_named():
    called = with_people(told((40,)), [Controller("EXTRA1", ROUTE, "CON", 50, 100)])
    assert [item.remedy for item in called.story.news] == [True]
    assert "EXTRA1 is a placeholder" in cautions(told((45,), bundle=called))[0]
    named = told((45, NamesCallIn("EXTRA1", "Eva", 55, barred=("ALTO",))), bundle=called)
    eva = named.problem.controllers[-1]
    assert (eva.name, eva.start, eva.barred, cautions(named)) == ("Eva", 55, {"ALTO"}, [])


def test_a_placeholder_among_the_staff_is_named_too():
    called = with_people(read(), [Controller("EXTRA1", ROUTE, "CON", 0, 100)])
    assert "EXTRA1 is a placeholder" in cautions(called)[0]
    named = told((0, NamesCallIn("EXTRA1", "Eva", 6)), bundle=called)
    assert (person(named, "Eva").start, cautions(named)) == (6, [])


def test_someone_released_is_wanted_from_a_stated_time():
    listed = with_people(read(), [Controller("Eva", ROUTE, "CON", 0, 100)])
    eva = person(told((40, Recalled("Eva", 52)), bundle=listed), "Eva")
    assert (eva.start, eva.end) == (52, 100)


def test_a_configuration_ends_at_the_next_planned_one_and_says_what_it_displaces():
    planned = told((30, ChangesConfiguration(ROUTE, "1A", slot("21:00"), slot("22:00"))))
    early = ChangesConfiguration(ROUTE, "1A", slot("20:00"))
    assert told((40, early), bundle=planned).story.news[-1].event.end == slot("21:00")
    over = ChangesConfiguration(ROUTE, "2A", slot("20:00"), slot("23:00"))
    assert [row[3:] for row in displaced_by(planned, over)] == [("1A", "21:00", "22:00")]


@pytest.mark.parametrize(
    "event",
    [
        Leaves("Nobody", 50),
        Swaps("C1", "c1", 50),
        Worked("C1", 30, 50, None),
        NamesCallIn("C1", "Eva", 50),
        TakesBack(Leaves("C2", 50)),
        Arrives("R1", 100, "CON", ROUTE),
        ChangesConfiguration(ROUTE, "9Z", 50),
    ],
)
def test_no_refusal_cites_a_file_that_nobody_saw(event):
    with pytest.raises(InputError) as refused:
        told((40, event))
    assert not [note for note in refused.value.notes if note.file or "line" in str(note)]
