"""The remedy that calls in the fewest extra people, at the latest time at which they can arrive."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

from solver.bounds.capacity import people_for_workload
from solver.bounds.quick.availability import availability, sectors_ahead
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import with_people
from solver.formats import controllers
from solver.people import Controller, Rating
from solver.placeholders import call_in_names
from solver.problem import Problem
from solver.remedies.remedy import Remedy
from solver.remedies.trials import Trials, confirmed
from solver.roster import Roster, sectors_worked
from solver.text import Text, join

MOST_BEYOND_THE_BOUND = 3  # if so many more do not help, it is not people that are lacking
MOST_COMPARED = 4  # teams of one size whose latest arrival is worked out
MOST_TEAMS = 20  # of one size; beyond that, nothing is said to be proven


class Call(NamedTuple):
    """People who all arrive at once, and stay to the end of the shift."""

    people: tuple[tuple[str, Rating], ...]  # the core and rating of each
    at: int


def find_call_in(bundle: Bundle, trials: Trials, impossible: bool) -> Remedy | None:
    """Find the fewest and latest people to call in, or None if no extra people are found to help.

    `impossible` says that the shift is proven to need a remedy. Without that, none is the least.
    """
    calls, fewest = _CallSearch(bundle.problem, trials), impossible
    for teams, complete in calls.teams():
        best, latest = calls.latest(teams)
        if best is None:
            fewest = fewest and complete
            continue
        if found := trials.climb(calls.ladder(best), calls.problem_with):
            assert found.result.roster
            extra = _as_needed(bundle.problem, calls.people(found.rung), found.result.roster)
            if not extra:  # the search has done without them
                return None
            amended = with_people(bundle, extra)
            if result := confirmed(amended.problem, found):
                latest = latest and fewest and complete and found.rung.at == best.at
                message = _message(bundle.problem, extra, fewest, latest)
                return Remedy("call_in", message, amended, found.settings, result, latest)
        if trials.late:
            break
        fewest = False
    return None


class _CallSearch:
    """Uses the proofs to choose the calls that are worth a search."""

    def __init__(self, problem: Problem, trials: Trials) -> None:
        self.problem, self.trials = problem, trials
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
        return self.trials.ruled_out(self.problem_with(call), names, quickly=quickly)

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
            times = range(best.at + 1 if best else team.at, last + 1)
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
        rest = self.trials.rules.in_slots(self.problem).min_rest
        for tried, at in enumerate(reversed(times)):
            if tried == rest or not self.trials.ruled_out(self.problem_with(team._replace(at=at))):
                return at
        return None

    def _last_arrival(self) -> int:
        """The last slot at which someone can arrive and still have room to work, or -1."""
        problem, rules = self.problem, self.trials.rules
        for at in reversed(range(problem.now, problem.slots)):
            if availability(problem, rules, Controller("", "", "PTD", at, problem.slots)).has_room:
                return at
        return -1

    def ladder(self, best: Call) -> list[Call]:
        """The calls to try, each earlier than the last. CONs come first unless ruled out."""
        times = range(best.at, self.problem.now - 1, -1)
        ladder = [best._replace(at=at) for at in times]
        cores = {core for core, _ in best.people}
        if any(sector.approach and sector.cores & cores for sector in self.sectors):
            lesser = best._replace(people=tuple((core, "CON") for core, _ in best.people))
            if not self.trials.ruled_out(self.problem_with(lesser)):
                ladder.insert(0, lesser)
        return ladder


def _as_needed(problem: Problem, extra: list[Controller], roster: Roster) -> list[Controller]:
    """The extra people whom the roster uses, each with the lowest rating that their row needs."""
    needed = []
    for person in extra:
        if names := sectors_worked(roster.rows.get(person.name, ())):
            approach = any(problem.sectors[name].approach for name in names)
            needed.append(replace(person, rating="PTD" if approach else "CON"))
    return needed


def _message(problem: Problem, extra: list[Controller], fewest: bool, latest: bool) -> Text:
    kinds = []
    for (core, rating), number in Counter((p.core, p.rating) for p in extra).items():
        people = controllers(number)
        en, es = ("PTD", "PTD") if rating == "PTD" else ("CON or PTD", "CON o PTD")
        kinds.append(
            Text(
                f"{people.en} of core {core}, rated {en}",
                f"{people.es} del núcleo {core}, con habilitación {es}",
            )
        )
    who, names = join(kinds, "; "), ", ".join(person.name for person in extra)
    at, end = problem.clock(extra[0].start), problem.clock(problem.slots)
    call = Text(
        f"Call in {who.en}, to be on duty from {at} to {end} ({names} on the roster).",
        f"Llame a {who.es}, para estar de {at} a {end} ({names} en el estadillo).",
    )
    if latest:
        proof = Text(
            "It is proven that neither fewer people nor a later arrival will do.",
            "Está demostrado que no basta con menos personas ni con llegar más tarde.",
        )
    elif fewest:
        proof = Text(
            "It is proven that fewer people will not do. A later arrival is not ruled out.",
            "Está demostrado que no basta con menos personas. No se descarta llegar más tarde.",
        )
    else:
        proof = Text(
            "Fewer people, or a later arrival, are not ruled out.",
            "No se descarta que baste con menos personas o con llegar más tarde.",
        )
    return join([call, proof])
