"""The rules that only the rows together can keep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Position, Roster, sectors_worked
from solver.rules.violation import Violation, breach, runs_cut_at
from solver.settings import RuleSettings
from solver.text import Text


def coverage(problem: Problem, roster: Roster) -> Iterator[Violation]:
    """LC13."""
    holders: dict[Position, list[tuple[str, ...]]] = defaultdict(lambda: [()] * problem.slots)
    for name, row in roster.rows.items():
        for slot, cell in enumerate(row):
            if cell:
                holders[cell][slot] += (name,)
    needed = {Position(s.name, executive) for s in problem.opened for executive in (True, False)}
    for position in sorted(needed | set(holders)):
        sector = position.sector
        is_open = (sector in names for names in problem.open_sectors)
        for (wanted, names), start, end in runs_cut_at(
            zip(is_open, holders[position], strict=True), problem.now
        ):
            if len(names) != int(wanted):
                hours = problem.hours(start, end)
                fault = _staffing_fault(position, wanted, names, (end - start) * SLOT_MINUTES)
                message = Text(f"{sector}, {hours}: {fault.en}.", f"{sector}, {hours}: {fault.es}.")
                for who in names or (None,):
                    yield Violation("LC13", who, start, end, message, sector, end <= problem.now)


def _staffing_fault(position: Position, is_open: bool, names: tuple[str, ...], length: int) -> Text:
    en, es = ("executive", "ejecutivo") if position.executive else ("planner", "planificador")
    who = ", ".join(names)
    if not is_open:
        return Text(
            f"closed, yet has {who} as {en} for {length} min",
            f"está cerrado, pero tiene a {who} de {es} durante {length} min",
        )
    if not names:
        return Text(f"no {en} for {length} min", f"sin {es} durante {length} min")
    return Text(
        f"{who} are {en} at once for {length} min", f"{who} son {es} a la vez durante {length} min"
    )


def night_crews(problem: Problem, roster: Roster, rules: RuleSettings) -> Iterator[Violation]:
    """LC4. The crew is whoever works the group at any time, so a relief may add to it."""
    leaving = {person.name for person in problem.controllers if person.leaves}
    for group, sectors in problem.night_groups.items():
        crew = [name for name, row in roster.rows.items() if sectors_worked(row) & sectors]
        staying, due = len(set(crew) - leaving), rules.night_crew
        if not staying <= due <= len(crew):
            names, count = ", ".join(sorted(sectors)), staying if staying > due else len(crew)
            message = Text(
                f"Night group {group} ({names}) is worked by {count} people instead of {due}.",
                f"El grupo nocturno {group} ({names}) tiene {count} personas en vez de {due}.",
            )
            yield Violation("LC4", None, 0, problem.slots, message)
        for name in crew:
            for cell, start, end in runs_cut_at(roster.rows[name], problem.now):
                if cell and (sector := cell.sector) not in sectors:
                    en = f"works {sector} while in the crew of night group {group}"
                    es = f"trabaja en {sector} siendo del grupo nocturno {group}"
                    past = end <= problem.now
                    yield breach(problem, "LC4", name, (start, end), (en, es), sector, past)
