"""LC3, LC5 and LC7 in the model of turns, for reliefs on its step or at any times.

Take a legal roster whose reliefs fall anywhere, and look at it at the same moment of every slot.
Hours, openings and rule values are whole slots, so what is seen keeps every rule but those that add
up several turns. Two models follow, and every legal roster satisfies both:

- `sampled` looks at the start of each slot. A turn then seems less than one slot longer than it is.
- `averaged` takes the mean over all moments. Sums are then exact, and the flags are fractions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np

from solver.bounds.capacity import Ints, running_total
from solver.bounds.cp_sat import TRUE, UNBOUNDED, Flag, Model
from solver.bounds.quick.availability import Availability, Ceiling
from solver.bounds.steps import UNROUNDED

Times = Literal["on_step", "sampled", "averaged"]
# Whether someone holds a position in each slot. None is a slot that the model does not look at.
WorkFlags = list[Flag | None]


def limit_work(model: Model, time: Availability, row: WorkFlags, times: Times) -> None:
    """Limit someone's work in each period."""
    chosen = {slot: flag for slot, flag in enumerate(row) if flag is not None and flag > TRUE}
    flags, before = list(chosen.values()), running_total([t in chosen for t in range(len(row))])
    parts = 1 if times == "on_step" else UNROUNDED
    ceilings = list(time.ceilings(parts))
    exact = [c for c in ceilings if times != "sampled" or c.rule == "LC5"]
    for first, last, most in _binding(exact, before, parts):
        model.between(0, flags[first:last], most, [parts] * (last - first))
    if times == "sampled":
        ends = [_may_end(model, row, slot, flag) for slot, flag in chosen.items()]
        for first, last, most in _binding((c for c in ceilings if c.rule != "LC5"), before, parts):
            slots = (most + parts - 1) // parts
            _limit_samples(model, flags[first:last], ends[first:last], slots)


def _binding(
    ceilings: Iterable[Ceiling], before: Ints, parts: int
) -> Iterator[tuple[int, int, int]]:
    """Yield the first flag, the end and the room of each ceiling that no other implies."""
    found: set[tuple[int, int, int]] = set()
    for _, starts, ends, room in ceilings:
        columns = before[starts], before[ends], np.maximum(room, 0)
        found.update(zip(*(column.tolist() for column in columns), strict=True))
    reach, limit = 0, 0  # the end and limit of the last one kept, which may imply the next
    for first, last, most in sorted(found, key=lambda c: (c[0], -c[1], c[2])):
        if most < (last - first) * parts and (last > reach or most < limit):
            yield first, last, most
            reach, limit = last, most


def _may_end(model: Model, row: WorkFlags, slot: int, works: Flag) -> Flag:
    """A flag that can be true only if a turn ends within this slot."""
    ends, after = model.variable(), row[slot + 1] if slot + 1 < len(row) else None
    model.any_of([~ends, works])
    if after is not None:
        model.any_of([~ends, ~after])
    return ends


def _limit_samples(model: Model, works: list[Flag], ends: list[Flag], most: int) -> None:
    """Allow `most` slots of work, and one more for each turn that ends besides the first."""
    some_end, count = model.variable(), len(works)
    model.between(0, [some_end, *ends], UNBOUNDED, [count] + [-1] * count)
    model.between(0, [some_end, *works, *ends], most, [1] * (count + 1) + [-1] * count)
