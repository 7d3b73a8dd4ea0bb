"""The remedy that calls in the fewest extra people, at the latest time at which they can arrive."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

from solver.bounds.steps import reliefs_on, rounds_rest
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import with_people
from solver.formats import controllers
from solver.people import Controller
from solver.problem import Problem
from solver.remedies.calls import Call, CallSearch
from solver.remedies.remedy import Proven, Remedy
from solver.remedies.trials import Trials, confirmed
from solver.roster import Roster, sectors_worked
from solver.text import Text, join


def find_call_in(bundle: Bundle, trials: Trials, impossible: Proven) -> Remedy | None:
    """Find the fewest and latest people to call in, or None if no extra people are found to help.

    `impossible` says how far a remedy is proven necessary, which limits every claim.
    """
    own = CallSearch(bundle.problem, trials)
    if finer := _with_fewer_people(own):
        # A proof on one step says nothing of a finer one.
        needed = impossible if impossible == Proven.ALWAYS else Proven.NOT
        if remedy := _call_in(bundle, finer, needed, fewer_than=own.fewest()):
            return remedy
    return _call_in(bundle, own, impossible, fewer_than=math.inf)


def _with_fewer_people(own: CallSearch) -> CallSearch | None:
    """The search on the coarsest step that may need the fewest people, if that is a finer one."""
    problem, trials = own.problem, own.trials
    if not rounds_rest(problem, trials.rules):
        return None
    if CallSearch(problem, trials, any_times=True).fewest() >= own.fewest():
        return None
    searches = [own, *(CallSearch(finer, trials) for finer in trials.finer(problem))]
    best = min(searches, key=CallSearch.fewest)
    return None if best is own else best


def _call_in(
    bundle: Bundle, calls: CallSearch, impossible: Proven, fewer_than: float
) -> Remedy | None:
    problem, trials, fewest = calls.problem, calls.trials, bool(impossible)
    for teams, complete in calls.teams():
        if teams and len(teams[0].people) >= fewer_than:
            break
        best, latest = calls.latest(teams)
        if best is None:
            fewest = fewest and complete
            continue
        if found := trials.climb(calls.ladder(best), calls.problem_with):
            assert found.result.roster
            extra = _as_needed(problem, calls.people(found.rung), found.result.roster)
            if not extra:  # the search has done without them
                return None
            latest = latest and complete and found.rung.at == best.at
            proven = _how_proven(calls, best, impossible if fewest else Proven.NOT, latest)
            amended = with_people(bundle, (_on_step_of(bundle.problem, problem, p) for p in extra))
            message, least = _message(problem, extra, *proven), min(proven) == Proven.ALWAYS
            if remedy := confirmed("call_in", message, amended, found, least):
                return remedy
        if trials.late:
            break
        fewest = False
    return None


def _how_proven(
    calls: CallSearch, best: Call, fewest: Proven, latest: bool
) -> tuple[Proven, Proven]:
    """How far a call is the fewest, at most as far as given, and how far it is also the latest."""
    general = CallSearch(calls.problem, calls.trials, any_times=True)
    if fewest == Proven.ALWAYS and not general.rules_out_fewer(best):
        fewest = Proven.ON_STEP
    if not latest:
        return fewest, Proven.NOT
    if fewest == Proven.ALWAYS and not general.rules_out_later(best):
        return fewest, Proven.ON_STEP
    return fewest, fewest


def _on_step_of(shift: Problem, finer: Problem, person: Controller) -> Controller:
    """An extra person of the `finer` problem, with their hours in the shift's own slots."""
    start = shift.slots_in(finer.minutes(person.start))
    return replace(person, start=start, end=shift.slots, past=(None,) * shift.now)


def _as_needed(problem: Problem, extra: list[Controller], roster: Roster) -> list[Controller]:
    """The extra people whom the roster uses, each with the lowest rating that their row needs."""
    needed = []
    for person in extra:
        if names := sectors_worked(roster.rows.get(person.name, ())):
            approach = any(problem.sectors[name].approach for name in names)
            needed.append(replace(person, rating="PTD" if approach else "CON"))
    return needed


def _message(problem: Problem, extra: list[Controller], fewest: Proven, latest: Proven) -> Text:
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
    return join([call, _what_is_proven(problem, fewest, latest)])


def _what_is_proven(problem: Problem, fewest: Proven, latest: Proven) -> Text:
    if not fewest:
        return Text(
            "Fewer people, or a later arrival, are not ruled out.",
            "No se descarta que baste con menos personas o con llegar más tarde.",
        )
    reliefs, only = reliefs_on(problem), Text("", "")
    if fewest == Proven.ON_STEP:
        only = Text(f", but only for {reliefs.en}", f", pero solo con {reliefs.es}")
    if latest == fewest:
        return Text(
            f"It is proven that neither fewer people nor a later arrival will do{only.en}.",
            f"Está demostrado que no basta con menos personas ni con llegar más tarde{only.es}.",
        )
    later = Text("A later arrival is not ruled out.", "No se descarta llegar más tarde.")
    if latest:
        later = Text(
            f"A later arrival is ruled out only for {reliefs.en}.",
            f"Llegar más tarde solo se descarta con {reliefs.es}.",
        )
    return Text(
        f"It is proven that fewer people will not do{only.en}. {later.en}",
        f"Está demostrado que no basta con menos personas{only.es}. {later.es}",
    )
