"""A replan: whom it uses, then a legal roster from now on, then the least disruption."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from solver.bounds import Seat, staffing_bound
from solver.kernels.encoding import Encoding, Grid
from solver.kernels.layout import REST
from solver.methods import hybrid
from solver.methods.construction.covering import cover
from solver.methods.engine.race import Race
from solver.methods.engine.search import Search, legal_size
from solver.methods.engine.side_proof import search_or_refute
from solver.people import Controller
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text

# Shares of the limit, by which the search gives up doing without people whom the plan released.
WITHOUT_RELEASED = 0.35
WITH_FEWER_RELEASED = 0.6
TRIES_WITH_FEWER = 6


def replan(race: Race) -> Text | None:
    """Search for a replan. Returns the proof that no legal roster exists, if one is found."""
    encoding, problem = race.encoding, race.encoding.problem
    assert problem.plan
    original = race.start_from or problem.plan
    on_hand, released = _people(problem, original)
    for search in race.searches:
        hybrid.price_changes(search, original)
        hybrid.take(search, _start(encoding, original, on_hand))

    proof = _reach_legal(race, original, on_hand, WITHOUT_RELEASED if released else 1.0)
    if released and not legal_size(race.best):
        proof = _reach_legal(race, original, on_hand + released, 1.0)
        if legal_size(race.best):
            race.run(partial(_spare_released, original=original, on_hand=on_hand))
    best = race.best
    assert best
    if best.legal and encoding.settings.goal == "best":
        grid = encoding.without_idle_rows(best.grid)
        for search in race.searches:
            hybrid.stop_pricing_changes(search, grid)
        race.run(partial(hybrid.improve, start=grid))
    elif best.legal:
        crew = [problem.controllers[p] for p in best.grid.people if p != encoding.imaginary]
        race.run(partial(hybrid.lessen_changes, start=_start(encoding, original, crew)))
    return proof


def least_bad_replan(race: Race) -> None:
    """Search for the replan with the fewest faults, using everyone who could come."""
    original = race.start_from or race.encoding.problem.plan
    assert original
    on_hand, released = _people(race.encoding.problem, original)
    for search in race.searches:
        hybrid.price_changes(search, original)
    race.run(
        partial(hybrid.breach_least, start=_start(race.encoding, original, on_hand + released))
    )


def _people(problem: Problem, original: Roster) -> tuple[list[Controller], list[Controller]]:
    """Those on hand, in the plan's order, and those whom it released and who could still come."""
    order = {name: place for place, name in enumerate(original.rows)}
    on_hand, released = [], []
    for person in sorted(problem.controllers, key=lambda p: order.get(p.name, len(order))):
        if person.name in order or person.arrives or person.indispensable:
            on_hand.append(person)
        elif any(map(person.free_at, range(problem.now, problem.slots))):
            released.append(person)
    return on_hand, released


def _start(encoding: Encoding, original: Roster, crew: Sequence[Controller]) -> Grid:
    """The plan without what can no longer be worked, and with its gaps filled anyhow."""
    problem = encoding.problem
    cells = np.zeros((len(crew), problem.slots), np.int16)
    for row, person in zip(cells, crew, strict=True):
        ahead = list(enumerate(original.rows.get(person.name, ())))[problem.now :]
        kept = [*person.past, *(cell if person.free_at(slot) else None for slot, cell in ahead)]
        row[: len(kept)] = [encoding.code.get(cell, REST) for cell in kept]
    return cover(encoding, [Seat(person, None) for person in crew], cells)


def _reach_legal(race: Race, original: Roster, crew: list[Controller], until: float) -> Text | None:
    """Seek a legal roster of these people until that share of the limit, or prove there is none."""
    encoding = race.encoding
    problem = replace(encoding.problem, controllers=tuple(crew))
    if legal_size(race.best):
        return None
    if proof := staffing_bound(problem, encoding.settings.rules).shortage:
        return proof
    start = _start(encoding, original, crew)

    def work(search: Search) -> None:
        for attempt in count(search.index, len(race.searches)):
            if hybrid.mend_with_few_changes(search, start, attempt):
                race.finish_early()
                return
            if search.over or search.used > until:
                return

    return search_or_refute(race, problem, work, in_brief=until < 1)


def _spare_released(search: Search, original: Roster, on_hand: list[Controller]) -> None:
    """Send back the people called in, the least busy first, while the roster stays legal."""
    encoding, listed = search.encoding, search.encoding.problem.controllers
    assert search.best
    work = dict(zip(search.best.grid.people, (search.best.grid.cells > 0).sum(axis=1), strict=True))
    called = [listed[p] for p in sorted(work, key=work.__getitem__) if listed[p] not in on_hand]
    needed: set[object] = set()
    for person in called.copy():
        fewer = [other for other in called if other is not person]
        if person.kind in needed or not fewer or search.used > WITH_FEWER_RELEASED or search.over:
            continue
        problem = replace(encoding.problem, controllers=(*on_hand, *fewer))
        start = _start(encoding, original, problem.controllers)
        tries = (hybrid.mend_with_few_changes(search, start, n) for n in range(TRIES_WITH_FEWER))
        if not staffing_bound(problem, search.settings.rules).shortage and any(tries):
            called = fewer
        else:
            needed.add(person.kind)
