"""What the searching methods share: choose the crew, reach a legal roster, then raise its score.

A method is a module with three functions, each of which works on one `Search`:

    legalise(search, crew, attempt)   one bounded try at a legal roster with this crew
    mend(search, start)               one bounded try at making a given roster legal
    improve(search, start)            raise a legal roster's score until the search is over
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from solver.bounds import crews, staffing_bound
from solver.methods import hybrid
from solver.methods.construction.covering import cover
from solver.methods.construction.starting_roster import starting_grid
from solver.methods.engine.head_count import with_exactly, with_fewest
from solver.methods.engine.race import Race
from solver.methods.engine.search import Search, legal_size
from solver.methods.engine.side_proof import search_or_refute
from solver.methods.replanning import least_bad_replan, replan
from solver.request import most_usable, proof_of_shortage
from solver.settings.methods import REGISTRY
from solver.text import Text


def drive(race: Race) -> Text | None:
    """Search until the limit. Returns the proof that no legal roster exists, if one is found."""
    problem, settings = race.encoding.problem, race.encoding.settings
    proof = replan(race) if problem.plan else proof_of_shortage(problem, settings) or _search(race)
    if proof:
        race.cut_short()
        least_bad(race)
    return proof


def least_bad(race: Race) -> None:
    """Search for the roster with the fewest faults, where no legal one exists."""
    problem, settings = race.encoding.problem, race.encoding.settings
    if problem.plan:
        least_bad_replan(race)
        return
    if race.start_from is not None:
        start = starting_grid(race.encoding, race.start_from)
    else:
        size = settings.staff if isinstance(settings.staff, int) else len(problem.controllers)
        start = cover(race.encoding, next(crews(problem, settings.rules, size)))
    race.run(partial(hybrid.make_the_best_of, start=start))


def _search(race: Race) -> Text | None:
    problem, settings, start_from = race.encoding.problem, race.encoding.settings, race.start_from
    method = REGISTRY[settings.method].load()

    def reach_legal(work: Callable[[Search], object]) -> Text | None:
        if problem.has_limits:  # which the quick bound knows only roughly
            return search_or_refute(race, problem, work)
        race.run(work)
        return None

    size = settings.staff if isinstance(settings.staff, int) else most_usable(problem, settings)
    if start_from is not None:
        start = starting_grid(race.encoding, start_from)
        size = min(size, len(start.people))
        if settings.goal == "repair":
            return reach_legal(partial(method.repair, start=start, original=start_from))
        for search in race.searches:
            hybrid.take(search, start)
        if not legal_size(race.best):
            race.run(partial(method.mend, start=start))
    proof = None
    if settings.staff == "fewest":
        bound = staffing_bound(problem, settings.rules).on_step
        if legal_size(race.best) != bound:
            proof = reach_legal(partial(with_fewest, legalise=method.legalise, bound=bound))
    elif not legal_size(race.best):
        proof = reach_legal(partial(with_exactly, legalise=method.legalise, size=size))
    if (found := race.best) and found.legal:
        race.run(partial(method.improve, start=found.grid))
    return proof
