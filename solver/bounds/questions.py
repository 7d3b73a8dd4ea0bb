"""The public questions about staffing: how few people, why a list will not do, and whom to use."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from solver.bounds.capacity import Ints, people_for_workload
from solver.bounds.phrases import first_few
from solver.bounds.quick.availability import extra_person, sectors_ahead
from solver.bounds.quick.choose_crew import MixSearch
from solver.bounds.quick.explain import why_fails, why_kept, why_needed
from solver.bounds.quick.integer_system import UndecidedError
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.explain import why_impossible
from solver.cancelling import Cancelled, never_cancelled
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
    """Why no legal roster has exactly `size` people, or None if that is not proven.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: How many of those listed are on the roster. By default, all of them.
    """
    return _proofs(problem, rules).shortage(len(problem.controllers) if size is None else size)


def impossibility(
    problem: Problem,
    rules: RuleSettings,
    pointless: Cancelled | None = None,
    *,
    cancelled: Cancelled = never_cancelled,
) -> Text | None:
    """Why no legal roster of those listed exists, or None if that is not proven.

    It may take a few seconds. Without OR-Tools it proves no more than `staffing_bound`.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        pointless: Another name for `cancelled`, which may also be given by position.
        cancelled: Once it returns True, the proof is given up. Another thread calls it too.
    """
    cancelled = pointless or cancelled
    if cancelled():
        return None
    proofs = _proofs(problem, rules)
    return proofs.bound.shortage or why_impossible(proofs.mixes, cancelled)


def crews(problem: Problem, rules: RuleSettings, size: int) -> Iterator[tuple[Seat, ...]]:
    """Yield the ways to seat `size` people that the bound allows, the most promising first.

    If it allows none, the least bad way is yielded.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: The head count. A crew never has more than are listed, and always has those who
            cannot be released.
    """
    proofs = _proofs(problem, rules)
    size = max(min(size, len(problem.controllers)), proofs.mixes.indispensable)
    closest, found = proofs.closest(size), False
    for mix in proofs.search.passing(size, closest):
        found = True
        yield proofs.seats(mix)
    if not found:
        yield proofs.seats(closest)


class _Proofs:
    """The quick bound of one shift, with the answers that have been worked out so far."""

    def __init__(self, problem: Problem, rules: RuleSettings) -> None:
        self.problem, self.rules = problem, rules
        self.mixes = Mixes(problem, rules)
        self._closest: dict[int, Ints] = {}

    @cached_property
    def search(self) -> MixSearch:
        return MixSearch(self.mixes)

    def closest(self, size: int) -> Ints:
        if size not in self._closest:
            self._closest[size] = self.search.closest(size)
        return self._closest[size]

    def seats(self, mix: Ints) -> tuple[Seat, ...]:
        """Turn a mix into named people, taking the first listed of each kind."""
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
        asked = controllers(size)
        if size > mixes.listed:
            return Text(
                f"A roster of {asked.en} was asked for, but the list has {mixes.listed}.",
                f"Se pide un estadillo de {asked.es}, pero la lista tiene {mixes.listed}.",
            )
        if size < (kept := mixes.indispensable):
            return Text(
                f"A roster of {asked.en} was asked for, but {kept} have worked already or have a "
                "pinned position, and cannot be released.",
                f"Se pide un estadillo de {asked.es}, pero {kept} ya han trabajado o tienen un "
                "puesto fijado, y no se les puede liberar.",
            )
        if self.search.passes(self.closest(size)):
            return None
        try:
            possible = next(mixes.passing(size), None) is not None
        except UndecidedError:
            possible = mixes.smallest is not None
        return None if possible else self._failure(size)

    def _failure(self, size: int) -> Text:
        """Explain why no mix of this size passes, by the one that comes closest."""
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
        """The bound where those listed will not do: the fewest if anyone could be called in."""
        imagined = Mixes(_with_more_people(self.problem, self.rules), self.rules)
        if imagined.obstacles or imagined.smallest is None:  # more people would not mend it
            people = people_for_workload(self.problem, self.rules)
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


def _with_more_people(problem: Problem, rules: RuleSettings) -> Problem:
    """The same shift with plenty of imaginary people of every core, on duty throughout.

    They have both ratings and no limits, so they can stand in for anyone of their core. Real people
    are kept only if they cannot be released, or if the rules make an exception for them.
    """
    kept = [p for p in problem.controllers if p.indispensable or p.leaves or p.other_duty]
    sectors = sectors_ahead(problem)
    cores = sorted({core for sector in sectors for core in sector.cores})
    plenty = 2 * people_for_workload(problem, rules) + sum(len(s.positions) for s in sectors)
    plenty += rules.night_crew * len(problem.night_groups)
    extra = (extra_person(problem, f"{core}-{i}", core) for core in cores for i in range(plenty))
    return replace(problem, controllers=(*kept, *extra))


_proofs = lru_cache(maxsize=8)(_Proofs)
