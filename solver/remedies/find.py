"""Looks for each kind of remedy in turn."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solver.bounds import impossibility
from solver.bounds.steps import holds_at_any_times
from solver.bundle import Bundle
from solver.cancelling import Cancelled, never_cancelled
from solver.problem import Problem
from solver.remedies.call_in import find_call_in
from solver.remedies.least_breach import FOUND_AFTER_ALL, find_least_breach
from solver.remedies.reduce_opening import find_reduction
from solver.remedies.remedy import Proven, Remedy
from solver.remedies.trials import Trials, confirmed
from solver.roster import Roster
from solver.settings import Settings
from solver.solving import compile_methods

# After this long, the search for that remedy settles for the best that it has found.
CALL_IN_SECONDS = 5.0
REDUCTION_SECONDS = 5.5


def find_remedies(
    bundle: Bundle,
    settings: Settings | None = None,
    cancelled: Cancelled | None = None,
    closest: Roster | None = None,
) -> Iterator[Remedy]:
    """Yield the remedies for a shift that has no legal roster, each as soon as it is found.

    Args:
        bundle: The shift, or a replan.
        settings: Their rule values, weights, seed, workers, step and a replan's goal are used.
            Each search is a short one by the hybrid method, with everyone listed.
        cancelled: Once it returns True, nothing more is yielded.
        closest: The failed search's roster. The least breach is never worse than it.
    """
    settings, cancelled = settings or Settings(), cancelled or never_cancelled
    problem = bundle.problem.refined(settings.step_minutes or bundle.problem.step_minutes)
    closest = closest and closest.refined(problem.slots // bundle.problem.slots)
    bundle = replace(bundle, problem=problem)
    rationed = isinstance(settings.staff, int) and settings.staff < len(problem.controllers)
    goal = settings.goal if problem.plan else "best"
    settings = replace(settings, method="hybrid", staff="all", goal=goal, iterations=None)
    trials = Trials(settings, cancelled, seconds=0)
    impossible = _how_impossible(problem, trials) if trials.ruled_out(problem) else Proven.NOT
    if rationed and not impossible:
        return  # the remedy is to use more of those who are listed
    if impossible == Proven.ON_STEP and (remedy := _on_finer_step(bundle, trials)):
        yield remedy
        return
    # The quickest comes first. It is the last resort, but the others may take several searches.
    if not cancelled() and (remedy := find_least_breach(bundle, settings, cancelled, closest)):
        yield remedy
        if remedy.result.status == "legal":  # so nothing needs to change after all
            return
    if cancelled():
        return
    compile_methods([])
    impossible = impossible or _how_impossible(problem, trials)
    for find, seconds in ((find_call_in, CALL_IN_SECONDS), (find_reduction, REDUCTION_SECONDS)):
        trials = Trials(settings, cancelled, seconds)
        if not cancelled() and (remedy := find(bundle, trials, impossible)):
            yield remedy


def _how_impossible(problem: Problem, trials: Trials) -> Proven:
    if not (proof := impossibility(problem, trials.rules, cancelled=trials.cancelled)):
        return Proven.NOT
    return Proven.ALWAYS if holds_at_any_times(problem, proof) else Proven.ON_STEP


def _on_finer_step(bundle: Bundle, trials: Trials) -> Remedy | None:
    """Seek a legal roster of the shift as it stands, with reliefs on a finer step."""
    compile_methods([])
    for problem in trials.finer(bundle.problem):
        if found := trials.climb([problem], lambda same: same):
            return confirmed("least_breach", FOUND_AFTER_ALL, bundle, found, proven_least=False)
    return None
