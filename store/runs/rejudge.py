"""A result that comes from a file is judged again before it is believed."""

from __future__ import annotations

from dataclasses import replace

from solver import Problem, Result, Settings, assess
from solver.bounds import impossibility, staffing_bound
from solver.bounds.near_miss import led_by_near_miss
from solver.request import proof_of_shortage
from solver.text import Text

ENDED_EARLY = Text(
    "The search ended before it found a legal roster.",
    "La búsqueda terminó antes de encontrar un estadillo legal.",
)


def rejudged(claimed: Result, problem: Problem, settings: Settings) -> Result:
    """Judge a result's roster anew, keeping its times, trace and remarks."""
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
        remarks=tuple(dict.fromkeys(judged.remarks + claimed.remarks)),
    )
    if judged.status == "legal":
        return replace(judged, seconds_to_legal=claimed.seconds_to_legal)
    if claimed.status == "infeasible" and (
        proof := proof_of_shortage(problem, settings) or impossibility(problem, settings.rules)
    ):
        proof = led_by_near_miss(problem, settings.rules, judged, proof)
        return replace(judged, status="infeasible", reason=proof)
    if claimed.roster and claimed.status in ("legal", "illegal"):
        return replace(judged, reason=claimed.reason if claimed.status == "illegal" else None)
    reason = claimed.reason if claimed.status == "not_found" else None
    return replace(judged, status="not_found", reason=reason or ENDED_EARLY)
