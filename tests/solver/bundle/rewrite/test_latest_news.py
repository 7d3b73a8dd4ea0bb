"""Only the news that still holds is told."""

import pytest

from solver import InputError
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Leaves,
    NeverComes,
    OtherDuty,
    ReplacesOpening,
    Returns,
    TakesBack,
    Worked,
)
from solver.bundle.rewrite.latest_news import as_changes, still_holding
from solver.bundle.rewrite.opening_news import planned_opening
from solver.bundle.rewrite.replan_files import replan_bundle
from tests.support.mornings import CORE
from tests.support.runs import bundle, legal_result


@pytest.mark.parametrize(
    ("events", "holding"),
    [
        ([Leaves("C3", 60), Leaves("C3", 50), Leaves("C3", 70)], [2]),
        ([Leaves("C3", 20), Returns("C3", 40), Returns("C3", 30), Leaves("C3", 70)], [0, 2, 3]),
        ([Leaves("C3", 60), Leaves("C4", 50)], [0, 1]),
        ([Leaves("C3", 60), NeverComes("C3")], [1]),
        ([Leaves("C3", 60), Leaves("C3", 60)], [0]),
        ([Leaves("C3", 60), TakesBack(Leaves("C3", 60))], []),
        ([Arrives("Luz", 20, "CON", CORE), Arrives("Luz", 30, "CON", CORE)], [1]),
        ([OtherDuty("C3", 20, 30), OtherDuty("C3", 25, 35), OtherDuty("C3", 50, 55)], [1, 2]),
        ([ChangesConfiguration(CORE, "5A", 20, 25), ChangesConfiguration(CORE, "3A", 20, 30)], [1]),
    ],
)
def test_replaced_news_is_left_out(events, holding):
    replan = replan_bundle(bundle(), legal_result().roster, 10, events)
    found = still_holding(replan, replan.story.news)
    assert [item.event for item in found] == [events[place] for place in holding]


def test_a_whole_opening_is_told_as_what_differs():
    problem, (first, *rest) = bundle().problem, planned_opening(bundle(), CORE)

    def told(*rows):
        return as_changes(problem, ReplacesOpening(CORE, rows), [first, *rest])

    assert told(first, *rest) == []
    assert told(first._replace(name="2A"), *rest) == [ChangesConfiguration(CORE, "2A", 0, 12)]
    assert told(*rest) == [ReplacesOpening(CORE, tuple(rest))]


@pytest.mark.parametrize(
    ("later", "end", "away"),
    [([Leaves("C3", 70)], 70, ()), ([Returns("C3", 70), Returns("C3", 55)], 93, ((50, 55),))],
)
def test_a_departure_that_was_brought_forward_is_replaced_whole(later, end, away):
    events = [Leaves("C3", 60), Leaves("C3", 50), *later]
    people = replan_bundle(bundle(), legal_result().roster, 10, events).problem.controllers
    assert [(p.end, p.away) for p in people if p.name == "C3"] == [(end, away)]


def test_a_relief_who_is_away_from_their_arrival_can_still_come():
    events = [Arrives("Luz", 5, "CON", CORE), Leaves("Luz", 5)]

    def told(event):
        return replan_bundle(bundle(), legal_result().roster, 10, [*events, event]).problem

    assert [p.start for p in told(Returns("Luz", 30)).controllers if p.name == "Luz"] == [30]
    with pytest.raises(InputError, match="was not there"):
        told(Worked("Luz", 6, 8, bundle().problem.positions_at(6)[0]))
