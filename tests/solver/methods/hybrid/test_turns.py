"""Turns keep who works when, and get real positions again."""

from dataclasses import replace

import pytest

from solver import Limit, Settings, solve
from solver.bounds import Seat
from solver.bundle import gather, read_bundle
from solver.kernels.encoding import Encoding, Grid
from solver.methods.construction.covering import cover
from solver.methods.hybrid.turns import TurnTable
from solver.rules import find_violations
from tests.support import tiny
from tests.support.shared import case_paths


def test_unfolding_covers_every_position_with_people_who_may_hold_it():
    people = [*tiny.people(3, 12, rating="PTD"), *tiny.people(4, 12, first=4)]
    people[3] = replace(people[3], limits=(Limit("planner", 0, 3, "C"),))
    opening, approach = [("ABC", 6), ("BD", 6)], tiny.sector("B", approach=True)
    problem = tiny.problem(opening, people, sectors=[approach])
    encoding = Encoding(problem, Settings())
    start, table = cover(encoding, [Seat(p, None) for p in people]), TurnTable(encoding)
    turns = table.fold(start).cells
    assert len(set(turns.flat) - {0}) == 4  # route, approach, and the pinned sector's two
    turns[[4, 6], 3:9] = turns[[6, 4], 3:9]
    unfolded = table.unfold(Grid(turns, start.people), start)
    assert (table.fold(unfolded).cells == turns).all()
    broken = {v.rule for v in find_violations(problem, encoding.roster(unfolded), Settings().rules)}
    assert not broken & {"LC13", "LC2"}


@pytest.mark.slow
def test_a_tight_and_odd_crew_is_legal_in_few_moves(shared):
    problem = read_bundle(gather(case_paths("madrid-nine-sectors"))).problem
    assert solve(problem, Settings(staff=23, iterations=400_000)).status == "legal"
