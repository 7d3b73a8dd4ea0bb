"""Runs of annealing on a search's board, over single people or over pairs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.kernels.annealing import anneal
from solver.kernels.encoding import Grid, best, load
from solver.methods.hybrid.pairs import Pairing
from solver.methods.race import CHUNK, Found, Search

STEPS = 200  # of temperature, unless they would be too long or too short
LEAST_STEP = 1000
INSISTENCE = 1.05  # what the cost of a fault is multiplied by in one of those steps

# How often each move is tried: see kernels.layout.Mix.
SINGLES = {
    "reorder": 0.04,
    "shift": 0.2,
    "role_swap": 0.06,
    "trade": 0.01,
    "restore": 0.0,
    "paired": 0.3,
    "related_partner": 0.5,
    "free_cut": 0.2,
    "to_the_end": 0.2,
    "second_block": 0.15,
    "third_row": 0.3,
    "long_shift": 0.4,
    "next_handover": 0.3,
    "focus": 0.5,
    "hope": 0.04,
}
PAIRS = SINGLES | {"reorder": 0.08, "role_swap": 0.02, "paired": 0.03, "related_partner": 0.3}
FAULTS_ONLY = {"reorder": 0.0, "role_swap": 0.02}


@dataclass(frozen=True)
class Schedule:
    """Temperature and the cost of a fault, each from its first value to its last."""

    temperature: tuple[float, float]
    fault_cost: tuple[float, float]
    # From this share of the run on, faults grow dearer for as long as the roster has any.
    insist_from: float = 1.0

    def scaled(self, unit: float, strictness: float = 1.0) -> Schedule:
        (hot, cold), (cheap, dear) = self.temperature, self.fault_cost
        costs = cheap * unit * strictness, dear * unit * strictness
        return Schedule((hot * unit, cold * unit), costs, self.insist_from)


class Annealer:
    def __init__(self, search: Search, grid: Grid, pairing: Pairing | None = None) -> None:
        self.search, self.board, self.pairing = search, search.board, pairing
        search.encoding.write_score(self.board, len(grid.people) * (2 if pairing else 1))
        if pairing:
            pairing.set_up(self.board)
        self.use(PAIRS if pairing else SINGLES)
        if len({person.kind for person in search.encoding.problem.controllers}) == 1:
            self.use({"trade": 0.0})
        load(self.board, grid)
        self._shown = 0.0

    def use(self, mix: dict[str, float]) -> None:
        for name, value in mix.items():
            setattr(self.board.mix, name, value)

    def shed_faults(self, moves: int, temperature: float) -> Found:
        """Ignore the score, and stop at the first legal roster. The temperature is in faults."""
        self.use(FAULTS_ONLY)
        board, end = self.board, self.board.moves + moves
        cost = 1 + 1000 * board.change_cost  # far above any merit
        while True:
            anneal(board, self.search.chunk(end - board.moves), temperature * cost, cost, True)
            if board.best_faults == 0 or board.moves >= end or self.search.over:
                return self.finish()
            self._show()

    def cool(self, moves: int, schedule: Schedule) -> Found:
        board, search = self.board, self.search
        steps = max(1, min(STEPS, moves // LEAST_STEP), -(-moves // CHUNK))
        temperatures = np.geomspace(*schedule.temperature, steps).tolist()
        fault_costs = np.geomspace(*schedule.fault_cost, steps).tolist()
        insistence, rise = 1.0, INSISTENCE ** min(10, STEPS / steps)
        for step, (temperature, cost) in enumerate(zip(temperatures, fault_costs, strict=True)):
            anneal(board, search.chunk(moves // steps), temperature, cost * insistence, False)
            if search.over:
                break
            self._show()
            if step >= schedule.insist_from * steps:
                insistence = insistence * rise if board.faults else max(1.0, insistence / rise)
        return self.finish()

    def _show(self) -> None:
        """Let whoever is watching see the best so far. Pairs have to wait until they unfold."""
        if not self.pairing and self.board.best_merit != self._shown:
            self._shown = self.board.best_merit
            self.search.offer(self.board)
            self.search.trace_best()

    def finish(self) -> Found:
        """Offer the best roster of this run, as single people."""
        if self.pairing:
            folded = best(self.board)
            self.search.encoding.write_score(self.board, len(self.pairing.crew))
            load(self.board, self.pairing.unfold(self.board, folded))
        found = self.search.offer(self.board)
        self.search.trace_best()
        return found
