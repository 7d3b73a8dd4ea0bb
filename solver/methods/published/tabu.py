"""Tabu search through the same three phases, after Suárez 2017."""

import math
from typing import Annotated

import numpy as np

from solver.kernels.chance import chance
from solver.kernels.compiling import entry, inlined
from solver.kernels.encoding import Grid
from solver.kernels.layout import MAX_ROWS, WIDTH, Array, Board, allocate, u
from solver.kernels.moves import TINY, undo
from solver.kernels.phases import LEGALITY, ends_stage, make_swap, random_swap, try_swap
from solver.methods.engine.head_count import Crew
from solver.methods.engine.search import Search
from solver.methods.published.template_starts import REST_MINUTES
from solver.methods.published.three_phases import Course
from solver.settings.methods import TabuSettings

# In minutes. A walk cannot take a template apart as a cooling can, so it needs a near one.
STARTING_RESTS = (45, 30, 50)
IDLE_SWAPS = 0.002  # in Phase 2, the share of swaps between sound rows that is tried all the same
FAULT_MERIT = 0.02  # in Phase 2, the score that a fault of five minutes is worth
MOST_MERIT = 0.04  # that one swap is expected to gain
LEGALITY_TENURES = 3  # Phase 2 has wide plateaus, so its memory is this many times as long


class Memory:
    sample: int
    tenure: int
    tidiness: float  # the weight of the score in choosing a step, beside the objective
    longest: int  # block, in slots
    step: int
    best_step: int
    best_value: float
    # The step until which a swap has changed each cell too recently to be undone.
    until: Annotated[Array, np.int32, (MAX_ROWS, WIDTH)]


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    template = REST_MINUTES.index(STARTING_RESTS[attempt % len(STARTING_RESTS)])
    Course.from_template(search, crew, template).legalise(_walk)


def mend(search: Search, start: Grid) -> None:
    _walk(Course(search, start))


def improve(search: Search, start: Grid) -> None:
    Course(search, start).raise_score(_walk)


def _walk(course: Course) -> bool:
    """Step until the best roster stops improving. Returns whether the phase ended first."""
    search, board, phase = course.search, course.board, course.phase
    settings, memory = search.settings.of(TabuSettings), allocate(Memory)
    memory.sample, memory.tenure = settings.sample, settings.tenure
    memory.longest = search.encoding.problem.slots_in(settings.max_block_minutes)
    memory.best_value = course.value
    if phase == "legality":
        memory.tenure *= LEGALITY_TENURES
        memory.tidiness = board.grid_slots / (
            FAULT_MERIT * board.goal.worst_faults * board.row_count
        )
    while memory.step - memory.best_step < settings.patience and course.phase == phase:
        if search.over:
            break
        before = memory.best_value
        _steps(board, memory, search.chunk(settings.sample * settings.patience))
        if course.advance():
            memory.best_step, memory.best_value = memory.step, course.value
        if memory.best_value != before:
            course.record()
    return course.phase != phase


@inlined
def _forbidden(memory: Memory, a: int, b: int, start: int, end: int) -> bool:
    """Whether a swap would trade back cells that a recent one changed in both rows."""
    middle = u((start + end) // 2)
    return bool(min(memory.until[u(a), middle], memory.until[u(b), middle]) > memory.step)


@inlined
def _changes_nothing(board: Board, a: int, b: int, start: int, end: int) -> bool:
    first, second = board.rows[u(a)].cells, board.rows[u(b)].cells
    while start < end and first[u(start)] == second[u(start)]:
        start += 1
    return start == end


@inlined
def _mends_nothing(board: Board, a: int, b: int) -> bool:
    """Whether to skip a Phase 2 swap between faultless rows. Those would win every step."""
    sound = board.rows[u(a)].tally.faults + board.rows[u(b)].tally.faults == 0
    return sound and board.goal.phase == LEGALITY and not chance(board, IDLE_SWAPS)


@entry
def _steps(board: Board, memory: Memory, moves: int) -> None:
    """Each step makes the best allowed swap of a sample, even a worse one."""
    last = board.moves + moves
    while board.moves < last:
        chosen, chosen_value = (0, 0, 0, 0), -math.inf
        for _ in range(min(memory.sample, last - board.moves)):
            a, b, start, end = random_swap(board, 1, memory.longest)
            if _changes_nothing(board, a, b, start, end) or _mends_nothing(board, a, b):
                board.moves += 1
                continue
            floor = chosen_value
            if _forbidden(memory, a, b, start, end):  # unless it gives the best roster yet
                floor = max(floor, memory.best_value + TINY)
            value = try_swap(board, a, b, start, end, floor - memory.tidiness * MOST_MERIT)
            value += memory.tidiness * (board.new_merit - board.merit)
            undo(board)
            if value > floor:
                chosen, chosen_value = (a, b, start, end), value
        memory.step += 1
        a, b, start, end = chosen
        if a == b or not make_swap(board, a, b, start, end, -math.inf):
            continue
        for slot in range(start, end):
            memory.until[a, slot] = memory.until[b, slot] = memory.step + memory.tenure
        if board.goal.value > memory.best_value + TINY:
            memory.best_step, memory.best_value = memory.step, board.goal.value
        if ends_stage(board, a, b):
            return
