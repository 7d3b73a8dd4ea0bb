"""The steps from which every VNS scheme is built."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.kernels.neighbourhoods import draw, list_neighbours, walk
from solver.methods.published.three_phases import Course

WHOLE_ROWS = 4  # the neighbourhood in which two people may also trade their whole rows
SHAKE_TRIES = 2000  # to find a swap that the phase allows


class SwapFamily(NamedTuple):
    neighbourhood: int
    length: int  # of the block, in slots


class Explorer:
    """Searches a course until its objective changes: a row is lost, or the roster turns legal."""

    def __init__(self, course: Course) -> None:
        self.course, self.board = course, course.board
        self.settings = settings = course.search.settings.vns
        self.problem = problem = course.search.encoding.problem
        longest = min(problem.slots, problem.slots_in(settings.max_block_minutes))
        shortest = min(longest, problem.slots_in(settings.min_block_minutes))
        self.pyramid = course.phase == "head_count"
        lengths = range(shortest, longest + 1)
        self.steps = [
            SwapFamily(neighbourhood, length)
            for neighbourhood in (settings.pyramid_order if self.pyramid else settings.order)
            for length in ([*lengths, problem.slots] if neighbourhood == WHOLE_ROWS else lengths)
        ]
        self._advanced = False

    @property
    def finished(self) -> bool:
        return self._advanced or self.course.search.over

    def advance(self) -> None:
        self._advanced |= self.course.advance()

    def local_search(self, step: SwapFamily) -> bool:
        """Run the thesis's local search (Algorithm 6), and return whether it gained."""
        size, before = self._list(step), self.board.moves
        seeds = self.settings.seeds
        gained = size > 0 and walk(self.board, size, step.length, seeds, self._patience(size))
        if gained:
            self._note_gain(step, size, self.board.moves - before)
        return gained

    def sample(self, step: SwapFamily) -> bool:
        """Try random neighbours, without a local search, until one gains."""
        size, before = self._list(step), self.board.moves
        gained = draw(self.board, size, step.length, self._patience(size), False) >= 0
        if gained:
            self._note_gain(step, size, self.board.moves - before)
        return gained

    def shake(self, step: SwapFamily) -> int | None:
        """Move to a random neighbour, however bad. Returns the first slot of its block."""
        size = self._list(step)
        slot = draw(self.board, size, step.length, min(size, SHAKE_TRIES), True)
        self.advance()
        return None if slot < 0 else slot

    def keep_within(self, start: int, end: int) -> None:
        goal = self.board.goal
        goal.first_slot, goal.last_slot = max(0, start), min(self.board.slots, end)

    def _list(self, step: SwapFamily) -> int:
        self.board.moves += 1  # so that an iteration limit ends a search with nothing to try
        return list_neighbours(self.board, *step)

    def _patience(self, size: int) -> int:
        return math.ceil(size * self.settings.walk_percent / 100)

    def _note_gain(self, step: SwapFamily, size: int, tried: int) -> None:
        self.advance()
        name = str(step.neighbourhood) + ("" if self.pyramid else "'")
        self.course.record(name, size, min(1.0, float(tried / size)))
