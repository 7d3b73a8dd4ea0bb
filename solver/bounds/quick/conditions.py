"""What every legal roster satisfies, as linear conditions on how many people fill each post."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from solver.bounds.capacity import Ints, Periods, least_work
from solver.bounds.quick.availability import (
    Availability,
    availability,
    must_stay,
    night_crews_of,
    sectors_ahead,
    sectors_for,
    vacancies,
)
from solver.bounds.quick.bit_masks import as_mask, in_mask, merged, unions, within
from solver.people import Controller
from solver.problem import Problem
from solver.sector import Sector
from solver.settings import RuleSettings

# Leaving a condition out weakens the bound but never falsifies it, so these only cap the effort.
MOST_UNIONS = 128
MOST_PERIODS = 48
# Limits and pasts multiply the teams and the kinds. The slow proof makes up for the lower caps.
MOST_UNIONS_WITH_LIMITS = 4
MOST_PERIODS_WITH_LIMITS = 8


@dataclass(frozen=True)
class StaffPost:
    """A place on the roster for people of one kind: in one night crew, or in none."""

    people: tuple[Controller, ...]  # all who are listed of that kind
    night_group: str | None
    kind: int  # counted in the order of the list
    time: Availability
    sectors: frozenset[str]  # that they may work there

    @property
    def person(self) -> Controller:
        """One of its people, who stands for all of them."""
        return self.people[0]

    @property
    def owes_work(self) -> bool:
        """Whether taking this post calls for the least work, beyond what is fixed (LC14)."""
        return not (self.person.indispensable or self.person.leaves)


@dataclass(frozen=True, eq=False)
class Condition:
    """Requires `gives @ mix[posts] >= needs` in every row. An upper limit is negated."""

    posts: list[int]
    gives: Ints
    needs: Ints


@dataclass(frozen=True, eq=False)
class Cover(Condition):
    """Requires that those who may work these sectors can give the work that each period holds."""

    sectors: list[Sector]
    periods: list[tuple[int, int]]
    anyone: Ints  # the most that an extra person could give in each


@dataclass(frozen=True, eq=False)
class EnoughWork(Condition):
    """Requires that there is work enough for each of these people to do the least allowed."""


@dataclass(frozen=True, eq=False)
class NoRoom(Condition):
    """Requires that a post stays empty, because its people have no room for the least work."""


@dataclass(frozen=True, eq=False)
class NightCrew(Condition):
    """Requires that at least a crew work a night group (row 0), and at most a crew stay (row 1)."""

    group: str


def has_individuals(problem: Problem) -> bool:
    """Whether people have limits or pasts, so that each may be a kind of their own."""
    return problem.has_limits or problem.plan is not None


def find_posts(
    problem: Problem, rules: RuleSettings, excused: frozenset[int] | None = None
) -> list[StaffPost]:
    """List the posts kind by kind. A kind's first post is where its people are by default."""
    kinds: dict[object, list[Controller]] = {}
    for person in problem.controllers:
        kinds.setdefault(person.kind, []).append(person)
    posts, ahead = [], sectors_ahead(problem)
    for kind, people in enumerate(map(tuple, kinds.values())):
        sectors = sectors_for(problem, people[0], ahead)
        time = availability(problem, rules, people[0], sectors, excused)
        groups: list[str | None] = [*night_crews_of(problem, people[0])[:1]]
        if not groups:
            joins = people[0].end > problem.now
            groups = [None, *sorted({g for s in sectors if joins and (g := s.night_group)})]
        for group in groups:
            names = frozenset(s.name for s in sectors if s.night_group == group)
            posts.append(StaffPost(people, group, kind, time, names))
    return posts


def find_conditions(
    problem: Problem, rules: RuleSettings, posts: list[StaffPost], parts: int
) -> list[Condition]:
    periods, vacant = Periods.of(problem, rules, parts), vacancies(problem)
    sectors: dict[str | None, list[Sector]] = {None: []}
    for sector in sectors_ahead(problem):
        sectors.setdefault(sector.night_group, []).append(sector)
    found: list[Condition] = []
    # By LC4 nobody crosses between a night group and anything else, so each is a pool apart.
    for group, own in sectors.items():
        members = {i: post for i, post in enumerate(posts) if post.night_group == group}
        pool = _Pool(members, own, vacant, brief=has_individuals(problem))
        found += pool.covers(periods)
        found += pool.enough_work(periods, least_work(problem, rules))
        if group is not None and members:
            found.append(_night_crew(problem, rules, group, members))
    for i, post in enumerate(posts):
        if post.owes_work and not post.time.has_room:
            found.append(NoRoom([i], np.array([[-1]]), np.array([0])))
    return found


def _night_crew(
    problem: Problem, rules: RuleSettings, group: str, members: dict[int, StaffPost]
) -> NightCrew:
    def counted(people: list[Controller]) -> Ints:
        return np.array([[1] * len(people), [-1 if must_stay(p) else 0 for p in people]], np.int64)

    # Whoever has worked two groups is in both crews, but has a post only in the first.
    others = [p for p in problem.controllers if group in night_crews_of(problem, p)[1:]]
    needs = np.array([1, -1]) * rules.night_crew - counted(others).sum(axis=1)
    gives = counted([post.person for post in members.values()])
    return NightCrew(list(members), gives, needs, group)


class _Pool:
    """The posts of one night crew, or of none, and their sectors. A team is a bit mask of posts."""

    def __init__(
        self,
        members: dict[int, StaffPost],
        sectors: list[Sector],
        vacant: dict[str, Ints],
        brief: bool,
    ) -> None:
        self.members, self.vacant = members, vacant
        self.most_unions = MOST_UNIONS_WITH_LIMITS if brief else MOST_UNIONS
        self.most_periods = MOST_PERIODS_WITH_LIMITS if brief else MOST_PERIODS
        self.sectors: dict[int, list[Sector]] = {}  # by the team that may work them
        for sector in sectors:
            if team := as_mask(i for i, post in members.items() if sector.name in post.sectors):
                self.sectors.setdefault(team, []).append(sector)
        self.rated = as_mask(i for i, post in members.items() if post.person.rating == "PTD")

    def posts(self, team: int) -> list[int]:
        return in_mask(team, self.members)

    def teams(self) -> list[int]:
        """The teams that are checked for covering what only they may work (Hall's condition).

        Only unions of overlapping teams can say anything new. The largest are always included.
        """
        basic = list(self.sectors)
        teams = unions(basic, self.most_unions)
        largest = merged(basic) + merged(team for team in basic if within(team, self.rated))
        return list(dict.fromkeys(teams + largest + self._without_vetoes()))

    def _without_vetoes(self) -> list[int]:
        """The teams as they would be if nobody were barred. The capped unions may miss these."""
        alike: dict[object, int] = {}
        for team, own in self.sectors.items():
            for sector in own:
                key = sector.cores, sector.approach
                alike[key] = alike.get(key, 0) | team
        return list(alike.values())

    def covers(self, periods: Periods) -> Iterator[Cover]:
        times = {post.time for post in self.members.values()}
        capacity = {time: time.capacity(periods) for time in times}
        for team in self.teams():
            sectors = [s for other, own in self.sectors.items() if within(other, team) for s in own]
            approach = [sector for sector in sectors if sector.approach]
            if within(team, self.rated) and 0 < len(approach) < len(sectors):
                # This proves nothing more, but tells a planner when another CON would not help.
                yield from self._cover(self.posts(team), approach, periods, capacity)
            yield from self._cover(self.posts(team), sectors, periods, capacity)

    def _cover(
        self,
        posts: list[int],
        sectors: list[Sector],
        periods: Periods,
        capacity: dict[Availability, Ints],
    ) -> Iterator[Cover]:
        work = periods.work(self._positions(sectors))
        if not work.any():  # pins fill it all
            return
        times = [self.members[i].time for i in posts]
        heads: Counter[Availability] = Counter()
        for i, time in zip(posts, times, strict=True):
            heads[time] += len(self.members[i].people)
        capacities = [capacity[time] for time in heads]
        at = _tightest_periods(work, capacities, [*heads.values()], self.most_periods)
        starts = (at[0] + periods.now).tolist()
        yield Cover(
            posts,
            gives=np.stack([capacity[time][at] for time in times], axis=1),
            needs=work[at],
            sectors=sectors,
            periods=[(a, a + b + 1) for a, b in zip(starts, at[1].tolist(), strict=True)],
            anyone=periods.anyone[at],
        )

    def _positions(self, sectors: list[Sector]) -> Ints:
        count: Ints = np.sum([self.vacant[sector.name] for sector in sectors], axis=0)
        return count

    def enough_work(self, periods: Periods, least: int) -> Iterator[EnoughWork]:
        owing = as_mask(i for i, post in self.members.items() if post.owes_work)
        alone = [as_mask([i]) for i in self.members]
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


def _tightest_periods(
    work: Ints, capacities: list[Ints], heads: Sequence[int], most: int
) -> tuple[Ints, Ints]:
    """The table indices of the `most` tightest periods, without those that another implies.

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
