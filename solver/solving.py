"""The front door: every method goes through `solve`, and every verdict through `assess`."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

from solver.bounds import shortage, staffing_bound
from solver.errors import InputError
from solver.problem import Problem
from solver.result import Progress, Result, TracePoint
from solver.roster import Roster
from solver.rules import RULE_NAMES, find_violations
from solver.score import score_roster
from solver.settings import Settings
from solver.settings.methods import REGISTRY
from solver.text import Text

# What is spent on the least bad roster once a legal one is proven impossible.
HOPELESS_SECONDS = 0.5
HOPELESS_ITERATIONS = 1_500_000

NOT_FOUND = Text(
    "A legal roster may exist all the same. Allow more time, or more people.",
    "Aun así puede existir un estadillo legal. Dé más tiempo, o más personal.",
)


def assess(problem: Problem, roster: Roster, settings: Settings | None = None) -> Result:
    """Judge a roster as it stands: its status is legal or illegal."""
    settings = settings or Settings()
    violations = tuple(find_violations(problem, roster, settings.rules))
    return Result(
        status="illegal" if violations else "legal",
        roster=roster,
        violations=violations,
        score=score_roster(problem, roster, settings.score),
        lower_bound=staffing_bound(problem, settings.rules).people,
        released=tuple(c.name for c in problem.controllers if c.name not in roster.rows),
        rules_checked=tuple(RULE_NAMES),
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
    settings = settings or Settings()
    check_request(problem, settings, start_from)
    if not REGISTRY[settings.method].searches:
        return _without_search(problem, settings)
    return _by_search(
        problem, settings, on_progress or (lambda _: None), start_from, cancelled or (lambda: False)
    )


def check_request(problem: Problem, settings: Settings, start_from: Roster | None = None) -> None:
    """Refuse settings that contradict the shift or the starting roster."""
    problems, listed = [], len(problem.controllers)
    if isinstance(settings.staff, int) and settings.staff > listed:
        problems.append(
            Text(
                f"{settings.staff} controllers are asked for, but only {listed} are listed.",
                f"Se piden {settings.staff} controladores, pero solo hay {listed} en la lista.",
            )
        )
    if not listed or not any(problem.open_sectors):
        problems.append(
            Text(
                "A shift needs at least one controller and one open sector.",
                "Un turno necesita al menos un controlador y un sector abierto.",
            )
        )
    if settings.goal == "repair" and start_from is None:
        problems.append(
            Text("A repair needs a roster to start from.", "Para reparar hace falta un estadillo.")
        )
    if not REGISTRY[settings.method].searches and start_from is not None:
        problems.append(
            Text(
                f"The {settings.method} method cannot start from a given roster.",
                f"El método {settings.method} no puede partir de un estadillo dado.",
            )
        )
    if problems:
        raise InputError(*problems)
    if start_from is not None:
        find_violations(problem, start_from, settings.rules)  # refuses another shift's roster


def proof_of_shortage(
    problem: Problem, settings: Settings, start_from: Roster | None = None
) -> Text | None:
    """Why the staffing that is asked for cannot give a legal roster, where that is proven."""
    if isinstance(settings.staff, int):
        return shortage(problem, settings.rules, settings.staff)
    if settings.staff == "all" and start_from is None:
        return shortage(problem, settings.rules)
    return staffing_bound(problem, settings.rules).shortage


def _without_search(problem: Problem, settings: Settings) -> Result:
    draw_up = REGISTRY[settings.method].load()
    began = time.perf_counter()
    result = assess(problem, draw_up(problem, settings), settings)
    seconds = time.perf_counter() - began
    if result.status == "legal":
        return replace(result, seconds=seconds, seconds_to_legal=seconds)
    if settings.staff == "all":  # a template releases those whom it does not need
        settings = replace(settings, staff="fewest")
    return replace(result, seconds=seconds, reason=proof_of_shortage(problem, settings))


def _by_search(
    problem: Problem,
    settings: Settings,
    on_progress: Callable[[Progress], None],
    start_from: Roster | None,
    cancelled: Callable[[], bool],
) -> Result:
    # numba takes a while to import, and checking a roster does not need it.
    from solver.kernels.compiling import prepare
    from solver.kernels.encoding import Encoding
    from solver.methods.driver import drive, least_bad
    from solver.methods.race import Race

    REGISTRY[settings.method].load()
    prepare(lambda: on_progress(Progress(TracePoint(0, 0, "compiling", 0, 0, 0, None), 0)))
    began = time.perf_counter()
    if proof := proof_of_shortage(problem, settings, start_from):
        seconds, iterations = settings.seconds_allowed, settings.iterations
        settings = replace(
            settings,
            time_limit=seconds and min(seconds, HOPELESS_SECONDS),
            iterations=iterations and min(iterations, HOPELESS_ITERATIONS),
        )
    race = Race(Encoding(problem, settings), began, start_from, on_progress, cancelled)
    (least_bad if proof else drive)(race)
    assert race.best is not None, "every search offers its start"
    result = assess(problem, race.roster(race.best), settings)
    result = replace(
        result,
        seconds=race.seconds,
        iterations=race.moves,
        stopped=race.stopped,
        trace=race.trace(),
    )
    seconds_to_legal = race.seconds_to_legal
    race.searches.clear()  # they point back at the race, so their boards would linger
    if result.status == "legal":
        return replace(result, seconds_to_legal=seconds_to_legal)
    return replace(result, status="infeasible" if proof else "not_found", reason=proof or NOT_FOUND)
