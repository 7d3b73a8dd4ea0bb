"""What an edit does to the rules and the score, and who can stand in without harm."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from solver.changes import disruption
from solver.editing.edits import Edit, HandOver, Swap, apply_edit
from solver.errors import InputError
from solver.problem import Problem
from solver.roster import Position, Roster, workload
from solver.rules import Violation, find_violations, row_violations
from solver.score import Score, score_roster
from solver.settings import Settings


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


def effect_of(problem: Problem, before: Roster, after: Roster, settings: Settings) -> Effect:
    """How one roster differs from another.

    Args:
        problem: The shift. If it is a replan, both are judged from now on.
        before: The roster that was edited.
        after: What `apply_edit` made of it, or any other roster of the shift.
        settings: Their rule values and weights are used.
    """
    return _Baseline(problem, before, settings).compare(after)


def stand_ins(
    problem: Problem, roster: Roster, position: Position, start: int, end: int, settings: Settings
) -> list[StandIn]:
    """Who can take a position for a period and keep every rule, without anyone breaking a new one.

    Best first: fewest violations left, fewest people, a replan's least disruption, highest score.

    Args:
        problem: The shift. Nobody is offered against their personal limits, or the holder's.
        roster: As it stands.
        position: It may be uncovered.
        start: The period's first slot.
        end: The slot after its last.
        settings: Their rule values and weights are used.

    Raises:
        InputError: If the period is not within the shift, or begins before a replan's now.
    """
    apply_edit(problem, Roster({}), HandOver(position, None, start, end))  # refuses a bad period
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
        try:
            after = apply_edit(problem, roster, edit)
        except InputError:  # someone's limits forbid it
            continue
        # Most people fail on their own row, which is far quicker to judge than the roster.
        if row_violations(problem, person, after.rows[name], settings.rules):
            continue
        effect = baseline.compare(after)
        # A holder who only sheds work may go on breaking a rule; anything else may be worse.
        doubtful = any(isinstance(edit, Swap) or v.rule == "LC4" for v in effect.altered)
        at_fault = any(v.controller == name for v in effect.violations)
        if not (effect.broken or doubtful or at_fault):
            found.append(StandIn(name, edit, effect))

    def rank(stand_in: StandIn) -> tuple[float, ...]:
        effect = stand_in.effect
        upset = disruption(problem, effect.roster, settings).total if problem.plan else 0
        return len(effect.violations), effect.people_change, upset, -effect.score_change

    return sorted(found, key=rank)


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
    """Whether one of `others` has the same rule, person and sector, and overlaps in time."""
    subject = (violation.rule, violation.controller, violation.sector)
    return any(
        (v.rule, v.controller, v.sector) == subject
        and v.start < violation.end
        and violation.start < v.end
        for v in others
    )
