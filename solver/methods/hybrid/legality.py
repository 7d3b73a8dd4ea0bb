"""Reaching a legal roster, with no regard to its score."""

from __future__ import annotations

from solver.kernels.encoding import Grid
from solver.methods.covering import cover
from solver.methods.head_count import Crew
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.pairs import pair_up
from solver.methods.hybrid.tuning import TUNING
from solver.methods.race import Search


def legalising_temperature(turn: int) -> float:
    return TUNING.legalising_temperatures[turn % len(TUNING.legalising_temperatures)]


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.phase = "legality"
    pairing = pair_up(search.encoding, crew) if attempt % 4 in (0, 3) else None
    start = pairing.start() if pairing else cover(search.encoding, crew)
    moves = int(TUNING.legalising_moves_per_row * len(crew) * (1 + attempt / 4))
    temperature = legalising_temperature(attempt // 2)
    found = Annealer(search, start, pairing).shed_faults(moves, temperature)
    if pairing and not found.legal:  # someone may have no pair, or an unlike one
        Annealer(search, found.grid).shed_faults(moves // 4, temperature)


def mend(search: Search, start: Grid) -> None:
    search.phase = "legality"
    moves = 4 * TUNING.legalising_moves_per_row * len(start.people)
    if Annealer(search, start).shed_faults(moves, legalising_temperature(0)).legal:
        search.race.finish_early()
