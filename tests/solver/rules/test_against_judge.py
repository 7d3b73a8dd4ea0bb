"""The rules, the score and the disruption agree with the independent judge on every step."""

import random
from dataclasses import replace

import pytest

from solver import Roster, Settings
from solver.changes import disruption
from solver.clock import STEPS
from solver.settings import RuleSettings
from solver.solving import judge as our_verdict
from tests.support import tiny
from tests.support.random_limits import as_replan, with_limits
from tests.support.shared import judge_problem, judge_rows


def random_roster(problem, rng):
    """Each person's past, and then runs whose lengths lie on both sides of the limits."""
    rows = {}
    for person in problem.controllers:
        row = list(person.past)
        while len(row) < problem.slots:
            cell = rng.choice([None, None, *problem.positions_at(len(row))])
            row += [cell] * rng.randint(1, rng.choice([4, 4, 14]) * problem.grid_slots)
        rows[person.name] = tuple(row[: problem.slots])
    return Roster(rows)


def random_case(seed):
    rng = random.Random(seed)
    opening = [(rng.choice(["A", "AB", "AN", "BN"]), rng.choice([2, 3, 12])) for _ in range(5)]
    sectors = [tiny.sector("N", night_group="1")]
    problem = tiny.problem(opening, 6, sectors=sectors, night=True, affine=["AB"])
    problem = with_limits(problem, rng, 4)
    if seed % 4:
        problem = as_replan(problem, random_roster(problem, rng), rng, absences=4)
    problem = problem.refined(rng.choice(STEPS))
    order = rng.choice(["any", "planner_first", "executive_first"])
    return problem, random_roster(problem, rng), Settings(rules=RuleSettings(seat_order=order))


def test_random_rosters_get_the_judges_verdict(judge):
    for seed in range(400):
        problem, roster, settings = random_case(seed)
        result = our_verdict(problem, roster, settings)
        theirs, rows = judge_problem(judge, problem, settings.rules.seat_order), judge_rows(roster)
        found = {
            "LC4" if line.startswith("LC4") else line
            for line in judge.violations(rows, theirs)
            if not line.startswith("LC13")
        }
        ours = {
            "LC4" if v.rule == "LC4" else f"{v.rule} {v.controller}"
            for v in result.violations
            if v.rule != "LC13"
        }
        assert ours == found, seed
        assert result.score.total == pytest.approx(judge.score(rows, theirs.fine)["score"])
        if problem.plan:
            cost = disruption(problem, roster, settings)
            figures = tuple(judge.disruption(rows, theirs).values())
            assert (cost.changed_cells, cost.people, cost.total) == figures


def test_one_roster_has_one_score_and_one_disruption_on_any_step():
    problem = tiny.problem([("AB", 40)], 6)
    rng = random.Random(1)
    problem = problem.replanned(random_roster(problem, rng), 7)
    roster, settings = random_roster(problem, rng), Settings()
    fine = problem.refined(1.25), roster.refined(4), settings
    score = our_verdict(problem, roster, settings).score
    assert vars(our_verdict(*fine).score) == pytest.approx(vars(score))
    assert replace(disruption(*fine), cells=()) == replace(
        disruption(problem, roster, settings), cells=()
    )
