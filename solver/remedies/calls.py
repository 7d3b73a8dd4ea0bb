"""Uses the proofs to choose whom to call in, and when. Arrivals lie on the 5-minute grid."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

from solver.bounds.capacity import people_for_workload
from solver.bounds.quick.availability import availability, sectors_ahead
from solver.people import Controller, Rating
from solver.placeholders import call_in_names
from solver.problem import Problem
from solver.remedies.trials import Trials

MOST_BEYOND_THE_BOUND = 3  # if so many more do not help, it is not people that are lacking
MOST_COMPARED = 4  # teams of one size whose latest arrival is worked out
MOST_TEAMS = 20  # of one size; beyond that, nothing is said to be proven


class Call(NamedTuple):
    """People who all arrive at once, and stay to the end of the shift."""

    people: tuple[tuple[str, Rating], ...]  # the core and rating of each
    at: int


class CallSearch:
    """Chooses the calls that are worth a search, by proofs for its step or else for `any_times`."""

    def __init__(self, problem: Problem, trials: Trials, any_times: bool = False) -> None:
        self.problem, self.trials, self.any_times = problem, trials, any_times
        self.grid = problem.grid_slots
        self.sectors = sectors_ahead(problem)
        cores = {core for sector in self.sectors for core in sector.cores}
        # On a tie, the core that has most of the work is the natural one to ask.
        self.cores = sorted(cores, key=lambda c: (-sum(c in s.cores for s in self.sectors), c))

    def people(self, call: Call) -> list[Controller]:
        problem = self.problem
        names = call_in_names(person.name for person in problem.controllers)
        past, arrives = (None,) * problem.now, problem.plan is not None
        return [
            Controller(name, core, rating, call.at, problem.slots, past=past, arrives=arrives)
            for name, (core, rating) in zip(names, call.people, strict=False)
        ]

    def problem_with(self, call: Call) -> Problem:
        return replace(self.problem, controllers=(*self.problem.controllers, *self.people(call)))

    def ruled_out(self, call: Call, quickly: bool = False) -> bool:
        """Whether it is proven that a call will not do, at its time or any later one."""
        names = [person.name for person in self.people(call)]
        return self.trials.ruled_out(
            self.problem_with(call), names, quickly=quickly, any_times=self.any_times
        )

    def ruled_out_at(self, call: Call) -> bool:
        """Whether it is proven that a call will not do at its own time."""
        return self.trials.ruled_out(self.problem_with(call), any_times=self.any_times)

    def fewest(self) -> float:
        """The size of the smallest team that the quick bound allows, or infinity."""
        return next((len(teams[0].people) for teams, _ in self.teams() if teams), math.inf)

    def rules_out_fewer(self, best: Call) -> bool:
        """Whether it is proven that no smaller team will do, of one person or more."""
        for teams, complete in self.teams():
            if teams and len(teams[0].people) >= len(best.people):
                return True
            if not (complete and all(map(self.ruled_out, teams))):
                break
        return False

    def rules_out_later(self, best: Call) -> bool:
        """Whether it is proven that no team of the same size will do if it arrives later."""
        times = range(best.at + self.grid, self._last_arrival() + 1, self.grid)
        for teams, complete in self.teams():
            if teams and len(teams[0].people) == len(best.people):
                return complete and all(self._rules_out_all(team, times) for team in teams)
        return False

    def _rules_out_all(self, team: Call, times: range) -> bool:
        for at in times[: self._first_rest + 1]:
            if self.ruled_out(team._replace(at=at)):
                return True
            if not self.ruled_out_at(team._replace(at=at)):
                return False
        return len(times) <= self._first_rest + 1

    @property
    def _first_rest(self) -> int:
        """How many arrivals there are to the shortest rest."""
        return self.trials.rules.in_slots(self.problem).min_rest // self.grid

    def teams(self) -> Iterator[tuple[list[Call], bool]]:
        """Yield the teams that the quick bound does not rule out, size by size from the smallest.

        Each size comes with whether its list is complete. Teams arrive now and are rated PTD,
        since such people can do whatever others can.
        """
        problem = self.problem
        plenty = people_for_workload(problem, self.trials.rules)
        plenty += self.trials.rules.night_crew * len(problem.night_groups) + 2

        def team(cores: list[str]) -> Call:
            return Call(tuple((core, "PTD") for core in cores), problem.now)

        def passes(cores: list[str]) -> bool:
            return not self.ruled_out(team(cores), quickly=True)

        if not passes(self.cores * plenty):
            return
        needed: list[str] = []
        for core in self.cores:
            others = [other for other in self.cores if other != core] * plenty
            needed += [core] * next(n for n in range(plenty + 1) if passes([core] * n + others))
        sizes = 0
        for more in range(0 if needed else 1, plenty):
            ways = list(islice(combinations_with_replacement(self.cores, more), MOST_TEAMS + 1))
            teams = [team([*needed, *way]) for way in ways if passes([*needed, *way])]
            yield teams, len(ways) <= MOST_TEAMS
            if teams:
                sizes += 1
            if sizes > MOST_BEYOND_THE_BOUND or self.trials.cancelled():
                return

    def latest(self, teams: list[Call]) -> tuple[Call | None, bool]:
        """The call of these teams that may come last, and whether all later ones are ruled out."""
        best, last = None, self._last_arrival()
        for place, team in enumerate(teams):
            if best and place >= MOST_COMPARED:
                return best, False
            times = range(best.at + self.grid if best else team.at, last + 1, self.grid)
            if (at := self._latest_of(team, times)) is not None:
                best = team._replace(at=at)
        return best, True

    def _latest_of(self, team: Call, times: range) -> int | None:
        """The last of the `times` at which a team's arrival is not ruled out, or None."""

        def out(at: int, quickly: bool = False) -> bool:
            return self.ruled_out(team._replace(at=at), quickly)

        times = times[: bisect_left(times, True, key=lambda at: out(at, quickly=True))]
        if times and out(times[-1]):  # the quick bound is mostly right, or else far off
            if len(times) == 1 or out(times[0]):
                return None
            times = times[: bisect_left(times, True, 1, len(times) - 1, key=out)]
        # Those proofs allow a short first rest, to hold for later arrivals. Check real ones too.
        for tried, at in enumerate(reversed(times)):
            if tried == self._first_rest or not self.ruled_out_at(team._replace(at=at)):
                return at
        return None

    def _last_arrival(self) -> int:
        """The last slot at which someone can arrive and still have room to work, or -1."""
        problem, rules = self.problem, self.trials.rules
        for at in reversed(range(problem.now, problem.slots, self.grid)):
            if availability(problem, rules, Controller("", "", "PTD", at, problem.slots)).has_room:
                return at
        return -1

    def ladder(self, best: Call) -> list[Call]:
        """The calls to try, each earlier than the last. CONs come first unless ruled out."""
        times = range(best.at, self.problem.now - 1, -self.grid)
        ladder = [best._replace(at=at) for at in times]
        cores = {core for core, _ in best.people}
        if any(sector.approach and sector.cores & cores for sector in self.sectors):
            lesser = best._replace(people=tuple((core, "CON") for core, _ in best.people))
            if not self.ruled_out_at(lesser):
                ladder.insert(0, lesser)
        return ladder
