"""Reaching a legal roster, with no regard to its score."""

from __future__ import annotations

from solver.kernels.encoding import Grid
from solver.methods.construction.covering import cover
from solver.methods.engine.head_count import Crew
from solver.methods.engine.search import Search, legal_size
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.pairs import pair_up
from solver.methods.hybrid.teams import Team, draw_teams, stacked, translated
from solver.methods.hybrid.tuning import TUNING, in_turn
from solver.methods.hybrid.turns import through_turns


def legalise(search: Search, crew: Crew, attempt: int) -> None:
    search.phase = "legality"
    if len(crew) > TUNING.most_people_at_once and search.over:  # even the teams take a while
        Annealer(search, cover(search.encoding, crew)).finish()
    elif in_turn(TUNING.tries_in_teams, attempt) and (teams := draw_teams(search.encoding, crew)):
        _legalise_teams(search, teams, attempt)
    else:
        _legalise_whole(search, crew, attempt)


def _legalise_teams(search: Search, teams: list[Team], attempt: int) -> None:
    grids, solved = {}, search.race.shared_by(search)
    # The searches begin at different teams, and use what the others have solved.
    first = len(teams) * search.index // len(search.race.searches)
    first_try = attempt // TUNING.tries_per_temperature * TUNING.team_tries
    for team in teams[first:] + teams[:first]:
        if team not in solved and not search.over:
            with search.part(team.encoding(search.encoding)) as part:
                for turn in range(TUNING.team_tries):
                    _legalise_whole(part, team.crew, first_try + turn)
                    if legal_size(part.best) or part.over:
                        break
            assert part.best
            grids[team] = translated(part.best.grid, part.encoding, search.encoding)
            if part.best.legal:
                solved[team] = grids[team]
    # A team that the limit has cut off is only covered.
    start = stacked(
        [solved.get(team) or grids.get(team) or _covered(search, team) for team in teams]
    )
    moves = TUNING.legalising_moves_per_row * TUNING.most_people_at_once * (1 + attempt)
    Annealer(search, start).shed_faults(
        0 if search.over else moves, TUNING.pressed_temperature, TUNING.legalising_pressure
    )


def _covered(search: Search, team: Team) -> Grid:
    encoding = team.encoding(search.encoding)
    return translated(cover(encoding, team.crew), encoding, search.encoding)


def _legalise_whole(search: Search, crew: Crew, attempt: int) -> None:
    pairing = pair_up(search.encoding, crew) if in_turn(TUNING.tries_in_pairs, attempt) else None
    start = pairing.start() if pairing else cover(search.encoding, crew)
    # A longer shift has more places for a fault, and each move is less likely to be at one.
    length = max(1, search.encoding.problem.length_minutes // TUNING.ordinary_minutes)
    growth = 1 + attempt * TUNING.legalising_growth
    moves = int(TUNING.legalising_moves_per_row * len(crew) * growth * length**2)
    temperature = in_turn(TUNING.legalising_temperatures, attempt // TUNING.tries_per_temperature)
    single_moves = moves * _effort(search)
    if in_turn(TUNING.tries_in_turns, attempt) and _is_tight_and_odd(search, crew):
        through_turns(search, start, single_moves, attempt)
        return
    found = Annealer(search, start, pairing).shed_faults(
        moves if pairing else single_moves, temperature
    )
    if pairing and not found.legal:  # someone may have no pair, or an unlike one
        unpaired = int(single_moves * TUNING.unpaired_share)
        Annealer(search, found.grid).shed_faults(unpaired, temperature)


def _is_tight_and_odd(search: Search, crew: Crew) -> bool:
    """Whether the crew's pairs cannot do the shift without the one who is left over."""
    unordered = search.settings.rules.seat_order == "any"
    return unordered and len(crew) % 2 == 1 and pair_up(search.encoding, crew) is None


def _effort(search: Search) -> int:
    """How many times as long a try on single people is, on a finer step or under a seat order."""
    ordered = search.settings.rules.seat_order != "any"
    return max(search.encoding.problem.grid_slots, TUNING.seat_order_effort if ordered else 1)


def mend(search: Search, start: Grid) -> None:
    search.phase = "legality"
    moves = (
        TUNING.mending_tries * TUNING.legalising_moves_per_row * len(start.people) * _effort(search)
    )
    if Annealer(search, start).shed_faults(moves, TUNING.legalising_temperatures[0]).legal:
        search.race.finish_early()
