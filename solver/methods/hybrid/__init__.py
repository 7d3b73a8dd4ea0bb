"""Version one."""

from solver.kernels.annealing import anneal
from solver.kernels.encoding import Grid, load
from solver.methods.covering import cover
from solver.methods.race import Search
from solver.methods.staffing import Crew

MIX = dict(
    reorder=0.05,
    shift=0.3,
    role_swap=0.1,
    trade=0.01,
    paired=0.3,
    related_partner=0.5,
    free_cut=0.15,
    to_the_end=0.2,
    second_block=0.15,
    third_row=0.3,
    long_shift=0.4,
    next_handover=0.3,
    focus=0.5,
    hope=0.03,
)


def _load(search: Search, grid: Grid) -> None:
    for k, v in MIX.items():
        setattr(search.board.mix, k, v)
    search.encoding.write_score(search.board, len(grid.people))
    load(search.board, grid)


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.phase = "legality"
    _load(search, cover(search.encoding, crew))
    for _ in range(100):
        anneal(search.board, 10000, 0.01, 0.03, True)
        found = search.offer(search.board)
        search.trace_best()
        if found.legal or search.over:
            return


def improve(search: Search, start: Grid, restarts: bool) -> None:
    search.phase = "score"
    _load(search, start)
    while True:
        f = min(1, search.used)
        anneal(search.board, 10000, 0.006 / 8**f, 0.003 * 6**f, False)
        search.offer(search.board)
        search.trace_best()
        if search.over:
            return


def mend(search: Search, start: Grid) -> None:
    _load(search, start)
    anneal(search.board, 200000, 0.01, 0.03, True)
    search.offer(search.board)


def make_the_best_of(search: Search, start: Grid) -> None:
    improve(search, start, False)
