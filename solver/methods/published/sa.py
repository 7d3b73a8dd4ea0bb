"""Simulated annealing through the same three phases: the baseline of Tello et al. 2018."""

from __future__ import annotations

from solver.kernels.encoding import Grid
from solver.kernels.phases import wander
from solver.methods.engine.head_count import Crew
from solver.methods.engine.search import Search
from solver.methods.published.three_phases import Course

FROZEN = 1e-5  # a temperature at which next to no loss is accepted
ORDINARY_SIZE = 40  # people; with more, one move changes the objectives that much less


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    Course.from_template(search, crew, attempt).legalise(_cool)


def mend(search: Search, start: Grid) -> None:
    _cool(Course(search, start))


def improve(search: Search, start: Grid) -> None:
    Course(search, start).raise_score(_cool)


def _cool(course: Course) -> bool:
    """Cool once, geometrically. Returns whether the phase ended before the cooling did."""
    search, board, settings = course.search, course.board, course.search.settings.sa
    slots_in = search.encoding.problem.slots_in
    blocks = slots_in(settings.min_block_minutes), slots_in(settings.max_block_minutes)
    temperature, phase = settings.temperature, course.phase
    scale = min(1, ORDINARY_SIZE / course.size)
    while True:
        step_end = board.moves + settings.moves_per_step
        while board.moves < step_end and not search.over and course.phase == phase:
            wander(board, search.chunk(step_end - board.moves), temperature * scale, *blocks)
            course.advance()
        course.record()
        temperature *= settings.cooling
        if course.phase != phase or search.over or temperature < FROZEN:
            return course.phase != phase
