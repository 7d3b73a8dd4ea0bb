"""What every legal roster satisfies, as linear conditions on how many people fill each post."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from solver.bounds.capacity import Ints, Periods, least_work
from solver.problem import Controller, Problem, Sector
from solver.settings import RuleSettings

# Leaving a condition out weakens the bound but never falsifies it, so these only cap the effort.
MOST_UNIONS = 128
MOST_PERIODS = 48


@dataclass(frozen=True)
class Post:
    """A place for people of one kind: in one night crew, or in none."""

    people: tuple[Controller, ...]  # all who are listed of that kind
    night_group: str | None


@dataclass(frozen=True, eq=False)
class Condition:
    """`gives @ counts[posts] >= needs`, row by row."""

    posts: list[int]
    gives: Ints
    needs: Ints


@dataclass(frozen=True, eq=False)
class Cover(Condition):
    """Those who may work these sectors can give the work that each period holds."""

    sectors: list[Sector]
    periods: list[tuple[int, int]]


@dataclass(frozen=True, eq=False)
class EnoughWork(Condition):
    """There is work enough for each of these people to do their least. Both sides are negated."""


@dataclass(frozen=True, eq=False)
class NightCrew(Condition):
    """The group has neither fewer nor more people than a crew."""

    group: str


def find_posts(problem: Problem) -> list[Post]:
    kinds: dict[object, list[Controller]] = {}
    for person in problem.controllers:
        kinds.setdefault(person.kind, []).append(person)
    groups = sorted(problem.night_groups.items())
    posts = []
    for people in map(tuple, kinds.values()):
        posts.append(Post(people, None))
        for group, names in groups:
            if any(people[0].may_work(problem.sectors[name]) for name in names):
                posts.append(Post(people, group))
    return posts


def find_conditions(problem: Problem, rules: RuleSettings, posts: list[Post]) -> list[Condition]:
    periods, is_open = Periods(problem, rules), opening_hours(problem)
    sectors: dict[str | None, list[Sector]] = {None: []}
    for sector in problem.opened:
        sectors.setdefault(sector.night_group, []).append(sector)
    found: list[Condition] = []
    # By LC4 nobody crosses between a night group and anything else, so each is a pool apart.
    for group, own in sectors.items():
        members = {i: post.people for i, post in enumerate(posts) if post.night_group == group}
        pool = _Pool(members, own, is_open)
        found += pool.covers(periods)
        found += pool.enough_work(periods, least_work(rules))
        if group is not None and members:
            signs = np.array([1, -1])
            gives = np.outer(signs, np.ones(len(members), np.int64))
            found.append(NightCrew(list(members), gives, signs * rules.night_crew, group))
    return found


def opening_hours(problem: Problem) -> dict[str, Ints]:
    """For each sector that opens, 1 in the slots in which it is open."""
    hours = {sector.name: [0] * problem.slots for sector in problem.opened}
    for slot, names in enumerate(problem.open_sectors):
        for name in names:
            hours[name][slot] = 1
    return {name: np.array(flags) for name, flags in hours.items()}


class _Pool:
    """Posts and the sectors that only they work. A team is a set of posts, as a bit mask."""

    def __init__(
        self,
        members: dict[int, tuple[Controller, ...]],
        sectors: list[Sector],
        is_open: dict[str, Ints],
    ) -> None:
        self.members, self.is_open = members, is_open
        self.sectors: dict[int, list[Sector]] = {}  # by the team that may work them
        for sector in sectors:
            if team := sum(1 << i for i, people in members.items() if people[0].may_work(sector)):
                self.sectors.setdefault(team, []).append(sector)
        self.rated = sum(1 << i for i, people in members.items() if people[0].rating == "PTD")

    def posts(self, team: int) -> list[int]:
        return [i for i in self.members if team >> i & 1]

    def teams(self) -> list[int]:
        """The teams worth asking whether they can cover what nobody else may: Hall's condition.

        Only unions of overlapping teams can say anything new. The small ones come first, and the
        largest are always among them.
        """
        basic = list(self.sectors)
        teams = list(basic)
        for team in teams:  # grows as it goes
            unions = {team | other for other in basic if team & other}
            teams += sorted(unions.difference(teams))
            if len(teams) > len(basic) + MOST_UNIONS:
                break
        teams = teams[: len(basic) + MOST_UNIONS]
        largest = merged(basic) + merged(team for team in basic if not team & ~self.rated)
        return list(dict.fromkeys(teams + largest))

    def covers(self, periods: Periods) -> Iterator[Cover]:
        for team in self.teams():
            sectors = [s for other, own in self.sectors.items() if not other & ~team for s in own]
            approach = [sector for sector in sectors if sector.approach]
            if not team & ~self.rated and 0 < len(approach) < len(sectors):
                # This proves nothing more, but tells a planner when another CON would not help.
                yield self._cover(self.posts(team), approach, periods)
            yield self._cover(self.posts(team), sectors, periods)

    def _cover(self, posts: list[int], sectors: list[Sector], periods: Periods) -> Cover:
        work = periods.work(self._positions(sectors))
        duties = [(self.members[i][0].start, self.members[i][0].end) for i in posts]
        heads: Counter[tuple[int, int]] = Counter()
        for i, duty in zip(posts, duties, strict=True):
            heads[duty] += len(self.members[i])
        at = _telling_periods(work, [periods.capacity(*d) for d in heads], [*heads.values()])
        return Cover(
            posts,
            gives=np.stack([periods.capacity(*duty)[at] for duty in duties], axis=1),
            needs=work[at],
            sectors=sectors,
            periods=[(int(a), int(a + b + 1)) for a, b in zip(*at, strict=True)],
        )

    def _positions(self, sectors: list[Sector]) -> Ints:
        count: Ints = np.sum([self.is_open[sector.name] for sector in sectors], axis=0)
        return 2 * count

    def enough_work(self, periods: Periods, least: int) -> Iterator[EnoughWork]:
        alone = [1 << i for i in self.members]
        by_team = {team: self._positions(own) for team, own in self.sectors.items()}
        for team in dict.fromkeys([*alone, *self.sectors, *merged(self.sectors)]):
            posts, work = self.posts(team), 0
            for other, positions in by_team.items():
                on_duty = np.zeros(periods.slots, bool)
                for i in self.posts(team & other) if team & other else ():
                    on_duty[self.members[i][0].start : self.members[i][0].end] = True
                work += int(positions[on_duty].sum())
            duties = {(self.members[i][0].start, self.members[i][0].end) for i in posts}
            if all(periods.capacity(*duty)[0, -1] < least for duty in duties):
                work = 0
            if work < least * sum(len(self.members[i]) for i in posts):
                yield EnoughWork(posts, np.full((1, len(posts)), -least), np.array([-work]))


def merged(masks: Iterable[int]) -> list[int]:
    """The unions of bit masks that overlap, directly or through others."""
    unions: list[int] = []
    for mask in masks:
        joined = reduce(or_, (union for union in unions if union & mask), mask)
        unions = [union for union in unions if not union & mask] + [joined]
    return unions


def _telling_periods(work: Ints, capacities: list[Ints], heads: Sequence[int]) -> tuple[Ints, Ints]:
    """Indices of the tightest periods, without those that another one implies.

    Floats only rank the periods here; whichever are picked, their conditions are exact.
    """
    slots = len(work)
    each = np.arange(slots)
    load = work / (sum(n * capacity for n, capacity in zip(heads, capacities, strict=True)) + 1e-6)
    load[each[:, None] + each >= slots] = -1  # these overrun the shift
    starts, extents = load.argmax(axis=0), each  # the tightest of each length
    if len(capacities) > 1:  # and, as shifts differ, the tightest from and until each time
        by_end = np.where(each[:, None] <= each, load[each[:, None], each - each[:, None]], -1)
        until = by_end.argmax(axis=0)
        starts = np.concatenate((starts, each, until))
        extents = np.concatenate((extents, load.argmax(axis=1), each - until))
    needs = work[starts, extents]
    gives = np.stack([capacity[starts, extents] for capacity in capacities], axis=1)
    left = np.lexsort((starts, -extents, -load[starts, extents]))
    left, kept = left[needs[left] > 0], list[int]()
    while len(left) and len(kept) < MOST_PERIODS:
        kept.append(best := left[0])
        left = left[(gives[left] * needs[best] < gives[best] * needs[left, None]).any(axis=1)]
    return starts[kept], extents[kept]
