"""The front door: every method goes through `solve`, and every verdict through `assess`."""

from __future__ import annotations

from collections.abc import Callable

from solver.problem import Problem
from solver.result import Progress, Result
from solver.roster import Roster
from solver.rules import find_violations
from solver.score import score_roster
from solver.settings import Settings


def assess(problem: Problem, roster: Roster, settings: Settings | None = None) -> Result:
    """Judge a roster as it stands: its status is legal or illegal."""
    from solver.bounds import staffing_bound

    settings = settings or Settings()
    violations = tuple(find_violations(problem, roster, settings.rules))
    return Result(
        status="illegal" if violations else "legal",
        roster=roster,
        violations=violations,
        score=score_roster(problem, roster, settings.score),
        lower_bound=staffing_bound(problem, settings.rules).people,
        released=tuple(c.name for c in problem.controllers if c.name not in roster.rows),
    )


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    start_from: Roster | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Search for a roster. Both callbacks run in the caller's thread, a few times a second."""
    raise NotImplementedError
