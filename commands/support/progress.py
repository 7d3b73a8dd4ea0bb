"""What the terminal shows during a search, and how Ctrl+C ends one."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from commands.support.common import Output
from solver import Progress
from solver.cancelling import Cancelled
from solver.formats import number
from solver.present.captions import COMPILING, PHASE_NAMES
from solver.text import Text

if TYPE_CHECKING:
    import rich.progress


def bar_on_stderr() -> rich.progress.Progress:
    """Make a progress bar, which is disabled where standard error is not a terminal."""
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    return rich.progress.Progress(
        rich.progress.BarColumn(bar_width=20),
        rich.progress.TaskProgressColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_interactive,
    )


@contextmanager
def progress_bar(out: Output) -> Iterator[Callable[[Progress], None]]:
    """Give a callback that draws a bar or, without a terminal, prints each new phase."""
    told = set()

    def tell(progress: Progress) -> None:
        if (phase := progress.point.phase) not in told:
            out.tell(COMPILING if phase == "compiling" else _describe(progress, out))
        told.add(phase)

    def draw(progress: Progress) -> None:
        bar.update(task, completed=progress.done, description=_describe(progress, out))
        if progress.point.phase == "compiling":
            tell(progress)

    if not sys.stderr.isatty() or (bar := bar_on_stderr()).disable:  # rich is slow to import
        yield tell
        return
    task = bar.add_task(out.words(PHASE_NAMES["starting"]), total=1)
    with bar:
        yield draw


def _describe(progress: Progress, out: Output) -> str:
    point = progress.point
    parts = [PHASE_NAMES[point.phase]]
    if point.phase != "compiling":
        parts.append(Text(f"{point.controllers} people", f"{point.controllers} personas"))
        if point.best_score is not None:
            score = number(point.best_score, ".4f")
            parts.append(Text(f"score {score.en}", f"puntuación {score.es}"))
        else:
            left = number(point.violations, ".1f")
            parts.append(Text(f"violations {left.en}", f"incumplimientos {left.es}"))
    return " · ".join(map(out.words, parts))


@contextmanager
def stop_on_signal() -> Iterator[Cancelled]:
    """Give a callback that turns true at the first Ctrl+C or SIGTERM. A second one quits."""
    asked = threading.Event()

    def ask(number: int, _frame: object) -> None:
        if asked.is_set():
            sys.exit(128 + number)
        asked.set()

    before = {number: signal.signal(number, ask) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield asked.is_set
    finally:
        for kind, handler in before.items():
            signal.signal(kind, handler)
