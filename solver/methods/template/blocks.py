"""The best block length for a team, with handovers moved to suit the changes of configuration."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from solver.methods.template.faults import Faults
from solver.methods.template.patterns import Blocks, PatternTeam, team_rows
from solver.methods.template.people import best_fit
from solver.problem import Problem
from solver.roster import Roster, Row, even_parts
from solver.score import score_roster
from solver.settings import Settings
from solver.settings.rules import SlotRules

NUDGE_MINUTES = (5, -5, 10, -10)  # by which a handover may move in one step


def best_rows(problem: Problem, team: PatternTeam, settings: Settings, tries: int) -> list[Row]:
    """The rows with the fewest people, then the fewest violations, then the best score."""
    faults = Faults(problem, team, settings.rules)
    lengths = _block_lengths(team, settings.rules.in_slots(problem))
    steps = [problem.slots_in(minutes) for minutes in NUDGE_MINUTES]
    if problem.grid_slots > 1:
        steps += [1, -1]
    ideal = problem.slots_in(settings.score.ideal_work_minutes) / team.pattern.stretch

    def promise(blocks: Blocks) -> tuple[object, ...]:
        return faults(blocks), sum(abs(b - a - ideal) for a, b in pairwise(blocks.edges))

    def verdict(rows: list[Row]) -> tuple[int, int, float]:
        roster = Roster({str(i): row for i, row in enumerate(rows)})
        broken = sum(best_fit(problem, row, settings.rules) for row in rows)
        return len(rows), broken, -score_roster(problem, roster, settings.score).total

    regular = sorted(dict.fromkeys(_regular_blocks(team, lengths)), key=promise)
    adjusted = {_adjusted(blocks, faults, lengths, steps): None for blocks in regular[: 2 * tries]}
    finalists = sorted(adjusted, key=promise)[:tries]
    return min((team_rows(problem, team, blocks, settings) for blocks in finalists), key=verdict)


def _block_lengths(team: PatternTeam, rules: SlotRules) -> range:
    """The lengths that keep LC5, LC7, LC10 and LC11 in any mix, or else the nearest to doing so."""
    most_work = min(rules.max_work, rules.window - rules.window_rest)
    longest = max(1, most_work // team.pattern.stretch)
    shortest = max(rules.min_rest, rules.min_position)
    if rules.window_rest <= longest:
        shortest = max(shortest, rules.window_rest)
    return range(min(shortest, longest), longest + 1)


def _regular_blocks(team: PatternTeam, lengths: range) -> Iterator[Blocks]:
    open_slots = [slot for slot, names in enumerate(zip(*team.lanes, strict=True)) if any(names)]
    start, end = open_slots[0], open_slots[-1] + 1
    grids = [(*range(start, end, length), end) for length in lengths]
    grids += [(start, *range(end, start, -length)[::-1]) for length in lengths]
    # Blocks as equal as they can be, the longer ones first, share the rest out evenly.
    for count in range(math.ceil((end - start) / lengths[-1]), (end - start) // lengths[0] + 1):
        grids.append(tuple(accumulate(even_parts(end - start, count), initial=start)))
    for edges in grids:
        for phase in range(team.pattern.repeats_after or team.pattern.cycle):
            yield Blocks(edges, phase)


def _adjusted(blocks: Blocks, faults: Faults, lengths: range, steps: list[int]) -> Blocks:
    """Move handovers a little, for as long as that mends something."""
    left, improved = faults(blocks), True
    while left.size and improved:
        improved = False
        for first in range(1, len(blocks.edges) - 1):
            for other in _nudges(blocks, first, lengths, steps):
                if (after := faults(other)) < left:
                    blocks, left, improved = other, after, True
                    break
    return blocks


def _nudges(blocks: Blocks, first: int, lengths: range, steps: list[int]) -> Iterator[Blocks]:
    """Shift a run of handovers that begins at this one. The end blocks may be shorter than most."""
    edges, last = blocks.edges, len(blocks.edges) - 1

    def allowed(block: int, change: int) -> bool:
        length = edges[block + 1] - edges[block] + change
        return length in lengths or (block in (0, last - 1) and 0 < length < lengths[0])

    for step in steps:
        if allowed(first - 1, step):
            for stop in sorted({*range(first + 1, min(first + 4, last)), last}):
                if allowed(stop - 1, -step):
                    moved = (edge + step for edge in edges[first:stop])
                    yield Blocks((*edges[:first], *moved, *edges[stop:]), blocks.phase)
