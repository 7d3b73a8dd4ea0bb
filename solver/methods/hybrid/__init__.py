"""The default method: annealing that may cross illegal ground, over pairs and then over people."""

from __future__ import annotations

from itertools import count

from solver.bounds import shortage
from solver.kernels.encoding import Grid
from solver.methods.covering import cover
from solver.methods.hybrid.annealer import Annealer, Schedule
from solver.methods.hybrid.pairs import Pairing
from solver.methods.race import Search
from solver.methods.staffing import Crew, crew_of

# Reaching a legal roster. Temperatures are in faults, and efforts in moves for each row.
FAULT_TEMPERATURES = (0.4, 0.55, 0.3, 0.75, 0.45)
FIRST_EFFORT = 8000

# Raising the score. Temperatures and costs are multiples of `_unit`.
AFRESH = Schedule((0.58, 0.12), (0.33, 1.1), insist_from=0.3)
REHEAT = Schedule((0.35, 0.07), (0.4, 1.4), insist_from=0.3)
POLISH = Schedule((0.18, 0.025), (0.9, 2.0), insist_from=0.0)
LEAST_BAD = Schedule((1.4, 0.1), (2.8, 5.6))
TRIALS = 4
STRICTER = 1.3
AFRESH_SHARE = 0.88  # of the limit
LAST_START = 0.8
# The length of one run, in moves for each row: beyond it two runs do better than one.
PAIR_MOVES = 250_000
SINGLE_MOVES = 1_000_000
QUICK_MOVES = 5000  # for each row, so that a run that is stopped early has a decent roster


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.phase = "legality"
    pairing = _pairing(search, crew) if attempt % 4 in (0, 3) else None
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


def improve(search: Search, start: Grid, restarts: bool) -> None:
    """Anneal afresh as often as the limit allows, and then reheat the best roster of all."""
    search.phase = "score"
    rows, unit = len(start.people), _unit(search, start)
    pairing = _pairing(search, crew_of(search.encoding, start))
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


def _pairing(search: Search, crew: Crew) -> Pairing | None:
    """None where the pairs alone are proven not to suffice."""
    pairing = Pairing(search.encoding, crew)
    problem, rules = search.encoding.problem, search.settings.rules
    if not pairing.possible or (pairing.spare and shortage(problem, rules, len(crew) - 1)):
        return None
    return pairing


def _unit(search: Search, grid: Grid) -> float:
    """What a change of a quarter of an hour is worth, whatever the weights and the shift."""
    board = search.board
    search.encoding.write_score(board, len(grid.people))
    per_slot = abs(board.position_cost[2] - board.position_cost[1]) + board.alike_merit
    per_row = board.rest_cost + board.currency_merit + board.balance_cost / board.slots
    return float(3 * per_slot + per_row / 3)
