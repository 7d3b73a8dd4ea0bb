"""The VNS schemes of the thesis's section 2.1, on the same neighbourhoods."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.kernels.moves import TINY
from solver.methods.published.vns.explorer import Explorer, SwapFamily

MARGIN_MINUTES = 60  # on either side of a shaken block that decomposition searches


def _cycle(
    explorer: Explorer, gains: Callable[[SwapFamily], bool], laps: int | None = None
) -> None:
    """Try each step in turn, go back to the first after a gain, and end after some idle laps."""
    steps = explorer.steps
    idle, patience = 0, (laps or explorer.settings.laps) * len(steps)
    while idle < patience and not explorer.finished:
        idle = 0 if gains(steps[idle % len(steps)]) else idle + 1


def descend(explorer: Explorer, laps: int | None = None) -> None:
    _cycle(explorer, explorer.local_search, laps)


def reduced(explorer: Explorer) -> None:
    _cycle(explorer, explorer.sample)


def shaking(explorer: Explorer, *, skewed: bool = False, decomposed: bool = False) -> None:
    """Basic VNS: shake, descend, and go back unless that was a gain.

    The skewed scheme also stays at a slightly worse roster that is far enough away. Decomposition
    descends only in the period round the shaken block.
    """
    course, skew = explorer.course, explorer.settings.skew if skewed else 0.0
    margin = explorer.problem.slots_in(MARGIN_MINUTES)
    descend(explorer, laps=1)
    best = course.value

    def gains(step: SwapFamily) -> bool:
        nonlocal best
        home, home_value = course.grid, course.value
        if (slot := explorer.shake(step)) is None:
            return False
        if decomposed:
            explorer.keep_within(slot - margin, slot + step.length + margin)
        descend(explorer, laps=1)
        if explorer.finished:
            return False
        explorer.keep_within(0, home.cells.shape[1])
        gained, best = course.value > best + TINY, max(best, course.value)
        distance = float(np.mean(course.grid.cells != home.cells))
        if course.value + skew * distance < home_value - TINY:
            course.put(home)
        return gained

    _cycle(explorer, gains)


SCHEMES: dict[str, Callable[[Explorer], None]] = {
    "descent": descend,
    "reduced": reduced,
    "basic": shaking,
    "skewed": partial(shaking, skewed=True),
    "decomposition": partial(shaking, decomposed=True),
}
