"""How a roster differs from its plan or an earlier version, and what each person must be told."""

from __future__ import annotations

from dataclasses import dataclass

from solver.clock import DAY_MINUTES
from solver.people import DutyKind
from solver.problem import Problem
from solver.roster import Cell, Roster, Row, runs
from solver.settings import Settings
from solver.text import Text

IN_FORCE = Text("the version in force", "la versión en vigor")
_OFF_POSITION: dict[DutyKind, Text] = {
    "rest": Text("rests", "descansa"),
    "other_duty": Text("has other duty", "tiene otra tarea"),
    "off": Text("is off duty", "está fuera de turno"),
}


@dataclass(frozen=True)
class Version:
    """An earlier roster of a shift, to tell changes against. Its step and hours may be others."""

    problem: Problem
    roster: Roster
    name: Text = IN_FORCE  # as a sentence names it


@dataclass(frozen=True)
class Disruption:
    cells: frozenset[tuple[str, int]]  # (controller, slot) from now on, within their duty
    people: int  # with a changed cell
    total: int  # the changed cells, plus a price for each of those people
    changed_cells: int = 0  # counted in 5-minute cells, whatever the step


@dataclass(frozen=True)
class Change:
    """One person does something else than planned for a period."""

    controller: str
    start: int  # slots, end excluded
    end: int
    position: Cell  # None is rest
    instead_of: Cell  # what the plan gave them at the start
    relieves: str | None  # who is in that seat until then, as the list of reliefs has it
    message: Text


def disruption(problem: Problem, roster: Roster, settings: Settings) -> Disruption:
    """How much a roster disturbs the plan of a problem that is a replan."""
    cells = differing_cells(problem, roster)
    people = len({name for name, _ in cells})
    changed = problem.grid_cells(len(cells))
    return Disruption(cells, people, changed + settings.person_price * people, changed)


def called_in(problem: Problem, roster: Roster) -> tuple[str, ...]:
    """The people whom the plan had released, and this roster needs."""
    if problem.plan is None:
        return ()
    released = (p.name for p in problem.controllers if not p.arrives)
    return tuple(n for n in released if not any(problem.planned(n)) and any(roster.rows.get(n, ())))


def recalls(problem: Problem, roster: Roster) -> tuple[Text, ...]:
    """A remark that names the released people whom this roster needs, if there are any."""
    if not (names := ", ".join(called_in(problem, roster))):
        return ()
    return (
        Text(
            f"Released in the plan, and needed now: {names}. Check that they can come.",
            f"El plan liberaba a {names}, y ahora hace falta. Compruebe que puede venir.",
        ),
    )


def earlier_roster(problem: Problem, roster: Roster, since: Version | None = None) -> Roster:
    """What `roster` is told against, on its own slots: the version `since`, or else the plan."""
    if since is None:
        return problem.plan or Roster({})
    theirs, half_day = since.problem, DAY_MINUTES // 2
    later = (problem.start_minute - theirs.start_minute + half_day) % DAY_MINUTES - half_day
    width = max(1, theirs.slots_in(problem.step_minutes))

    def cell(row: Row, slot: int, own: Cell) -> Cell:
        # A finer version has several cells in one slot, and any that differs makes it a change.
        first = theirs.slots_in(later + problem.minutes(slot))
        cells = row[first : first + width] if 0 <= first < len(row) else (None,)
        return next((cell for cell in cells if cell != own), own)

    return Roster(
        {
            name: tuple(cell(row, t, own) for t, own in enumerate(_row(problem, roster, name)))
            for name, row in since.roster.rows.items()
        }
    )


def differing_cells(
    problem: Problem, roster: Roster, since: Version | None = None
) -> frozenset[tuple[str, int]]:
    """The (controller, slot) cells from now on, within each duty, that differ from before."""
    earlier = earlier_roster(problem, roster, since)
    return frozenset(
        (person.name, slot)
        for person in problem.controllers
        for old, new in [(_row(problem, earlier, person.name), _row(problem, roster, person.name))]
        for slot in range(max(problem.now, person.start), person.end)
        if new[slot] != old[slot]
    )


def list_changes(
    problem: Problem, roster: Roster, since: Version | None = None, *, first: int | None = None
) -> list[Change]:
    """Every change in a supervisor's words, the most urgent first.

    Args:
        problem: The shift of `roster`, whose slots the changes count.
        roster: What is to be worked.
        since: The version that people were last told. Unless given, it is the problem's plan.
        first: The slot from which to compare. Unless given, it is the problem's now.
    """
    earlier, changes = earlier_roster(problem, roster, since), []
    first = problem.now if first is None else first
    for person in problem.controllers:
        row = _row(problem, roster, person.name)
        # Nobody need be told to rest while they are away.
        before = person.as_served(_row(problem, earlier, person.name))
        doing = ((cell, *person.doing(cell, slot)) for slot, cell in enumerate(row))
        for (cell, kind, _), begins, until in runs(doing):
            if kind == "off" and since is None:  # a plan is compared within each duty
                continue
            slots = range(max(first, begins), until)
            for changed, start, end in runs((before[slot] != cell for slot in slots), slots.start):
                if changed:
                    what, relieves = _in_words(roster, person.name, kind, start, before[start])
                    when, ends = f"{problem.clock(start)} {person.name}", problem.clock(until)
                    message = Text(
                        f"{when} {what.en}, until {ends}", f"{when} {what.es}, hasta las {ends}"
                    )
                    changes.append(
                        Change(person.name, start, end, cell, before[start], relieves, message)
                    )
    # At one time, positions come before rests.
    return sorted(changes, key=lambda change: (change.start, change.position is None))


def _row(problem: Problem, roster: Roster, name: str) -> Row:
    return roster.rows.get(name) or (None,) * problem.slots


def _in_words(
    roster: Roster, name: str, kind: DutyKind, slot: int, before: Cell
) -> tuple[Text, str | None]:
    """What someone does from a slot on, and whom they then relieve, if anyone."""
    if kind in _OFF_POSITION:
        assert before is not None
        does, sector = _OFF_POSITION[kind], before.sector
        en, es = f"instead of working {sector}", f"en vez de trabajar en {sector}"
        return Text(f"{does.en} {en}", f"{does.es} {es}"), None
    position = roster.rows[name][slot]
    assert position is not None
    en, es = ("executive", "ejecutivo") if position.executive else ("planner", "planificador")
    en, es = f"{position.sector} as {en}", f"{position.sector} de {es}"
    seated = [other for other, row in roster.rows.items() if slot and row[slot - 1] == position]
    if name in seated:
        return Text(f"stays on {en}", f"sigue en {es}"), None
    if not seated:
        return Text(f"takes {en}", f"toma {es}"), None
    whom = " + ".join(seated)
    return Text(f"takes {en} from {whom}", f"releva a {whom} en {es}"), seated[0]
