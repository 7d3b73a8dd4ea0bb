"""A roster: a row per controller, a cell per slot."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, TypeVar

T = TypeVar("T")


class Position(NamedTuple):
    sector: str
    executive: bool  # otherwise planner


Cell = Position | None  # None is rest, or off duty
Row = tuple[Cell, ...]


@dataclass(frozen=True, eq=False)
class Roster:
    """Rows by controller, in display order. The order counts in the score, and so in equality."""

    rows: Mapping[str, Row]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Roster) and list(self.rows.items()) == list(other.rows.items())

    def __hash__(self) -> int:
        return hash(tuple(self.rows.items()))

    def refined(self, factor: int) -> Roster:
        """The same roster on a finer step, with `factor` cells for each of these."""
        return Roster({name: resampled(row, factor) for name, row in self.rows.items()})

    def changes_from(self, other: Roster) -> frozenset[tuple[str, int]]:
        """The (controller, slot) cells that differ. Someone absent from a roster rests in it."""
        changed = set()
        for name in {*self.rows, *other.rows}:
            mine, theirs = self.rows.get(name, ()), other.rows.get(name, ())
            rest = (None,) * max(len(mine), len(theirs))
            pairs = zip(mine or rest, theirs or rest, strict=True)
            changed |= {(name, slot) for slot, (a, b) in enumerate(pairs) if a != b}
        return frozenset(changed)


def resampled(values: Sequence[T], ratio: float) -> tuple[T, ...]:
    """A value for each slot of another step, which has `ratio` slots for each of these."""
    return tuple(values[int(slot / ratio)] for slot in range(int(len(values) * ratio)))


def runs(values: Iterable[T], first: int = 0) -> Iterator[tuple[T, int, int]]:
    """Each run of equal values as (value, start, end), the end excluded."""
    for value, group in groupby(values):
        end = first + len(list(group))
        yield value, first, end
        first = end


def positions(row: Sequence[Cell]) -> list[tuple[Position, int, int]]:
    """Each stay in one position, as (position, start, end)."""
    return [(cell, start, end) for cell, start, end in runs(row) if cell]


def work_stretches(row: Sequence[Cell]) -> list[tuple[int, int]]:
    return [(start, end) for busy, start, end in runs(map(bool, row)) if busy]


def rests(row: Sequence[Cell], first: int = 0) -> list[tuple[int, int]]:
    return [(start, end) for cell, start, end in runs(row, first) if cell is None]


def workload(row: Sequence[Cell]) -> int:
    """How many slots of a row hold a position."""
    return len(row) - row.count(None)


def executive_share(row: Sequence[Cell]) -> float | None:
    """The share of a row's work that is as executive, or None if it holds no work."""
    worked = [cell.executive for cell in row if cell]
    return sum(worked) / len(worked) if worked else None


def sectors_worked(row: Sequence[Cell]) -> frozenset[str]:
    return frozenset(cell.sector for cell in set(row) if cell)


def even_parts(length: int, count: int) -> list[int]:
    """Divide a length into parts that are as equal as can be, the longer ones first."""
    size, longer = divmod(length, count)
    return [size + 1] * longer + [size] * (count - longer)
