"""When and how much one person can still work, given their past, absences, other duty and pins."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.bounds.capacity import (
    Ints,
    Periods,
    excused_ends,
    most_work_by_length,
    running_total,
    shortest_work,
)
from solver.people import Controller
from solver.problem import Problem
from solver.roster import runs, sectors_worked
from solver.sector import Sector
from solver.settings import RuleSettings
from solver.settings.rules import SlotRules

Bools = NDArray[np.bool_]


class Ceiling(NamedTuple):
    """The time in a position that one rule still allows someone, in each of some periods."""

    rule: str
    starts: Ints
    ends: Ints
    room: Ints  # below zero where what is fixed is too much already


def has_only_hours(person: Controller) -> bool:
    """Whether nothing but the start and end of their duty limits when someone works."""
    return not (person.limits or person.away or person.leaves or any(person.past))


def must_stay(person: Controller) -> bool:
    """Whether someone surely counts among those who stay in a night crew (LC4).

    Whoever has been away counts only if they hold a position from now on.
    """
    pinned = any(cell for slot, cell in person.pinned.items() if slot >= len(person.past))
    return not person.leaves and (pinned or not person.away)


def night_crews_of(problem: Problem, person: Controller) -> list[str]:
    """The open night groups whose crew someone is in, through their past or pins (LC4)."""
    if not (problem.night and person.indispensable):
        return []
    worked = sectors_worked(person.past) | pinned_sectors(problem, person)
    return sorted(group for group, names in problem.night_groups.items() if names & worked)


def pinned_sectors(problem: Problem, person: Controller) -> set[str]:
    return {cell.sector for slot, cell in person.pinned.items() if cell and slot >= problem.now}


def open_between(problem: Problem, start: int, end: int) -> frozenset[str]:
    """The names of the sectors that are open at some time in a period."""
    return frozenset[str]().union(*problem.open_sectors[start:end])


def sectors_ahead(problem: Problem) -> list[Sector]:
    """The sectors that are open at some time from now on, by name."""
    names = open_between(problem, problem.now, problem.slots)
    return [problem.sectors[name] for name in sorted(names)]


def sectors_for(problem: Problem, person: Controller, sectors: list[Sector]) -> list[Sector]:
    """Those of the `sectors` that someone may work, given the night crew they are tied to."""
    groups: set[str | None] = set(night_crews_of(problem, person))
    groups |= {problem.sectors[name].night_group for name in pinned_sectors(problem, person)}
    return [s for s in sectors if groups <= {s.night_group} and person.may_work(s)]


def vacancies(problem: Problem) -> dict[str, Ints]:
    """For each sector still to open, its positions that no pin fills, slot by slot from now on."""
    counts = {sector.name: [0] * (problem.slots - problem.now) for sector in sectors_ahead(problem)}
    for slot, names in enumerate(problem.open_sectors[problem.now :]):
        for name in names:
            counts[name][slot] = len(problem.sectors[name].positions)
    for person in problem.controllers:
        for slot, cell in person.pinned.items():
            if cell and slot >= problem.now:
                counts[cell.sector][slot - problem.now] -= 1
    return {name: np.array(own, np.int64) for name, own in counts.items()}


def extra_person(problem: Problem, label: str, core: str, start: int = 0) -> Controller:
    """An imaginary PTD on duty from `start` to the end, under a name that nobody listed has."""
    return Controller(f"\0{label}", core, "PTD", start, problem.slots, past=(None,) * problem.now)


def availability(
    problem: Problem,
    rules: RuleSettings,
    person: Controller,
    sectors: Sequence[Sector] = (),
    excused: frozenset[int] | None = None,
) -> Availability:
    """When someone who may work these `sectors` can work. Equal people share one answer.

    `excused` stands in for the problem's own `excused_ends`.
    """
    wanted, lengths = (True,) * problem.slots, rules.in_slots(problem)
    excused = excused_ends(problem, lengths) if excused is None else excused
    if has_only_hours(person):
        person = Controller("", "", "PTD", person.start, person.end)
    else:
        names = {sector.name for sector in sectors}
        idle = {opened for opened in set(problem.open_sectors) if names.isdisjoint(opened)}
        if idle:
            wanted = tuple(opened not in idle for opened in problem.open_sectors)
    return _availability(person, wanted, problem.now, problem.night, rules, lengths, excused)


@dataclass(frozen=True, eq=False)
class Availability:
    """One person's time. Arrays of slots span the whole shift, and tables of periods begin now."""

    person: Controller
    wanted: tuple[bool, ...]  # the slots in which there may be a position for them
    now: int
    night: bool
    rules: RuleSettings
    lengths: SlotRules
    excused: frozenset[int]  # the slots at which a turn begun now may end, however short

    @property
    def slots(self) -> int:
        return len(self.wanted)

    @cached_property
    def held(self) -> Bools:
        """The slots in which they hold a position in every roster: worked already, or pinned."""
        held = np.zeros(self.slots, bool)
        held[[slot for slot, cell in self.person.pinned.items() if cell]] = True
        held[: self.now] = False
        held[[slot for slot, cell in enumerate(self.person.past) if cell]] = True
        return held

    @cached_property
    def busy(self) -> Bools:
        """The slots in which they cannot rest, because they hold a position or have other duty."""
        busy = self.held.copy()
        busy[list(self.person.other_duty)] = True
        return busy

    @cached_property
    def free(self) -> Bools:
        """The slots in which a roster may give them a position of its choice."""
        person, now = self.person, self.now
        free: Bools = np.array(self.wanted) & ~self.busy
        free[: max(now, person.start)] = free[person.end :] = False
        free[list(person.pinned)] = False
        if has_only_hours(person):
            return free
        # LC10: a rest under way goes on, unless it began with the duty or something fixed ends it.
        began = max([person.start, *(np.flatnonzero(self.busy[:now])[-1:] + 1)])
        rested = began + self.lengths.min_rest
        for slot in range(now, min(rested, self.slots)):
            if not person.start < began < now or self.busy[slot]:
                break
            free[slot] = False
        # LC9 and LC11: some gaps are too short to work in.
        for possible, start, end in runs((free | self.held).tolist()):
            if possible and start >= now and end - start < shortest_work(self.lengths):
                brief = [slot for slot in self.excused if start == now and slot <= end]
                free[max([start, *brief]) : end] = False
        return free

    def ceilings(self, parts: int = 1) -> Iterator[Ceiling]:
        """Yield what LC3, LC5 and LC7 allow, in `parts` of a slot.

        A period binds only if they work in it from now on.
        """
        person, lengths, so_far = self.person, self.lengths, running_total(self.busy)
        for rule, width, most in (
            ("LC5", lengths.max_work + 1, lengths.max_work),
            ("LC7", lengths.window, lengths.window - lengths.window_rest),
        ):
            starts = np.arange(max(0, self.now - width + 1), self.slots - width + 1)
            ends = starts + width
            yield Ceiling(rule, starts, ends, (most - (so_far[ends] - so_far[starts])) * parts)
        if person.end > self.now:
            starts, ends = np.array([person.start]), np.array([person.end])
            most = self.rules.most_work((person.end - person.start) * parts, self.night)
            yield Ceiling("LC3", starts, ends, most - (so_far[ends] - so_far[starts]) * parts)

    def overworked(self) -> tuple[str, int, int] | None:
        """The rule that their pins break whatever else they do, with its start and end, or None."""
        if self.held[self.now :].any():
            for rule, starts, ends, room in self.ceilings():
                for start, end in zip(starts[room < 0], ends[room < 0], strict=True):
                    if self.held[max(start, self.now) : end].any():
                        return rule, int(start), int(end)
        return None

    def capacity(self, periods: Periods) -> Ints:
        """The most of their free time that they can work in each period."""
        if has_only_hours(self.person):
            return periods.capacity(self.person.start, self.person.end)
        most = np.array(self._most_between[periods.starts, periods.ends], np.int64) * periods.parts
        in_all = (c.room[0] for c in self.ceilings(periods.parts) if c.rule == "LC3")
        return np.minimum(most, max(0, next(in_all, 0)))

    @cached_property
    def _most_between(self) -> NDArray[np.int16]:
        """A table whose [a, b] is the most that they can work from a to b slots after now.

        It leaves out LC3. A period holds no more than periods that cover it, so shortest paths
        tighten the table.
        """
        now, lengths = self.now, self.lengths
        if self.person.other_duty:  # a slot each of duty, rest and duty may part two stretches
            lengths = lengths._replace(min_rest=min(lengths.min_rest, 3))
        counted = (np.ones(self.slots, bool), self.free, self.held)
        totals = (running_total(flags[now:]) for flags in counted)
        spans, free, held = (np.maximum(total - total[:, None], 0) for total in totals)
        most = np.minimum(free, most_work_by_length(self.slots, lengths)[spans] - held)
        for _, starts, ends, room in (c for c in self.ceilings() if c.rule != "LC3"):
            at = np.maximum(starts - now, 0), ends - now
            most[at] = np.minimum(most[at], room)
        table = np.array(np.maximum(most, 0), np.int16)
        for via in range(len(table)):
            np.minimum(table, table[:, via, None] + table[via], out=table)
        return table

    @cached_property
    def has_room(self) -> bool:
        """Whether someone who has yet to work can fit in a legal stretch, and LC14's least work."""
        person, now = self.person, self.now
        capacity = self.capacity(Periods(self.slots, now, self.night, self.rules, self.lengths, 1))
        if capacity[0, -1] < self.lengths.min_total_work:
            return False
        if self.excused and self.free[now]:
            return True
        if capacity[0, -1] < shortest_work(self.lengths):
            return False
        if has_only_hours(person) and (person.start, person.end) == (0, self.slots):
            return True  # they stand for anyone who might be called in, whatever their hours
        rest = self.lengths.min_rest
        for busy, first, last in runs(self.busy[person.start : person.end].tolist(), person.start):
            # LC10: a stretch touches each end of this gap in their duties, or leaves a whole rest.
            rested = now if first == person.start < now else first + rest
            starts = np.array([] if busy else [first, *range(rested, last)], np.int64)
            starts = starts[starts >= now, None]
            spans = np.array([*range(first, last - rest + 1), last]) - starts
            fits = capacity[starts - now, np.maximum(spans, 1) - 1] == spans
            if (fits & (spans >= shortest_work(self.lengths))).any():
                return True
        return False


_availability = lru_cache(maxsize=128)(Availability)
