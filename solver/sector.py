"""A sector, and the positions that must be filled while it is open."""

from __future__ import annotations

from dataclasses import dataclass

from solver.roster import Position


@dataclass(frozen=True)
class Sector:
    name: str  # upper case, because a roster cell's case is the role
    approach: bool
    cores: frozenset[str]
    volumes: frozenset[str]  # never empty: a sector without volumes is its own
    elementary: frozenset[str]  # never empty either
    night_group: str | None = None  # set on night shifts only

    @property
    def positions(self) -> tuple[Position, ...]:
        """What must be filled while it is open: its executive's position, then its planner's."""
        return Position(self.name, executive=True), Position(self.name, executive=False)
