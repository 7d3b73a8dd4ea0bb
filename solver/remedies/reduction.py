"""The fewest sector-minutes to give up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise

from solver.bounds.cp_sat import Effort
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.prover import Prover, provable
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import with_opening
from solver.problem import SLOT_MINUTES, Problem
from solver.remedies.easing import eased
from solver.remedies.least_cuts import LeastCuts
from solver.remedies.openings import HOLD, Cuts, Openings
from solver.remedies.remedy import Remedy
from solver.remedies.trials import PRUNING_EFFORT, Trials, confirmed
from solver.text import Text, join

MARGINS = (0.004, 0.01, 0.02, 0.04, 0.08, 0.16)  # of spare capacity, rung by rung
AT_ONCE_TRIED = 24
CORES_TRIED = 2


def reduce_opening(bundle: Bundle, trials: Trials, impossible: bool) -> Remedy | None:
    """None if no smaller opening is found to help. `impossible`: that is proven of the shift."""
    openings = Openings(bundle)
    if not any(openings.groups.values()):
        return None
    least = (
        LeastCuts(openings, trials.rules, trials.cancelled) if provable(bundle.problem) else None
    )
    tried = (
        trials.climb(cuts, openings.problem_with) for cuts in _ladders(openings, trials, least)
    )
    if not (found := next(filter(None, tried), None)):
        return None
    proven = False
    while least and (slots := openings.given_up(found.rung)):
        proven, fewer = least.below(slots)
        if trials.late or not fewer or trials.ruled_out(openings.problem_with(fewer)):
            break
        if not (better := trials.climb([fewer], openings.problem_with)):
            break
        found = better
    proven |= impossible and not openings.given_up(found.rung)
    amended = with_opening(bundle, openings.events(found.rung))
    if trials.cancelled() or not (result := confirmed(amended.problem, found)):
        return None
    message = _message(openings, found.rung, proven)
    return Remedy("reduce_opening", message, amended, found.settings, result, proven)


def _ladders(openings: Openings, trials: Trials, least: LeastCuts | None) -> Iterator[list[Cuts]]:
    """The least cuts, then those with one where the search was stuck, and then ever more."""
    base = _at_once(openings, trials)
    cuts = eased(openings, trials.rules, base, 0)
    if least and (not cuts or trials.ruled_out(openings.problem_with(cuts))):
        cuts = least.suggestion() or cuts  # the slow model sees what the quick bound does not
    if cuts and openings.held(cuts):
        yield [cuts]
    if (slot := trials.trouble) is not None:
        others = [eased(openings, trials.rules, c, 0) for c in _around(openings, base, slot)]
        others = sorted((other for other in others if other != cuts), key=openings.given_up)
        yield from ([other] for other in others[:CORES_TRIED] if not trials.late)
        cuts = others[0] if others else cuts
    ladder = [cuts]
    for margin in MARGINS:
        if not trials.cancelled():
            ladder.append(eased(openings, trials.rules, ladder[-1], margin))
    yield [more for fewer, more in pairwise(ladder) if more != fewer and openings.held(more)]


def _around(openings: Openings, cuts: Cuts, slot: int) -> Iterator[Cuts]:
    """For each core, the least further cut that covers a slot."""
    starts = range(slot, max(openings.problem.now, slot - HOLD + 1) - 1, -1)
    options = [other for start in starts for other in _brief_cuts(openings, cuts, start)]
    for core, own in openings.planned.items():
        if covering := [c for c in options if c.get((core, slot)) != cuts.get((core, slot))]:
            kept = [len(own[slot].options[c[core, slot]] & own[slot].sectors) for c in covering]
            ranks = [(openings.given_up(c), -n) for c, n in zip(covering, kept, strict=True)]
            yield covering[ranks.index(min(ranks))]


def _at_once(openings: Openings, trials: Trials) -> Cuts:
    """Where a position cannot be handed over right now, the least cuts that close it."""
    cuts: Cuts = {}
    stuck = _stuck(openings.problem, trials)
    while stuck:
        options = sorted(_brief_cuts(openings, cuts, openings.problem.now), key=openings.given_up)
        for other in islice(options, AT_ONCE_TRIED):
            if (left := _stuck(openings.problem_with(other), trials)) < stuck:
                cuts, stuck = other, left
                break
        else:
            break
    return cuts


def _stuck(problem: Problem, trials: Trials) -> int:
    """How many things stand in the way that no sum of hours shows."""
    if obstacles := Mixes(problem, trials.rules).obstacles:
        return 1 + len(obstacles)
    if not (problem.plan and provable(problem)):
        return 0
    prover = Prover(problem, trials.rules, Effort(PRUNING_EFFORT, trials.cancelled))
    return int(prover.refutes(prover.around(problem.now)))


def _brief_cuts(openings: Openings, cuts: Cuts, start: int) -> Iterator[Cuts]:
    """With each configuration opened at a slot, for as short a time as it may be."""
    for core, own in openings.planned.items():
        for name in own[start].options:
            other = dict(cuts)
            for slot in range(start, min(start + 2 * HOLD, len(own))):
                if name not in own[slot].options:
                    break
                other[core, slot] = name
                if openings.held(other):
                    yield other
                    break


def _message(openings: Openings, cuts: Cuts, proven: bool) -> Text:
    changes = join((event.message(openings.problem) for event in openings.events(cuts)), "; ")
    minutes = openings.given_up(cuts) * SLOT_MINUTES
    en = f"That gives up {minutes} sector-minutes"
    es = f"Se renuncia a {minutes} minutos de sector"
    if not minutes:
        en, es = "That gives up no sector-minutes", "No se renuncia a ningún minuto de sector"
    elif proven:
        en, es = f"{en}, which is proven the least", f"{es}, el mínimo demostrado"
    else:
        en, es = f"{en}, and less is not ruled out", f"{es}, y no se descarta que baste con menos"
    return Text(
        f"{changes.en}. {en}. Estadillo knows nothing of traffic: check that it allows this.",
        f"{changes.es}. {es}. Estadillo no sabe nada del tráfico: compruebe que lo permite.",
    )
