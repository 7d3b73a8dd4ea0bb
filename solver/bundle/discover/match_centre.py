"""Tells which of several centres a shift belongs to, by the names of its cores."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from solver.bundle.discover.classify_files import sort_files
from solver.bundle.parsers.configurations import read_configurations
from solver.bundle.parsers.opening import read_opening
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.parsers.shift import read_shift
from solver.bundle.parsers.staff import read_staff
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.cores import Cores
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.table import InputTable

Name = TypeVar("Name")


def fitting_centres(
    shift_files: Iterable[InputFile], centres: Mapping[Name, Iterable[InputFile]]
) -> list[Name]:
    """The centres that the cores named in `shift_files` point to. Ask unless there is just one.

    `centres` gives each centre's files by its name. One that spells the cores as the shift does
    outranks one whose cores are only alike. A faulty shift is matched as far as it can be read.
    """
    spellings = _cores_named(shift_files)
    fits = {}
    for name, files in centres.items():
        cores = _cores_of(tuple(files))
        known = sum(cores.find(spelling) is not None for spelling in spellings)
        fits[name] = known, sum(not cores.is_foreign(spelling) for spelling in spellings)
    best = max(fits.values(), default=(0, 0))
    return [name for name, fit in fits.items() if fit == best and any(fit)]


def _cores_named(files: Iterable[InputFile]) -> set[str]:
    """The cores that open or have staff. Turno's are often wrong, so they are the last resort."""
    found = sort_files(files).candidates
    named = {row.core for file in found["opening"] for row in read_opening(InputTable(file))}
    named |= {
        person.core for file in found["staff"] for person in read_staff(InputTable(file)).people
    }
    return named or {row.core for file in found["shift"] for row in read_shift(InputTable(file))}


@lru_cache(maxsize=32)  # a season asks about the same few centres for every shift
def _cores_of(files: tuple[InputFile, ...]) -> Cores:
    found = sort_files(files).candidates
    if not found["sectors"]:
        return Cores(())
    centre = read_sectors(InputTable(found["sectors"][0]))
    cores = Cores(centre.cores, centre.title)
    for table in map(InputTable, found["configurations"]):
        Catalogue(table, read_configurations(table, centre), centre, cores)
    cores.readings.clear()  # they would keep whole tables in the cache
    return cores
