"""Cuts in the opening that satisfy the quick bound, chosen one at a time by what each is worth."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.bounds.quick.choose_crew import Choice
from solver.bounds.quick.conditions import Cover
from solver.bounds.quick.mixes import Mixes
from solver.remedies.openings import HOLD, Cuts, Group, Openings
from solver.settings import RuleSettings

LONGEST_CUT = 48  # slots; a longer one is made of several
MOST_SHORTFALLS = 16
MOST_STEPS = 40
CUTS_TRIED = 200


class Shortfall(NamedTuple):
    """The sectors that only a team may work hold so many slots of work too many in a period."""

    lacking: int
    team: int
    start: int
    end: int


def eased(openings: Openings, rules: RuleSettings, cuts: Cuts, margin: float) -> Cuts:
    """More `cuts`, until every team could do that `margin` more work, or no cut helps."""
    for _ in range(MOST_STEPS):
        found = _shortfalls(openings, Mixes(openings.problem_with(cuts), rules), margin)
        shortfalls = sorted(found, reverse=True)[:MOST_SHORTFALLS]
        better = next(filter(openings.held, _next_cuts(openings, cuts, shortfalls)), None)
        if better is None:
            break
        cuts = better
    return cuts


def _shortfalls(openings: Openings, mixes: Mixes, margin: float) -> Iterator[Shortfall]:
    mix = Choice(mixes).closest(mixes.listed)
    for cover in mixes.conditions:
        if isinstance(cover, Cover) and cover.sectors[0].night_group is None:
            team = 0
            for sector in cover.sectors:
                team |= openings.teams[sector.name]
            lacking = (cover.needs * (1 + margin)).astype(int) - cover.gives @ mix[cover.posts]
            for slots, period in zip(lacking.tolist(), cover.periods, strict=True):
                if slots > 0:
                    yield Shortfall(slots, team, *period)


def _next_cuts(openings: Openings, cuts: Cuts, shortfalls: list[Shortfall]) -> Iterator[Cuts]:
    """With one more cut, the most relief for each sector-minute first."""
    choices = [(core, g) for core, groups in openings.groups.items() for g in groups if shortfalls]
    tables = [_worth(openings, cuts, *choice, shortfalls) for choice in choices]
    if not tables:
        return
    choice = np.repeat(np.arange(len(tables)), [table.shape[1] for table in tables])
    table = np.hstack(tables)
    for i in np.lexsort(table)[::-1][:CUTS_TRIED]:
        (core, group), slots = choices[choice[i]], range(int(table[1, i]), int(table[0, i]))
        name = openings.nearest(cuts, core, slots, group)
        yield {**cuts, **{(core, slot): name for slot in slots}}


def _worth(
    openings: Openings, cuts: Cuts, core: str, group: Group, shortfalls: list[Shortfall]
) -> np.typing.NDArray[np.float64]:
    """A column for each period in which the group would help. The last row counts most.

    The rows are its end, its start, whether it saves a change of configuration, the slots of
    shortfall that it relieves, and those for each sector-slot given up.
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
            pair: openings.only_for(team, pair[0]) - openings.only_for(team, pair[1])
            for pair in set(pairs)
        }
        row[start:end] = [2 * counts[pair] for pair in pairs[start:end]]

    starts, lengths = np.indices((len(own), LONGEST_CUT)).reshape(2, -1)
    ends = starts + lengths + 1
    starts, ends = starts[ends <= len(own)], ends[ends <= len(own)]
    same = np.array([name in group for name in names] + [False])
    joins = same[starts - 1] | same[ends]
    barred, lost = (np.cumsum([0, *values]) for values in (losses <= 0, losses))
    valid = (barred[ends] == barred[starts]) & (joins | (ends - starts >= HOLD))
    starts, ends, joins = starts[valid], ends[valid], joins[valid]

    so_far = np.pad(relief.cumsum(axis=1), ((0, 0), (1, 0)))
    lacking = np.array([[shortfall.lacking] for shortfall in shortfalls])
    relieved = np.minimum(so_far[:, ends] - so_far[:, starts], lacking).sum(axis=0)
    table = np.stack((ends, starts, joins, relieved, relieved / (lost[ends] - lost[starts])))
    return table[:, relieved > 0]
