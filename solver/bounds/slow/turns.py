"""The model of turns: who works when, without saying where. Every legal roster satisfies it.

It leaves out LC8, LC12, LC14 and part of LC11. So it can prove that no roster exists, but never
that one does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.bounds.capacity import excused_ends, shortest_work
from solver.bounds.cp_sat import FALSE, TRUE, UNBOUNDED, Flag, Model
from solver.bounds.linear import LinearModel
from solver.bounds.quick.availability import must_stay, night_crews_of, vacancies
from solver.bounds.quick.bit_masks import as_mask, in_mask, merged, unions, within
from solver.bounds.quick.conditions import StaffPost, find_posts
from solver.bounds.slow.work_limits import Times, WorkFlags, limit_work
from solver.people import Controller
from solver.problem import Problem
from solver.settings import RuleSettings

MOST_UNIONS = 32  # leaving a team out weakens the model, but never falsifies it


class Scope(NamedTuple):
    """The slots and sectors that a model must cover. If they cannot be, neither can the shift."""

    start: int
    end: int
    sectors: frozenset[str] | None = None  # None means all, and an empty set means no cover

    def covers(self, sector: str) -> bool:
        return self.sectors is None or sector in self.sectors


class Vacancy(NamedTuple):
    """Positions to fill on a sector if a flag is true. A negative number takes some away."""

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
        times: The times of relief that the model must allow for.
        may_close: Whether an orphaned sector may close sooner than the problem says.
    """

    def __init__(
        self,
        problem: Problem,
        rules: RuleSettings,
        scope: Scope,
        or_later: Collection[str] = (),
        times: Times = "on_step",
        may_close: bool = False,
    ) -> None:
        self.problem, self.rules, self.scope = problem, rules, scope
        self.model = LinearModel() if times == "averaged" else Model()
        self.lengths = rules.in_slots(problem)
        self.excused = excused_ends(problem, self.lengths)
        if may_close and problem.now:
            soon = range(problem.now + 1, problem.now + shortest_work(self.lengths))
            self.excused |= {slot for slot in soon if slot % problem.grid_slots == 0}
        self.rows: dict[Controller, WorkFlags] = {}
        self.seats: list[tuple[Controller, StaffPost, dict[int, Flag]]] = []
        self._crews: dict[str, list[tuple[Controller, Flag]]] = {}
        posts: dict[Controller, list[StaffPost]] = {}
        for post in find_posts(problem, rules, self.excused):
            for person in post.people:
                posts.setdefault(person, []).append(post)
        for person, own in posts.items():
            if not scope.sectors or any(post.sectors & scope.sectors for post in own):
                self.rows[person] = row = self._add_person(person, own)
                limit_work(self.model, own[0].time, row, times)
                self._forbid_short_work(row)
                self._forbid_short_rests(person, row, person.name in or_later)
        self._size_night_crews()
        self._able: Counter[str] = Counter()  # by sector, the mask of the seats that may work it
        for number, (_, post, _) in enumerate(self.seats):
            self._able.update(dict.fromkeys(post.sectors, as_mask([number])))

    def cover_opening(self) -> Model:
        """Require that the problem's own opening is covered, and return the finished model."""
        problem, scope, vacant = self.problem, self.scope, vacancies(self.problem)
        names = [name for name in vacant if scope.covers(name)]
        for slot in range(scope.start, scope.end):
            self.fill(slot, (Vacancy(n, int(vacant[n][slot - problem.now])) for n in names))
        for person, row in self.rows.items():
            for slot in must_go_on(problem, self.rules, person):
                self.forbid([], [row[slot]])
        return self.model

    def fill(self, slot: int, vacant: Iterable[Vacancy]) -> None:
        """Require that each set of sectors has enough people at work who may work it (LC13)."""
        flags = {i: works[slot] for i, (_, _, works) in enumerate(self.seats) if slot in works}
        present = as_mask(flags)
        wanted: dict[int, Counter[Flag]] = {}
        for sector, positions, when in vacant:
            if positions:
                wanted.setdefault(self._able[sector] & present, Counter())[when] += positions
        # Those who may work no other sector than these have nothing else to do.
        closed = merged(wanted) if self.scope.sectors is None else []
        for team in dict.fromkeys(unions(list(wanted), MOST_UNIONS) + merged(wanted)):
            terms = Counter(flags[i] for i in in_mask(team, flags))
            for other, positions_when in wanted.items():
                if within(other, team):
                    terms.subtract(positions_when)
            self.model.between(0, [*terms], 0 if team in closed else UNBOUNDED, [*terms.values()])
        if self.scope.sectors is None:
            idle = [flags[i] for i in in_mask(~sum(closed), flags)]
            self.model.between(0, idle, 0)

    def _add_person(self, person: Controller, posts: list[StaffPost]) -> WorkFlags:
        """Give someone a flag for each slot in which they may work, and return their row."""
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
                model.sum_equals(flag, [share[slot] for share in shares])
        return [
            works.get(slot) if free else TRUE if held else FALSE
            for slot, (free, held) in enumerate(zip(time.free, time.held, strict=True))
        ]

    def _size_night_crews(self) -> None:
        for person in self.problem.controllers:
            for group in night_crews_of(self.problem, person):
                self._crews.setdefault(group, []).append((person, TRUE))
        for crew in self._crews.values():
            staying = Counter(self._stays(*member) for member in crew if not member[0].leaves)
            self.model.between(0, [*staying], self.rules.night_crew, [*staying.values()])
            if self.scope.sectors is None:
                everyone = Counter(joins for _, joins in crew)
                self.model.between(self.rules.night_crew, [*everyone], weights=[*everyone.values()])

    def _stays(self, person: Controller, joins: Flag) -> Flag:
        """The flag for someone's counting among those who stay in the crew that they join."""
        if must_stay(person):
            return joins
        stays = self.model.variable()
        for works in self.rows.get(person, [])[self.problem.now :]:
            self.forbid([joins, works], [stays])
        return stays

    def _forbid_short_work(self, row: WorkFlags) -> None:
        """Forbid every stretch of work that begins from now on and is too short (LC9, LC11)."""
        least = shortest_work(self.lengths)
        padded = [*row, *[FALSE] * least]  # which also serves as the slot before the first
        for start in range(self.scope.start, self.scope.end):
            excused = sorted(self.excused) if start == self.problem.now else []
            for later in range(start + 1, start + least):
                goes_on = [padded[end] for end in excused if end <= later]
                self.forbid([padded[start], *goes_on], [padded[start - 1], padded[later]])

    def _forbid_short_rests(self, person: Controller, row: WorkFlags, or_later: bool) -> None:
        """Forbid every rest that is too short and has a position beside it (LC10)."""
        least, now = self.lengths.min_rest, self.problem.now
        # A rest at the start of the duty may be short if it is under way, or stands for arriving
        # later.
        earliest = person.start + 1 if or_later or person.start < now else person.start
        duty, first = person.other_duty, max(earliest, self.scope.start - least)
        for start in range(first, min(person.end, self.scope.end + 1)):
            for end in range(max(now, start + 1), min(start + least - 1, person.end) + 1):
                if (start < now and may_end_short(person, end)) or duty.intersection(
                    range(start, end)
                ):
                    continue
                beside = (slot for slot in (start - 1, end) if person.start <= slot < person.end)
                if working := [row[slot] for slot in beside if slot not in duty]:
                    self.forbid(working, row[start:end])

    def forbid(self, working: Sequence[Flag | None], resting: Sequence[Flag | None]) -> None:
        """Forbid that all of `working` are true and none of `resting`. A None forbids nothing."""
        otherwise = [TRUE if flag is None else ~flag for flag in working]
        self.model.any_of(otherwise + [TRUE if flag is None else flag for flag in resting])


def may_end_short(person: Controller, slot: int) -> bool:
    """Whether work or rest begun before now may be too short, because it must end at this slot."""
    return slot >= person.end or slot in person.pinned or slot in person.other_duty


def must_go_on(problem: Problem, rules: RuleSettings, person: Controller) -> Iterator[int]:
    """Yield the slots that someone must still work, or their turn is too short (LC9, LC11)."""
    if not (person.past and (held := person.past[-1])):
        return
    now, lengths = problem.now, rules.in_slots(problem)
    in_position = next((t + 1 for t in reversed(range(now)) if person.past[t] != held), 0)
    at_work = next((t + 1 for t in reversed(range(now)) if not person.past[t]), 0)
    until = max(in_position + lengths.min_position, at_work + lengths.min_work)
    if in_position + lengths.min_position <= now:  # they may move to an orphaned position
        until = min([until, *excused_ends(problem, lengths)])
    # Any later, they could have moved to another sector, whose closing would excuse them.
    for slot in range(now, min(until, now + lengths.min_position)):
        if may_end_short(person, slot) or held.sector not in problem.open_sectors[slot]:
            return
        yield slot
