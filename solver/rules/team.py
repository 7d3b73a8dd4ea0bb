"""The rules that only the rows together can keep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Position, Roster, positions, runs, sectors_worked
from solver.rules.violation import Violation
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
        for (wanted, names), start, end in runs(zip(is_open, holders[position], strict=True)):
            if len(names) != int(wanted):
                hours = f"{problem.clock(start)}–{problem.clock(end)}"
                fault = _staffing_fault(position, wanted, names, (end - start) * SLOT_MINUTES)
                message = Text(f"{sector}, {hours}: {fault.en}.", f"{sector}, {hours}: {fault.es}.")
                for who in names or (None,):
                    yield Violation("LC13", who, start, end, message, sector)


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
    """LC4."""
    for group, sectors in problem.night_groups.items():
        crew = [name for name, row in roster.rows.items() if sectors_worked(row) & sectors]
        if len(crew) != rules.night_crew:
            names, due = ", ".join(sorted(sectors)), rules.night_crew
            message = Text(
                f"Night group {group} ({names}) is worked by {len(crew)} people instead of {due}.",
                f"El grupo nocturno {group} ({names}) tiene {len(crew)} personas en vez de {due}.",
            )
            yield Violation("LC4", None, 0, problem.slots, message)
        for name in crew:
            for (sector, _), start, end in positions(roster.rows[name]):
                if sector not in sectors:
                    where = f"{name}, {problem.clock(start)}–{problem.clock(end)}"
                    message = Text(
                        f"{where}: works {sector} while in the crew of night group {group}.",
                        f"{where}: trabaja en {sector} siendo del grupo nocturno {group}.",
                    )
                    yield Violation("LC4", name, start, end, message, sector)
