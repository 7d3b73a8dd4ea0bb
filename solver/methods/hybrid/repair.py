"""A legal roster that differs from a given one in as few cells as can be found."""

from __future__ import annotations

from solver.kernels.annealing import anneal
from solver.kernels.encoding import Grid
from solver.methods.hybrid import _load
from solver.methods.race import Search


def repair(search: Search, start: Grid, original: Grid) -> None:
    _load(search, start)
    while not search.over and not (search.best and search.best.legal):
        anneal(search.board, 10000, 0.01, 0.03, True)
        search.offer(search.board)
