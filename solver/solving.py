"""Solving and judging: every method goes through `solve`, and every verdict through `assess`."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace

from solver import formats
from solver.bounds import shortage, staffing_bound
from solver.bounds.near_miss import led_by_near_miss
from solver.cancelling import Cancelled, never_cancelled
from solver.changes import recalls
from solver.problem import Problem
from solver.request import check_request, proof_of_shortage
from solver.result import Progress, Result, Status, TracePoint
from solver.roster import Roster
from solver.rules import every_violation, rules_for
from solver.score import score_roster
from solver.settings import Settings
from solver.settings.methods import REGISTRY
from solver.text import Text, join

NOT_FOUND = Text(
    "A legal roster may exist all the same. Allow more time, or more people.",
    "Aun así puede existir un estadillo legal. Dé más tiempo, o más personal.",
)


def assess(problem: Problem, roster: Roster, settings: Settings | None = None) -> Result:
    """Judge a roster as it stands: its status is legal or illegal.

    Args:
        problem: The shift. If it is a replan, the roster is judged from now on.
        roster: Its rows must have the shift's length, and sectors of its centre.
        settings: Their rule values and weights are used. The defaults, unless given.
    """
    settings = settings or Settings()
    result = judge(problem, roster, settings)
    return replace(result, lower_bound=staffing_bound(problem, settings.rules).people)


def judge(problem: Problem, roster: Roster, settings: Settings) -> Result:
    """As `assess`, but with a lower bound of 0, for whoever cannot wait for the proof."""
    found = every_violation(problem, roster, settings.rules)
    violations = tuple(violation for violation in found if not violation.past)
    return Result(
        status="illegal" if violations else "legal",
        roster=roster,
        violations=violations,
        score=score_roster(problem, roster, settings.score),
        lower_bound=0,
        released=tuple(c.name for c in problem.controllers if c.name not in roster.rows),
        rules_checked=rules_for(problem, settings.rules),
        remarks=recalls(problem, roster),
        past_violations=tuple(violation for violation in found if violation.past),
    )


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    start_from: Roster | None = None,
    cancelled: Cancelled | None = None,
) -> Result:
    """Search for a roster. Both callbacks run in the caller's thread, a few times a second.

    Args:
        problem: The shift. If it is a replan, only the slots from now on change, and the goal
            "repair" asks for the least disruption of its plan.
        settings: The method, staffing, limits, rule values and weights. The defaults, unless given.
        on_progress: Is told of the best roster so far.
        start_from: A roster to improve or repair, in place of a fresh start.
        cancelled: Once it returns True, the search ends with its best roster so far.

    Raises:
        InputError: If the settings contradict the shift or the starting roster.
    """
    settings = settings or Settings()
    check_request(problem, settings, start_from)
    if REGISTRY[settings.method].searches:
        report, cancelled = on_progress or (lambda _: None), cancelled or never_cancelled
        result = _by_search(problem, settings, report, start_from, cancelled)
    else:
        result = _without_search(problem, settings)
    unheeded = (*_other_step(problem, settings), *_no_reserve(settings))
    return replace(result, remarks=(*result.remarks, *unheeded))


def least_breach(
    problem: Problem, settings: Settings, *, cancelled: Cancelled | None = None
) -> Result:
    """Spend the whole limit on the roster that breaks the rules least. It is judged as it stands.

    Work by someone absent or unqualified is the last resort. Rows beyond the staff are imaginary.
    """
    check_request(problem, settings)
    cancelled = cancelled or never_cancelled
    return _by_search(problem, settings, lambda _: None, None, cancelled, hopeless=True)


def compile_methods(methods: Iterable[str], announce: Callable[[], None] = lambda: None) -> None:
    """Make these methods ready to search. `announce` is called if that means compiling them."""
    # numba takes a while to import, and checking a roster does not need it.
    from solver.kernels.compiling import prepare

    for name in ("hybrid", *methods):  # every method falls back on it for the least bad roster
        REGISTRY[name].load()
    prepare(announce)


def _without_search(problem: Problem, settings: Settings) -> Result:
    draw_up = REGISTRY[settings.method].load()
    began = time.perf_counter()
    result = assess(problem, draw_up(problem, settings), settings)
    seconds = time.perf_counter() - began
    if result.status == "legal":
        return replace(result, seconds=seconds, seconds_to_legal=seconds)
    return replace(result, seconds=seconds, reason=proof_of_shortage(problem, settings))


def _by_search(
    problem: Problem,
    settings: Settings,
    on_progress: Callable[[Progress], None],
    start_from: Roster | None,
    cancelled: Cancelled,
    *,
    hopeless: bool = False,
) -> Result:
    from solver.kernels.encoding import Encoding
    from solver.methods.driver import drive, least_bad
    from solver.methods.engine.race import Race

    compiling = Progress(TracePoint(0, 0, "compiling", 0, 0, 0, None), 0)
    compile_methods([settings.method], lambda: on_progress(compiling))
    began = time.perf_counter()
    race = Race(Encoding(problem, settings), began, start_from, on_progress, cancelled)
    proof = None
    with closing(race):
        if hopeless:
            least_bad(race)
        else:
            proof = drive(race)
        assert race.best is not None, "every search offers its start"
        result = replace(
            assess(problem, race.roster(race.best), settings),
            seconds=race.seconds,
            seconds_to_legal=race.seconds_to_legal,
            iterations=race.moves,
            stopped=race.stopped,
            trace=race.trace(),
        )
    if hopeless:
        return result
    if result.status != "legal":
        status: Status = "infeasible" if proof else "not_found"
        reason = led_by_near_miss(problem, settings.rules, result, proof) if proof else NOT_FOUND
        return replace(result, status=status, reason=reason, seconds_to_legal=None)
    if settings.staff == "all" and not (start_from or problem.plan) and result.released:
        return replace(result, remarks=(*result.remarks, _no_place(problem, settings, result)))
    return result


def _other_step(problem: Problem, settings: Settings) -> Iterator[Text]:
    if settings.step_minutes and settings.step_minutes != problem.step_minutes:
        asked, used = formats.minutes(settings.step_minutes), formats.minutes(problem.step_minutes)
        yield Text(
            f"A step of {asked.en} was asked for, but the shift came on one of {used.en}, which "
            "the search keeps.",
            f"Se pidió un paso de {asked.es}, pero el turno venía con uno de {used.es}, que la "
            "búsqueda mantiene.",
        )


def _no_reserve(settings: Settings) -> Iterator[Text]:
    if settings.reserve and not settings.seeks_reserve:
        yield Text(
            f"A reserve was asked for, but only hybrid seeks one, not {settings.method}.",
            f"Se pidió una reserva, pero solo la busca el método híbrido, no {settings.method}.",
        )


def _no_place(problem: Problem, settings: Settings, result: Result) -> Text:
    names, why = ", ".join(result.released), shortage(problem, settings.rules)
    released = Text(
        f"Released, because no legal roster has a place for everyone listed: {names}.",
        f"Se libera a {names}, porque ningún estadillo legal tiene sitio para toda la lista.",
    )
    return join(filter(None, [released, why]))
