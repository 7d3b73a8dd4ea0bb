"""One shift to roster: the sectors that open, and the people on hand."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from solver.errors import Note

SLOT_MINUTES = 5
DAY_MINUTES = 24 * 60
MAX_SLOTS = DAY_MINUTES // SLOT_MINUTES
MAX_CONTROLLERS = 500
MAX_OPEN_SECTORS = 200

Rating = Literal["CON", "PTD"]


@dataclass(frozen=True)
class Sector:
    name: str  # upper case, because a roster cell's case is the role
    approach: bool
    cores: frozenset[str]
    volumes: frozenset[str]  # never empty: a sector without volumes is its own
    elementary: frozenset[str]  # never empty either
    night_group: str | None = None  # set on night shifts only


@dataclass(frozen=True)
class Controller:
    name: str
    core: str
    rating: Rating
    start: int  # the duty window in slots, end excluded
    end: int

    @property
    def kind(self) -> tuple[str, Rating, int, int]:
        """People of one kind are interchangeable."""
        return self.core, self.rating, self.start, self.end

    def may_work(self, sector: Sector) -> bool:
        return self.core in sector.cores and (self.rating == "PTD" or not sector.approach)


@dataclass(frozen=True)
class Problem:
    start_minute: int  # after midnight
    night: bool
    open_sectors: tuple[frozenset[str], ...]  # one entry per slot
    sectors: Mapping[str, Sector]  # the whole centre, open or not
    affine: frozenset[tuple[str, str]]  # (from, to)
    controllers: tuple[Controller, ...]
    centre: str = ""
    shift: str = ""  # the identifier in the shift's file names
    date: datetime.date | None = None
    warnings: tuple[Note, ...] = ()

    @property
    def slots(self) -> int:
        return len(self.open_sectors)

    @property
    def demand(self) -> list[int]:
        """Positions to fill in each slot."""
        return [2 * len(names) for names in self.open_sectors]

    @property
    def opened(self) -> list[Sector]:
        """The sectors that open at some time, by name."""
        return [self.sectors[name] for name in sorted(frozenset().union(*self.open_sectors))]

    @property
    def night_groups(self) -> dict[str, frozenset[str]]:
        groups: dict[str, frozenset[str]] = {}
        for sector in self.opened:
            if (group := sector.night_group) is not None:
                groups[group] = groups.get(group, frozenset()) | {sector.name}
        return groups

    def clock(self, slot: int) -> str:
        """The time of day at which a slot begins."""
        hours, minutes = divmod((self.start_minute + slot * SLOT_MINUTES) % DAY_MINUTES, 60)
        return f"{hours:02d}:{minutes:02d}"
