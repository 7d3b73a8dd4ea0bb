"""Looks for each kind of remedy in turn."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solver.bounds import impossibility
from solver.bundle import Bundle
from solver.cancelling import Cancelled, never_cancelled
from solver.remedies.call_in import find_call_in
from solver.remedies.least_breach import find_least_breach
from solver.remedies.reduce_opening import find_reduction
from solver.remedies.remedy import Remedy
from solver.remedies.trials import Trials
from solver.settings import Settings
from solver.solving import compile_methods

# After this long, the search for that remedy settles for the best that it has found.
CALL_IN_SECONDS = 5.0
REDUCTION_SECONDS = 5.5


def find_remedies(
    bundle: Bundle, settings: Settings | None = None, cancelled: Cancelled | None = None
) -> Iterator[Remedy]:
    """Yield the remedies for a shift that has no legal roster, each as soon as it is found.

    Args:
        bundle: The shift, or a replan.
        settings: Their rule values, weights, seed, workers and a replan's goal are used. Each
            search is a short one by the hybrid method, with everyone listed.
        cancelled: Once it returns True, nothing more is yielded.
    """
    settings, cancelled = settings or Settings(), cancelled or never_cancelled
    problem = bundle.problem
    rationed = isinstance(settings.staff, int) and settings.staff < len(problem.controllers)
    goal = settings.goal if problem.plan else "best"
    settings = replace(settings, method="hybrid", staff="all", goal=goal, iterations=None)
    proofs = Trials(settings, cancelled, seconds=0)
    if rationed and not proofs.ruled_out(problem):
        return  # the remedy is to use more of those who are listed
    # The quickest comes first. It is the last resort, but the others may take several searches.
    if not cancelled() and (remedy := find_least_breach(bundle, settings, cancelled)):
        yield remedy
        if remedy.result.status == "legal":  # so nothing needs to change after all
            return
    if cancelled():
        return
    compile_methods([])
    impossible = proofs.ruled_out(problem)
    if not impossible and impossibility(problem, settings.rules, cancelled=cancelled):
        impossible = True
    for find, seconds in ((find_call_in, CALL_IN_SECONDS), (find_reduction, REDUCTION_SECONDS)):
        trials = Trials(settings, cancelled, seconds)
        if not cancelled() and (remedy := find(bundle, trials, impossible)):
            yield remedy
