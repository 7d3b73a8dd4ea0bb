"""What a replan promises."""

from dataclasses import replace

import pytest

from solver import Controller, InputError, Limit, Settings, solve
from solver.changes import called_in, disruption, list_changes
from solver.solving import least_breach
from tests.support import tiny

REPAIR = Settings(goal="repair", iterations=300_000)
PLAN = tiny.roster(
    "AAAAAAaaaaaa......AAAAAA",
    "aaaaaa......AAAAAAaaaaaa",
    "......AAAAAAaaaaaa......",
)


def replan(now, listed=3, *extra, **changes):
    """Of PLAN, with changes by person."""
    people = [replace(p, **changes.get(p.name, {})) for p in tiny.people(listed, 24)]
    return tiny.problem([("A", 24)], [*people, *extra]).replanned(PLAN, now)


def said(problem, result, language="en"):
    return [change.message.say(language) for change in list_changes(problem, result.roster)]


def test_a_plan_that_still_holds_is_left_alone():
    result = solve(replan(9, listed=4), REPAIR)
    assert (result.status, result.roster, result.released) == ("legal", PLAN, ("C4",))


def test_a_relief_takes_over_and_nobody_else_is_troubled():
    relief = Controller("R1", "Core", "CON", 12, 24, arrives=True)
    problem = replan(12, 3, relief, C3={"end": 12, "leaves": True})
    result = solve(problem, REPAIR)
    assert (result.status, result.remarks) == ("legal", ())
    assert disruption(problem, result.roster, REPAIR).total == 6 + 3
    assert said(problem, result) == ["08:00 R1 takes A as planner from C1, until 08:30"]
    assert said(problem, result, "es") == [
        "08:00 R1 releva a C1 en A de planificador, hasta las 08:30"
    ]


@pytest.mark.parametrize("goal", ["repair", "best"])
def test_released_people_are_called_in_only_as_needed(goal):
    problem = replan(9, listed=6, C3={"end": 9, "leaves": True})
    result = solve(problem, replace(REPAIR, goal=goal))
    (name,) = called_in(problem, result.roster)
    assert (result.status, len(result.released)) == ("legal", 2)
    assert f"needed now: {name}" in result.remarks[0].en
    assert all(result.roster.rows[n][:9] == row[:9] for n, row in PLAN.rows.items())
    assert not any(result.roster.rows["C3"][9:])


def test_an_impossible_replan_is_proven_and_keeps_the_past():
    result = solve(replan(9, C3={"end": 9, "leaves": True}), REPAIR)
    assert (result.status, bool(result.reason)) == ("infeasible", True)
    assert "PAST" not in {violation.rule for violation in result.violations}


def test_changes_come_most_urgent_first_and_name_other_duty():
    problem = replan(3, C1={"limits": (Limit("other_duty", 18, 21),)})
    roster = tiny.roster(
        "AAAAAAaaaaaa.........AAA", "aaaaaa......AAAAAAAAAaaa", "......AAAAAAaaaaaaaaa..."
    )
    assert [change.message.en for change in list_changes(problem, roster)] == [
        "08:30 C2 stays on A as executive, until 08:45",
        "08:30 C3 stays on A as planner, until 08:45",
        "08:30 C1 has other duty instead of working A, until 08:45",
    ]


@pytest.mark.parametrize("settings", [Settings(method="vns"), Settings(staff="fewest")])
def test_a_replan_takes_no_other_method_or_staffing(settings):
    with pytest.raises(InputError, match="A replan is made by the hybrid"):
        solve(replan(9), settings)


def test_the_least_breach_overworks_those_present_and_never_the_absent():
    result = least_breach(replan(9, C3={"end": 9, "leaves": True}), REPAIR)
    assert result.status == "illegal"
    assert {violation.rule for violation in result.violations} == {"LC3"}
    assert not any(result.roster.rows["C3"][9:])


def test_a_replan_ends_once_its_patience_has_run_out():
    relief = Controller("R1", "Core", "CON", 12, 24, arrives=True)
    problem = replan(12, 3, relief, C3={"end": 12, "leaves": True})
    reports = []
    settings = Settings(goal="repair", time_limit=3600, patience=0.05)
    result = solve(problem, settings, reports.append, cancelled=lambda: len(reports) > 200)
    assert (result.status, result.stopped) == ("legal", False)
    assert disruption(problem, result.roster, settings).total == 6 + 3
