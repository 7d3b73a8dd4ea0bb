from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from solver import Limit, Settings, assess
from solver.present import summary
from solver.settings import RuleSettings
from tests.support import tiny
from tests.support.replans import PLAN

TIGHT = RuleSettings(max_work_minutes=30, window_minutes=45, window_rest_minutes=15, max_sectors=1)


def figures(problem, roster, rules):
    result = assess(problem, roster, Settings(rules=rules))
    return {row[1]: row[2:] for row in summary.rule_states(problem, result, "en", rules).rows}


def test_each_limit_stands_beside_whoever_comes_nearest_to_it():
    found = figures(tiny.problem([("A", 24)], 3), PLAN, RuleSettings(max_work_minutes=90))
    assert found["LC3"] == ("≥ 25 %", "25 %\nC1 (+1)", "✓ Kept")
    assert found["LC5"] == ("≤ 90 min", "60 min\nC1, 07:00–08:00 (+2)", "✓ Kept")
    assert found["LC14"] == ("≥ 15 min", "60 min\nC3", "✓ Kept")
    assert found["LC1"] == ("", "", "✓ Kept")


def test_other_duty_counts_as_work():
    first, *others = tiny.people(3, 24)
    people = [replace(first, limits=(Limit("other_duty", 12, 15),)), *others]
    found = figures(tiny.problem([("A", 24)], people), PLAN, RuleSettings())
    assert found["LC5"][1] == "75 min\nC1, 07:00–08:15"


blocks = st.lists(st.tuples(st.sampled_from("AaB.."), st.integers(1, 5)), min_size=18, max_size=18)


@given(blocks, st.integers(0, 17), st.integers(9, 18))
def test_the_nearest_is_beyond_its_limit_exactly_when_the_rule_is_broken(row, now, end):
    roster = tiny.roster("".join(cell * length for cell, length in row)[:end].ljust(18, "."))
    problem = tiny.problem([("AB", 9), ("A", 9)], tiny.people(1, end))
    problem = problem.replanned(roster, now) if now else problem
    for rule, (limit, nearest, state) in figures(problem, roster, TIGHT).items():
        if limit:
            sign, bound = limit.split()[:2]
            value = nearest.split()[0] if nearest else bound
            beyond = value == ">" or (int(value) - int(bound)) * (1 if sign == "≤" else -1) > 0
            assert beyond == state.startswith("✕"), rule
