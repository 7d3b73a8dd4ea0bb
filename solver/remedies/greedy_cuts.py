"""Cuts the opening until the quick bound is met, each time taking the cut that helps most."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from solver.bounds.capacity import divide_up, running_total
from solver.bounds.quick.choose_crew import MixSearch
from solver.bounds.quick.mixes import Mixes
from solver.remedies.openings import ConfigGroup, Cuts, Openings
from solver.settings import RuleSettings

LONGEST_CUT_MINUTES = 240  # a longer one is made of several
MOST_SHORTFALLS = 16
MOST_STEPS = 40
CUTS_TRIED = 200


class Shortfall(NamedTuple):
    """The slots of work that a team cannot give in a period, on sectors that only it may work."""

    lacking: int
    team: int
    start: int
    end: int


def add_cuts(
    openings: Openings, rules: RuleSettings, cuts: Cuts, margin: float, parts: int = 1
) -> Cuts:
    """Add to the `cuts` until every team has a `margin` of spare capacity, or no cut helps.

    Reliefs may fall on `parts` of a slot.
    """
    for _ in range(MOST_STEPS):
        found = _shortfalls(openings, Mixes(openings.problem_with(cuts), rules, parts), margin)
        shortfalls = sorted(found, reverse=True)[:MOST_SHORTFALLS]
        better = next(filter(openings.long_enough, _next_cuts(openings, cuts, shortfalls)), None)
        if better is None:
            break
        cuts = better
    return cuts


def _shortfalls(openings: Openings, mixes: Mixes, margin: float) -> Iterator[Shortfall]:
    mix = MixSearch(mixes).closest(mixes.listed)
    for cover in mixes.covers:
        if cover.sectors[0].night_group is None:
            team = reduce(or_, (openings.teams[sector.name] for sector in cover.sectors))
            lacking = (cover.needs * (1 + margin)).astype(int) - cover.gives @ mix[cover.posts]
            lacking = divide_up(lacking, np.array(mixes.parts))
            for slots, period in zip(lacking.tolist(), cover.periods, strict=True):
                if slots > 0:
                    yield Shortfall(slots, team, *period)


def _next_cuts(openings: Openings, cuts: Cuts, shortfalls: list[Shortfall]) -> Iterator[Cuts]:
    """Yield the `cuts` with one more added, the most relief for each sector-minute first."""
    choices = [(core, g) for core, groups in openings.groups.items() for g in groups]
    if not (choices and shortfalls):
        return
    tables = [_rate_periods(openings, cuts, *choice, shortfalls) for choice in choices]
    choice = np.repeat(np.arange(len(tables)), [table.shape[1] for table in tables])
    table = np.hstack(tables)
    for i in np.lexsort(table)[::-1][:CUTS_TRIED]:
        (core, group), slots = choices[choice[i]], range(int(table[1, i]), int(table[0, i]))
        name = openings.nearest(cuts, core, slots, group)
        yield {**cuts, **{(core, slot): name for slot in slots}}


def _rate_periods(
    openings: Openings, cuts: Cuts, core: str, group: ConfigGroup, shortfalls: list[Shortfall]
) -> np.typing.NDArray[np.float64]:
    """A table with a column for each period in which opening one of the `group` would help.

    The rows are its end, its start, whether it saves a change of configuration, the slots of
    shortfall that it relieves, and that relief for each sector-slot given up. The last counts most.
    """
    own = openings.planned[core]
    names = [cuts.get((core, slot), was.configuration) for slot, was in enumerate(own)]
    pairs = [
        (before := was.options.get(name, was.sectors), was.options.get(group[0], before))
        for name, was in zip(names, own, strict=True)
    ]
    losses = np.array([len(old) - len(new) for old, new in pairs])
    relief = np.zeros((len(shortfalls), len(own)), np.int64)
    for row, (_, team, start, end) in zip(relief, shortfalls, strict=True):
        counts = {
            pair: openings.positions_for(team, pair[0]) - openings.positions_for(team, pair[1])
            for pair in set(pairs)
        }
        row[start:end] = [counts[pair] for pair in pairs[start:end]]

    longest, grid = openings.problem.slots_in(LONGEST_CUT_MINUTES), openings.problem.grid_slots
    starts, lengths = np.indices((len(own) // grid, longest // grid)).reshape(2, -1) * grid
    ends = starts + lengths + grid
    starts, ends = starts[ends <= len(own)], ends[ends <= len(own)]
    same = np.array([name in group for name in names] + [False])
    joins = same[starts - 1] | same[ends]
    barred, lost = (running_total(values) for values in (losses <= 0, losses))
    valid = (barred[ends] == barred[starts]) & (joins | (ends - starts >= openings.hold))
    starts, ends, joins = starts[valid], ends[valid], joins[valid]

    so_far = np.pad(relief.cumsum(axis=1), ((0, 0), (1, 0)))
    lacking = np.array([[shortfall.lacking] for shortfall in shortfalls])
    relieved = np.minimum(so_far[:, ends] - so_far[:, starts], lacking).sum(axis=0)
    table = np.stack((ends, starts, joins, relieved, relieved / (lost[ends] - lost[starts])))
    return table[:, relieved > 0]
