"""Changing a roster by hand, and knowing beforehand what the change does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from solver import formats
from solver.errors import InputError
from solver.problem import Problem
from solver.roster import Position, Roster, workload
from solver.rules import Violation, find_violations, row_violations
from solver.score import Score, score_roster
from solver.settings import Settings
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


Edit = Swap | HandOver


@dataclass(frozen=True)
class Effect:
    """An edited roster, and how it differs from the one before it."""

    roster: Roster
    violations: tuple[Violation, ...]  # all that it has
    broken: tuple[Violation, ...]  # of those, the new ones
    altered: tuple[Violation, ...]  # and the ones that were there in another size or form
    mended: tuple[Violation, ...]  # the earlier roster's that are gone
    score: Score
    score_change: float
    people_change: int
    changed: frozenset[tuple[str, int]]


@dataclass(frozen=True)
class StandIn:
    name: str
    edit: Edit  # a hand-over if they are free then, otherwise a swap with the holder
    effect: Effect


def apply_edit(problem: Problem, roster: Roster, edit: Edit) -> Roster:
    """The edited roster. A newcomer gets the last row; whoever it leaves idle is released."""
    named = [edit.first, edit.second] if isinstance(edit, Swap) else [edit.taker]
    people = [name for name in named if name is not None]
    if problems := list(_faults(problem, roster, edit, people)):
        raise InputError(*problems)
    rows = dict(roster.rows)
    for name in people:
        rows.setdefault(name, (None,) * problem.slots)
    period = slice(edit.start, edit.end)
    if isinstance(edit, Swap):
        parts = {edit.first: rows[edit.second][period], edit.second: rows[edit.first][period]}
    else:
        parts = {
            name: tuple(None if cell == edit.position else cell for cell in row[period])
            for name, row in rows.items()
            if edit.position in row[period]
        }
        if edit.taker is not None:
            parts[edit.taker] = (edit.position,) * (edit.end - edit.start)
    for name, part in parts.items():
        rows[name] = rows[name][: edit.start] + part + rows[name][edit.end :]

    order = [name for name in rows if name not in parts or workload(rows[name])]
    gone = [name for name in roster.rows if name not in order]
    if len(gone) == 1 and len(order) == len(roster.rows):
        # A newcomer who replaces someone outright takes their place, since row order is scored.
        order = [order[-1] if name in gone else name for name in roster.rows]
    return Roster({name: rows[name] for name in order})


def effect_of(problem: Problem, before: Roster, after: Roster, settings: Settings) -> Effect:
    return _Baseline(problem, before, settings).compare(after)


def stand_ins(
    problem: Problem, roster: Roster, position: Position, start: int, end: int, settings: Settings
) -> list[StandIn]:
    """Who can take a position for a period and keep every rule, without anyone breaking a new one.

    Best first: fewest violations left, then fewest people, then the highest score.
    """
    holders = [name for name, row in roster.rows.items() if position in row[start:end]]
    sole = len(holders) == 1 and set(roster.rows[holders[0]][start:end]) == {position}
    baseline, found = _Baseline(problem, roster, settings), []
    for person in problem.controllers:
        name = person.name
        edit: Edit
        if not workload(roster.rows.get(name, ())[start:end]):
            edit = HandOver(position, name, start, end)
        elif sole and name not in holders:
            edit = Swap(holders[0], name, start, end)
        else:
            continue
        after = apply_edit(problem, roster, edit)
        # Most people fail on their own row, which is far quicker to judge than the roster.
        if row_violations(problem, person, after.rows[name], settings.rules):
            continue
        effect = baseline.compare(after)
        # A holder who only sheds work may go on breaking a rule; anything else may be worse.
        doubtful = any(isinstance(edit, Swap) or v.rule == "LC4" for v in effect.altered)
        at_fault = any(v.controller == name for v in effect.violations)
        if not (effect.broken or doubtful or at_fault):
            found.append(StandIn(name, edit, effect))
    return sorted(
        found,
        key=lambda s: (len(s.effect.violations), s.effect.people_change, -s.effect.score_change),
    )


class _Baseline:
    """A roster judged once, to compare many edits with."""

    def __init__(self, problem: Problem, roster: Roster, settings: Settings) -> None:
        self.problem, self.roster, self.settings = problem, roster, settings
        self.violations = find_violations(problem, roster, settings.rules)
        self.score = score_roster(problem, roster, settings.score)

    def compare(self, after: Roster) -> Effect:
        violations = find_violations(self.problem, after, self.settings.rules)
        score = score_roster(self.problem, after, self.settings.score)
        same = set(violations) & set(self.violations)
        came = [v for v in violations if v not in same]
        went = [v for v in self.violations if v not in same]
        return Effect(
            roster=after,
            violations=tuple(violations),
            broken=tuple(v for v in came if not _has_like(v, went)),
            altered=tuple(v for v in came if _has_like(v, went)),
            mended=tuple(v for v in went if not _has_like(v, came)),
            score=score,
            score_change=score.total - self.score.total,
            people_change=len(after.rows) - len(self.roster.rows),
            changed=after.changes_from(self.roster),
        )


def _has_like(violation: Violation, others: Iterable[Violation]) -> bool:
    """Is the same rule broken by the same person, in the same sector, at an overlapping time?"""
    subject = (violation.rule, violation.controller, violation.sector)
    return any(
        (v.rule, v.controller, v.sector) == subject
        and v.start < violation.end
        and violation.start < v.end
        for v in others
    )


def _faults(problem: Problem, roster: Roster, edit: Edit, people: Sequence[str]) -> Iterator[Text]:
    known = {*roster.rows, *(person.name for person in problem.controllers)}
    for name in people:
        if name not in known:
            yield Text(
                f"{name} is not among this shift's staff.",
                f"{name} no figura entre el personal de este turno.",
            )
    if len(set(people)) < len(people):
        yield Text("Choose two different people.", "Elija dos personas distintas.")
    if not 0 <= edit.start < edit.end <= problem.slots:
        hours = formats.hours(problem, 0, problem.slots)
        yield Text(
            f"The period must end after it starts, and lie within the shift, {hours}.",
            f"El periodo debe acabar después de empezar y estar dentro del turno, {hours}.",
        )
    if isinstance(edit, HandOver) and edit.position.sector not in problem.sectors:
        yield Text(
            f"{edit.position.sector} is not a sector of this centre.",
            f"{edit.position.sector} no es un sector de este centro.",
        )
