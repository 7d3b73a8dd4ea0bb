"""The steps from which every VNS scheme is built."""

from __future__ import annotations

from typing import NamedTuple

from solver.kernels.neighbourhoods import draw, list_neighbours, walk
from solver.methods.published.three_phases import Course
from solver.problem import SLOT_MINUTES

WHOLE_ROWS = 4  # the neighbourhood in which two people may also trade their whole rows
SHAKE_TRIES = 2000  # to find a swap that the phase allows


class Step(NamedTuple):
    neighbourhood: int
    length: int  # of the block, in slots


class Explorer:
    """Searches a course until its objective changes: a row is lost, or the roster turns legal."""

    def __init__(self, course: Course) -> None:
        self.course, self.board = course, course.board
        self.settings = settings = course.search.settings.vns
        slots = int(self.board.slots)
        self.longest = min(slots, settings.max_block_minutes // SLOT_MINUTES)
        self.shortest = min(self.longest, settings.min_block_minutes // SLOT_MINUTES)
        self.pyramid = course.phase == "head_count"
        lengths = list(range(self.shortest, self.longest + 1))
        self.steps = [
            Step(neighbourhood, length)
            for neighbourhood in (settings.pyramid_order if self.pyramid else settings.order)
            for length in lengths + [slots] * (neighbourhood == WHOLE_ROWS)
        ]
        self._advanced = False

    @property
    def finished(self) -> bool:
        return self._advanced or self.course.search.over

    def advance(self) -> None:
        self._advanced |= self.course.advance()

    def local_search(self, step: Step) -> bool:
        """Algorithm 6. True if it gained."""
        size, before = self._list(step), self.board.moves
        seeds = self.settings.seeds
        gained = size > 0 and walk(self.board, size, step.length, seeds, self._patience(size))
        if gained:
            self._note_gain(step, size, self.board.moves - before)
        return gained

    def sample(self, step: Step) -> bool:
        """Try random neighbours, without a local search, until one gains."""
        size, before = self._list(step), self.board.moves
        gained = draw(self.board, size, step.length, self._patience(size), False) >= 0
        if gained:
            self._note_gain(step, size, self.board.moves - before)
        return gained

    def shake(self, step: Step) -> int | None:
        """Move to a random neighbour, however bad. Returns the first slot of its block."""
        size = self._list(step)
        slot = draw(self.board, size, step.length, min(size, SHAKE_TRIES), True)
        self.advance()
        return None if slot < 0 else slot

    def keep_within(self, start: int, end: int) -> None:
        goal = self.board.goal
        goal.first_slot, goal.last_slot = max(0, start), min(self.board.slots, end)

    def _list(self, step: Step) -> int:
        self.board.moves += 1  # so that an iteration limit ends a search with nothing to try
        return list_neighbours(self.board, *step)

    def _patience(self, size: int) -> int:
        return -(-size * self.settings.walk_percent // 100)

    def _note_gain(self, step: Step, size: int, tried: int) -> None:
        self.advance()
        name = str(step.neighbourhood) + ("" if self.pyramid else "'")
        self.course.record(name, size, min(1.0, float(tried / size)))
