"""The default method: annealing that may cross illegal ground, over pairs and then over people."""

from __future__ import annotations

from itertools import count

from solver.bounds import shortage
from solver.kernels.encoding import Grid
from solver.methods.covering import cover
from solver.methods.hybrid.annealer import Annealer, Schedule
from solver.methods.hybrid.pairs import Pairing
from solver.methods.race import Found, Search, better
from solver.methods.staffing import Crew, crew_of

# Reaching a legal roster. Temperatures are in faults, and efforts in moves for each row.
FAULT_TEMPERATURES = (0.4, 0.55, 0.3, 0.75, 0.45)
FIRST_EFFORT = 8000

# Raising the score. Temperatures and costs are in rests: what one more rest costs a row.
AFRESH = Schedule((0.56, 0.09), (0.28, 1.4), insist_from=0.4)
REHEAT = Schedule((0.35, 0.07), (0.4, 1.4), insist_from=0.3)
POLISH = Schedule((0.18, 0.025), (0.9, 2.0), insist_from=0.0)
LEAST_BAD = Schedule((1.4, 0.1), (2.8, 5.6))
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
    """Anneal afresh a few times, and then reheat the best roster of all."""
    search.phase = "score"
    crew = crew_of(search.encoding, start)
    pairing, unit = _pairing(search, crew), _unit(search, start)

    def afresh(moves: int, pairing: Pairing | None) -> None:
        grid = pairing.start() if pairing else start
        found = Annealer(search, grid, pairing).cool(int(0.9 * moves), AFRESH.scaled(unit))
        Annealer(search, found.grid).cool(int(0.1 * moves), POLISH.scaled(unit))

    afresh(min(QUICK_MOVES * len(crew), search.moves_left() // 10), pairing)
    plan = PLAN_PAIRS if pairing and not pairing.spare else PLAN_SINGLES
    for turn in count():
        if search.over:
            return
        kind, share = plan[min(turn, len(plan) - 1)]
        moves = max(1000, int(share * search.moves_left()))
        if kind == "reheat" or kind == "polish":
            assert search.best
            Annealer(search, search.best.grid).cool(
                moves, (REHEAT if kind == "reheat" else POLISH).scaled(unit)
            )
        else:
            afresh(moves, pairing if kind == "pairs" else None)


PLAN_PAIRS = [
    ("pairs", 0.2),
    ("pairs", 0.25),
    ("pairs", 0.33),
    ("pairs", 0.5),
    ("reheat", 0.8),
    ("polish", 1.0),
]
PLAN_SINGLES = [
    ("singles", 0.3),
    ("singles", 0.43),
    ("reheat", 0.5),
    ("reheat", 0.9),
    ("polish", 1.0),
]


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
    """The size of a telling change in merit, whatever the weights and the length of the shift."""
    board = search.board
    search.encoding.write_score(board, len(grid.people))
    slope = max(abs(board.position_cost[2] - board.position_cost[1]), board.stretch_cost[1] / 17)
    return (
        float(
            board.rest_cost
            + 9 * slope
            + 9 * board.alike_merit
            + 0.01 * board.balance_cost
            + board.currency_merit
        )
        / 3.35
    )
