"""Finds what is wrong with a typed centre, row by row.

The reader judges the files that it becomes. What the reader would let pass until a shift opens it,
such as a mistyped sector, is checked here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from solver.bundle.parsers.affinity import read_affinity
from solver.bundle.parsers.configurations import read_configurations
from solver.bundle.parsers.elementary import read_elementary
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.resolve.centre_warnings import check_affinity
from solver.bundle.rewrite.centre_sheet import CentreSheet, TypedConfiguration, TypedSector
from solver.bundle.tabular.spelling import fold, listed, sector_key, shown, suggestion, tidy
from solver.bundle.tabular.table import InputTable
from solver.text import Text

CentreTable = Literal["sectors", "configurations"]
ADD_IT = Text("Add it to the sectors.", "Añádalo a los sectores.")
TWICE = Text("It is in another row too. Keep one.", "Está también en otra fila. Deje una.")


class RowNote(NamedTuple):
    table: CentreTable
    place: int | None  # of the row, from 0; None if it is about the whole table
    message: Text
    stops: bool = True  # otherwise it is a warning


def centre_notes(sheet: CentreSheet, before: CentreSheet | None = None) -> list[RowNote]:
    """The faults and warnings of a centre. A fault that it had `before` only warns."""
    old = {_about(before, note) for note in _notes(before)} if before else set()
    return [
        note._replace(stops=False) if _about(sheet, note) in old else note for note in _notes(sheet)
    ]


def _about(sheet: CentreSheet, note: RowNote) -> tuple[object, ...]:
    """A note by the name of its row, which may have moved."""
    row = None if note.place is None else getattr(sheet, note.table)[note.place]
    return note.table, row and row.name, note.message


@lru_cache(maxsize=4)  # a page asks again at every click
def _notes(sheet: CentreSheet) -> tuple[RowNote, ...]:
    own = [*_sector_notes(sheet), *_configuration_notes(sheet)]
    told = {(note.table, note.place) for note in own}
    read = (note for note in _readers_notes(sheet) if (note.table, note.place) not in told)
    return tuple(dict.fromkeys([*own, *read]))


def _readers_notes(sheet: CentreSheet) -> Iterator[RowNote]:
    lines = sheet.lines()
    tables = {role: InputTable(file) for role, file in sheet.files().items()}
    centre = read_sectors(tables["sectors"])
    read_configurations(tables["configurations"], centre)
    if not tables["sectors"].errors:
        names = {key: sector.name for key, sector in centre.sectors.items()}
        check_affinity(tables["affinity"], read_affinity(tables["affinity"], centre, names), names)
        read_elementary(tables["elementary"], centre)
    for role, table in tables.items():
        where: CentreTable = "configurations" if role == "configurations" else "sectors"
        for note in (*table.errors, *table.warnings):
            place = lines[role][note.line - 1].place if note.line else None
            yield RowNote(where, place, note.message, note in table.errors)


def _sector_notes(sheet: CentreSheet) -> Iterator[RowNote]:
    if not sheet.sectors:
        yield RowNote("sectors", None, Text("Add a sector.", "Añada un sector."))
    counts = Counter(sector_key(tidy(row.name)) for row in sheet.sectors)
    opened = {sector_key(n) for row in sheet.configurations for n in sheet.sectors_in(row.sectors)}
    for place, row in enumerate(sheet.sectors):
        if key := sector_key(tidy(row.name)):
            found = [TWICE] if counts[key] > 1 else _sector_faults(sheet, row, key in opened)
            yield from (RowNote("sectors", place, message) for message in found)


def _sector_faults(sheet: CentreSheet, row: TypedSector, configured: bool) -> Iterator[Text]:
    if not row.cores.strip() and not sheet.cores_of(row):
        cores = listed(sheet.cores.values())
        yield Text(f"Name its core: {cores}.", f"Indique su núcleo: {cores}.")
    yield from _unknown_sectors(sheet, row.affine)
    if row.volumes.strip() and not configured:
        yield Text(
            "Its volumes are kept only if it is in some configuration.",
            "Sus volúmenes solo se guardan si está en alguna configuración.",
        )


def _configuration_notes(sheet: CentreSheet) -> Iterator[RowNote]:
    if not sheet.configurations:
        message = Text("Add a configuration.", "Añada una configuración.")
        yield RowNote("configurations", None, message)
    keys = [(fold(tidy(row.name)), sheet.core_of(row)) for row in sheet.configurations]
    counts = Counter(keys)
    for place, (row, key) in enumerate(zip(sheet.configurations, keys, strict=True)):
        found = [TWICE] if key[0] and counts[key] > 1 else _configuration_faults(sheet, row)
        yield from (RowNote("configurations", place, message) for message in found)


def _configuration_faults(sheet: CentreSheet, row: TypedConfiguration) -> Iterator[Text]:
    yield from _unknown_sectors(sheet, row.sectors)
    core, cores = sheet.core_of(row), listed(sheet.cores.values())
    known = filter(None, (sheet.by_key.get(sector_key(n)) for n in sheet.sectors_in(row.sectors)))
    foreign = [sector.name.upper() for sector in known if core not in sheet.cores_of(sector)]
    if core not in sheet.cores.values():
        yield Text(f"Name its core: {cores}.", f"Indique su núcleo: {cores}.")
    else:
        for name in foreign:
            yield Text(f"{name} is not a sector of {core}.", f"{name} no es un sector de {core}.")


def _unknown_sectors(sheet: CentreSheet, cell: str) -> Iterator[Text]:
    for name in sheet.sectors_in(cell):
        if sector_key(name) not in sheet.by_key:
            fix = suggestion(name, (row.name.upper() for row in sheet.by_key.values()), ADD_IT)
            yield Text(
                f"{shown(name)} is not a sector. {fix.en}",
                f"{shown(name)} no es un sector. {fix.es}",
            )
