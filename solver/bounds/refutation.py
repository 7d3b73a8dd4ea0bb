"""The slow proof that no roster exists, and the smallest part of the shift that is to blame."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from solver.bounds.availability import availability, sectors_ahead
from solver.bounds.conditions import Cover
from solver.bounds.cp_sat import Answer, Effort, Model, installed
from solver.bounds.mixes import Mixes
from solver.bounds.phrases import missing, some_sectors
from solver.bounds.turns import Scope, Turns
from solver.formats import controllers
from solver.problem import Problem
from solver.settings import RuleSettings
from solver.text import Text

# In CP-SAT's deterministic seconds, of which each takes two or three real ones.
PROOF_EFFORT = 1.5
FIRST_LOOK = 0.06
NARROWING_EFFORT = 0.4
EFFORT_PER_CELL = 1 / 30_000  # for building and presolving, which CP-SAT hardly counts
MOST_CELLS = 30_000  # people × slots; a larger model would take too much memory
TEAMS_TRIED = 3

# The models are small, and these steps of CP-SAT's take longer than they save.
LEAN = {
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "find_big_linear_overlap": False,
}
BY_COUNTING = LEAN | {"add_lp_constraints_lazily": False}  # the linear programme finds most proofs
BY_TRYING = LEAN | {"linearization_level": 0}  # and only slows the finding of a solution


def provable(problem: Problem) -> bool:
    """Whether the slow proof can be tried at all."""
    return len(problem.controllers) * (problem.slots - problem.now) <= MOST_CELLS and installed()


def settle(model: Model, effort: Effort) -> Answer:
    """A proof or a solution, if the `effort` allows, by a short look for each and a long one."""
    for most, way in (
        (FIRST_LOOK, BY_COUNTING),
        (FIRST_LOOK, BY_TRYING),
        (effort.left, BY_COUNTING),
    ):
        answer = model.solve(effort, most, **way)
        if answer.impossible or answer.solution:
            break
    return answer


def ruled_out(
    problem: Problem, rules: RuleSettings, effort: Effort, or_later: Collection[str] = ()
) -> bool:
    """Whether it is proven that no legal roster exists. Quicker than having it said why.

    Args:
        problem: The shift.
        rules: The rule values.
        effort: What the slow proof may spend. With none, only the quick conditions are tried.
        or_later: The names of people without limits. The proof also holds if they arrive later.
    """
    late = (person for person in problem.controllers if person.name in or_later)
    # A duty may be too short for a stretch and a rest, where a shorter one needs no rest.
    if all(availability(problem, rules, person).has_room for person in late):
        mixes = Mixes(problem, rules)
        if mixes.obstacles or mixes.smallest is None:
            return True
    if effort.spent or not provable(problem):
        return False
    turns = Turns(problem, rules, Scope(problem.now, problem.slots), or_later)
    return settle(turns.cover_opening(), effort).impossible


def refutation(mixes: Mixes, pointless: Callable[[], bool]) -> Text | None:
    """Why the turns of work and rest cannot be fitted together, if that is proven."""
    problem, rules = mixes.problem, mixes.rules
    if pointless() or not provable(problem):
        return None
    model = Turns(problem, rules, Scope(problem.now, problem.slots)).cover_opening()
    if not settle(model, Effort(PROOF_EFFORT, pointless)).impossible:
        return None
    blame = _Blame(mixes, Effort(NARROWING_EFFORT, pointless))
    return blame.one_person() or blame.some_hours() or _unfitting(problem)


class _Blame:
    """Each part that it names is proven impossible by itself. More effort might name less."""

    def __init__(self, mixes: Mixes, effort: Effort) -> None:
        self.mixes, self.problem, self.rules, self.effort = (
            mixes,
            mixes.problem,
            mixes.rules,
            effort,
        )

    def one_person(self) -> Text | None:
        problem = self.problem
        nothing = Scope(problem.now, problem.slots, frozenset())
        for person in problem.controllers:
            if person.indispensable and (person.limits or person.barred or person.leaves):
                turns = Turns(replace(problem, controllers=(person,)), self.rules, nothing)
                if settle(turns.cover_opening(), self.effort).impossible:
                    return Text(
                        f"What is fixed for {person.name} cannot be kept without too much work, "
                        "or too short a turn or rest. Check their limits.",
                        f"Lo fijado a {person.name} no puede cumplirse sin exceso de trabajo, o "
                        "sin un periodo de trabajo o de descanso demasiado corto. Revise sus "
                        "restricciones.",
                    )
        return None

    def some_hours(self) -> Text | None:
        whole = (Scope(self.problem.now, self.problem.slots, names) for names in self._sectors())
        if (scope := next(filter(self._impossible, whole), None)) is None:
            return None
        scope = self._narrowest(scope, lambda s, slots: s._replace(end=s.start + slots))
        scope = self._narrowest(scope, lambda s, slots: s._replace(start=s.end - slots))
        return _too_few(self.mixes, scope)

    def _sectors(self) -> Iterator[frozenset[str]]:
        """Those of the most loaded teams, the fewest first, and then all of them."""

        def load(cover: Cover) -> float:
            return float((cover.needs / (cover.gives @ self.mixes.most[cover.posts])).max())

        everything = frozenset(sector.name for sector in sectors_ahead(self.problem))
        covers = sorted((c for c in self.mixes.conditions if isinstance(c, Cover)), key=load)
        sets = (frozenset(sector.name for sector in cover.sectors) for cover in covers[::-1])
        yield from sorted(
            [s for s in dict.fromkeys(sets) if s != everything][:TEAMS_TRIED], key=len
        )
        yield everything

    def _narrowest(self, scope: Scope, cut: Callable[[Scope, int], Scope]) -> Scope:
        """By bisection, which leans to the short side since short periods are quick to settle."""
        too_short, enough = 0, scope.end - scope.start
        while enough - too_short > 1 and not self.effort.spent:
            slots = min((too_short + enough) // 2, 2 * too_short + 6)
            if self._impossible(cut(scope, slots)):
                enough = slots
            else:
                too_short = slots
        return cut(scope, enough)

    def _impossible(self, scope: Scope) -> bool:
        if self.effort.spent:
            return False
        turns = Turns(self.problem, self.rules, scope)
        answer = turns.cover_opening().solve(self.effort, 2 * FIRST_LOOK, **BY_COUNTING)
        self.effort.left -= EFFORT_PER_CELL * len(turns.rows) * (scope.end - scope.start)
        return answer.impossible


def _too_few(mixes: Mixes, scope: Scope) -> Text:
    problem, slots = mixes.problem, range(scope.start, scope.end)
    opened = frozenset[str]().union(*problem.open_sectors[scope.start : scope.end])
    names = opened & (scope.sectors or opened)
    sectors, where = [problem.sectors[name] for name in names], some_sectors(names, opened)
    able = {
        person
        for post in mixes.posts
        for person in post.people
        if post.sectors & names and any(map(person.free_at, slots))
    }
    first, last, people = (
        problem.clock(scope.start),
        problem.clock(scope.end),
        controllers(len(able)),
    )
    en = (
        f"Between {first} and {last}, the {people.en} available cannot cover {where.en} and also "
        "take the rests that are due, with no turn or rest too short"
    )
    es = (
        f"Entre las {first} y las {last}, con {people.es} no se pueden cubrir {where.es} y "
        "encajar los descansos debidos sin periodos demasiado cortos"
    )
    if all(sector.night_group for sector in sectors):  # LC4 may let nobody else join
        return Text(f"{en}.", f"{es}.")
    short = missing(1, sectors)
    return Text(f"{en}: {short.en}.", f"{es}: {short.es}.")


def _unfitting(problem: Problem) -> Text:
    first, last = problem.clock(problem.now), problem.clock(problem.slots)
    people = controllers(len(problem.controllers))
    return Text(
        f"Between {first} and {last}, the turns and rests of the {people.en} listed cannot be "
        "fitted to the open positions within the rules.",
        f"Entre las {first} y las {last}, el trabajo y los descansos de {people.es} no encajan "
        "en los puestos abiertos sin incumplir las reglas.",
    )
