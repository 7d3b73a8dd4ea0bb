"""The operations of `solver.kernels.vectors` as plain loops, to measure what that code gains."""

from __future__ import annotations

from solver.kernels import vectors
from solver.kernels.compiling import inlined
from solver.kernels.layout import Array, u, wide
from solver.kernels.vectors import WORD


def differing(a: Array, a_slot: int, b: Array, b_slot: int) -> int:
    bits = 0
    for k in range(WORD):
        bits |= wide(a[u(a_slot + k)] != b[u(b_slot + k)]) << k
    return bits


def same_sector(a: Array, b: Array, slot: int) -> int:
    bits = 0
    for k in range(WORD):
        bits |= wide(a[u(slot + k)] | 1 == b[u(slot + k)] | 1) << k
    return bits


def working(cells: Array, slot: int) -> int:
    bits = 0
    for k in range(WORD):
        bits |= wide(cells[u(slot + k)] > 0) << k
    return bits


def exchange(a: Array, b: Array, slot: int, start: int, end: int) -> None:
    for k in range(max(slot, start), min(slot + WORD, end)):
        a[u(k)], b[u(k)] = b[u(k)], a[u(k)]


def copy_word(target: Array, source: Array, slot: int) -> None:
    for k in range(WORD):
        target[u(slot + k)] = source[u(slot + k)]


def put_in_place() -> None:
    """Put the loops in place. Call it before importing kernels, with a cache folder of its own."""
    for function in (differing, same_sector, working, exchange, copy_word):
        setattr(vectors, function.__name__, inlined(function))
