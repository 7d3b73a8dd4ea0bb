"""What every legal roster satisfies, as linear conditions on how many people fill each post."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from solver.bounds.capacity import Ints, Periods, least_work
from solver.bounds.quick.availability import (
    Availability,
    availability,
    night_crews_of,
    sectors_ahead,
    sectors_for,
    vacancies,
)
from solver.people import Controller
from solver.problem import Problem
from solver.sector import Sector
from solver.settings import RuleSettings

# Leaving a condition out weakens the bound but never falsifies it, so these only cap the effort.
MOST_UNIONS = 128
MOST_PERIODS = 48
# Limits and pasts multiply the teams and the kinds, and the slow proof backs these up.
MOST_UNIONS_WITH_LIMITS = 4
MOST_PERIODS_WITH_LIMITS = 8


@dataclass(frozen=True)
class Post:
    """A place for people of one kind: in one night crew, or in none."""

    people: tuple[Controller, ...]  # all who are listed of that kind
    night_group: str | None
    kind: int  # counted in the order of the list
    time: Availability
    sectors: frozenset[str]  # that they may work there

    @property
    def owes_work(self) -> bool:
        """Whether taking this post calls for the least work, beyond what is fixed (LC14)."""
        return not (self.people[0].indispensable or self.people[0].leaves)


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
    anyone: Ints  # the most that an extra person could give in each


@dataclass(frozen=True, eq=False)
class EnoughWork(Condition):
    """There is work enough for each of these people to do their least. Both sides are negated."""


@dataclass(frozen=True, eq=False)
class NoRoom(Condition):
    """These people's hours and limits leave no room for the least work, so none is used."""


@dataclass(frozen=True, eq=False)
class NightCrew(Condition):
    """At least a crew work the group, and, negated, at most a crew stay to the end."""

    group: str


def individual(problem: Problem) -> bool:
    """Whether limits or pasts may make each person a kind apart."""
    return problem.has_limits or problem.plan is not None


def find_posts(problem: Problem, rules: RuleSettings) -> list[Post]:
    """Each kind's posts come together, led by the one that they have unless they are moved."""
    kinds: dict[object, list[Controller]] = {}
    for person in problem.controllers:
        kinds.setdefault(person.kind, []).append(person)
    posts, ahead = [], sectors_ahead(problem)
    for kind, people in enumerate(map(tuple, kinds.values())):
        sectors = sectors_for(problem, people[0], ahead)
        time = availability(problem, rules, people[0], sectors)
        groups: list[str | None] = [*night_crews_of(problem, people[0])[:1]]
        if not groups:
            joins = people[0].end > problem.now
            groups = [None, *sorted({g for s in sectors if joins and (g := s.night_group)})]
        for group in groups:
            names = frozenset(s.name for s in sectors if s.night_group == group)
            posts.append(Post(people, group, kind, time, names))
    return posts


def find_conditions(problem: Problem, rules: RuleSettings, posts: list[Post]) -> list[Condition]:
    periods, vacant = Periods.of(problem, rules), vacancies(problem)
    sectors: dict[str | None, list[Sector]] = {None: []}
    for sector in sectors_ahead(problem):
        sectors.setdefault(sector.night_group, []).append(sector)
    found: list[Condition] = []
    # By LC4 nobody crosses between a night group and anything else, so each is a pool apart.
    for group, own in sectors.items():
        members = {i: post for i, post in enumerate(posts) if post.night_group == group}
        pool = _Pool(members, own, vacant, brief=individual(problem))
        found += pool.covers(periods)
        found += pool.enough_work(periods, least_work(rules))
        if group is not None and members:
            found.append(_night_crew(problem, rules, group, members))
    for i, post in enumerate(posts):
        if post.owes_work and not post.time.has_room:
            found.append(NoRoom([i], np.array([[-1]]), np.array([0])))
    return found


def _night_crew(
    problem: Problem, rules: RuleSettings, group: str, members: dict[int, Post]
) -> NightCrew:
    def counted(people: list[Controller]) -> Ints:
        return np.array([[1] * len(people), [p.leaves - 1 for p in people]], np.int64)

    # Whoever has worked two groups is in both crews, but has a post only in the first.
    others = [p for p in problem.controllers if group in night_crews_of(problem, p)[1:]]
    needs = np.array([1, -1]) * rules.night_crew - counted(others).sum(axis=1)
    gives = counted([post.people[0] for post in members.values()])
    return NightCrew(list(members), gives, needs, group)


class _Pool:
    """Posts and the sectors that only they work. A team is a set of posts, as a bit mask."""

    def __init__(
        self, members: dict[int, Post], sectors: list[Sector], vacant: dict[str, Ints], brief: bool
    ) -> None:
        self.members, self.vacant = members, vacant
        self.most_unions = MOST_UNIONS_WITH_LIMITS if brief else MOST_UNIONS
        self.most_periods = MOST_PERIODS_WITH_LIMITS if brief else MOST_PERIODS
        self.sectors: dict[int, list[Sector]] = {}  # by the team that may work them
        for sector in sectors:
            if team := sum(1 << i for i, post in members.items() if sector.name in post.sectors):
                self.sectors.setdefault(team, []).append(sector)
        self.rated = sum(1 << i for i, post in members.items() if post.people[0].rating == "PTD")

    def posts(self, team: int) -> list[int]:
        return [i for i in self.members if team >> i & 1]

    def teams(self) -> list[int]:
        """The teams worth asking whether they can cover what nobody else may: Hall's condition.

        Only unions of overlapping teams can say anything new. The small ones come first, and the
        largest are always among them.
        """
        basic = list(self.sectors)
        teams = unions(basic, self.most_unions)
        largest = merged(basic) + merged(team for team in basic if not team & ~self.rated)
        return list(dict.fromkeys(teams + largest + self._without_vetoes()))

    def _without_vetoes(self) -> list[int]:
        """The teams as they would be if nobody were barred, which few unions might not reach."""
        alike: dict[object, int] = {}
        for team, own in self.sectors.items():
            for sector in own:
                key = sector.cores, sector.approach
                alike[key] = alike.get(key, 0) | team
        return list(alike.values())

    def covers(self, periods: Periods) -> Iterator[Cover]:
        for team in self.teams():
            sectors = [s for other, own in self.sectors.items() if not other & ~team for s in own]
            approach = [sector for sector in sectors if sector.approach]
            if not team & ~self.rated and 0 < len(approach) < len(sectors):
                # This proves nothing more, but tells a planner when another CON would not help.
                yield from self._cover(self.posts(team), approach, periods)
            yield from self._cover(self.posts(team), sectors, periods)

    def _cover(self, posts: list[int], sectors: list[Sector], periods: Periods) -> Iterator[Cover]:
        work = periods.work(self._positions(sectors))
        if not work.any():  # pins fill it all
            return
        times = [self.members[i].time for i in posts]
        heads: Counter[Availability] = Counter()
        for i, time in zip(posts, times, strict=True):
            heads[time] += len(self.members[i].people)
        capacities = [time.capacity for time in heads]
        at = _telling_periods(work, capacities, [*heads.values()], self.most_periods)
        starts = (at[0] + periods.now).tolist()
        yield Cover(
            posts,
            gives=np.stack([time.capacity[at] for time in times], axis=1),
            needs=work[at],
            sectors=sectors,
            periods=[(a, a + b + 1) for a, b in zip(starts, at[1].tolist(), strict=True)],
            anyone=periods.anyone[at],
        )

    def _positions(self, sectors: list[Sector]) -> Ints:
        count: Ints = np.sum([self.vacant[sector.name] for sector in sectors], axis=0)
        return count

    def enough_work(self, periods: Periods, least: int) -> Iterator[EnoughWork]:
        owing = sum(1 << i for i, post in self.members.items() if post.owes_work)
        alone = [1 << i for i in self.members]
        by_team = {team: self._positions(own) for team, own in self.sectors.items()}
        for team in dict.fromkeys(
            t & owing for t in (*alone, *self.sectors, *merged(self.sectors))
        ):
            posts, work = self.posts(team), 0
            enough = least * sum(len(self.members[i].people) for i in posts)
            for other, positions in by_team.items():
                if team & other and work < enough:
                    free = [self.members[i].time.free for i in self.posts(team & other)]
                    work += int(positions[reduce(or_, free)[periods.now :]].sum())
            if work < enough:
                yield EnoughWork(posts, np.full((1, len(posts)), -least), np.array([-work]))


def unions(masks: list[int], most: int) -> list[int]:
    """The bit masks, and then so many unions of those that overlap, the small ones first."""
    found = list(masks)
    for mask in found:  # grows as it goes
        found += sorted({mask | other for other in masks if mask & other}.difference(found))
        if len(found) > len(masks) + most:
            break
    return found[: len(masks) + most]


def merged(masks: Iterable[int]) -> list[int]:
    """The unions of bit masks that overlap, directly or through others."""
    apart: list[int] = []
    for mask in masks:
        joined = reduce(or_, (union for union in apart if union & mask), mask)
        apart = [union for union in apart if not union & mask] + [joined]
    return apart


def _telling_periods(
    work: Ints, capacities: list[Ints], heads: Sequence[int], most: int
) -> tuple[Ints, Ints]:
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
    while len(left) and len(kept) < most:
        kept.append(best := left[0])
        left = left[(gives[left] * needs[best] < gives[best] * needs[left, None]).any(axis=1)]
    return starts[kept], extents[kept]
