"""The rules that only the rows together can keep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from solver.problem import Problem
from solver.roster import Position, Roster, sectors_worked
from solver.rules import wording
from solver.rules.violation import Violation, runs_cut_at
from solver.settings import RuleSettings


def coverage(problem: Problem, roster: Roster) -> Iterator[Violation]:
    """Exactly one person holds each position while it is open, and nobody otherwise (LC13)."""
    holders: dict[Position, list[tuple[str, ...]]] = defaultdict(lambda: [()] * problem.slots)
    for name, row in roster.rows.items():
        for slot, cell in enumerate(row):
            if cell:
                holders[cell][slot] += (name,)
    needed = {position for sector in problem.opened for position in sector.positions}
    for position in sorted(needed | set(holders)):
        sector = position.sector
        is_open = (sector in names for names in problem.open_sectors)
        for (wanted, names), start, end in runs_cut_at(
            zip(is_open, holders[position], strict=True), problem.now
        ):
            if len(names) != (1 if wanted else 0):
                words = wording.wrong_staffing(position.executive, wanted, len(names))
                message = wording.message(problem, sector, start, end, words, who=", ".join(names))
                for who in names or (None,):
                    found = Violation("LC13", who, start, end, message, sector, end <= problem.now)
                    yield wording.allowing_for_rounding(problem, found, end - start)


def night_crews(problem: Problem, roster: Roster, rules: RuleSettings) -> Iterator[Violation]:
    """Each night group has a crew of the set size, which works nowhere else (LC4)."""
    # The crew is whoever works the group at any time, so relieving a leaver may add to it.
    # Someone who has been away and works no more counts as a leaver.
    leaving = {
        person.name
        for person in problem.controllers
        if person.leaves
        or (person.away and not any(roster.rows.get(person.name, ())[problem.now :]))
    }
    for group, sectors in problem.night_groups.items():
        crew = [name for name, row in roster.rows.items() if sectors_worked(row) & sectors]
        staying, due = len(set(crew) - leaving), rules.night_crew
        if not staying <= due <= len(crew):
            count = staying if staying > due else len(crew)
            message = wording.wrong_crew_size(group, sectors, count, due)
            yield Violation("LC4", None, 0, problem.slots, message)
        for name in crew:
            for cell, start, end in runs_cut_at(roster.rows[name], problem.now):
                if cell and (sector := cell.sector) not in sectors:
                    words, facts = wording.BY_RULE["LC4"], {"sector": sector, "group": group}
                    message = wording.message(problem, name, start, end, words, **facts)
                    yield Violation("LC4", name, start, end, message, sector, end <= problem.now)
