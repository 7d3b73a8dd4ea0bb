"""Each kind of remedy in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from solver.bounds import impossibility
from solver.bundle import Bundle
from solver.remedies.breach import breach_least
from solver.remedies.call_in import call_in
from solver.remedies.reduction import reduce_opening
from solver.remedies.remedy import Remedy
from solver.remedies.trials import Trials
from solver.settings import Settings
from solver.solving import compile_methods

# After so long, each settles for the best that it has found.
CALL_IN_SECONDS = 5.0
REDUCTION_SECONDS = 5.5


def find_remedies(
    bundle: Bundle, settings: Settings | None = None, cancelled: Callable[[], bool] | None = None
) -> Iterator[Remedy]:
    """The remedies for a shift that has no legal roster, each as soon as it is found.

    Args:
        bundle: The shift, or a replan.
        settings: Their rule values, weights, seed, workers and a replan's goal are used. Each
            search is a short one by the hybrid method, with everyone listed.
        cancelled: Once it returns True, nothing more is yielded.
    """
    settings, cancelled, problem = settings or Settings(), cancelled or bool, bundle.problem
    rationed = isinstance(settings.staff, int) and settings.staff < len(problem.controllers)
    goal = settings.goal if problem.plan else "best"
    settings = replace(settings, method="hybrid", staff="all", goal=goal, iterations=None)
    if rationed and not Trials(settings, cancelled, 0).ruled_out(problem):
        return  # the remedy is to use more of those who are listed
    # The quickest comes first. It is the last resort, but the others may take several searches.
    if not cancelled() and (remedy := breach_least(bundle, settings, cancelled)):
        yield remedy
        if remedy.result.status == "legal":  # so nothing needs to change after all
            return
    if cancelled():
        return
    compile_methods([])
    impossible = Trials(settings, cancelled, 0).ruled_out(problem) or bool(
        impossibility(problem, settings.rules, cancelled)
    )
    for find, seconds in ((call_in, CALL_IN_SECONDS), (reduce_opening, REDUCTION_SECONDS)):
        trials = Trials(settings, cancelled, seconds)
        if not cancelled() and (remedy := find(bundle, trials, impossible)):
            yield remedy
