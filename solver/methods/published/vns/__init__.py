"""Variable neighbourhood search in three phases: sections 4.2 to 4.7 of Lozano 2018."""

from __future__ import annotations

from solver.kernels.encoding import Grid
from solver.kernels.phases import shake
from solver.methods.engine.head_count import Crew, crew_of
from solver.methods.engine.search import Search
from solver.methods.published.template_starts import REST_MINUTES
from solver.methods.published.three_phases import Course
from solver.methods.published.vns.explorer import Explorer
from solver.methods.published.vns.schemes import SCHEMES, descend

SHAKES = 60  # before a start is given up
SHAKE_MOVES = 10_000  # for each row
SHAKE_TEMPERATURE = 0.008  # in merit, as the next is
SHAKE_FAULT_COST = 0.02


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.line = next(search.lines)
    _phase_two(Course.from_template(search, crew, attempt))


def mend(search: Search, start: Grid) -> None:
    _phase_two(Course(search, start))


def improve(search: Search, start: Grid) -> None:
    """Run Phase 3 from the first legal roster, and then this search's share of other starts."""
    scheme = SCHEMES[search.settings.vns.scheme]
    scheme(Explorer(Course(search, start)))
    if search.race.start_from is None:
        crew = crew_of(search.encoding, start)
        for number in search.lines:
            if search.over or number >= search.settings.vns.starts:
                return
            search.line, best, traced = number, search.best, len(search.trace)
            course = Course.from_template(search, crew, number)
            _phase_two(course)
            if course.phase == "score":
                scheme(Explorer(course))
            if number >= len(REST_MINUTES) and search.best is best:
                del search.trace[traced:]  # or a long run would store hundreds of curves


def _phase_two(course: Course) -> None:
    """Run Phase 2. Where the scheme sticks, drop a row by force, or shake and descend again."""
    search, board = course.search, course.board
    scheme = SCHEMES[search.settings.vns.scheme]
    while course.phase == "head_count" and not search.over:
        explorer = Explorer(course)
        scheme(explorer)
        if not explorer.finished:
            course.drop_lightest_row()
            course.record()
    if course.phase == "legality":
        scheme(Explorer(course))
    longest = search.encoding.problem.slots_in(search.settings.vns.max_block_minutes)
    fault_cost = SHAKE_FAULT_COST / board.grid_slots
    for _ in range(SHAKES):
        if course.phase != "legality" or search.over:
            return
        for _ in range(course.size):
            if search.over:
                break
            shake(board, search.chunk(SHAKE_MOVES), SHAKE_TEMPERATURE, fault_cost, longest)
        search.offer(board)
        course.put(course.grid)
        course.record()
        if course.phase == "legality":
            descend(Explorer(course), laps=1)
