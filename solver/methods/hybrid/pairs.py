"""The roster of pairs: one row for two people who always share a sector, and trade its roles.

The best rosters are nearly all pairs, and with half the rows and no roles there is far less to
search. The same kernels serve, with other tables.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from solver.bounds import Seat, shortage
from solver.kernels.encoding import Encoding, Grid
from solver.kernels.layout import Array, Board
from solver.methods.construction.covering import cover
from solver.methods.construction.lane_patterns import EXECUTIVE
from solver.methods.engine.head_count import Crew
from solver.methods.hybrid.tuning import TUNING
from solver.roster import even_parts, runs


class Pairing:
    def __init__(self, encoding: Encoding, crew: Crew) -> None:
        self.encoding, self.crew = encoding, crew
        self.beside_trio = False  # whose people are then no part of its encoding
        waiting: dict[object, Seat] = {}
        self.pairs: list[tuple[Seat, Seat]] = []
        for seat in crew:
            if mate := waiting.pop((seat.controller.kind, seat.night_group), None):
                self.pairs.append((mate, seat))
            else:
                waiting[seat.controller.kind, seat.night_group] = seat
        # Unlike people pair up too. The pair is then held to what the more restricted one may do.
        odd = sorted(waiting.values(), key=self._freedom)
        self.pairs += zip(odd[::2], odd[1::2], strict=False)
        self.spare = odd[-1:] if len(odd) % 2 else []

    def _freedom(self, seat: Seat) -> tuple[str, str, int, int]:
        person = seat.controller
        sectors = sum(map(person.may_work, self.encoding.sectors))
        return seat.night_group or "", person.core, sectors, person.end - person.start

    def start(self) -> Grid:
        grid = cover(self.encoding, [first for first, _ in self.pairs], pairs=True)
        if not self.encoding.problem.has_limits:
            return grid
        # Each row then answers for both of its people, and the search chooses who pairs with whom.
        partners = [self.encoding.person[second.controller.name] for _, second in self.pairs]
        return replace(grid, partners=np.array(partners))

    def set_up(self, board: Board) -> None:
        """Turn the tables for single people into those for pairs. Merit is then per person."""
        cost, splits = board.position_cost.tolist(), _best_splits(board)
        board.position_cost[: len(splits)] = [sum(cost[part] for part in parts) for parts in splits]
        board.share_cost, board.roles = 0, 0
        board.night_crew //= 2
        board.alike_merit /= 2
        board.gap_cost /= 2
        # A margin means nothing in a draft that leaves people out.
        board.strain_cost *= 0 if self.spare or self.beside_trio else 0.5

    def unfold(self, board: Board, grid: Grid) -> Grid:
        """Turn each pair's row into two, on a board that is set up for single people."""
        index, splits = self.encoding.person, _best_splits(board)
        mate = {index[a.controller.name]: index[b.controller.name] for a, b in self.pairs}
        seconds = [mate[p] for p in grid.people] if grid.partners is None else grid.partners
        people = [p for pair in zip(grid.people, seconds, strict=True) for p in pair]
        people += [index[seat.controller.name] for seat in self.spare]
        cells = np.zeros((len(people), grid.cells.shape[1]), np.int16)
        for pair, row in enumerate(grid.cells):
            cells[2 * pair : 2 * pair + 2] = _share_roles(row, splits)
        return Grid(cells, np.array(people))


def pair_up(encoding: Encoding, crew: Crew) -> Pairing | None:
    """Pair the crew up, or return None if the pairs alone cannot do the shift."""
    problem, rules = encoding.problem, encoding.settings.rules
    if problem.plan:  # everyone has a past of their own
        return None
    if rules.seat_order != "any":  # two people never join a sector together
        return None
    pairing = Pairing(encoding, crew)
    peak = max(map(len, problem.open_sectors))
    if len(pairing.pairs) < max(2, peak) or rules.night_crew % 2:
        return None
    return None if pairing.spare and shortage(problem, rules, len(crew) - 1) else pairing


def _best_splits(board: Board) -> list[list[int]]:
    """For each time on one sector, the even positions into which it is best divided."""
    return _splits(tuple(board.position_cost[: board.slots + 1].tolist()), int(board.min_position))


@lru_cache(maxsize=4)
def _splits(cost: tuple[float, ...], shortest: int) -> list[list[int]]:
    splits: list[list[int]] = [[]]
    for length in range(1, len(cost)):
        most = min(TUNING.most_positions_per_stay, max(1, length // shortest))
        options = (even_parts(length, count) for count in range(1, most + 1))
        splits.append(min(options, key=lambda parts: sum(cost[part] for part in parts)))
    return splits


def _share_roles(row: Array, splits: list[list[int]]) -> Array:
    """Split a pair's row in two. Roles change at each position, and even out after rests."""
    both = np.array([row, row])
    lead, executive = [0, 0], 0
    for cell, start, end in runs(row.tolist()):
        if not cell:
            executive = lead.index(min(lead))
            continue
        for first, last in pairwise(np.cumsum([start, *splits[end - start]])):
            both[executive, first:last] += EXECUTIVE
            lead[executive] += last - first
            executive = 1 - executive
    return both
