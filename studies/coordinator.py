"""Hands a study's runs to workers, and is the only one to write their results."""

from __future__ import annotations

import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import groupby

from solver import InputError, Result, assess
from solver.bundle import Bundle, InputFile
from solver.cancelling import Cancelled, never_cancelled
from solver.settings.search import processors
from solver.solving import compile_methods
from solver.text import Text, join
from store import (
    Run,
    RunSaver,
    Study,
    StudyProcess,
    check_allowed,
    list_runs,
    load_study,
    new_run,
    read_shift,
    save_study,
    study_files,
    with_serving_step,
)
from studies.cluster import ClusterPool
from studies.forecast import Forecast
from studies.local import LocalPool
from studies.manifest import OWN
from studies.plan import Plan, Task
from studies.process import StudyProgress
from studies.work import solve_task

ATTEMPTS = 3  # for a run whose worker dies or faults
TICK_SECONDS = 1.0


def run_study(
    id: str,
    *,
    processor_count: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[StudyProgress], None] | None = None,
    cancelled: Cancelled = never_cancelled,
) -> None:
    """Make the runs that the history lacks: on this computer's processors, or through Dask."""
    check_allowed()
    study = load_study(id)
    process = StudyProcess.of(study.id)
    process.clear_leftovers()

    def report(progress: StudyProgress) -> None:
        process.add_report(progress)
        if on_progress:
            on_progress(progress)

    def cancelled_or_stopped() -> bool:
        return process.stopping or cancelled()

    with process.coordinating():
        plan = Plan.of(study)
        stored = {run.id for run in list_runs(study=id, archived=None)}
        tasks = list(plan.tasks())
        if not (missing := [task for task in tasks if task.id not in stored]):
            return
        # What went wrong last time gets another chance; a bad bundle stays bad.
        bad = {s.name: study.failures[s.name] for s in plan.shifts if not s.key}
        if bad != study.failures:
            save_study(study := replace(study, failures=bad))
        pool = ClusterPool(scheduler) if scheduler else LocalPool(processor_count or processors())
        with closing(pool), RunSaver() as saver:
            _Coordinator(
                study, missing, len(tasks), pool, saver, report, cancelled_or_stopped
            ).run()


@dataclass
class _Attempt:
    task: Task
    run: Run
    number: int = 1
    began: float = 0.0

    @property
    def processors(self) -> int:
        return self.run.cores or 1


class _Coordinator:
    def __init__(
        self,
        study: Study,
        tasks: Sequence[Task],
        total: int,
        pool: LocalPool | ClusterPool,
        saver: RunSaver,
        report: Callable[[StudyProgress], None],
        cancelled: Cancelled,
    ) -> None:
        self._study, self._pool, self._saver = study, pool, saver
        self._report, self._cancelled = report, cancelled
        self._total, self._done = total, total - len(tasks)
        self._forecast = Forecast(tasks)
        self._methods = sorted({task.settings.method for task in tasks if task.searches})
        # Runs are built as their turn comes and dropped once saved, which keeps memory flat.
        self._upcoming = self._attempts(tasks, study_files(study.id))
        self._next: deque[_Attempt] = deque()
        self._under_way: dict[Future[Result], _Attempt] = {}

    def run(self) -> None:
        if self._methods and self._peek():
            self._compile()
        ended: list[tuple[Future[Result], _Attempt]] = []
        while ended or (not self._cancelled() and (self._peek() or self._under_way)):
            try:
                # Workers first: they should not stand idle while the history is written.
                available = self._pool.processors()
                self._hand_out(available)
            finally:
                for future, attempt in ended:
                    self._take_in(future, attempt)
            self._tell(available)
            finished, _ = wait(self._under_way, TICK_SECONDS, FIRST_COMPLETED)
            ended = [(future, self._under_way.pop(future)) for future in finished]
            if not ended:
                self._saver.flush()
        self._report(StudyProgress("solving", self._done, self._total))

    def _compile(self) -> None:
        """Have the workers load the solver. If that fails, the runs will say why."""
        workers = max(1, min(self._pool.processors(), self._total - self._done))
        loading = [self._pool.submit(compile_methods, self._methods) for _ in range(workers)]
        progress = StudyProgress("loading", self._done, self._total)
        while not all(future.done() for future in loading) and not self._cancelled():
            self._report(
                progress if self._pool.processors() else replace(progress, phase="waiting")
            )
            wait(loading, TICK_SECONDS)

    def _attempts(self, tasks: Sequence[Task], files: Sequence[InputFile]) -> Iterator[_Attempt]:
        for shift, group in groupby(tasks, lambda task: task.shift):
            try:
                bundle = read_shift([files[place] for place in shift.files])
            except InputError as error:  # an update of Estadillo may read files more strictly
                self._note_failure(shift.name, _reasons(error))
                continue
            for task in group:
                run = new_run(
                    bundle,
                    task.settings,
                    id=task.id,
                    origin="own" if task.variant == OWN else "solved",
                    author=self._study.author,
                    study=self._study.id,
                    case=shift.name,
                    variant=task.variant,
                )
                if task.variant == OWN:
                    self._keep(task, _checked(run, bundle), None)
                else:
                    run = with_serving_step(run)
                    yield _Attempt(task, replace(run, cores=run.settings.workers or 1))

    def _peek(self) -> _Attempt | None:
        if not self._next and (attempt := next(self._upcoming, None)):
            self._next.append(attempt)
        return self._next[0] if self._next else None

    def _hand_out(self, available: int) -> None:
        while not self._cancelled() and (attempt := self._peek()):
            busy = sum(other.processors for other in self._under_way.values())
            if busy and busy + attempt.processors > available:
                return
            run, attempt.began = self._next.popleft().run, time.monotonic()
            settings = replace(run.settings, workers=attempt.processors)
            future = self._pool.submit(solve_task, run.problem, settings, run.version)
            self._under_way[future] = attempt

    def _take_in(self, future: Future[Result], attempt: _Attempt) -> None:
        task, run = attempt.task, attempt.run
        try:
            result = future.result()
        except InputError as error:  # such as more staff than are listed: it would fail again
            self._keep(task, _failed(run, error), None)
        except Exception as error:
            if attempt.number < ATTEMPTS:
                self._next.append(replace(attempt, number=attempt.number + 1))
                return
            cause = traceback.format_exception_only(error)[-1].strip()
            self._forecast.ended(task, None)
            self._note_failure(
                task.shift.name,
                Text(
                    f"A run failed {ATTEMPTS} times ({cause}). Resuming tries it again.",
                    f"Un cálculo falló {ATTEMPTS} veces ({cause}). Al reanudar se reintenta.",
                ),
            )
        else:
            self._keep(task, run.ended(result), time.monotonic() - attempt.began)

    def _keep(self, task: Task, run: Run, seconds: float | None) -> None:
        self._saver.add(run)
        self._done += 1
        self._forecast.ended(task, seconds)

    def _note_failure(self, shift: str, why: Text) -> None:
        self._study = replace(self._study, failures={**self._study.failures, shift: why})
        save_study(self._study)

    def _tell(self, available: int) -> None:
        now = time.monotonic()
        begun = [(attempt.task, now - attempt.began) for attempt in self._under_way.values()]
        left = self._forecast.seconds_left(available, begun)
        self._report(
            StudyProgress("solving" if available else "waiting", self._done, self._total, left)
        )


def _checked(run: Run, bundle: Bundle) -> Run:
    """Judge the centre's own plan in this process, as it needs no search."""
    try:
        bundle = bundle.fitting_roster()
        roster = bundle.planned_roster()
    except InputError as error:
        return _failed(run, error)
    assert roster is not None  # or it would not have been planned
    return replace(run, problem=bundle.problem).ended(assess(bundle.problem, roster, run.settings))


def _failed(run: Run, error: InputError) -> Run:
    return replace(run.ended(None, "failed"), failure=_reasons(error))


def _reasons(error: InputError) -> Text:
    return join((note.text for note in error.notes), "\n")
