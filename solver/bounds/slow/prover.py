"""Decides which models the slow proof tries, in what order, and with how much effort."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from solver.bounds.cp_sat import Effort, Model, installed
from solver.bounds.quick.availability import availability
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.handovers import with_positions
from solver.bounds.slow.turns import Scope, Turns
from solver.bounds.slow.work_limits import Times
from solver.bounds.steps import UNROUNDED, on_each_step
from solver.problem import Problem
from solver.settings import RuleSettings

# Efforts are in CP-SAT's deterministic seconds, of which each takes two or three real ones.
BRIEF_EFFORT = 0.06  # for one try at one part
EFFORT_PER_VARIABLE = 1 / 50_000  # for building and presolving, which CP-SAT hardly counts
MOST_CELLS = 30_000  # people × slots; a larger model would take too much memory
MOST_FINER_CELLS = 1_000  # of a part that is tried again on a finer step
MOST_HANDOVERS = 3_000  # people × open sectors, likewise
HANDOVER_MINUTES = 20  # on either side of a moment at which people must move
ARRIVAL_MINUTES = 30  # likewise, of the last arrival
MOST_MOMENTS = 6
FIRST_HOURS_MINUTES = 120

# The models are small, and these steps of CP-SAT's take longer than they save.
LEAN = {
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "find_big_linear_overlap": False,
}
BY_COUNTING = LEAN | {"add_lp_constraints_lazily": False}  # the linear programme finds most proofs
BY_TRYING = LEAN | {"linearization_level": 0}  # and only slows the finding of a solution


class ShiftPart(NamedTuple):
    """Some hours and sectors of a shift, modelled with `positions` or else with turns only."""

    scope: Scope
    positions: bool


def provable(problem: Problem) -> bool:
    """Whether the slow proof can be tried: OR-Tools is installed, and the shift is not too big."""
    return len(problem.controllers) * (problem.slots - problem.now) <= MOST_CELLS and installed()


class Prover:
    """Tries to prove parts of one shift impossible.

    Args:
        problem: The shift, which must be `provable`.
        rules: The rule values.
        effort: What it may spend on all of them together.
        or_later: The names of people without limits. Each proof also holds if they arrive later.
        times: The times of relief for which each proof holds.
    """

    def __init__(
        self,
        problem: Problem,
        rules: RuleSettings,
        effort: Effort,
        or_later: Collection[str] = (),
        times: Times = "on_step",
    ) -> None:
        self.problem, self.rules, self.effort, self.or_later = problem, rules, effort, or_later
        self.times = times

    def impossible_part(self, later_moments: bool = True) -> ShiftPart | None:
        """Find a part that is proven impossible, trying the likeliest first. None if none is."""
        whole = ShiftPart(Scope(self.problem.now, self.problem.slots), positions=False)
        if self.problem.plan and self.refutes(first := self.around(self.problem.now)):
            return first
        if self.problem.plan and later_moments and (hours := self._refuted_first_hours()):
            return hours
        if self.effort.spent:
            return None
        turns = self._model(whole)
        answer = turns.solve(self.effort, BRIEF_EFFORT, **BY_COUNTING)
        if answer.undecided:
            answer = turns.solve(self.effort, BRIEF_EFFORT, **BY_TRYING)
        if later_moments and not answer.impossible:
            parts = map(self.around, self._moments()[:MOST_MOMENTS])
            if part := next(filter(self.refutes, parts), None):
                return part
        if answer.undecided:
            answer = turns.solve(self.effort, **BY_COUNTING)
        return whole if answer.impossible else None

    def _refuted_first_hours(self) -> ShiftPart | None:
        """A replan's first hours, if their turns are soon found impossible. Most fail there."""
        problem = self.problem
        scope = Scope(problem.now, problem.now + problem.slots_in(FIRST_HOURS_MINUTES))
        part = ShiftPart(scope, positions=False)
        if scope.end >= problem.slots or self.effort.spent:
            return None
        answer = self._model(part).solve(self.effort, BRIEF_EFFORT / 2, **BY_TRYING)
        return part if answer.impossible else None

    def refutes(self, part: ShiftPart) -> bool:
        """Whether one brief try proves that a part is impossible."""
        size = len(self.problem.controllers) * len(self.problem.open_sectors[part.scope.start])
        if self.effort.spent or (part.positions and size > MOST_HANDOVERS):
            return False
        way = BY_TRYING if part.positions else BY_COUNTING
        return self._model(part).solve(self.effort, BRIEF_EFFORT, **way).impossible

    def refutes_at_any_times(self, part: ShiftPart) -> bool:
        """Whether a few brief tries prove a part impossible, whatever the times of relief."""
        return (not part.positions and self._refutes_average(part)) or self._refutes_samples(part)

    def refutes_all_at_any_times(self) -> bool:
        """As `refutes_at_any_times`, for the whole shift and then for its likeliest parts."""
        problem, reach = self.problem, self.problem.slots_in(ARRIVAL_MINUTES)
        if self._refutes_average(ShiftPart(Scope(problem.now, problem.slots), positions=False)):
            return True
        last = max(problem.now, *(person.start for person in problem.controllers))
        arrival = Scope(max(problem.now, last - reach), min(last + reach, problem.slots))
        parts = [self.around(problem.now)] if problem.plan else []
        return any(map(self._refutes_samples, [*parts, ShiftPart(arrival, positions=False)]))

    def _refutes_average(self, part: ShiftPart) -> bool:
        return Prover(self.problem, self.rules, self.effort, self.or_later, "averaged").refutes(
            part
        )

    def _refutes_samples(self, part: ShiftPart) -> bool:
        start, end, sectors = part.scope
        for problem in on_each_step(self.problem):  # the finer the samples, the less they lose
            factor = problem.slots // self.problem.slots
            cells = len(problem.controllers) * (end - start) * factor
            if factor > 1 and (cells > MOST_FINER_CELLS or part.positions):
                break
            scope = Scope(start * factor, end * factor, sectors)
            prover = Prover(problem, self.rules, self.effort, self.or_later, "sampled")
            if prover.refutes(part._replace(scope=scope)):
                return True
        return False

    def around(self, slot: int) -> ShiftPart:
        """The handovers shortly before and after a slot."""
        problem, reach = self.problem, self.problem.slots_in(HANDOVER_MINUTES)
        scope = Scope(max(slot - reach, problem.now), min(slot + reach, problem.slots))
        return ShiftPart(scope, positions=True)

    def _moments(self) -> list[int]:
        """The slots at which someone leaves or a pinned position begins, in order."""
        problem = self.problem
        slots = {person.end for person in problem.controllers if person.leaves}
        for person in problem.controllers:
            slots.update(start for start, _ in person.away)
            slots.update(limit.start for limit in person.limits_in_force if limit.sector)
        first = problem.now + 1 if problem.plan else problem.now  # a replan's now is tried apart
        return sorted(slot for slot in slots if first <= slot < problem.slots)

    def _model(self, part: ShiftPart) -> Model:
        turns = Turns(self.problem, self.rules, part.scope, self.or_later, self.times)
        model = with_positions(turns) if part.positions else turns.cover_opening()
        self.effort.left -= EFFORT_PER_VARIABLE * model.size
        return model


def ruled_out(
    problem: Problem,
    rules: RuleSettings,
    effort: Effort,
    or_later: Collection[str] = (),
    *,
    any_times: bool = False,
) -> bool:
    """Whether it is proven that no legal roster exists. It saves time by not explaining why.

    The arguments are those of `Prover`. With no effort, only the quick bound is tried. The proof
    holds for the problem's own step, or with `any_times` whatever the times of relief.
    """
    late = (person for person in problem.controllers if person.name in or_later)
    # The quick bound must not rule out a duty for lack of room: a later arrival may need no rest.
    if all(availability(problem, rules, person).has_room for person in late):
        mixes = Mixes(problem, rules, UNROUNDED if any_times else 1)
        if mixes.obstacles or mixes.smallest is None:
            return True
    if effort.spent or not provable(problem):
        return False
    prover = Prover(problem, rules, effort, or_later)
    if any_times:
        return prover.refutes_all_at_any_times()
    return prover.impossible_part(later_moments=False) is not None
