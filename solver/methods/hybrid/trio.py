"""Trios: the person left without a pair joins two of their kind, on one lane's 3x1 pattern.

Three people keep a lane staffed without help, so the others form a smaller shift of whole pairs.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from solver.kernels.encoding import Encoding, Grid
from solver.methods.construction.lane_patterns import THREE_BY_ONE, lane_rows
from solver.methods.construction.sector_chains import SectorLane, chain_lanes
from solver.methods.engine.head_count import Crew
from solver.methods.hybrid.pairs import Pairing, pair_up
from solver.methods.hybrid.tuning import TUNING


@dataclass(frozen=True)
class Trio:
    rows: Grid
    others: Pairing  # with an encoding of their own, which lacks the trio's lane


def find_trios(encoding: Encoding, crew: Crew) -> list[Trio]:
    """Place the odd person out, if any, in trios on the lanes that are longest and steadiest."""
    problem, spare = encoding.problem, Pairing(encoding, crew).spare
    if not spare or spare[0].night_group or problem.has_limits or problem.plan:
        return []
    person = spare[0].controller
    three = [seat for seat in crew if seat.controller.kind == person.kind and not seat.night_group]
    if len(three) < 3:
        return []

    def suits(lane: SectorLane) -> bool:
        sectors = [problem.sectors[name] for name in set(lane) if name]
        off_duty = lane[: person.start] + lane[person.end :]
        return not any(off_duty) and all(person.may_work(s) and not s.night_group for s in sectors)

    lanes = sorted(filter(suits, chain_lanes(problem)), key=_strain)
    trios = (
        _on_lane(encoding, crew, tuple(three[-3:]), lane) for lane in lanes[: TUNING.trio_lanes]
    )
    return [trio for trio in trios if trio]


def _on_lane(encoding: Encoding, crew: Crew, three: Crew, lane: SectorLane) -> Trio | None:
    whole, settings = encoding.problem, encoding.settings
    others = tuple(seat for seat in crew if seat not in three)
    opening = tuple(names - {name} for names, name in zip(whole.open_sectors, lane, strict=True))
    problem = replace(whole, open_sectors=opening, controllers=tuple(s.controller for s in others))
    if not any(opening):
        return None
    # The others need not suffice by themselves: this is only a draft.
    pairing = pair_up(Encoding(problem, settings), others)
    block = whole.slots_in(settings.score.ideal_position_minutes)
    people = np.array([encoding.person[seat.controller.name] for seat in three])
    rows = Grid(lane_rows(encoding, lane, THREE_BY_ONE, block), people)
    if pairing is None:
        return None
    pairing.beside_trio = True
    return Trio(rows, pairing)


def _strain(lane: SectorLane) -> tuple[int, int]:
    return lane.count(None), len(set(lane))
