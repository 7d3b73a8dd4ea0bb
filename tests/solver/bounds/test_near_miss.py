"""What is said first when a shift is impossible by only a few minutes."""

from dataclasses import replace

import pytest

import data
from solver import Settings, assess, solve
from solver.bounds.cp_sat import Effort
from solver.bounds.near_miss import led_by_near_miss
from solver.bounds.slow.prover import ruled_out
from solver.bundle import read_bundle
from solver.settings import RuleSettings
from solver.text import Text
from tests.support import tiny

RULES = RuleSettings(day_rest_percent=0)
PROOF = Text("The proof.", "La prueba.")


def reason(*lines):
    problem = tiny.problem([("A", len(lines[0]))], len(lines))
    closest = assess(problem, tiny.roster(*lines), Settings(rules=RULES))
    return led_by_near_miss(problem, RULES, closest, PROOF)


@pytest.mark.parametrize(
    ("lines", "lead"),
    [
        (("A" * 12, "aaaa......aa", "....aaaaaa.."), "Only 10 min of Shortest work (LC9), "),
        (
            ("A" * 25, "a" * 12 + "." * 13, "." * 12 + "a" * 13),
            "Only 5 min of Longest work in a row",
        ),
    ],
)
def test_a_few_minutes_come_before_the_proof(lines, lead):
    assert reason(*lines).en.startswith(lead)
    assert reason(*lines).es.endswith(PROOF.es)


@pytest.mark.parametrize("lines", [("A" * 27, "a" * 27), ("AAAA", "aaa.")])
def test_a_long_breach_or_an_empty_position_is_no_near_miss(lines):
    assert reason(*lines) == PROOF


def after_leaving(name, hour, minute):
    """The morning demo, replanned from the moment at which someone leaves its plan."""
    demos = {demo.key: demo.files for demo in data.demos()}
    shift = read_bundle(demos["morning"]).problem
    plan = read_bundle(demos["incident"], replan=True).problem.plan
    now = shift.slot_at(60 * hour + minute)
    people = [replace(p, end=now, leaves=True) if p.name == name else p for p in shift.controllers]
    return shift.replanned(plan, now, controllers=people)


@pytest.mark.parametrize("absence", [("C9", 13, 5), ("C5", 5, 35)])
def test_a_technicality_does_not_make_the_morning_demo_impossible(absence):
    assert not ruled_out(after_leaving(*absence), RuleSettings(), Effort(0.1))


@pytest.mark.slow
def test_an_impossible_replan_leads_with_the_rule_the_person_and_the_minutes():
    result = solve(after_leaving("C14", 11, 55), Settings(goal="repair", iterations=500_000))
    (breach,) = result.violations
    assert result.status == "infeasible"
    assert result.reason.en.startswith(
        f"Only 5 min of Shortest rest (LC10) stand in the way. {breach.controller}, 11:45–11:55"
    )
