"""Raising the score, by annealing that may pass through illegal rosters."""

from __future__ import annotations

from itertools import count

from solver.kernels.encoding import Grid
from solver.methods.engine.head_count import crew_of
from solver.methods.engine.search import Search
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.pairs import Pairing, pair_up
from solver.methods.hybrid.teams import stacked, teams_of, translated
from solver.methods.hybrid.trio import Trio, find_trios
from solver.methods.hybrid.tuning import TUNING, Schedule, in_turn


def improve(search: Search, start: Grid) -> None:
    search.phase, whole, teams = "score", search.encoding, []
    if len(start.people) > TUNING.most_people_at_once and not whole.problem.plan:
        teams = teams_of(whole, start, crew_of(whole, start))
    if len(teams) < 2:
        _improve_whole(search, start)
        return
    grids, left = [grid for _, grid in teams], len(start.people)
    for index, (team, grid) in enumerate(teams):
        if search.over:
            break
        share, left = len(team.crew) / left, left - len(team.crew)
        with search.part(team.encoding(whole), share) as part:
            grid = translated(grid, whole, part.encoding)
            Annealer(part, grid).finish()
            _improve_whole(part, grid)
        assert part.best
        grids[index] = translated(part.best.grid, part.encoding, whole)
        Annealer(search, stacked(grids)).finish()


def _improve_whole(search: Search, start: Grid) -> None:
    """Anneal afresh as often as the limit allows, and then reheat the best roster of all."""
    search.phase = "score"
    rows, unit = len(start.people), _unit(search, start)
    crew = crew_of(search.encoding, start)
    pairing, trios = pair_up(search.encoding, crew), find_trios(search.encoding, crew)
    strictness = 1.0

    def afresh(budget: float, model: Trio | Pairing | None) -> bool:
        """Anneal afresh with this share of the limit. Returns whether the run ends legal."""
        share, then = TUNING.even_share, TUNING.polish
        if isinstance(model, Trio) or (model and model.spare):  # they need more work to fit in
            share, then = TUNING.odd_share, TUNING.reheat
        end, schedule = search.used + budget, TUNING.fresh_run.scaled(unit, strictness)
        grid = _first_draft(search, start, model, end - share * budget, schedule)
        return Annealer(search, grid).cool_until(end, then.scaled(unit, strictness)).legal

    def share_for(moves: int) -> float:
        return moves / max(1, search.moves_in(1))

    # Short runs come first. They show whether faults must cost more on this shift.
    budget = min(share_for(TUNING.trial_moves_per_row * rows), TUNING.trial_share)
    for _ in range(TUNING.trial_runs):
        if afresh(budget, trios[0] if trios else pairing) or search.over:
            break
        strictness *= TUNING.strictness_increase
        longest = (1 - search.used) / TUNING.trials_in_what_is_left
        budget = min(TUNING.trial_growth * budget, longest)
    # Pairs win wherever everyone has one. Otherwise no model always does, so they take turns.
    take_turns = strictness > TUNING.strictness_increase or bool(pairing and pairing.spare)
    for turn in count(search.index):
        if search.over or search.used > TUNING.last_fresh_start:
            break
        model: Trio | Pairing | None = None if take_turns and turn % 2 == 0 else pairing
        length = TUNING.pair_run_moves_per_row
        if trios and turn % (TUNING.trio_runs + 1) < TUNING.trio_runs:
            model, length = in_turn(trios, turn), TUNING.trio_run_moves_per_row
        elif not isinstance(model, Pairing) or model.spare:
            length = TUNING.single_run_moves_per_row
        left = TUNING.fresh_runs_share - search.used
        if not afresh(left / max(1, round(left / share_for(rows * length))), model):
            take_turns, strictness = True, strictness * TUNING.strictness_increase
    search.catch_up()
    schedule, share = TUNING.reheat, TUNING.reheat_share
    while not search.over:
        assert search.best
        until = search.used + share * (1 - search.used)
        Annealer(search, search.best.grid).cool_until(until, schedule.scaled(unit, strictness))
        schedule, share = TUNING.polish, 1.0


def _first_draft(
    search: Search, start: Grid, model: Trio | Pairing | None, until: float, schedule: Schedule
) -> Grid:
    if not isinstance(model, Trio):
        annealer = Annealer(search, model.start() if model else start, model)
        return annealer.cool_until(until, schedule).grid
    used = search.used
    share = (until - used) / (1 - used) if used < min(until, 1) else 0.0
    with search.part(model.others.encoding, share) as part:
        pairs = _first_draft(part, start, model.others, 1.0, schedule)
    return stacked([translated(pairs, part.encoding, search.encoding), model.rows])


def make_the_best_of(search: Search, start: Grid) -> None:
    """Search for the fewest faults and then the best score, where people are too few."""
    search.phase, search.best = "legality", None  # faults are counted anew
    search.board.unworkable_cost = TUNING.unworkable_cost
    found = Annealer(search, start).shed_faults(
        TUNING.legalising_moves_per_row, TUNING.legalising_temperatures[0]
    )
    unit = _unit(search, start)
    while not search.over:
        found = Annealer(search, found.grid).cool(
            search.moves_left(), TUNING.least_bad.scaled(unit)
        )


def _unit(search: Search, grid: Grid) -> float:
    """What a small change is worth in the score, given the weights and the shift."""
    board = search.board
    search.encoding.write_score(board, len(grid.people))
    per_slot = abs(board.position_cost[2] - board.position_cost[1]) + board.alike_merit
    balance = board.balance_cost * board.grid_slots / board.slots
    per_row = board.rest_cost + board.currency_merit + balance
    slots = search.encoding.problem.slots_in(TUNING.unit_minutes)
    return float(slots * per_slot + per_row / TUNING.changes_per_rest)
