"""Raising the score, by annealing that may cross illegal ground."""

from __future__ import annotations

from itertools import count

from solver.kernels.encoding import Grid
from solver.methods.hybrid.annealer import Annealer, Schedule
from solver.methods.hybrid.legality import FAULT_TEMPERATURES, FIRST_EFFORT
from solver.methods.hybrid.pairs import Pairing, pair_up
from solver.methods.race import Search
from solver.methods.staffing import crew_of

# Temperatures and costs are multiples of `_unit`.
AFRESH = Schedule((0.58, 0.12), (0.33, 1.1), insist_from=0.3)
REHEAT = Schedule((0.35, 0.07), (0.4, 1.4), insist_from=0.3)
POLISH = Schedule((0.18, 0.025), (0.9, 2.0), insist_from=0.0)
LEAST_BAD = Schedule((1.4, 0.1), (2.8, 5.6))
TRIALS = 4  # short runs, at the most
STRICTER = 1.3  # how much dearer faults are after a run that ends illegal
AFRESH_SHARE = 0.88  # of the limit; the rest is for reheating
LAST_START = 0.8  # a fresh run begun later would be too short to win
# The length of one run, in moves for each row. A longer limit buys more runs.
PAIR_MOVES = 250_000
SINGLE_MOVES = 1_000_000
QUICK_MOVES = 5000  # for each row, so that a run that is stopped early has a decent roster


def improve(search: Search, start: Grid) -> None:
    """Anneal afresh as often as the limit allows, and then reheat the best roster of all."""
    search.phase = "score"
    rows, unit = len(start.people), _unit(search, start)
    pairing = pair_up(search.encoding, crew_of(search.encoding, start))
    strictness = 1.0

    def afresh(moves: int, pairing: Pairing | None) -> bool:
        """True if it ends legal. Someone left without a pair needs more work to fit in."""
        share, then = (0.6, REHEAT) if pairing and pairing.spare else (0.1, POLISH)
        annealer = Annealer(search, pairing.start() if pairing else start, pairing)
        found = annealer.cool(int((1 - share) * moves), AFRESH.scaled(unit, strictness))
        then = then.scaled(unit, strictness)
        return Annealer(search, found.grid).cool(int(share * moves), then).legal

    # Short runs come first. They show whether faults must cost more on this shift.
    moves = min(QUICK_MOVES * rows, search.moves_left() // 10)
    for _ in range(TRIALS):
        if afresh(moves, pairing) or search.over:
            break
        strictness *= STRICTER
        moves = min(2 * moves, search.moves_left() // 15)
    # Pairs win wherever everyone has one. Otherwise neither always does, so they take turns.
    take_turns = strictness > STRICTER or (pairing is not None and bool(pairing.spare))
    for turn in count(search.index):
        if search.over or search.used > LAST_START:
            break
        model = None if take_turns and turn % 2 == 0 else pairing
        length = rows * (PAIR_MOVES if model and not model.spare else SINGLE_MOVES)
        left = search.moves_left() * (AFRESH_SHARE - search.used) / (1 - search.used)
        if not afresh(int(left / max(1, round(left / length))), model):
            take_turns, strictness = True, strictness * STRICTER
    schedule, share = REHEAT, 0.8
    while not search.over:
        assert search.best
        moves = int(share * search.moves_left())
        Annealer(search, search.best.grid).cool(moves, schedule.scaled(unit, strictness))
        schedule, share = POLISH, 1.0


def make_the_best_of(search: Search, start: Grid) -> None:
    """With too few people: as few faults as can be, and then a tidy roster."""
    search.phase = "legality"
    found = Annealer(search, start).shed_faults(FIRST_EFFORT, FAULT_TEMPERATURES[0])
    unit = _unit(search, start)
    while not search.over:
        found = Annealer(search, found.grid).cool(search.moves_left(), LEAST_BAD.scaled(unit))


def _unit(search: Search, grid: Grid) -> float:
    """What a change of a quarter of an hour is worth, whatever the weights and the shift."""
    board = search.board
    search.encoding.write_score(board, len(grid.people))
    per_slot = abs(board.position_cost[2] - board.position_cost[1]) + board.alike_merit
    per_row = board.rest_cost + board.currency_merit + board.balance_cost / board.slots
    return float(3 * per_slot + per_row / 3)
