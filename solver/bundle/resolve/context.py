"""What the seven files say once cores are resolved, as far as it can be told despite faults."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from solver.bundle.parsers.configurations import ConfigurationRow, read_configurations
from solver.bundle.parsers.opening import Opening, read_opening
from solver.bundle.parsers.roles import Role
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.parsers.shift import ShiftRow, find_horizon, read_shift
from solver.bundle.parsers.staff import ListedPerson, Staff, read_staff
from solver.bundle.resolve import crew
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.cores import Cores
from solver.bundle.resolve.timetable import Opened
from solver.bundle.tabular.spelling import listed
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import Hours


@dataclass(frozen=True)
class Context:
    catalogue: Catalogue
    shifts: list[ShiftRow]
    opened: Opened
    staff: Staff  # with its cores as the file spells them
    people: list[ListedPerson]  # with their cores resolved
    configurations: list[ConfigurationRow]
    horizon: Hours | None  # None if Turno is faulty

    @property
    def cores(self) -> Cores:
        return self.catalogue.cores


def read_context(given: Mapping[Role, InputTable]) -> Context:
    """Resolve the files as `resolve` does, but leave no notes in their tables."""
    return resolve({role: table.scratch() for role, table in given.items()})


def resolve(tables: Mapping[Role, InputTable]) -> Context:
    """Parse the files and resolve their cores. Each is checked against those that are sound."""
    centre = read_sectors(tables["sectors"])
    rows = read_configurations(tables["configurations"], centre)
    shifts = read_shift(tables["shift"])
    horizon = find_horizon(tables["shift"], shifts)
    openings = read_opening(tables["opening"])
    staff = read_staff(tables["staff"])

    cores = Cores(centre.cores, centre.title)
    catalogue = Catalogue(tables["configurations"], rows, centre, cores)
    opened = dict.fromkeys(openings, frozenset[str]())
    if cores.names and centre.sectors and rows:
        opened = _resolve_openings(tables["opening"], openings, catalogue, staff)
    people = staff.people
    if cores.names:
        active = {row.core for row in opened} & set(cores.names)
        people = crew.place_people(tables["staff"], staff, cores, active)
        crew.check_shift_types(tables["staff"], people, shifts)
        shifts = crew.place_shifts(tables["shift"], shifts, cores, people)
    return Context(catalogue, shifts, opened, staff, people, rows, horizon)


def resolve_openings(table: InputTable, openings: list[Opening], context: Context) -> Opened:
    """Resolve further opening rows, and report any new spelling or fault in `table`."""
    cores, configurations = context.cores, context.catalogue.table
    readings, faults = len(cores.readings), len(configurations.errors)
    opened = _resolve_openings(table, openings, context.catalogue, context.staff)
    for reading in cores.readings[readings:]:
        reading.report()
    table.errors += configurations.errors[faults:]
    return opened


def _resolve_openings(
    table: InputTable, openings: list[Opening], catalogue: Catalogue, staff: Staff
) -> Opened:
    """Each row, with its core resolved, and the sectors that it opens."""
    cores = catalogue.cores
    lines: dict[str, int] = {}
    owners: dict[str, set[str]] = {}
    for row in openings:
        lines.setdefault(row.core, row.line)
        if row.kind != "CONF" and not cores.find(row.core) and (found := catalogue.owners(row)):
            owners[row.core] = owners.get(row.core, found) & found
    manned = [cores.find(person.core) for person in staff.people]
    expected = {core for core in manned if core} if all(manned) else set()
    cores.learn(table, lines, owners=owners, expected=expected)
    opened = {}
    for row in openings:
        if table.hopeless:
            break
        if (core := cores.find(row.core)) is None:
            cores.refuse(table, lines[row.core], row.core)
            opened[row] = frozenset[str]()
            continue
        resolved = replace(row, core=core)
        opened[resolved] = names = catalogue.sectors(table, resolved)
        own = {name for name in names if (s := catalogue.centre.find(name)) and core in s.cores}
        if foreign := listed(sorted(names - own)):
            table.warn(
                row.line,
                f"{core} opens {foreign}, which SectoresNucleos does not mark as its own. Its "
                "people may not work there.",
                f"{core} abre {foreign}, que SectoresNucleos no marca como suyo. Su personal no "
                "puede trabajar ahí.",
            )
    return opened
