"""Every searching method on the centres' team of eight, on finer steps and under a seat order."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Controller, Settings, solve
from solver.changes import disruption
from solver.clock import STEPS
from solver.kernels.encoding import Encoding, Grid
from solver.methods.construction.lane_patterns import team_rows
from solver.methods.construction.sector_chains import chain_lanes
from solver.request import on_serving_step
from solver.rules import find_violations
from solver.settings import RuleSettings
from tests.support import tiny

ORDERS = ("any", "planner_first", "executive_first")
METHODS = ("hybrid", "vns", "sa", "tabu")


def team_of_eight(minutes):
    return on_serving_step(tiny.problem([("ABC", minutes // 5)], 8), Settings())[0]


def asking(order, **settings):
    return Settings(rules=RuleSettings(seat_order=order), **settings)


def rotation(problem, settings):
    encoding = Encoding(problem, settings)
    return encoding.roster(Grid(team_rows(encoding, chain_lanes(problem)), np.arange(8)))


@pytest.mark.parametrize("order", ORDERS)
def test_the_rotation_of_eight_is_legal_on_any_shift_of_six_to_eight_hours(order):
    settings = asking(order)
    for minutes in range(360, 481, 5):
        problem = team_of_eight(minutes)
        assert not find_violations(problem, rotation(problem, settings), settings.rules), minutes


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("minutes", "order"), list(zip((445, 450, 395), ORDERS, strict=True)))
def test_every_method_rosters_the_team_of_eight_on_a_finer_step(method, minutes, order):
    problem = team_of_eight(minutes)
    iterations = 300_000 if method == "hybrid" else 20_000
    result = solve(problem, asking(order, method=method, iterations=iterations))
    assert (problem.step_minutes < 5, result.status, result.controllers) == (True, "legal", 8)
    assert max(point.best_score or 0 for point in result.trace) == pytest.approx(result.score.total)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", ORDERS[1:])
def test_every_method_mends_a_roster_that_breaks_the_seat_order(method, order):
    problem, settings = tiny.problem([("A", 24)], 4), asking(order, method=method)
    pairs = tiny.roster(*(a * 12 + b * 12 for a, b in ("A.", "a.", ".A", ".a")))
    assert {v.rule for v in find_violations(problem, pairs, settings.rules)} == {"SEAT"}
    result = solve(problem, replace(settings, iterations=100_000), start_from=pairs)
    assert result.status == "legal"


@pytest.mark.parametrize("step", STEPS)
def test_a_replan_disturbs_as_little_on_any_step(step):
    settings = asking("planner_first", goal="repair", iterations=200_000)
    problem = team_of_eight(480)
    first, *others = problem.controllers
    relief = Controller("R1", "Core", "CON", 32, 96, arrives=True)
    people = [replace(first, end=32, leaves=True), *others, relief]
    replan = problem.replanned(rotation(problem, settings), 30, controllers=people).refined(step)
    result = solve(replan, settings)
    assert result.status == "legal"
    assert disruption(replan, result.roster, settings).total == 48 + 3  # the leaver's work, once
