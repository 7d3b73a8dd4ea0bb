"""Checks the seven files against each other, and makes one problem of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import permutations

from solver.bundle import crew, timetable
from solver.bundle.affinity import Affinity, read_affinity
from solver.bundle.catalogue import Catalogue
from solver.bundle.configurations import read_configurations, volumes_by_sector
from solver.bundle.cores import Cores
from solver.bundle.elementary import read_elementary
from solver.bundle.opening import Opening, read_opening
from solver.bundle.roles import Role
from solver.bundle.sectors import read_sectors
from solver.bundle.shift import find_horizon, read_shift
from solver.bundle.spelling import listed
from solver.bundle.staff import Staff, read_staff
from solver.bundle.table import Table
from solver.problem import Problem, Sector


def assemble(tables: Mapping[Role, Table]) -> Problem | None:
    """None if a file is faulty; each table then holds its own errors.

    Each file is checked by itself, and against the others as far as they are sound, so that one
    pass finds all that it can without blaming a file for another's fault.
    """
    centre = read_sectors(tables["sectors"])
    rows = read_configurations(tables["configurations"], centre)
    elementary = read_elementary(tables["elementary"], centre)
    affinity = read_affinity(tables["affinity"])
    shifts = read_shift(tables["shift"])
    horizon = find_horizon(tables["shift"], shifts)
    openings = read_opening(tables["opening"])
    staff = read_staff(tables["staff"])
    night = any(row.type == "N" for row in shifts)

    cores = Cores(centre.cores, centre.title)
    opened = dict.fromkeys(openings, frozenset[str]())
    if cores.names and centre.sectors and rows and openings:
        catalogue = Catalogue(tables["configurations"], rows, centre, cores)
        opened = _resolve_openings(tables["opening"], openings, catalogue, staff)
    active = {row.core for row in opened} & set(cores.names)
    people = staff.people
    if cores.names and people:
        people = crew.place_people(tables["staff"], staff, cores, active)
        crew.check_shift_types(tables["staff"], people, shifts)
    if cores.names and shifts:
        shifts = crew.place_shifts(tables["shift"], shifts, cores, people)
    groups = timetable.night_groups(tables["opening"], opened, night or horizon is None)
    if horizon is None:
        timetable.check_without_shift(tables["opening"], opened)
        return None
    controllers = crew.controllers(tables["shift"], shifts, people, horizon)
    open_sectors = timetable.open_sectors(tables["opening"], opened, horizon)
    if any(table.errors for table in tables.values()):
        return None

    for reading in cores.readings:
        if reading.core in active or reading.table is not tables["configurations"]:
            # Where all of Turno's rows have the same hours, it makes no odds whose they are.
            same_hours = len({row.hours for row in shifts}) == 1
            reading.report(harmless=same_hours and reading.table is tables["shift"])
    volumes = volumes_by_sector(rows)
    names = {key: sector.name for key, sector in centre.sectors.items()}
    in_use = frozenset[str]().union(*open_sectors)
    used = {key: name for key, name in names.items() if name in in_use}
    _warn_of_gaps(tables, used, volumes, elementary, affinity)
    sectors = {
        sector.name: Sector(
            sector.name,
            sector.approach,
            sector.cores,
            frozenset(volumes.get(key, [sector.name])),
            frozenset(elementary.get(key, [sector.name])),
            groups.get(sector.name),
        )
        for key, sector in centre.sectors.items()
    }
    affine = frozenset((names[a], names[b]) for a, b in affinity.pairs if a in names and b in names)
    return Problem(horizon.start, night, open_sectors, sectors, affine, controllers)


def _resolve_openings(
    table: Table, openings: list[Opening], catalogue: Catalogue, staff: Staff
) -> dict[Opening, frozenset[str]]:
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


def _warn_of_gaps(
    tables: Mapping[Role, Table],
    used: dict[str, str],
    volumes: dict[str, set[str]],
    elementary: dict[str, set[str]],
    affinity: Affinity,
) -> None:
    """A centre's files are untidy. That matters only for the sectors that open."""
    if names := listed(name for key, name in used.items() if key not in volumes):
        tables["configurations"].warn(
            None,
            f"Open sectors without volumes: {names}. Each counts as a volume of its own.",
            f"Sectores abiertos sin volúmenes: {names}. Cada uno cuenta como su propio volumen.",
        )
    if names := listed(name for key, name in used.items() if key not in elementary):
        tables["elementary"].warn(
            None,
            f"Open sectors missing from this list: {names}. Each counts as elementary.",
            f"Sectores abiertos que faltan en esta lista: {names}. Cada uno cuenta como elemental.",
        )
    if names := listed(name for key, name in used.items() if key not in affinity.lines):
        tables["affinity"].warn(
            None,
            f"Open sectors missing from the matrix: {names}. They are affine to no other.",
            f"Sectores abiertos que faltan en la matriz: {names}. No son afines a ningún otro.",
        )
    for a, b in permutations([key for key in used if key in affinity.lines], 2):
        if (a, b) in affinity.pairs and (b, a) not in affinity.pairs:
            tables["affinity"].warn(
                affinity.lines[a],
                f"{used[a]} is affine to {used[b]}, but not the other way round. An executive "
                "may move without a rest in that direction only.",
                f"{used[a]} es afín a {used[b]}, pero no al revés. Un ejecutivo solo puede "
                "cambiar sin descanso en ese sentido.",
            )
