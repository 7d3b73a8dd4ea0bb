"""The questions about staffing: how few, why not, and who."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from solver.bounds.capacity import Ints, Periods
from solver.bounds.phrases import first_few
from solver.bounds.quick.availability import sectors_ahead
from solver.bounds.quick.choose_crew import Choice
from solver.bounds.quick.explain import why_fails, why_kept, why_needed
from solver.bounds.quick.integer_system import UndecidedError
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.explain import refutation
from solver.formats import controllers
from solver.people import Controller
from solver.problem import Problem
from solver.settings import RuleSettings
from solver.text import Text, join


@dataclass(frozen=True)
class Bound:
    people: int  # no legal roster has fewer
    shortage: Text | None  # why no choice of the people listed will do, if that is proven
    why: Text  # the argument behind `people`


class Seat(NamedTuple):
    controller: Controller
    night_group: str | None


def staffing_bound(problem: Problem, rules: RuleSettings) -> Bound:
    """The fewest of those listed that a legal roster could use.

    Where they cannot do it at all, it is the fewest that could with extra people of any core,
    rating and hours. Either way it counts those who cannot be released.

    Args:
        problem: The shift. If it is a replan, only the slots from now on need cover.
        rules: The rule values.
    """
    return _proofs(problem, rules).bound


def shortage(problem: Problem, rules: RuleSettings, size: int | None = None) -> Text | None:
    """The proof that no legal roster has exactly `size` people.

    None means that there is no proof, not that there is a roster.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: How many of those listed are on the roster. By default, all of them.
    """
    return _proofs(problem, rules).shortage(len(problem.controllers) if size is None else size)


def impossibility(
    problem: Problem, rules: RuleSettings, pointless: Callable[[], bool] = lambda: False
) -> Text | None:
    """The proof that no legal roster of those listed exists. It may take a few seconds.

    Without OR-Tools it proves no more than `staffing_bound`.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        pointless: Once it returns True, the proof is given up. Another thread calls it too.
    """
    if pointless():
        return None
    proofs = _proofs(problem, rules)
    return proofs.bound.shortage or refutation(proofs.mixes, pointless)


def crews(problem: Problem, rules: RuleSettings, size: int) -> Iterator[tuple[Seat, ...]]:
    """The ways to seat `size` people that the bound allows, the most promising first.

    If it allows none, one least-bad way.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: The head count. A crew never has more than are listed, and always has those who
            cannot be released.
    """
    proofs = _proofs(problem, rules)
    size = max(min(size, len(problem.controllers)), proofs.mixes.indispensable)
    closest, found = proofs.closest(size), False
    for mix in proofs.choice.passing(size, closest):
        found = True
        yield proofs.seats(mix)
    if not found:
        yield proofs.seats(closest)


class _Proofs:
    def __init__(self, problem: Problem, rules: RuleSettings) -> None:
        self.problem, self.rules = problem, rules
        self.mixes = Mixes(problem, rules)
        self._closest: dict[int, Ints] = {}

    @cached_property
    def choice(self) -> Choice:
        return Choice(self.mixes)

    def closest(self, size: int) -> Ints:
        if size not in self._closest:
            self._closest[size] = self.choice.closest(size)
        return self._closest[size]

    def seats(self, mix: Ints) -> tuple[Seat, ...]:
        groups: dict[tuple[Controller, ...], list[str | None]] = {}
        for post, count in zip(self.mixes.posts, mix.tolist(), strict=True):
            groups.setdefault(post.people, []).extend([post.night_group] * count)
        seated = {
            person: group
            for people, own in groups.items()
            for person, group in zip(people[: len(own)], own, strict=True)
        }
        return tuple(Seat(p, seated[p]) for p in self.problem.controllers if p in seated)

    def shortage(self, size: int) -> Text | None:
        mixes = self.mixes
        if mixes.obstacles:
            return first_few(mixes.obstacles)
        if size > mixes.listed:
            asked = controllers(size)
            return Text(
                f"A roster of {asked.en} was asked for, but the list has {mixes.listed}.",
                f"Se pide un estadillo de {asked.es}, pero la lista tiene {mixes.listed}.",
            )
        if size < (kept := mixes.indispensable):
            asked = controllers(size)
            return Text(
                f"A roster of {asked.en} was asked for, but {kept} have worked already or have a "
                "pinned position, and cannot be released.",
                f"Se pide un estadillo de {asked.es}, pero {kept} ya han trabajado o tienen un "
                "puesto fijado, y no se les puede liberar.",
            )
        if self.choice.passes(self.closest(size)):
            return None
        try:
            possible = next(mixes.passing(size), None) is not None
        except UndecidedError:
            possible = mixes.smallest is not None
        return None if possible else self._failure(size)

    def _failure(self, size: int) -> Text:
        """Why no mix of this size passes, shown on the one that comes closest."""
        listed, posts = self.mixes.listed, self.mixes.posts
        chosen = size < listed or len(posts) > len({post.kind for post in posts})
        reason = why_fails(self.mixes, self.closest(size), chosen)
        if size < listed:
            lead = Text(
                f"No choice of {size} of the {listed} people listed will do. "
                "The closest fails as follows.",
                f"No sirve ninguna selección de {size} de las {listed} personas de la lista. "
                "La que más se acerca falla así.",
            )
        elif chosen:
            lead = Text(
                "No choice of night crews will do. The closest fails as follows.",
                "No sirve ningún reparto de los grupos nocturnos. El que más se acerca falla así.",
            )
        else:
            return reason
        return join([lead, reason])

    @cached_property
    def bound(self) -> Bound:
        mixes = self.mixes
        if mixes.obstacles:
            return self._bound_with_more(first_few(mixes.obstacles))
        if mixes.smallest is None:
            return self._bound_with_more(self._failure(mixes.listed))
        return Bound(mixes.smallest.people, None, why_needed(mixes, mixes.smallest.people))

    def _bound_with_more(self, lack: Text) -> Bound:
        imagined = Mixes(_with_more_people(self.problem, self.rules), self.rules)
        if imagined.obstacles or imagined.smallest is None:  # more people would not mend it
            people = _people_for_workload(self.problem, self.rules)
            count = controllers(people)
            why = Text(
                f"The workload alone takes {count.en}.",
                f"Solo la carga de trabajo ya exige {count.es}.",
            )
            if people < self.mixes.indispensable:
                people, why = self.mixes.indispensable, why_kept(self.mixes)
            return Bound(people, lack, why)
        people = imagined.smallest.people
        why = why_needed(imagined, people)
        if people <= self.mixes.listed:
            wrong_kinds = Text(
                "That many are listed, but not with the cores, ratings or hours that it takes.",
                "La lista llega a ese número, pero no con los núcleos, habilitaciones u horarios "
                "necesarios.",
            )
            why = join([why, wrong_kinds])
        return Bound(people, lack, why)


def _people_for_workload(problem: Problem, rules: RuleSettings) -> int:
    return Periods.of(problem, rules).people_for(problem.demand[problem.now :])


def _with_more_people(problem: Problem, rules: RuleSettings) -> Problem:
    """Plenty of people of every core, with both ratings, on duty throughout and without limits.

    By the conditions, such a person can stand in for any other of their core. Those are kept for
    whom the rules make an exception, or who cannot be released.
    """
    kept = [p for p in problem.controllers if p.indispensable or p.leaves or p.other_duty]
    cores = sorted({core for sector in sectors_ahead(problem) for core in sector.cores})
    plenty = 2 * _people_for_workload(problem, rules) + 2 * len(sectors_ahead(problem))
    plenty += rules.night_crew * len(problem.night_groups)
    past = (None,) * problem.now
    extra = (
        Controller(f"\0{core}-{i}", core, "PTD", 0, problem.slots, past=past)
        for core in cores
        for i in range(plenty)
    )
    return replace(problem, controllers=(*kept, *extra))


@lru_cache(maxsize=8)
def _proofs(problem: Problem, rules: RuleSettings) -> _Proofs:
    return _Proofs(problem, rules)
