"""A legal roster that differs from a given one in as few cells as can be found."""

from __future__ import annotations

from itertools import count

from solver.kernels.board_setup import drop_anchors, write_anchors
from solver.kernels.encoding import Grid
from solver.methods.engine.search import Found, Search
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.tuning import TUNING, Schedule, in_turn
from solver.methods.hybrid.turns import near_turns, through_turns
from solver.roster import Roster


def repair(search: Search, start: Grid, original: Roster) -> None:
    price_changes(search, original)
    if take(search, start):
        return
    for attempt in count(search.index, len(search.race.searches)):
        if mend_with_few_changes(search, start, attempt) or search.over:
            break
    lessen_changes(search, start)


def price_changes(search: Search, original: Roster) -> None:
    """Make fewer changes from the original outrank any score, from here on."""
    search.phase, board = "legality", search.board
    write_anchors(search.encoding, board, original)
    board.may_release = search.encoding.problem.plan is not None


def stop_pricing_changes(search: Search, start: Grid) -> None:
    drop_anchors(search.board)
    search.board.may_release = 0
    search.best = None
    take(search, start)


def take(search: Search, grid: Grid) -> bool:
    """Offer a roster as it stands, and return whether it is legal."""
    return Annealer(search, grid).finish().legal


def mend_with_few_changes(search: Search, start: Grid, attempt: int) -> bool:
    """Try once for a legal roster. Later tries are longer, and some ignore changes."""
    moves = TUNING.legalising_moves_per_row * len(start.people) * (1 + attempt)
    way = in_turn(TUNING.repair_tries, attempt)
    if way == "turns":
        return through_turns(search, start, moves // 2, attempt).legal
    annealer = _annealer(search, start)
    if way == "pressed":
        pressure = TUNING.legalising_pressure
        return annealer.shed_faults(moves, TUNING.pressed_temperature, pressure).legal
    annealer.use(TUNING.repair_moves)
    schedule = TUNING.repair_rescue.scaled(1, 1 + attempt)
    return annealer.cool(moves, schedule, stop_if_legal=True).legal


def lessen_changes(search: Search, start: Grid) -> None:
    """Anneal from the start and from the best roster in turn, and let the score break ties."""
    rows, schedules, strictness = len(start.people), TUNING.repair_schedules, 1.0
    for turn in count():
        assert search.best
        if search.best.legal and not search.best.changes:
            return
        if search.over or search.used > TUNING.repair_share:
            break
        if search.race.stalled:
            search.race.end_within(TUNING.tie_break_seconds)
            break
        left = search.moves_in(TUNING.repair_share - search.used)
        length = TUNING.repair_moves_per_row * rows * (turn + 1)
        moves = int(length if left > 2 * length else left) + 1
        schedule = in_turn(schedules, turn + search.index).scaled(1, strictness)
        grid = search.best.grid if in_turn(TUNING.repair_runs_from_best, turn) else start
        tight_replan = strictness > 1 and search.encoding.problem.plan is not None
        if tight_replan and in_turn(TUNING.repair_runs_in_turns, turn):
            moves, schedule = moves // 2 + 1, TUNING.after_turns
            grid = near_turns(search, start, moves, TUNING.repair_rescue)
        found = _cool(search, grid, moves, schedule)
        if not found.legal:  # it is near the plan, and so worth saving
            strictness *= TUNING.strictness_increase
            rescue = TUNING.repair_rescue.scaled(1, strictness)
            _cool(search, found.grid, int(moves * TUNING.rescue_share), rescue)
    search.catch_up()
    while not search.over:
        assert search.best
        annealer = Annealer(search, search.best.grid)
        annealer.use(TUNING.repair_moves)
        annealer.cool(search.moves_left(), TUNING.tie_break)


def breach_least(search: Search, start: Grid) -> None:
    """Search for the fewest faults and then the fewest changes, where people are too few."""
    search.best = None  # faults are counted anew
    search.board.unworkable_cost = TUNING.unworkable_cost
    take(search, start)
    for attempt in count(search.index, len(search.race.searches)):
        assert search.best
        if search.over:
            return
        grid = start if search.used < TUNING.breach_fresh_share else search.best.grid
        most = int(search.moves_left() * TUNING.breach_run_share)
        moves = min(TUNING.repair_moves_per_row * len(grid.people), most)
        _cool(search, grid, moves, in_turn(TUNING.breach_schedules, attempt))


def _cool(search: Search, grid: Grid, moves: int, schedule: Schedule) -> Found:
    annealer = _annealer(search, grid)
    annealer.use(TUNING.repair_moves)
    return annealer.cool(moves, schedule)


def _annealer(search: Search, grid: Grid) -> Annealer:
    return Annealer(search, grid, ignore_score=search.encoding.problem.plan is not None)
