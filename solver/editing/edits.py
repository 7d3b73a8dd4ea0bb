"""The edits, and the roster that each gives."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.editing.refusals import against_limits, in_the_past
from solver.errors import InputError
from solver.problem import Problem
from solver.roster import Position, Roster, Row, runs, workload
from solver.text import Text


@dataclass(frozen=True)
class Swap:
    """Two people trade whatever they do in a period. Either may be a released person."""

    first: str
    second: str
    start: int  # slots, end excluded
    end: int


@dataclass(frozen=True)
class HandOver:
    """Someone takes a position for a period, in place of whatever they did then.

    Whoever held it rests. The position may be uncovered, and the taker a released person.
    """

    position: Position
    taker: str | None  # None leaves it empty, as a closed sector must be
    start: int
    end: int


@dataclass(frozen=True)
class MoveHandover:
    """Someone's handover comes earlier or later, with all those that are chained to it."""

    person: str
    at: int  # the slot in which they begin something else
    to: int

    @property
    def start(self) -> int:
        return min(self.at, self.to)

    @property
    def end(self) -> int:
        return max(self.at, self.to)


Edit = Swap | HandOver | MoveHandover


def apply_edit(
    problem: Problem, roster: Roster, edit: Edit, *, within_hours: bool = False
) -> Roster:
    """The edited roster. A newcomer gets the last row; whoever it leaves idle is released.

    Args:
        problem: The shift, or a replan.
        roster: The one to change. It stays as it is.
        edit: It may break labour rules, which `effect_of` tells.
        within_hours: Refuse work outside someone's hours too. Otherwise that only breaks LC6.

    Raises:
        InputError: If the edit makes no sense, begins before a replan's now, or goes against an
            absence, other duty, a barred sector or a pin.
    """
    if problems := list(_faults(problem, roster, edit)):
        raise InputError(*problems)
    listed = {person.name: person for person in problem.controllers}
    rows = dict(roster.rows)
    for name in _named(edit):
        if name not in rows:
            past = listed[name].past
            rows[name] = past + (None,) * (problem.slots - len(past))
    parts = _parts(problem, rows, edit)
    for name, part in parts.items():
        before = rows[name]
        rows[name] = before[: edit.start] + part + before[edit.end :]
        if name in listed:
            problems += against_limits(problem, listed[name], before, rows[name], within_hours)
    if problems:
        raise InputError(*problems)

    idle = {name for name in parts if not workload(rows[name])}
    idle -= {name for name in idle if name in listed and listed[name].indispensable}
    order = [name for name in rows if name not in idle]
    gone = [name for name in roster.rows if name in idle]
    if len(gone) == 1 and len(order) == len(roster.rows):
        # A newcomer who replaces someone outright takes their place, since row order is scored.
        order = [order[-1] if name in gone else name for name in roster.rows]
    return Roster({name: rows[name] for name in order})


def giving(
    roster: Roster, holder: str | None, position: Position | None, taker: str, start: int, end: int
) -> Edit:
    """The edit that gives someone a block: a hand-over if they are free then, otherwise a swap.

    Args:
        roster: As it stands.
        holder: Whose block it is. None if it is uncovered.
        position: The block's. None for a rest, or for a period with several things in it.
        taker: Who gets it.
        start: Its first slot.
        end: The slot after its last.
    """
    free = not workload(roster.rows.get(taker, ())[start:end])
    if position and (free or holder is None):
        return HandOver(position, taker, start, end)
    return Swap(holder or taker, taker, start, end)


def _named(edit: Edit) -> list[str]:
    if isinstance(edit, Swap):
        return [edit.first, edit.second]
    name = edit.taker if isinstance(edit, HandOver) else edit.person
    return [] if name is None else [name]


def _parts(problem: Problem, rows: Mapping[str, Row], edit: Edit) -> dict[str, Row]:
    """What each person whom the edit concerns will do in its period."""
    period, length = slice(edit.start, edit.end), edit.end - edit.start
    if isinstance(edit, Swap):
        return {edit.first: rows[edit.second][period], edit.second: rows[edit.first][period]}
    if isinstance(edit, MoveHandover):
        grows = edit.at - 1 if edit.to > edit.at else edit.at
        return {name: (rows[name][grows],) * length for name in _chain(problem, rows, edit)}
    parts = {
        name: tuple(None if cell == edit.position else cell for cell in row[period])
        for name, row in rows.items()
        if edit.position in row[period]
    }
    return parts if edit.taker is None else parts | {edit.taker: (edit.position,) * length}


def _chain(problem: Problem, rows: Mapping[str, Row], edit: MoveHandover) -> list[str]:
    """Everyone who relieves another at that handover. Moving only some would leave a gap."""
    at, when = edit.at, problem.clock(edit.at)
    turns = {
        name: {cell for cell in row[at - 1 : at + 1] if cell}
        for name, row in rows.items()
        if 0 < at < problem.slots and row[at - 1] != row[at]
    }
    if edit.person not in turns:
        who = edit.person
        raise InputError(
            Text(f"{who} has no handover at {when}.", f"{who} no tiene relevo a las {when}.")
        )
    chain = [edit.person]
    for name in chain:
        chain += [other for other in turns if other not in chain and turns[other] & turns[name]]
    switching = problem.open_sectors[at - 1] ^ problem.open_sectors[at]
    if fixed := ", ".join(sorted({p.sector for name in chain for p in turns[name]} & switching)):
        raise InputError(
            Text(
                f"The handover at {when} cannot move: the opening of {fixed} changes then.",
                f"El relevo de las {when} no se puede mover: cambia la apertura de {fixed}.",
            )
        )
    spans = [(start, end) for name in chain for _, start, end in runs(rows[name])]
    first = max(start for start, end in spans if end == at)
    last = min(end for start, end in spans if start == at)
    if not first <= edit.to <= last:
        names, room = ", ".join(chain), problem.hours(max(first, problem.now), last)
        raise InputError(
            Text(
                f"The handover at {when} ({names}) can move within {room}, and not past another.",
                f"El relevo de las {when} ({names}) puede moverse en {room}, sin pasar de otro.",
            )
        )
    return chain


def _faults(problem: Problem, roster: Roster, edit: Edit) -> Iterator[Text]:
    known, people = {*roster.rows, *(person.name for person in problem.controllers)}, _named(edit)
    for name in people:
        if name not in known:
            yield Text(
                f"{name} is not among this shift's staff.",
                f"{name} no figura entre el personal de este turno.",
            )
    if len(set(people)) < len(people):
        yield Text("Choose two different people.", "Elija dos personas distintas.")
    if not 0 <= edit.start < edit.end <= problem.slots:
        hours = problem.hours(0, problem.slots)
        yield Text(
            f"The period must end after it starts, and lie within the shift, {hours}.",
            f"El periodo debe acabar después de empezar y estar dentro del turno, {hours}.",
        )
    elif edit.start < problem.now:
        yield in_the_past(problem, edit.start)
    if isinstance(edit, HandOver) and edit.position.sector not in problem.sectors:
        yield Text(
            f"{edit.position.sector} is not a sector of this centre.",
            f"{edit.position.sector} no es un sector de este centro.",
        )
