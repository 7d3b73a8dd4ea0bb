"""The slow proof that no roster exists: which models are tried, in what order, and for how long."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from solver.bounds.cp_sat import Answer, Effort, Model, installed
from solver.bounds.quick.availability import availability
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.handovers import with_positions
from solver.bounds.slow.turns import Scope, Turns
from solver.problem import Problem
from solver.settings import RuleSettings

# Efforts are in CP-SAT's deterministic seconds, of which each takes two or three real ones.
SHORT_LOOK = 0.06
EFFORT_PER_VARIABLE = 1 / 50_000  # for building and presolving, which CP-SAT hardly counts
MOST_CELLS = 30_000  # people × slots; a larger model would take too much memory
MOST_HANDOVERS = 3_000  # people × open sectors, likewise
HANDOVER_SLOTS = 4  # on either side of a moment at which people must move
MOST_MOMENTS = 6

# The models are small, and these steps of CP-SAT's take longer than they save.
LEAN = {
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "find_big_linear_overlap": False,
}
BY_COUNTING = LEAN | {"add_lp_constraints_lazily": False}  # the linear programme finds most proofs
BY_TRYING = LEAN | {"linearization_level": 0}  # and only slows the finding of a solution


class Part(NamedTuple):
    """A part of the shift, and whether its model has sectors and roles or only turns."""

    scope: Scope
    positions: bool


def provable(problem: Problem) -> bool:
    """Whether the slow proof can be tried at all."""
    return len(problem.controllers) * (problem.slots - problem.now) <= MOST_CELLS and installed()


class Prover:
    """Tries to prove parts of one shift impossible.

    Args:
        problem: The shift, which must be `provable`.
        rules: The rule values.
        effort: What it may spend on all of them together.
        or_later: The names of people without limits. Each proof also holds if they arrive later.
    """

    def __init__(
        self, problem: Problem, rules: RuleSettings, effort: Effort, or_later: Collection[str] = ()
    ) -> None:
        self.problem, self.rules, self.effort, self.or_later = problem, rules, effort, or_later

    def impossible_part(self, later_moments: bool = True) -> Part | None:
        """The likeliest proofs are tried first, and what effort is left goes to the turns."""
        whole, effort = Part(Scope(self.problem.now, self.problem.slots), False), self.effort
        if self.problem.plan and self.refutes(first := self.around(self.problem.now)):
            return first
        if effort.spent:
            return None
        turns = self._model(whole)
        answer = turns.solve(effort, SHORT_LOOK, **BY_COUNTING)
        if answer == Answer():
            answer = turns.solve(effort, SHORT_LOOK, **BY_TRYING)
        if later_moments and not answer.impossible:
            parts = map(self.around, sorted(set(self._moments()))[:MOST_MOMENTS])
            if part := next(filter(self.refutes, parts), None):
                return part
        if answer == Answer():
            answer = turns.solve(effort, **BY_COUNTING)
        return whole if answer.impossible else None

    def refutes(self, part: Part) -> bool:
        """By a short look."""
        size = len(self.problem.controllers) * len(self.problem.open_sectors[part.scope.start])
        if self.effort.spent or (part.positions and size > MOST_HANDOVERS):
            return False
        way = BY_TRYING if part.positions else BY_COUNTING
        return self._model(part).solve(self.effort, SHORT_LOOK, **way).impossible

    def around(self, slot: int) -> Part:
        start, end = slot - HANDOVER_SLOTS, slot + HANDOVER_SLOTS
        return Part(Scope(max(start, self.problem.now), min(end, self.problem.slots)), True)

    def _moments(self) -> Iterator[int]:
        """When someone leaves or a pinned position begins."""
        for person in self.problem.controllers:
            slots = [person.end] * person.leaves + [start for start, _ in person.away]
            slots += [limit.start for limit in person.limits_in_force if limit.sector]
            first = self.problem.now + (self.problem.plan is not None)
            yield from (slot for slot in slots if first <= slot < self.problem.slots)

    def _model(self, part: Part) -> Model:
        turns = Turns(self.problem, self.rules, part.scope, self.or_later)
        model = with_positions(turns) if part.positions else turns.cover_opening()
        self.effort.left -= EFFORT_PER_VARIABLE * model.size
        return model


def ruled_out(
    problem: Problem, rules: RuleSettings, effort: Effort, or_later: Collection[str] = ()
) -> bool:
    """Whether it is proven that no legal roster exists. Quicker than having it said why.

    The arguments are those of `Prover`. With no effort, only the quick conditions are tried.
    """
    late = (person for person in problem.controllers if person.name in or_later)
    # A duty may be too short for a stretch and a rest, where a shorter one needs no rest.
    if all(availability(problem, rules, person).has_room for person in late):
        mixes = Mixes(problem, rules)
        if mixes.obstacles or mixes.smallest is None:
            return True
    if effort.spent or not provable(problem):
        return False
    return Prover(problem, rules, effort, or_later).impossible_part(later_moments=False) is not None
