"""Tries candidate remedies, by short searches on the shifts that they would lead to."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from solver.bounds.cp_sat import Effort
from solver.bounds.slow.prover import ruled_out
from solver.bounds.steps import on_each_step
from solver.bundle import Bundle
from solver.cancelling import Cancelled
from solver.clock import step_in_words
from solver.problem import Problem
from solver.remedies.remedy import Remedy
from solver.result import Progress, RemedyKind, Result
from solver.settings import Settings
from solver.solving import assess, solve
from solver.text import Text, join

T = TypeVar("T")

TRY_SECONDS = 0.8  # to reach a legal roster, before a more generous remedy is tried
POLISH_SECONDS = 1.3  # for the whole search, if its roster is to be offered
LAST_TRY_SECONDS = 4.0  # for the most generous, if nothing else has worked
PRUNING_EFFORT = 0.2
FEWEST_TRIES = 4  # even when time is up, or a busy computer would offer only the most generous


class Success(NamedTuple, Generic[T]):
    """A candidate remedy for which a search found a legal roster."""

    rung: T
    step_minutes: float
    settings: Settings
    result: Result


class Trials:
    """Runs the proofs and searches for one kind of remedy, and is `late` after `seconds`."""

    def __init__(self, settings: Settings, cancelled: Cancelled, seconds: float) -> None:
        self.settings, self.rules, self.cancelled = settings, settings.rules, cancelled
        self._deadline, self._tries = time.perf_counter() + seconds, 0
        self.stuck_at: int | None = None  # the slot where the last failed search broke a rule

    @property
    def late(self) -> bool:
        overdue = time.perf_counter() > self._deadline and self._tries >= FEWEST_TRIES
        return overdue or self.cancelled()

    def ruled_out(
        self,
        problem: Problem,
        or_later: Sequence[str] = (),
        *,
        quickly: bool = False,
        any_times: bool = False,
    ) -> bool:
        """Whether a brief proof rules a shift out on its own step, or else at `any_times`."""
        effort = Effort(0 if quickly else PRUNING_EFFORT, self.cancelled)
        return ruled_out(problem, self.rules, effort, or_later, any_times=any_times)

    def finer(self, problem: Problem) -> list[Problem]:
        """The shift on each finer step that a remedy may take. A named step leaves none."""
        return [] if self.settings.step_minutes else [*on_each_step(problem)][1:]

    def climb(self, ladder: Sequence[T], problem_of: Callable[[T], Problem]) -> Success[T] | None:
        """Find the lowest rung of a ladder of candidates that gives a legal roster, or None.

        Higher rungs are more generous. It goes up in growing steps, then bisects while time lasts.
        """
        failed, step, top, result = -1, 1, len(ladder) - 1, None
        while result is None:
            if failed == top or self.cancelled():
                return None
            rung = top if self.late and failed >= 0 else min(failed + step, top)
            patience = LAST_TRY_SECONDS if rung == top > 0 else TRY_SECONDS
            result = self._search(problem_of(ladder[rung]), patience, polish=rung == failed + 1)
            if result is None:
                failed, step = rung, 3 * step
        while rung - failed > 1 and not self.late:
            middle = (failed + rung) // 2
            if lower := self._search(problem_of(ladder[middle]), TRY_SECONDS, middle == failed + 1):
                rung, result = middle, lower
            else:
                failed = middle
        if result.stopped:
            result = self._search(problem_of(ladder[rung]), POLISH_SECONDS, polish=True) or result
        settings = replace(self.settings, time_limit=POLISH_SECONDS)
        step_minutes = problem_of(ladder[rung]).step_minutes
        return None if self.cancelled() else Success(ladder[rung], step_minutes, settings, result)

    def _search(self, problem: Problem, patience: float, polish: bool) -> Result | None:
        """Seek a legal roster for `patience` seconds. Only with `polish` is it then improved."""
        if self.ruled_out(problem, quickly=True):
            return None
        self._tries += 1
        began, legal = time.perf_counter(), False

        def watch(progress: Progress) -> None:
            nonlocal legal
            legal = progress.point.best_score is not None

        def enough() -> bool:
            done = not polish if legal else time.perf_counter() - began > patience
            return done or self.cancelled()

        settings = replace(self.settings, time_limit=max(patience, POLISH_SECONDS))
        result = solve(problem, settings, watch, cancelled=enough)
        if result.status == "legal":
            return result
        if periods := [(max(v.start, problem.now), v.end) for v in result.violations]:
            start, end = min(periods, key=lambda period: period[1] - period[0])
            self.stuck_at = max(start, (start + end - 1) // 2)
        return None


def confirmed(
    kind: RemedyKind, message: Text, bundle: Bundle, found: Success[T], proven_least: bool
) -> Remedy | None:
    """Make a remedy of a roster, judged again on its own files. None if it is not legal."""
    assert found.result.roster
    problem = bundle.problem.refined(found.step_minutes)
    judged = assess(problem, found.result.roster, found.settings)
    if judged.status != "legal":
        return None
    if problem is not bundle.problem:
        why = Text("this remedy needs it", "lo exige esta solución")
        problem = replace(problem, step_reason=step_in_words(problem.step_minutes, why))
        message = join([message, step_in_words(problem.step_minutes)])
    result = replace(found.result, lower_bound=judged.lower_bound, stopped=False)
    bundle = replace(bundle, problem=problem)
    return Remedy(kind, message, bundle, found.settings, result, proven_least)
