"""Runs of annealing on a search's board, over single people or over pairs."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.kernels.annealing import anneal
from solver.kernels.encoding import Grid, best, load
from solver.methods.engine.search import CHUNK, Found, Search
from solver.methods.hybrid.pairs import Pairing
from solver.methods.hybrid.tuning import TUNING, MoveMix, Schedule


class Annealer:
    def __init__(
        self,
        search: Search,
        grid: Grid,
        pairing: Pairing | None = None,
        *,
        ignore_score: bool = False,
    ) -> None:
        self.search, self.board, self.pairing = search, search.board, pairing
        people = 2 * len(grid.people) if pairing else len(grid.people)
        self.board.ignores_score = ignore_score
        self._write_prices(people)
        if pairing:
            pairing.set_up(self.board)
        self.use(TUNING.pair_moves if pairing else TUNING.single_moves)
        load(self.board, grid)
        self._shown = 0.0

    def _write_prices(self, people: int) -> None:
        self.search.encoding.write_score(self.board, people)
        board, five_minutes = self.board, self.board.grid_slots
        board.gap_cost = board.strain_cost = 0.0
        if not self.search.settings.seeks_reserve or board.ignores_score:
            return
        # Priced by its minutes, a gap of one fine slot would be too cheap to be closed.
        board.gap_cost = TUNING.gap_cost / math.sqrt(five_minutes)
        board.length_stride = TUNING.length_stride
        board.safe_margin, board.lost_margin = (m * five_minutes for m in TUNING.margins)
        if board.window <= board.slots:
            board.strain_cost = TUNING.strain_cost / five_minutes

    def use(self, mix: MoveMix) -> None:
        encoding = self.search.encoding
        if encoding.all_alike or encoding.problem.plan:  # a row with a past cannot change hands
            mix = replace(mix, trade=0.0)
        elif encoding.problem.has_limits:
            mix = replace(mix, trade=TUNING.trade_with_limits)
        if self.board.wrong_seat_cost:  # nobody has a steady partner
            mix = replace(mix, paired=0.0)
        self.mix = mix
        for name, value in vars(self.mix).items():
            setattr(self.board.mix, name, value)

    def shed_faults(
        self, moves: int, temperature: float, pressure: tuple[float, float] = (0, 0)
    ) -> Found:
        """Ignore the score, and stop at the first legal roster. The temperature is in faults."""
        self.use(self.mix.for_faults_alone())
        self.board.gap_cost = 0  # the reserve takes long to weigh, and can wait
        board, end = self.board, self.board.moves + moves
        cost = 1 + (TUNING.fault_cost_in_changes if board.change_cost else 0)
        shares, stage = itertools.cycle([1.0]), CHUNK
        if board.grid_slots > 1:
            self.use(replace(self.mix, shift=TUNING.fine_shift, off_grid=TUNING.fine_off_grid))
            shares, stage = itertools.cycle(TUNING.fine_cooling), TUNING.fine_cooling_moves
        board.mix.weight_increase, board.mix.weight_decrease = pressure
        while True:
            heat = next(shares) * temperature * cost
            self._anneal(min(stage, end - board.moves), heat, cost, True)
            if board.best_faults == 0 or board.moves >= end or self.search.over:
                if self.search.settings.seeks_reserve and not self.pairing:
                    self._write_prices(board.row_count)
                    load(board, best(board))
                return self.finish()
            self._show()

    def cool(self, moves: int, schedule: Schedule, *, stop_if_legal: bool = False) -> Found:
        return self._cool(moves, schedule, lambda _, steps: moves // steps, stop_if_legal)

    def cool_until(self, until: float, schedule: Schedule) -> Found:
        """Cool until this share of the limit is used, measuring the pace as the run goes."""
        search, began, first = self.search, self.search.used, self.board.moves
        expected = search.moves_in(until - began)

        def length(step: int, steps: int) -> int:
            used, done = search.used, self.board.moves - first
            if not step or used <= began:
                return expected // steps
            return int(done * (until - used) / (used - began) / (steps - step))

        return self._cool(expected, schedule, length, False)

    def _cool(
        self, moves: int, schedule: Schedule, length: Callable[[int, int], int], stop_if_legal: bool
    ) -> Found:
        board, search = self.board, self.search
        board.mix.weight_increase, board.mix.weight_decrease = schedule.pressure
        usual = TUNING.temperature_steps
        steps = max(1, min(usual, moves // TUNING.least_moves_per_step), math.ceil(moves / CHUNK))
        temperatures = np.geomspace(*schedule.temperature, steps).tolist()
        fault_costs = np.geomspace(*schedule.fault_cost, steps).tolist()
        increases = min(TUNING.most_increases_per_step, usual / steps)
        insistence, rise = 1.0, TUNING.fault_cost_increase**increases
        for step, (temperature, cost) in enumerate(zip(temperatures, fault_costs, strict=True)):
            self._anneal(length(step, steps), temperature, cost * insistence, stop_if_legal)
            if search.over or (stop_if_legal and not board.faults):
                break
            self._show()
            if step >= schedule.insist_from * steps:
                insistence = insistence * rise if board.faults else max(1.0, insistence / rise)
        return self.finish()

    def _anneal(self, moves: int, temperature: float, fault_cost: float, stop: bool) -> None:
        """Try one chunk of moves. The cost is that of a fault of five minutes, on any step."""
        per_slot = fault_cost / self.board.grid_slots
        anneal(self.board, self.search.chunk(moves), temperature, per_slot, stop)

    def _show(self) -> None:
        """Offer and trace the best roster so far, unless its rows are still pairs."""
        if not self.pairing and self.board.best_merit != self._shown:
            self._shown = self.board.best_merit
            self.search.offer(self.board)
            self.search.trace_best()

    def finish(self) -> Found:
        """Offer the best roster of this run, as single people."""
        if self.pairing:
            folded = best(self.board)
            self._write_prices(len(self.pairing.crew))
            load(self.board, self.pairing.unfold(self.board, folded))
        found = self.search.offer(self.board)
        self.search.trace_best()
        return found
