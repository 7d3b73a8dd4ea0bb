"""A quick estimate of what a team's blocks would break. The real rules judge the finalists.

A set of slots is a bit mask here, for speed: bit k stands for slot k.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from solver.methods.template.patterns import Blocks, PatternTeam
from solver.problem import Problem
from solver.roster import runs
from solver.settings import RuleSettings


class Estimate(NamedTuple):
    turns: int  # that hold any work
    size: int  # of the faults, roughly in slots


class Faults:
    def __init__(self, problem: Problem, team: PatternTeam, rules: RuleSettings) -> None:
        self.pattern, self.lengths = team.pattern, rules.in_slots(problem)
        self.lanes: dict[str, tuple[int, int, int]] = {}
        for letter in set("".join(team.pattern.turns)) - {"."}:
            spans = [(name, a, b) for name, a, b in runs(team.lane(letter)) if name]
            strange = (
                1 << start
                for (old, _, end), (new, start, _) in pairwise(spans)
                if letter.isupper() and end == start and (old, new) not in problem.affine
            )
            opens, changes = sum(_span(a, b) for _, a, b in spans), sum(1 << a for _, a, _ in spans)
            self.lanes[letter] = opens, changes, sum(strange)
        sectors = {problem.sectors[name] for lane in team.lanes for name in set(lane) if name}
        duties = {(p.start, p.end) for p in problem.controllers if any(map(p.may_work, sectors))}
        self.duties = [
            (_span(start, end), rules.most_work(end - start, problem.night))
            for start, end in sorted({*duties, (0, problem.slots)}, key=lambda d: (d[1] - d[0], d))
        ]

    def __call__(self, blocks: Blocks) -> Estimate:
        cycle = self.pattern.cycle
        steps = [0] * cycle
        for i, (start, end) in enumerate(pairwise(blocks.edges), blocks.phase):
            steps[i % cycle] |= _span(start, end)
        turns = size = 0
        for turn in self.pattern.turns:
            by_letter = dict.fromkeys(turn, 0)
            for letter, slots in zip(turn, steps, strict=True):
                by_letter[letter] |= slots
            del by_letter["."]
            busy = 0
            for letter, slots in by_letter.items():
                opens, changes, strange = self.lanes[letter]
                held = slots & opens
                busy |= held
                size += 2 * _short_runs(held, self.lengths.min_position, changes)
                size += 2 * (held & held << 1 & strange).bit_count()
            if busy:
                turns += 1
                size += self._in_duty(busy)
        return Estimate(turns, size)

    def _in_duty(self, busy: int) -> int:
        """Count the faults on the shortest duty that holds the work, and charge for a long one."""
        longer = next(i for i, (duty, _) in enumerate(self.duties) if not busy & ~duty)
        duty, most = self.duties[longer]
        short = _short_runs(busy, self.lengths.min_work)
        short += _short_runs(duty ^ busy, self.lengths.min_rest)
        overwork = max(0, busy.bit_count() - most)
        return 2 * (short + longer) + (overwork + 1 if overwork else 0)


def _span(start: int, end: int) -> int:
    return (1 << end) - (1 << start)


def _short_runs(slots: int, least: int, cuts: int = 0) -> int:
    """How many runs are shorter than `least`. A run also ends just before each cut."""
    going_on = slots & slots << 1 & ~cuts
    long_enough = starts = slots ^ going_on
    for ahead in range(1, least):
        long_enough &= going_on >> ahead
    return (starts ^ long_enough).bit_count()
