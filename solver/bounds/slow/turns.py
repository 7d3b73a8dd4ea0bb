"""Who works when, without saying where: a model that every legal roster satisfies.

It leaves out LC8, LC12, LC14 and part of LC11. So it can prove that no roster exists, but never
that one does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.bounds.capacity import shortest_work
from solver.bounds.cp_sat import FALSE, TRUE, UNBOUNDED, Flag, Model
from solver.bounds.quick.availability import Availability, night_crews_of, vacancies
from solver.bounds.quick.conditions import Post, find_posts, merged, unions
from solver.people import Controller
from solver.problem import SLOT_MINUTES, Problem
from solver.settings import RuleSettings

MOST_UNIONS = 32  # leaving a team out weakens the model, but never falsifies it

# Whether someone holds a position in each slot. None is a slot that the model does not look at.
Row = list[Flag | None]


class Scope(NamedTuple):
    """The part of a shift that must be covered. What rules out a part rules out the whole."""

    start: int
    end: int
    sectors: frozenset[str] | None = None  # all of them, unless given; none, for no cover at all


class Vacancy(NamedTuple):
    sector: str
    positions: int
    when: Flag = TRUE


class Turns:
    """Everyone's turns of work and rest, within the limits that bind each of them alone.

    Args:
        problem: The shift. Each sector that may have to be filled in a slot is open in it.
        rules: The rule values.
        scope: Only these slots, and those who may work these sectors, are looked at.
        or_later: The names of people who stand also for anyone like them who arrives later.
    """

    def __init__(
        self, problem: Problem, rules: RuleSettings, scope: Scope, or_later: Collection[str] = ()
    ) -> None:
        self.problem, self.rules, self.scope, self.model = problem, rules, scope, Model()
        self.rows: dict[Controller, Row] = {}
        self.seats: list[tuple[Controller, Post, dict[int, Flag]]] = []
        self._crews: dict[str, list[tuple[Controller, Flag]]] = {}
        posts: dict[Controller, list[Post]] = {}
        for post in find_posts(problem, rules):
            for person in post.people:
                posts.setdefault(person, []).append(post)
        for person, own in posts.items():
            if not scope.sectors or any(post.sectors & scope.sectors for post in own):
                self.rows[person] = row = self._row(person, own)
                self._ceilings(own[0].time, row)
                self._shortest_work(row)
                self._shortest_rest(person, row, person.name in or_later)
        self._night_crews()

    def cover_opening(self) -> Model:
        """The model of the problem's own opening."""
        problem, scope, vacant = self.problem, self.scope, vacancies(self.problem)
        names = [name for name in vacant if scope.sectors is None or name in scope.sectors]
        for slot in range(scope.start, scope.end):
            self.fill(slot, (Vacancy(n, int(vacant[n][slot - problem.now])) for n in names))
        for person, row in self.rows.items():
            for slot in must_go_on(problem, self.rules, person):
                self.forbid([], [row[slot]])
        return self.model

    def fill(self, slot: int, vacant: Iterable[Vacancy]) -> None:
        """LC13, by Hall's condition: any sectors have as many at work who may work them."""
        seats = [(post, works[slot]) for _, post, works in self.seats if slot in works]
        teams: dict[str, int] = {}
        wanted: dict[int, Counter[Flag]] = {}
        for sector, positions, when in vacant:
            if sector not in teams:
                teams[sector] = sum(1 << i for i, s in enumerate(seats) if sector in s[0].sectors)
            if positions:
                wanted.setdefault(teams[sector], Counter())[when] += positions
        # Those who may work no other sector than these have nothing else to do.
        closed = merged(wanted) if self.scope.sectors is None else []
        for team in dict.fromkeys(unions(list(wanted), MOST_UNIONS) + merged(wanted)):
            terms = Counter({flag: 1 for i, (_, flag) in enumerate(seats) if team >> i & 1})
            for other, positions_when in wanted.items():
                terms.subtract(positions_when if not other & ~team else ())
            self.model.between(0, [*terms], 0 if team in closed else UNBOUNDED, [*terms.values()])
        if self.scope.sectors is None:
            idle = [flag for i, (_, flag) in enumerate(seats) if not sum(closed) >> i & 1]
            self.model.between(0, idle, 0)

    def _row(self, person: Controller, posts: list[Post]) -> Row:
        model, time, slots = self.model, posts[0].time, range(self.scope.start, self.scope.end)
        works = {slot: model.variable() for slot in slots if time.free[slot]}
        if len(posts) == 1:
            self.seats.append((person, posts[0], works))
        else:  # LC4: they choose one night crew, or none, for the rest of the shift
            choices = [model.variable() for _ in posts]
            model.between(1, choices, 1)
            shares = [{slot: model.variable() for slot in works} for _ in posts]
            for post, joins, share in zip(posts, choices, shares, strict=True):
                self.seats.append((person, post, share))
                for flag in share.values():
                    model.any_of([~flag, joins])
                if post.night_group is not None:
                    self._crews.setdefault(post.night_group, []).append((person, joins))
            for slot, flag in works.items():
                model.between(0, [flag, *(s[slot] for s in shares)], 0, [-1] + [1] * len(shares))
        return [
            works.get(slot) if free else TRUE if held else FALSE
            for slot, (free, held) in enumerate(zip(time.free, time.held, strict=True))
        ]

    def _night_crews(self) -> None:
        for person in self.problem.controllers:
            for group in night_crews_of(self.problem, person):
                self._crews.setdefault(group, []).append((person, TRUE))
        for crew in self._crews.values():
            staying = Counter(joins for person, joins in crew if not person.leaves)
            self.model.between(0, [*staying], self.rules.night_crew, [*staying.values()])
            if self.scope.sectors is None:
                everyone = Counter(joins for _, joins in crew)
                self.model.between(self.rules.night_crew, [*everyone], weights=[*everyone.values()])

    def _ceilings(self, time: Availability, row: Row) -> None:
        """LC3, LC5 and LC7."""
        flags = [flag for flag in row if flag is not None and flag > TRUE]
        before = np.cumsum([0, *(flag is not None and flag > TRUE for flag in row)])
        found: set[tuple[int, int, int]] = set()
        for _, starts, ends, room in time.ceilings():
            parts = before[starts], before[ends], np.maximum(room, 0)
            found.update(zip(*(part.tolist() for part in parts), strict=True))
        reach, limit = 0, 0  # of the last one kept
        for first, last, most in sorted(found, key=lambda c: (c[0], -c[1], c[2])):
            if most < last - first and (last > reach or most < limit):
                self.model.between(0, flags[first:last], most)
                reach, limit = last, most

    def _shortest_work(self, row: Row) -> None:
        """LC9 and LC11, for each stretch that begins from now on."""
        least = shortest_work(self.rules)
        padded = [*row, *[FALSE] * least]  # which also serves as the slot before the first
        for start in range(self.scope.start, self.scope.end):
            for later in range(start + 1, start + least):
                self.forbid([padded[start]], [padded[start - 1], padded[later]])

    def _shortest_rest(self, person: Controller, row: Row, or_later: bool) -> None:
        """LC10, for each rest that would be too short and has a position beside it."""
        least, now = self.rules.min_rest_minutes // SLOT_MINUTES, self.problem.now
        duty, first = person.other_duty, max(person.start + or_later, self.scope.start - least)
        for start in range(first, min(person.end, self.scope.end + 1)):
            for end in range(max(now, start + 1), min(start + least - 1, person.end) + 1):
                if (start < now and excuses(person, end)) or duty.intersection(range(start, end)):
                    continue
                beside = [start - 1] * (start > person.start) + [end] * (end < person.end)
                if working := [row[slot] for slot in beside if slot not in duty]:
                    self.forbid(working, row[start:end])

    def forbid(self, working: Sequence[Flag | None], resting: Sequence[Flag | None]) -> None:
        """It cannot be that all of the first flags are true, and none of the second."""
        otherwise = [TRUE if flag is None else ~flag for flag in working]
        self.model.any_of(otherwise + [TRUE if flag is None else flag for flag in resting])


def excuses(person: Controller, slot: int) -> bool:
    """Whether a run begun before now may be short if it ends at this slot."""
    return slot >= person.end or slot in person.pinned or slot in person.other_duty


def must_go_on(problem: Problem, rules: RuleSettings, person: Controller) -> Iterator[int]:
    """The slots in which a position or stretch under way would end too soon (LC9, LC11)."""
    if not (person.past and (held := person.past[-1])):
        return
    now, least = problem.now, rules.min_position_minutes // SLOT_MINUTES
    in_position = next((t + 1 for t in reversed(range(now)) if person.past[t] != held), 0)
    at_work = next((t + 1 for t in reversed(range(now)) if not person.past[t]), 0)
    until = max(in_position + least, at_work + rules.min_work_minutes // SLOT_MINUTES)
    # Any later, they could have moved to another sector, whose closing would excuse them.
    for slot in range(now, min(until, now + least)):
        if excuses(person, slot) or held.sector not in problem.open_sectors[slot]:
            return
        yield slot
