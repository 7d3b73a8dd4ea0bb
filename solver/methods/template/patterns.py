"""The fixed patterns with which centres staff their lanes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from solver.clock import ShiftClock
from solver.methods.construction.sector_chains import SectorLane
from solver.methods.template.seats import seated
from solver.problem import Problem
from solver.roster import Cell, Position, Row, runs
from solver.settings import Settings


@dataclass(frozen=True)
class Pattern:
    """A cycle of blocks. Each turn is one person's or one pair's, a character to a block.

    A letter is a lane and a dot is rest. For one person, upper case is the executive; a pair fills
    both positions. In a staggered pattern no two people join a lane at once, and the letters give
    no roles: those follow from the seat order.
    """

    turns: tuple[str, ...]
    paired: bool
    staggered: bool = False
    repeats_after: int | None = None  # blocks, if the same turns come round before the cycle ends

    @property
    def cycle(self) -> int:
        return len(self.turns[0])

    @property
    def stretch(self) -> int:
        """The most blocks that are worked in a row."""
        return max(len(work) for turn in self.turns for work in (turn * 2).split("."))

    @property
    def people_per_turn(self) -> int:
        return 2 if self.paired else 1

    def rests_enough(self, percent: int) -> bool:
        return percent * self.cycle <= 100  # one block of each cycle is rest


THREE_BY_ONE = Pattern(("aA.", ".aA", "A.a"), paired=False)
# No pair works more than two of the three lanes, which LC12 and the cores both favour.
EIGHT_BY_THREE = Pattern(("a.aa", "ba.b", "cbb.", ".ccc"), paired=True)
FOUR_BY_ONE = Pattern(("a.", ".a"), paired=True)


def _in_rotation(turn: str, delay: int) -> Pattern:
    """The staggered pattern in which each person follows one turn, some blocks after the last."""
    turns = tuple(turn[-late:] + turn[:-late] for late in range(0, len(turn), delay))
    return Pattern(turns, paired=False, staggered=True, repeats_after=delay)


# Sevilla's 8x3: three blocks on a sector and one of rest, with two arrivals in every three blocks.
# Each person is by turns the earlier and the later of those two, which evens their roles out.
ROTATION = _in_rotation("aaa.aaa.ccc.ccc.bbb.bbb.", delay=3)
# What stands in for each pattern under a seat order. Its people work the same lanes.
STAGGERED = {
    THREE_BY_ONE: _in_rotation("aa.", delay=1),
    FOUR_BY_ONE: _in_rotation("aa..", delay=1),
    EIGHT_BY_THREE: Pattern(
        (".aaa", "aa.a", "b.ab", "a.bb", "cbb.", "bbc.", "cc.c", ".ccc"),
        paired=False,
        staggered=True,
    ),
}


class PatternTeam(NamedTuple):
    pattern: Pattern
    lanes: tuple[SectorLane, ...]

    def lane(self, letter: str) -> SectorLane:
        return self.lanes[ord(letter.lower()) - ord("a")]


class Blocks(NamedTuple):
    edges: tuple[int, ...]  # the slots at which blocks begin, and at which the last one ends
    phase: int  # where in the cycle the first block falls


def team_rows(problem: Problem, team: PatternTeam, blocks: Blocks, settings: Settings) -> list[Row]:
    """The team's rows, less any that would hold no work."""
    rows: list[Row] = []
    for turn in team.pattern.turns:
        cells: list[Cell] = [None] * len(team.lanes[0])
        for i, (start, end) in enumerate(pairwise(blocks.edges), blocks.phase):
            if (letter := turn[i % len(turn)]) != ".":
                names = team.lane(letter)[start:end]
                cells[start:end] = [Position(n, letter.isupper()) if n else None for n in names]
        if any(cells):
            rows += _pair(problem, cells, settings) if team.pattern.paired else [tuple(cells)]
    if team.pattern.staggered:
        return seated(problem, rows, settings.rules)
    return rows


def _pair(clock: ShiftClock, cells: Sequence[Cell], settings: Settings) -> list[Row]:
    """Split a pair's cells into two rows that trade roles at each position, which keeps LC8."""
    first = list(cells)
    lead = 0  # how much longer the first of the two has been executive
    for busy, start, end in runs(cell is not None for cell in cells):
        if busy:
            spans = list(_positions(clock, cells, start, end, settings))
            lengths = [b - a for _, a, b in spans]
            gain = sum(lengths[::2]) - sum(lengths[1::2])  # for whoever begins as executive
            executive = gain * lead <= 0
            lead += gain if executive else -gain
            for sector, a, b in spans:
                first[a:b] = [Position(sector, executive)] * (b - a)
                executive = not executive
    return [tuple(first), tuple(c and Position(c.sector, not c.executive) for c in first)]


def _positions(
    clock: ShiftClock, cells: Sequence[Cell], start: int, end: int, settings: Settings
) -> Iterator[tuple[str, int, int]]:
    """A stretch of work cut at each new sector, and halved where that is nearer the ideal."""
    ideal = settings.score.ideal_position_minutes
    for cell, a, b in runs(cells[start:end], start):
        assert cell is not None
        minutes, half = clock.minutes(b - a), (b - a) // 2
        nearer = abs(minutes - 2 * ideal) <= abs(minutes - ideal) + ideal // 3
        if nearer and clock.minutes(half) >= settings.rules.min_position_minutes:
            yield cell.sector, a, a + half
            a += half
        yield cell.sector, a, b
