"""Reaching a legal roster, with no regard to its score."""

from __future__ import annotations

from solver.kernels.encoding import Grid
from solver.methods.covering import cover
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.pairs import pair_up
from solver.methods.race import Search
from solver.methods.staffing import Crew

FAULT_TEMPERATURES = (0.4, 0.55, 0.3, 0.75, 0.45)  # tried in turn; no one suits every shift
FIRST_EFFORT = 8000  # moves for each row


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.phase = "legality"
    pairing = pair_up(search.encoding, crew) if attempt % 4 in (0, 3) else None
    start = pairing.start() if pairing else cover(search.encoding, crew)
    moves = int(FIRST_EFFORT * len(crew) * (1 + attempt / 4))
    temperature = FAULT_TEMPERATURES[attempt // 2 % len(FAULT_TEMPERATURES)]
    found = Annealer(search, start, pairing).shed_faults(moves, temperature)
    if pairing and not found.legal:  # someone may have no pair, or an unlike one
        Annealer(search, found.grid).shed_faults(moves // 4, temperature)


def mend(search: Search, start: Grid) -> None:
    search.phase = "legality"
    moves = 4 * FIRST_EFFORT * len(start.people)
    if Annealer(search, start).shed_faults(moves, FAULT_TEMPERATURES[0]).legal:
        search.race.finish_early()
