"""Reads a centre's sectors or configurations from lines pasted from a spreadsheet."""

from __future__ import annotations

from pages.components.widgets.pasting import pasted_rows
from solver.bundle.parsers.sectors import IS_APPROACH
from solver.bundle.rewrite.centre_sheet import CentreSheet, TypedConfiguration, TypedSector
from solver.bundle.tabular.spelling import squash
from solver.bundle.tabular.table import InputRow

HEADINGS = {"sector", "sectores", "sectors", "nombre", "name"}
HEADINGS |= {"configuracion", "configuration", "sectorizacion"}


def pasted_sectors(text: str) -> list[TypedSector]:
    """A sector from each line, in the table's order of columns. Its type may be left out."""
    found, most = [], len(TypedSector._fields)
    for row in _data_rows(text):
        name, *rest = row.cells[: row.filled[-1] + 1]
        kind = "Ruta"
        if rest and squash(rest[0]) in ("", *IS_APPROACH):
            kind = "APP" if IS_APPROACH.get(squash(rest.pop(0))) else kind
        elif len(rest) > 1:
            kind = rest.pop(0)  # the reader then says that it is no type
        cells = [name, kind, *rest]
        cells[most - 1 :] = [", ".join(cells[most - 1 :])]  # the last column takes what is left
        found.append(TypedSector(*cells))
    return found


def pasted_configurations(text: str, sheet: CentreSheet) -> list[TypedConfiguration]:
    """A name from each line, then its sectors and its core in any order.

    Lines of one name and core are one configuration.
    """
    found: dict[tuple[str, str], list[str]] = {}
    for row in _data_rows(text):
        name, *rest = row.cells
        cells = [cell for cell in rest if cell]
        cores = [cell for cell in cells if squash(cell) in sheet.cores] if len(cells) > 1 else []
        core = cores[-1] if cores else ""
        if core:
            cells.remove(core)
        found.setdefault((name, core), []).extend(cells)
    return [TypedConfiguration(name, ", ".join(own), core) for (name, core), own in found.items()]


def _data_rows(text: str) -> list[InputRow]:
    """The lines without their header, if the first is one."""
    rows = pasted_rows(text)
    return rows[1:] if rows and squash(rows[0].at(0)) in HEADINGS else rows
