"""The quick bound of one shift: the fewest people, and why a head count will not do."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from solver.bounds.capacity import Ints, people_for_workload
from solver.bounds.phrases import first_few
from solver.bounds.quick.availability import extra_person, sectors_ahead
from solver.bounds.quick.choose_crew import MixSearch
from solver.bounds.quick.explain import why_fails, why_kept, why_needed
from solver.bounds.quick.integer_system import UndecidedError
from solver.bounds.quick.mixes import Mixes
from solver.formats import controllers
from solver.people import Controller
from solver.problem import Problem
from solver.settings import RuleSettings
from solver.text import Text, join


@dataclass(frozen=True)
class Bound:
    people: int  # no legal roster has fewer, whatever the times of relief
    shortage: Text | None  # why no choice of the people listed will do, if that is proven
    why: Text  # the argument behind `people`
    on_step: int = 0  # no legal roster on the problem's own step has fewer


class Seat(NamedTuple):
    controller: Controller
    night_group: str | None


class QuickBound:
    """The quick bound of one shift, with the answers that have been worked out so far."""

    def __init__(self, problem: Problem, rules: RuleSettings, parts: int = 1) -> None:
        self.problem, self.rules = problem, rules
        self.mixes = Mixes(problem, rules, parts)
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
        imagined = Mixes(_with_more_people(self.problem, self.rules), self.rules, self.mixes.parts)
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
    kept = [p for p in problem.controllers if p.indispensable or p.leaves or p.other_duty or p.away]
    sectors = sectors_ahead(problem)
    cores = sorted({core for sector in sectors for core in sector.cores})
    plenty = 2 * people_for_workload(problem, rules) + sum(len(s.positions) for s in sectors)
    plenty += rules.night_crew * len(problem.night_groups)
    extra = (extra_person(problem, f"{core}-{i}", core) for core in cores for i in range(plenty))
    return replace(problem, controllers=(*kept, *extra))
