"""What a centre can open, and an opening with a configuration put into it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from solver.bundle.parsers.configurations import read_configurations
from solver.bundle.parsers.roles import Role
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.cores import Cores
from solver.bundle.rewrite.events import ChangesConfiguration, OpeningEvent, ReplacesOpening
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import fold
from solver.bundle.tabular.table import Table
from solver.errors import InputError
from solver.problem import Problem


@dataclass(frozen=True)
class Airspace:
    """The mappings have every core as a key, in the centre's order."""

    sectors: Mapping[str, tuple[str, ...]]
    configurations: Mapping[str, Mapping[str, frozenset[str]]]  # the fewest sectors first
    approach: frozenset[str]  # the cores that have an approach sector


def airspace_of(files: Mapping[Role, InputFile]) -> Airspace:
    """From a centre's `files` by role, such as `bundle.files`. Raises InputError if faulty."""
    return _airspace(files["sectors"], files["configurations"])


@lru_cache(maxsize=8)
def _airspace(sector_file: InputFile, configuration_file: InputFile) -> Airspace:
    listing, table = Table(sector_file), Table(configuration_file)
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


def slots_of(problem: Problem, row: OpeningRow) -> range:
    """The slots of a row that the reader has accepted."""
    clocks = [problem.clock(slot) for slot in range(problem.slots + 1)]
    start = clocks.index(row.start)
    return range(start, clocks.index(row.end, start + 1))


def during(
    problem: Problem, rows: Iterable[OpeningRow], first: int, last: int
) -> Iterator[OpeningRow]:
    """The rows, cut to the slots from `first` to `last`."""
    for row in rows:
        slots = slots_of(problem, row)
        start, end = max(slots.start, first), min(slots.stop, last)
        if start < end:
            yield row._replace(start=problem.clock(start), end=problem.clock(end))


def joined(problem: Problem, rows: Iterable[OpeningRow]) -> tuple[OpeningRow, ...]:
    """By core and time, with a row that goes on in the next made one with it."""
    rows = list(rows)
    cores = list(dict.fromkeys(row.core for row in rows))
    found: list[OpeningRow] = []
    for row in sorted(rows, key=lambda r: (cores.index(r.core), slots_of(problem, r).start)):
        same = (
            n for n, other in enumerate(found) if other[:4] == row[:4] and other.end == row.start
        )
        if (place := next(same, None)) is None:
            found.append(row)
        else:
            found[place] = found[place]._replace(end=row.end)
    return tuple(found)


def changed(
    problem: Problem, airspace: Airspace, rows: Iterable[OpeningRow], event: OpeningEvent
) -> tuple[OpeningRow, ...]:
    """The opening's `rows` after an `event`."""
    if isinstance(event, ReplacesOpening):
        return (*(row for row in rows if row.core != event.core), *event.rows)
    start, end = event.start, event.end or problem.slots
    clocks = problem.clock(start), problem.clock(end)
    found = []
    for row in rows:
        if row.core == event.core and _gives_way(problem, airspace, row, event):
            found += [
                *during(problem, [row], 0, start),
                *during(problem, [row], end, problem.slots),
            ]
        else:
            found.append(row)
    return joined(
        problem, [*found, OpeningRow(event.core, "CONF", "0", event.configuration, *clocks)]
    )


def _gives_way(
    problem: Problem, airspace: Airspace, row: OpeningRow, event: ChangesConfiguration
) -> bool:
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
