"""The models for any times of relief admit every legal row, wherever its reliefs fall."""

import random
from collections import Counter

from solver.bounds.cp_sat import Effort
from solver.bounds.slow.turns import Scope, Turns
from solver.rules import row_violations
from tests.support import tiny
from tests.support.random_shifts import small_shift

SLOTS, PARTS = 13, 4


def busiest_legal_row(finer, rules, rng):
    """The legal row with the most work, of some whose turns and rests are of random lengths."""
    lengths, rows = rules.in_slots(finer), []
    for _ in range(40):
        line = "." * rng.choice([0, lengths.min_rest + 1])
        while len(line) < finer.slots:
            line += "A" * rng.randint(lengths.min_position, min(lengths.max_work, 24))
            line += "." * (lengths.min_rest + rng.randint(0, 3))
        rows.append(line[: finer.slots])
    rows.sort(key=lambda line: line.count("."))
    (person,) = finer.controllers
    return next((r for r in rows if not row_violations(finer, person, tiny.row(r), rules)), None)


def admits(problem, rules, times, quarters):
    """Whether a model lets the one person work so many quarters of each slot."""
    turns = Turns(problem, rules, Scope(0, SLOTS), times=times)
    for flag, worked in zip(*turns.rows.values(), quarters, strict=True):
        turns.model.between(worked, [flag], worked, [PARTS])
    return not turns.model.solve(Effort(1)).impossible


def test_a_legal_row_on_the_finest_step_satisfies_both_models():
    problem, seen = tiny.problem([("A", SLOTS)], 1), Counter()
    for seed in range(120):
        rules = small_shift(seed)[1]
        if line := busiest_legal_row(problem.refined(1.25), rules, random.Random(seed)):
            slots = [line[first : first + PARTS] for first in range(0, len(line), PARTS)]
            samples = [PARTS * slot.startswith("A") for slot in slots]
            assert admits(problem, rules, "sampled", samples), seed
            assert admits(problem, rules, "averaged", [slot.count("A") for slot in slots]), seed
            seen[admits(problem, rules, "on_step", samples)] += 1
    assert min(seen[True], seen[False]) >= 8
