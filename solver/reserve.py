"""Who is on call, and when an open sector has nobody on call who may work it.

Someone is on call if they are resting, have had the shortest rest or have not yet worked, and
could hold a position for the shortest time without breaking LC7.
"""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from solver.people import Controller
from solver.problem import Problem
from solver.roster import Roster, Row, runs, sectors_worked, workload
from solver.settings import RuleSettings


class ReserveGap(NamedTuple):
    """A period in which nobody on call may work these open sectors."""

    start: int
    end: int
    sectors: frozenset[str]


def call_length(problem: Problem, rules: RuleSettings) -> int:
    """The slots that someone who is called must be able to work."""
    lengths = rules.in_slots(problem)
    return max(lengths.min_work, lengths.min_position, 1)


def free_for_a_call(problem: Problem, person: Controller, rules: RuleSettings) -> list[bool]:
    """By slot, whether their hours, pins and other duty leave them free for a call."""
    length = call_length(problem, rules)
    free = [person.free_at(slot) and slot not in person.pinned for slot in range(problem.slots)]
    return [all(free[slot : slot + length]) for slot in range(problem.slots)]


def on_call_slots(problem: Problem, person: Controller, row: Row, rules: RuleSettings) -> set[int]:
    """The slots in which someone who works this row is on call."""
    lengths, length = rules.in_slots(problem), call_length(problem, rules)
    busy = (bool(cell) or slot in person.other_duty for slot, cell in enumerate(row))
    busy_until = list(accumulate(busy, initial=0))

    def work(start: int, end: int) -> int:
        return busy_until[end] - busy_until[max(0, start)]

    def keeps_lc7(slot: int) -> bool:
        end = min(slot + length, problem.slots)
        rest = lengths.window - work(end - lengths.window, slot) - (end - slot)
        return rest >= lengths.window_rest or lengths.window > problem.slots

    return {
        slot
        for slot, free in enumerate(free_for_a_call(problem, person, rules))
        if free and not work(slot - lengths.min_rest, slot + 1) and keeps_lc7(slot)
    }


def on_call(problem: Problem, roster: Roster, rules: RuleSettings) -> list[list[Controller]]:
    """By slot, the listed people who are on call for a sector that is open then."""
    found: list[list[Controller]] = [[] for _ in range(problem.slots)]
    for person, slots, sectors in _offers(problem, roster, rules):
        for slot in slots:
            if not sectors.isdisjoint(problem.open_sectors[slot]):
                found[slot].append(person)
    return found


def reserve_gaps(problem: Problem, roster: Roster, rules: RuleSettings) -> list[ReserveGap]:
    """The periods from now on in which some open sector has nobody on call."""
    bare = list(problem.open_sectors)
    for _, slots, sectors in _offers(problem, roster, rules):
        for slot in slots:
            bare[slot] -= sectors
    periods = runs(bare[problem.now :], problem.now)
    return [ReserveGap(start, end, sectors) for sectors, start, end in periods if sectors]


def needs_everyone(problem: Problem, roster: Roster, rules: RuleSettings) -> bool:
    """Whether, if any one who stays to the end left now, LC3 would keep the others from coping.

    LC3 is not rounded to the step, so a yes holds whatever the times of relief.
    """
    room, of_those_staying = 0.0, []
    work_percent = 100 - rules.rest_percent(problem.night)
    for person in (p for p in problem.controllers if p.name in roster.rows):
        allowed = (person.end - person.start) * work_percent / 100
        free = sum(map(person.free_at, range(problem.now, problem.slots)))
        own = max(0, min(free, allowed - workload(person.past)))
        room += own
        of_those_staying += [own] if person.end == problem.slots else []
    return room - min(of_those_staying, default=0) < sum(problem.demand[problem.now :])


def _offers(
    problem: Problem, roster: Roster, rules: RuleSettings
) -> list[tuple[Controller, set[int], frozenset[str]]]:
    """Each listed person on the roster, with when they are on call, and for which sectors."""
    offers, opened, groups = [], problem.opened, problem.night_groups.values()
    for person in problem.controllers:
        if row := roster.rows.get(person.name):
            sectors = frozenset(sector.name for sector in opened if person.may_work(sector))
            crews = [group for group in groups if group & sectors_worked(row)]
            sectors = sectors.intersection(*crews)  # a night crew works nothing else (LC4)
            offers.append((person, on_call_slots(problem, person, row, rules), sectors))
    return offers
