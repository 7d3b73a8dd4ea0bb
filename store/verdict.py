"""A result that comes from a file is judged again before it is believed."""

from __future__ import annotations

from dataclasses import replace

from solver import Problem, Result, Settings, assess
from solver.text import Text

NOT_FOUND = Text(
    "The search ended before it found a legal roster.",
    "La búsqueda terminó antes de encontrar un estadillo legal.",
)


def rejudged(claimed: Result, problem: Problem, settings: Settings) -> Result:
    """Keeps the roster and the story of the search; the verdict and all its figures are new."""
    from solver.bounds import shortage, staffing_bound

    if claimed.roster is None:
        bound = staffing_bound(problem, settings.rules).people
        judged = Result("not_found", None, (), None, bound, ())
    else:
        judged = assess(problem, claimed.roster, settings)
    judged = replace(
        judged,
        seconds=claimed.seconds,
        iterations=claimed.iterations,
        stopped=claimed.stopped,
        trace=claimed.trace,
    )
    if judged.status == "legal":
        return replace(judged, seconds_to_legal=claimed.seconds_to_legal)
    if claimed.status == "infeasible":
        size = settings.staff if isinstance(settings.staff, int) else None
        if proof := shortage(problem, settings.rules, size):
            return replace(judged, status="infeasible", reason=proof)
    if claimed.status == "illegal" and claimed.roster:
        return replace(judged, reason=claimed.reason)
    if claimed.status == "legal" and claimed.roster:
        return judged
    reason = claimed.reason if claimed.status == "not_found" else None
    return replace(judged, status="not_found", reason=reason or NOT_FOUND)
