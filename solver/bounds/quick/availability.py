"""What one person's past, absences, other duty and pins leave of the slots from now on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.bounds.capacity import Ints, Periods, least_work, most_work_by_length, shortest_work
from solver.people import Controller
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import runs, sectors_worked
from solver.sector import Sector
from solver.settings import RuleSettings

Flags = NDArray[np.bool_]


class Ceiling(NamedTuple):
    """In each of these periods, a rule allows only so many more slots in a position."""

    rule: str
    starts: Ints
    ends: Ints
    room: Ints  # below zero where what is fixed is too much already


def unlimited(person: Controller) -> bool:
    """Whether their hours are all that limits when they work."""
    return not (person.limits or person.away or person.leaves or any(person.past))


def night_crews_of(problem: Problem, person: Controller) -> list[str]:
    """The open night groups whose crew they are in, through their past or their pins (LC4)."""
    if not (problem.night and person.indispensable):
        return []
    worked = sectors_worked(person.past) | pinned_sectors(problem, person)
    return sorted(group for group, names in problem.night_groups.items() if names & worked)


def pinned_sectors(problem: Problem, person: Controller) -> set[str]:
    return {cell.sector for slot, cell in person.pinned.items() if cell and slot >= problem.now}


def sectors_ahead(problem: Problem) -> list[Sector]:
    """The sectors that are open at some time from now on, by name."""
    names = frozenset[str]().union(*problem.open_sectors[problem.now :])
    return [problem.sectors[name] for name in sorted(names)]


def sectors_for(problem: Problem, person: Controller, sectors: list[Sector]) -> list[Sector]:
    """Those of the sectors that they may work, without leaving or joining a crew illegally."""
    groups: set[str | None] = set(night_crews_of(problem, person))
    groups |= {problem.sectors[name].night_group for name in pinned_sectors(problem, person)}
    return [s for s in sectors if groups <= {s.night_group} and person.may_work(s)]


def vacancies(problem: Problem) -> dict[str, Ints]:
    """For each sector still to open, its positions that no pin fills, slot by slot from now on."""
    counts = {sector.name: [0] * (problem.slots - problem.now) for sector in sectors_ahead(problem)}
    for slot, names in enumerate(problem.open_sectors[problem.now :]):
        for name in names:
            counts[name][slot] = 2
    for person in problem.controllers:
        for slot, cell in person.pinned.items():
            if cell and slot >= problem.now:
                counts[cell.sector][slot - problem.now] -= 1
    return {name: np.array(own, np.int64) for name, own in counts.items()}


def availability(
    problem: Problem, rules: RuleSettings, person: Controller, sectors: Sequence[Sector] = ()
) -> Availability:
    """The `sectors` that they may work count only for someone who is not `unlimited`."""
    wanted = (True,) * problem.slots
    if unlimited(person):
        person = Controller("", "", "PTD", person.start, person.end)
    else:
        names = {sector.name for sector in sectors}
        idle = {opened for opened in set(problem.open_sectors) if names.isdisjoint(opened)}
        if idle:
            wanted = tuple(opened not in idle for opened in problem.open_sectors)
    return _availability(person, wanted, problem.now, problem.night, rules)


@dataclass(frozen=True, eq=False)
class Availability:
    """Arrays of slots span the whole shift, and tables of periods begin now."""

    person: Controller
    wanted: tuple[bool, ...]  # the slots in which there may be a position for them
    now: int
    night: bool
    rules: RuleSettings

    @property
    def slots(self) -> int:
        return len(self.wanted)

    @cached_property
    def held(self) -> Flags:
        """The slots in which they hold a position in any roster: the past's, and the pinned."""
        held = np.zeros(self.slots, bool)
        held[[slot for slot, cell in self.person.pinned.items() if cell]] = True
        held[: self.now] = [bool(cell) for cell in self.person.past] or False
        return held

    @cached_property
    def busy(self) -> Flags:
        """The slots that are no rest in any roster."""
        busy = self.held.copy()
        busy[list(self.person.other_duty)] = True
        return busy

    @cached_property
    def free(self) -> Flags:
        """The slots in which a roster may give them a position of its choice."""
        person, now = self.person, self.now
        free: Flags = np.array(self.wanted) & ~self.busy
        free[: max(now, person.start)] = free[person.end :] = False
        free[list(person.pinned)] = False
        if unlimited(person):
            return free
        # LC10: a rest under way goes on, unless a pin or other duty ends it.
        began = max([person.start, *(np.flatnonzero(self.busy[:now])[-1:] + 1)])
        rested = began + self.rules.min_rest_minutes // SLOT_MINUTES
        for slot in range(now, rested if began < now else now):
            if slot >= self.slots or self.busy[slot]:
                break
            free[slot] = False
        # LC9 and LC11: some gaps are too short to work in.
        possible = np.concatenate(([False], free | self.held, [False]))
        for start, end in np.flatnonzero(possible[1:] != possible[:-1]).reshape(-1, 2).tolist():
            if start >= now and end - start < shortest_work(self.rules):
                free[start:end] = False
        return free

    def ceilings(self) -> Iterator[Ceiling]:
        """LC3, LC5 and LC7. Each binds only someone with a position in its period from now on."""
        person, rules = self.person, self.rules
        so_far = np.concatenate(([0], np.cumsum(self.busy)))
        stretch, window = (
            m // SLOT_MINUTES for m in (rules.max_work_minutes, rules.window_minutes)
        )
        for rule, width, most in (
            ("LC5", stretch + 1, stretch),
            ("LC7", window, window - rules.window_rest_minutes // SLOT_MINUTES),
        ):
            starts = np.arange(max(0, self.now - width + 1), self.slots - width + 1)
            ends = starts + width
            yield Ceiling(rule, starts, ends, most - (so_far[ends] - so_far[starts]))
        if person.end > self.now:
            starts, ends = np.array([person.start]), np.array([person.end])
            most = rules.most_work(person.end - person.start, self.night)
            yield Ceiling("LC3", starts, ends, most - (so_far[ends] - so_far[starts]))

    def overworked(self) -> tuple[str, int, int] | None:
        """A rule that their pinned positions break whatever else they do, and its period."""
        if self.held[self.now :].any():
            for rule, starts, ends, room in self.ceilings():
                for start, end in zip(starts[room < 0], ends[room < 0], strict=True):
                    if self.held[max(start, self.now) : end].any():
                        return rule, int(start), int(end)
        return None

    @cached_property
    def capacity(self) -> Ints:
        """The most free slots that they can work in each period."""
        periods = Periods(self.slots, self.now, self.night, self.rules)
        if unlimited(self.person):
            return periods.capacity(self.person.start, self.person.end)
        return np.array(self._most_between[periods.starts, periods.ends], np.int64)

    @property
    def _most_between(self) -> NDArray[np.int16]:
        """[a, b] is the most from a to b slots after now, and 0 unless a < b.

        A period holds no more than any periods that cover it, so this is a table of shortest paths.
        """
        now, rules = self.now, self.rules
        if self.person.other_duty:  # a rest between two other duties may be of a single slot
            rules = replace(rules, min_rest_minutes=min(rules.min_rest_minutes, 3 * SLOT_MINUTES))
        lengths, free, held = (
            np.maximum(so_far - so_far[:, None], 0)
            for flags in (np.ones(self.slots, bool), self.free, self.held)
            for so_far in [np.concatenate(([0], np.cumsum(flags[now:])))]
        )
        most = np.minimum(free, most_work_by_length(self.slots, rules)[lengths] - held)
        for _, starts, ends, room in self.ceilings():
            at = np.maximum(starts - now, 0), ends - now
            most[at] = np.minimum(most[at], room)
        table = np.array(np.maximum(most, 0), np.int16)
        for via in range(len(table)):
            np.minimum(table, table[:, via, None] + table[via], out=table)
        return table

    @cached_property
    def has_room(self) -> bool:
        """False if someone who has yet to work can fit in no stretch, or too few for LC14."""
        person, rules, now = self.person, self.rules, self.now
        if self.capacity[0, -1] < least_work(rules):
            return False
        if unlimited(person) and (person.start, person.end) == (0, self.slots):
            return True  # they stand for anyone who might be called in, whatever their hours
        rest = rules.min_rest_minutes // SLOT_MINUTES
        for busy, first, last in runs(self.busy[person.start : person.end].tolist(), person.start):
            # LC10: a stretch touches each end of this gap in their duties, or leaves a whole rest.
            starts = np.array([] if busy else [first, *range(first + rest, last)], np.int64)
            starts = starts[starts >= now, None]
            lengths = np.array([*range(first, last - rest + 1), last]) - starts
            fits = self.capacity[starts - now, np.maximum(lengths, 1) - 1] == lengths
            if (fits & (lengths >= shortest_work(rules))).any():
                return True
        return False


_availability = lru_cache(maxsize=128)(Availability)
