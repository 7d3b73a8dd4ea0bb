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
    from solver.bounds import staffing_bound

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
    if claimed.status == "infeasible" and (proof := _proof(problem, settings, judged.lower_bound)):
        return replace(judged, status="infeasible", reason=proof)
    if claimed.roster and claimed.status in ("legal", "illegal"):
        return replace(judged, reason=claimed.reason if claimed.status == "illegal" else None)
    reason = claimed.reason if claimed.status == "not_found" else None
    return replace(judged, status="not_found", reason=reason or NOT_FOUND)


def _proof(problem: Problem, settings: Settings, bound: int) -> Text | None:
    from solver.bounds import shortage

    staff = settings.staff
    if staff == "fewest" and bound <= len(problem.controllers):
        return None
    return shortage(problem, settings.rules, staff if isinstance(staff, int) else None)
