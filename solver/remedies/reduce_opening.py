"""The remedy that opens fewer sectors, giving up the fewest sector-minutes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise

from solver.bounds.cp_sat import Effort
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.prover import Prover, provable
from solver.bounds.slow.work_limits import Times
from solver.bounds.steps import reliefs_on, rounds_rest
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import with_opening
from solver.problem import Problem
from solver.remedies.greedy_cuts import add_cuts
from solver.remedies.least_cuts import LeastCuts
from solver.remedies.openings import Cuts, Openings
from solver.remedies.remedy import Proven, Remedy
from solver.remedies.trials import PRUNING_EFFORT, Success, Trials, confirmed
from solver.text import Text, join

MARGINS = (0.004, 0.01, 0.02, 0.04, 0.08, 0.16)  # of spare capacity, rung by rung
URGENT_CUTS_TRIED = 24
CORES_TRIED = 2


def find_reduction(bundle: Bundle, trials: Trials, impossible: Proven) -> Remedy | None:
    """Find the least reduction of the opening, or None if no smaller opening is found to help.

    `impossible` says how far the shift is proven to need a remedy.
    """
    problem, openings = bundle.problem, Openings(bundle)
    if not any(openings.groups.values()):
        return None
    least = LeastCuts(openings, trials.rules, trials.cancelled) if provable(problem) else None
    urgent = _urgent_cuts(openings, trials)
    ladders = _ladders(openings, trials, least, urgent)
    tried = (trials.climb(ladder, openings.problem_with) for ladder in ladders)
    if not (found := next(filter(None, tried), None)):
        return None
    on_step = False
    while least and (slots := openings.given_up(found.rung)):
        on_step, fewer = least.below(slots)
        if trials.late or not fewer or trials.ruled_out(openings.problem_with(fewer)):
            break
        if not (better := trials.climb([fewer], openings.problem_with)):
            break
        found = better
    if finer := _on_finer_step(openings, trials, urgent, openings.given_up(found.rung)):
        found, on_step = finer, False
    proven = Proven.ON_STEP if on_step else Proven.NOT
    if not (slots := openings.given_up(found.rung)):
        proven = impossible
    elif least and (on_step or finer) and _least_at_any_times(openings, trials, slots):
        proven = Proven.ALWAYS
    amended = with_opening(bundle, openings.events(found.rung))
    message, is_least = _message(openings, found.rung, proven), proven == Proven.ALWAYS
    if trials.cancelled():
        return None
    return confirmed("reduce_opening", message, amended, found, is_least)


def _on_finer_step(
    openings: Openings, trials: Trials, urgent: Cuts, given_up: int
) -> Success[Cuts] | None:
    """Try once to give up fewer sector-slots, on the coarsest step that may give up the fewest."""
    problem, best = openings.problem, None
    for finer in trials.finer(problem) if rounds_rest(problem, trials.rules) else ():
        cuts = add_cuts(openings, trials.rules, urgent, 0, parts=finer.slots // problem.slots)
        if cuts and openings.given_up(cuts) < given_up and not trials.late:
            best, given_up = (cuts, finer.step_minutes), openings.given_up(cuts)
    if best is None:
        return None
    cuts, step = best
    shift = openings.problem_with(cuts).refined(step)
    return trials.climb([cuts], lambda _: shift)


def _least_at_any_times(openings: Openings, trials: Trials, slots: int) -> bool:
    """Whether it is proven that no times of relief allow giving up fewer sector-slots."""
    ways: tuple[Times, ...] = ("averaged", "sampled")
    models = (LeastCuts(openings, trials.rules, trials.cancelled, times) for times in ways)
    return any(model.rules_out_less(slots) for model in models)


def _ladders(
    openings: Openings, trials: Trials, least: LeastCuts | None, base: Cuts
) -> Iterator[list[Cuts]]:
    """Yield lists of cuts to try: the least, then some where a search stuck, then wider ones."""
    cuts = add_cuts(openings, trials.rules, base, 0)
    if least and (not cuts or trials.ruled_out(openings.problem_with(cuts))):
        cuts = least.suggestion() or cuts  # the slow model sees what the quick bound does not
    if cuts and openings.long_enough(cuts):
        yield [cuts]
    if (slot := trials.stuck_at) is not None:
        others = [add_cuts(openings, trials.rules, c, 0) for c in _cuts_at(openings, base, slot)]
        others = sorted((other for other in others if other != cuts), key=openings.given_up)
        yield from ([other] for other in others[:CORES_TRIED] if not trials.late)
        cuts = others[0] if others else cuts
    ladder = [cuts]
    for margin in MARGINS:
        if not trials.cancelled():
            ladder.append(add_cuts(openings, trials.rules, ladder[-1], margin))
    yield [more for fewer, more in pairwise(ladder) if more != fewer and openings.long_enough(more)]


def _cuts_at(openings: Openings, cuts: Cuts, slot: int) -> Iterator[Cuts]:
    """Yield, for each core, the `cuts` with the smallest further cut that covers a slot."""
    grid = openings.problem.grid_slots
    slot -= slot % grid
    starts = range(slot, max(openings.problem.now, slot - openings.hold + 1) - 1, -grid)
    options = [other for start in starts for other in _brief_cuts(openings, cuts, start)]
    for core, own in openings.planned.items():
        if covering := [c for c in options if c.get((core, slot)) != cuts.get((core, slot))]:
            kept = [len(own[slot].options[c[core, slot]] & own[slot].sectors) for c in covering]
            ranks = [(openings.given_up(c), -n) for c, n in zip(covering, kept, strict=True)]
            yield covering[ranks.index(min(ranks))]


def _urgent_cuts(openings: Openings, trials: Trials) -> Cuts:
    """The least cuts that close the positions which nobody can take over now or very soon."""
    cuts: Cuts = {}
    problem, stuck = openings.problem, _blockage(openings.problem, trials)
    soon = range(problem.now + 1, min(problem.now + openings.hold, problem.slots))
    starts = [
        *sorted({p.end for p in problem.controllers if p.leaves and p.end in soon}),
        problem.now,
    ]
    while stuck:
        found = (other for start in starts for other in _brief_cuts(openings, cuts, start))
        options = sorted(found, key=openings.given_up)
        for other in islice(options, URGENT_CUTS_TRIED):
            if (left := _blockage(openings.problem_with(other), trials)) < stuck:
                cuts, stuck = other, left
                break
        else:
            break
    return cuts


def _blockage(problem: Problem, trials: Trials) -> int:
    """Rate how blocked a shift is: 0 if not, 1 if only a handover now fails, more for obstacles."""
    if obstacles := Mixes(problem, trials.rules).obstacles:
        return 1 + len(obstacles)
    if not (problem.plan and provable(problem)):
        return 0
    prover = Prover(problem, trials.rules, Effort(PRUNING_EFFORT, trials.cancelled))
    return 1 if prover.refutes(prover.around(problem.now)) else 0


def _brief_cuts(openings: Openings, cuts: Cuts, start: int) -> Iterator[Cuts]:
    """Yield the `cuts` plus each configuration, opened at `start` for the shortest time allowed."""
    for core, own in openings.planned.items():
        for name in own[start].options:
            other = dict(cuts)
            for slot in range(start, min(start + 2 * openings.hold, len(own))):
                if name not in own[slot].options:
                    break
                other[core, slot] = name
                if (slot + 1) % openings.problem.grid_slots == 0 and openings.long_enough(other):
                    yield other
                    break


def _message(openings: Openings, cuts: Cuts, proven: Proven) -> Text:
    changes = join((event.message(openings.problem) for event in openings.events(cuts)), "; ")
    minutes = int(openings.problem.minutes(openings.given_up(cuts)))
    en = f"That gives up {minutes} sector-minutes"
    es = f"Se renuncia a {minutes} minutos de sector"
    if not minutes:
        en, es = "That gives up no sector-minutes", "No se renuncia a ningún minuto de sector"
    elif proven == Proven.ON_STEP:
        reliefs = reliefs_on(openings.problem)
        en = f"{en}, which is proven the least only for {reliefs.en}"
        es = f"{es}, el mínimo demostrado solo con {reliefs.es}"
    elif proven:
        en, es = f"{en}, which is proven the least", f"{es}, el mínimo demostrado"
    else:
        en, es = f"{en}, and less is not ruled out", f"{es}, y no se descarta que baste con menos"
    return Text(
        f"{changes.en}. {en}. Estadillo knows nothing of traffic: check that it allows this.",
        f"{changes.es}. {es}. Estadillo no sabe nada del tráfico: compruebe que lo permite.",
    )
