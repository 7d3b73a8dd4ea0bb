"""A large shift as several small ones, each with its own sectors and people.

A move between two rows picked from hundreds nearly always breaks LC1 or LC12, so teams of an
ordinary size are searched apart, and their rosters are stacked.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from solver.bounds import Seat
from solver.bounds.capacity import Periods
from solver.kernels.encoding import Encoding, Grid, sector_numbers
from solver.kernels.layout import REST
from solver.methods.engine.head_count import Crew
from solver.methods.hybrid.tuning import TUNING
from solver.sector import Sector

T = TypeVar("T")
UNSUITED = 1000  # puts a team last for someone who can work none of its sectors


@dataclass(frozen=True)
class Team:
    sectors: frozenset[str]
    crew: Crew

    def encoding(self, whole: Encoding) -> Encoding:
        problem = replace(
            whole.problem,
            open_sectors=tuple(names & self.sectors for names in whole.problem.open_sectors),
            sectors={name: whole.problem.sectors[name] for name in self._known},
            controllers=tuple(seat.controller for seat in self.crew),
        )
        return Encoding(problem, whole.settings)

    @property
    def _known(self) -> frozenset[str]:
        return self.sectors.union(*(seat.controller.barred for seat in self.crew))


def draw_teams(encoding: Encoding, crew: Crew) -> list[Team]:
    """Split the shift into teams by airspace, and put people where they are most needed.

    The list is empty if the shift is small, or does not come apart.
    """
    if len(crew) <= TUNING.most_people_at_once or any(s.controller.indispensable for s in crew):
        return []
    kinds = {(seat.controller.kind, seat.night_group): seat for seat in crew}
    able = {
        s.name: frozenset(kind for kind, seat in kinds.items() if _fits(seat, s))
        for s in encoding.sectors
    }
    periods = Periods.of(encoding.problem, encoding.settings.rules)
    opening = encoding.problem.open_sectors
    demand = {
        s: [len(s.positions) if s.name in names else 0 for names in opening]
        for s in encoding.sectors
    }

    def need(sectors: Iterable[Sector]) -> int:
        return periods.people_for(np.sum([demand[s] for s in sectors], axis=0))

    parts: list[list[Sector]] = []
    for pool in _linked(encoding.sectors, lambda s: able[s.name]):
        parts.append([])
        for family in _linked(pool, lambda s: s.volumes | {("night", s.night_group or s.name)}):
            if parts[-1] and need(parts[-1]) >= TUNING.least_team:
                parts.append([])
            parts[-1] += family

    needs, crews = np.array([need(part) for part in parts]), [list[Seat]() for _ in parts]
    useful = {k: np.array([any(k in able[s.name] for s in part) for part in parts]) for k in kinds}
    sizes = np.zeros(len(parts))
    # Those with the least choice go first.
    for seat in sorted(crew, key=lambda s: useful[s.controller.kind, s.night_group].sum()):
        suits, fullness = useful[seat.controller.kind, seat.night_group], sizes / needs
        chosen = int(np.argmin(np.where(suits, fullness, fullness + UNSUITED)))
        crews[chosen].append(seat)
        sizes[chosen] += 1
    if len(parts) < 2 or (sizes < needs).any():
        return []
    return [
        Team(frozenset(s.name for s in part), tuple(own))
        for part, own in zip(parts, crews, strict=True)
    ]


def teams_of(encoding: Encoding, grid: Grid, crew: Crew) -> list[tuple[Team, Grid]]:
    """The rows of a legal roster, in groups that work no sector in common."""
    worked = [
        {encoding.sectors[n - 1].name for n in np.unique(sector_numbers(row)) if n}
        for row in grid.cells
    ]
    groups = [{encoding.problem.sectors[name].night_group for name in names} for names in worked]
    found = []
    for rows in _linked(range(len(crew)), lambda r: [*worked[r], *((g,) for g in groups[r] if g)]):
        team = Team(frozenset().union(*(worked[r] for r in rows)), tuple(crew[r] for r in rows))
        found.append((team, Grid(grid.cells[rows], grid.people[rows])))
    return found


def translated(grid: Grid, source: Encoding, target: Encoding) -> Grid:
    """The same rows in another encoding's numbers."""
    codes = np.array([target.code.get(cell, REST) for cell in source.cells], np.int16)
    people = [target.person.get(name, target.imaginary) for name in (*source.person, "")]
    return Grid(codes[grid.cells], np.array(people)[grid.people])


def stacked(grids: Sequence[Grid]) -> Grid:
    return Grid(np.vstack([g.cells for g in grids]), np.concatenate([g.people for g in grids]))


def _fits(seat: Seat, sector: Sector) -> bool:
    return seat.night_group == sector.night_group and seat.controller.may_work(sector)


def _linked(items: Iterable[T], links: Callable[[T], Iterable[Hashable]]) -> list[list[T]]:
    """Groups of the items that have a link in common, directly or through others."""
    groups: list[tuple[set[Hashable], list[T]]] = []
    for item in items:
        own = set(links(item))
        met = [group for group in groups if not own.isdisjoint(group[0])]
        groups = [group for group in groups if own.isdisjoint(group[0])]
        groups.append((own.union(*(g[0] for g in met)), [*(i for g in met for i in g[1]), item]))
    return [members for _, members in groups]
