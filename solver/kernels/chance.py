"""Random numbers that belong to one board, so that threads do not disturb a seed."""

import math

import numpy as np

from solver.kernels.compiling import inlined
from solver.kernels.layout import Board, wide


@inlined
def _bits(board: Board) -> int:
    """32 random bits, from a linear congruential generator with its halves mixed."""
    state = board.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    board.random[0] = state
    mixed = (state ^ (state >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return wide(mixed >> np.uint64(32))


@inlined
def below(board: Board, limit: int) -> int:
    return (_bits(board) * limit) >> 32


@inlined
def chance(board: Board, probability: float) -> bool:
    return fraction(board) < probability


@inlined
def fraction(board: Board) -> float:
    return _bits(board) * 2.0**-32


@inlined
def tolerated_loss(board: Board, temperature: float) -> float:
    """Metropolis's rule, drawn before the move so that a hopeless one can be dropped early."""
    return -temperature * math.log((_bits(board) + 1) * 2.0**-32)
