"""Lists what a centre can open, and puts a configuration into an opening."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from solver.bundle.parsers.configurations import read_configurations
from solver.bundle.parsers.roles import Role
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.cores import Cores
from solver.bundle.rewrite.events import ChangesConfiguration
from solver.bundle.rewrite.row_times import cut_rows, join_rows
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import fold
from solver.bundle.tabular.table import InputTable
from solver.errors import InputError
from solver.problem import Problem


@dataclass(frozen=True)
class Airspace:
    """What each core can open. The mappings have every core as a key, in the centre's order."""

    sectors: Mapping[str, tuple[str, ...]]
    configurations: Mapping[str, Mapping[str, frozenset[str]]]  # the fewest sectors first
    approach: frozenset[str]  # the cores that have an approach sector


def airspace_of(files: Mapping[Role, InputFile]) -> Airspace:
    """Read the airspace from files by role, such as `bundle.files`. Raises InputError if faulty."""
    return _airspace(files["sectors"], files["configurations"])


@lru_cache(maxsize=8)
def _airspace(sector_file: InputFile, configuration_file: InputFile) -> Airspace:
    listing, table = InputTable(sector_file), InputTable(configuration_file)
    centre = read_sectors(listing)
    rows = read_configurations(table, centre)
    if listing.errors or table.errors:
        raise InputError(*listing.errors, *table.errors)
    catalogue = Catalogue(table, rows, centre, Cores(centre.cores, centre.title))
    found: dict[str, dict[str, frozenset[str]]] = {core: {} for core in centre.cores}
    for same in catalogue.rows.values():
        for core, own in found.items():
            listed = [centre.find(r.sector) for r in same if catalogue.cores.find(r.core) == core]
            if listed and all(listed):  # one with an unknown sector cannot be opened
                own[same[0].name] = frozenset(sector.name for sector in listed if sector)
    return Airspace(
        {
            core: tuple(sorted(s.name for s in centre.sectors.values() if core in s.cores))
            for core in centre.cores
        },
        {
            core: dict(sorted(own.items(), key=lambda item: (len(item[1]), item[0])))
            for core, own in found.items()
        },
        frozenset(core for s in centre.sectors.values() if s.approach for core in s.cores),
    )


def opening_after(
    problem: Problem, airspace: Airspace, rows: Iterable[OpeningRow], event: ChangesConfiguration
) -> tuple[OpeningRow, ...]:
    """The opening's `rows` after an `event`."""
    start, end = event.start, event.end or problem.slots
    clocks = problem.clock(start), problem.clock(end)
    found: list[OpeningRow] = []
    for row in rows:
        if row.core == event.core and _gives_way(problem, airspace, row, event):
            found += cut_rows(problem, [row], 0, start)
            found += cut_rows(problem, [row], end, problem.slots)
        else:
            found.append(row)
    found.append(OpeningRow(event.core, "CONF", "0", event.configuration, *clocks))
    return join_rows(problem, found)


def _gives_way(
    problem: Problem, airspace: Airspace, row: OpeningRow, event: ChangesConfiguration
) -> bool:
    """Whether a row of the core closes while the new configuration is open."""
    if row.kind == "CONF":
        return True
    own = airspace.configurations.get(event.core, {})
    names = next((v for k, v in own.items() if fold(k) == fold(event.configuration)), frozenset())
    if row.name in names:
        return row.kind == "SECTOR"  # a night sector stays in its group
    single = problem.sectors[row.name]
    return any(
        single.volumes & sector.volumes or single.elementary & sector.elementary
        for sector in map(problem.sectors.__getitem__, names)
    )
