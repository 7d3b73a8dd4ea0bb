"""Checks the seven files against each other, and makes one problem of them."""

from __future__ import annotations

from collections.abc import Mapping

from solver.bundle.parsers.affinity import read_affinity
from solver.bundle.parsers.configurations import volumes_by_sector
from solver.bundle.parsers.elementary import read_elementary
from solver.bundle.parsers.roles import Role
from solver.bundle.resolve import centre_warnings, crew, timetable
from solver.bundle.resolve.context import Context, resolve
from solver.bundle.tabular.table import InputTable
from solver.problem import Problem
from solver.sector import Sector


def assemble(tables: Mapping[Role, InputTable]) -> Problem | None:
    """Make the problem. None if a file is faulty; each table then holds its own errors.

    Each file is checked by itself, and against the others as far as they are sound, so that one
    pass finds all that it can without blaming a file for another's fault.
    """
    context = resolve(tables)
    centre, opened, horizon = context.catalogue.centre, context.opened, context.horizon
    names = {key: sector.name for key, sector in centre.sectors.items()}
    in_use = frozenset[str]().union(*opened.values())
    used = {key: name for key, name in names.items() if name in in_use}
    elementary = read_elementary(tables["elementary"], centre)
    affinity = read_affinity(tables["affinity"], centre, used)
    night = any(row.type == "N" for row in context.shifts)
    groups = timetable.night_groups(tables["opening"], opened, night or horizon is None)
    if horizon is None:
        timetable.check_without_shift(tables["opening"], opened)
        return None
    controllers = crew.controllers(tables["shift"], context.shifts, context.people, horizon)
    open_sectors = timetable.open_sectors(tables["opening"], opened, horizon)
    if any(table.errors for table in tables.values()):
        return None

    volumes = volumes_by_sector(context.configurations)
    _report_readings(tables, context)
    centre_warnings.check_volumes(tables["configurations"], context, used, volumes)
    centre_warnings.check_configuration_names(tables["configurations"], context)
    centre_warnings.check_elementary(tables["elementary"], elementary, used)
    centre_warnings.check_affinity(tables["affinity"], affinity, used)
    sectors = {
        sector.name: Sector(
            sector.name,
            sector.approach,
            sector.cores,
            frozenset(volumes.get(key, [sector.name])),
            frozenset(elementary.parts.get(key, [sector.name])),
            groups.get(sector.name),
        )
        for key, sector in centre.sectors.items()
    }
    affine = frozenset((names[a], names[b]) for a, b in affinity.pairs if a in names and b in names)
    problem = Problem(
        horizon.start,
        night,
        open_sectors,
        sectors,
        affine,
        controllers,
        date=horizon.day,
        clock_change=horizon.clock_change,
    )
    timetable.warn_of_overlaps(tables["opening"], problem, opened)
    return problem


def _report_readings(tables: Mapping[Role, InputTable], context: Context) -> None:
    active = {row.core for row in context.opened}
    # Where all of Turno's rows have the same hours, it makes no odds whose they are.
    same_hours = len({row.hours for row in context.shifts}) == 1
    for reading in context.cores.readings:
        if reading.core in active or reading.table is not tables["configurations"]:
            reading.report(harmless=same_hours and reading.table is tables["shift"])
