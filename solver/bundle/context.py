"""What the seven files say once cores are resolved, as far as it can be told despite faults."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass

from solver.bundle import crew
from solver.bundle.assembly import _resolve_openings
from solver.bundle.catalogue import Catalogue
from solver.bundle.configurations import read_configurations
from solver.bundle.cores import Cores
from solver.bundle.opening import Opening, read_opening
from solver.bundle.roles import Role
from solver.bundle.sectors import read_sectors
from solver.bundle.shift import ShiftRow, read_shift
from solver.bundle.staff import Staff, read_staff
from solver.bundle.table import Table
from solver.bundle.times import Hours
from solver.problem import SLOT_MINUTES, Problem


@dataclass(frozen=True)
class Context:
    catalogue: Catalogue
    shifts: list[ShiftRow]
    opened: dict[Opening, frozenset[str]]  # each row, and the sectors that it opens
    staff: Staff  # with its cores as the file spells them

    @property
    def cores(self) -> Cores:
        return self.catalogue.cores


def read_context(given: Mapping[Role, Table]) -> Context:
    """It reports nothing: that is for `assemble` to do."""
    tables = {role: scratch(table) for role, table in given.items()}
    centre = read_sectors(tables["sectors"])
    rows = read_configurations(tables["configurations"], centre)
    cores = Cores(centre.cores)
    catalogue = Catalogue(tables["configurations"], rows, centre, cores)
    staff = read_staff(tables["staff"])
    opened = _resolve_openings(tables["opening"], read_opening(tables["opening"]), catalogue, staff)
    active = {row.core for row in opened} & set(cores.names)
    people = crew.place_people(tables["staff"], staff, cores, active)
    shifts = crew.place_shifts(tables["shift"], read_shift(tables["shift"]), cores, people)
    return Context(catalogue, shifts, opened, staff)


def resolve_openings(
    table: Table, openings: list[Opening], context: Context
) -> dict[Opening, frozenset[str]]:
    """Further opening rows, with any new spelling of a core and any fault told in `table`."""
    cores, configurations = context.cores, context.catalogue.table
    readings, faults = len(cores.readings), len(configurations.errors)
    opened = _resolve_openings(table, openings, context.catalogue, context.staff)
    for reading in cores.readings[readings:]:
        reading.report()
    table.errors += configurations.errors[faults:]
    return opened


def scratch(table: Table) -> Table:
    """The same rows, with notes of its own. One that could not be read keeps its reason."""
    twin = copy(table)
    twin.errors, twin.warnings = [] if table.rows else list(table.errors), []
    return twin


def horizon_of(problem: Problem) -> Hours:
    return Hours(problem.start_minute, problem.slots * SLOT_MINUTES)
