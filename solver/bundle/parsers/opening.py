"""AperturaSectorizaciones: what each core opens, and when."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from solver.bundle.parsers.sectors import A_CORE
from solver.bundle.tabular.columns import CORE, END, START, Layout, Record
from solver.bundle.tabular.spelling import DASHES, shown, squash, whole_number
from solver.bundle.tabular.table import InputRow, InputTable
from solver.bundle.tabular.times import Hours, TimeReader, looks_like_time
from solver.text import Text

OpeningKind = Literal["CONF", "SECTOR", "SECTORNOCTURNO"]

LAYOUT = Layout(
    "NUCLEO;TIPO;# SECTORNOCTURNO;NOMBRE;INICIO;FIN",
    {
        "core": CORE,
        "kind": r"tipo|type|kind",
        "group": r"(no?|num(ero)?)?(de)?(sector|grupo)nocturno|grupo|(night)?group",
        "name": r"nombre|name",
        "start": START,
        "end": END,
    },
    least_filled=5,
    most_rows=10_000,
    optional=("group",),
)
KINDS: dict[str, OpeningKind] = {
    "conf": "CONF",
    "configuracion": "CONF",
    "sector": "SECTOR",
    "sectornocturno": "SECTORNOCTURNO",
}
A_NAME = Text("the configuration or sector", "la configuración o el sector")


@dataclass(frozen=True)
class Opening:
    line: int
    core: str
    kind: OpeningKind
    name: str
    group: str | None
    hours: Hours | None  # None where they are faulty: the name can still be checked


def is_opening_row(row: InputRow) -> bool:
    times = sum(map(looks_like_time, row.cells))
    return times > 1 or (times == 1 and any(squash(cell) in KINDS for cell in row.cells))


def read_opening(table: InputTable) -> list[Opening]:
    records = list(LAYOUT.records(table, is_opening_row))
    times = TimeReader(table, records)
    openings = []
    for record in records:
        if table.hopeless:
            break
        line, kind = record.line, KINDS.get(squash(record["kind"]))
        has_core = table.require(line, record["core"], A_CORE)
        if kind is None:
            table.error(
                line,
                f"{shown(record['kind'])} is not a type. Write CONF, SECTOR or SECTORNOCTURNO.",
                f"{shown(record['kind'])} no es un tipo. Escriba CONF, SECTOR o SECTORNOCTURNO.",
            )
        has_name = table.require(line, record["name"], A_NAME)
        hours = times.hours(record)
        if kind and has_core and has_name:
            group = _night_group(table, record, kind)
            openings.append(Opening(line, record["core"], kind, record["name"], group, hours))
    table.require_some(
        openings,
        f"Nothing opens. Add a row under the header: {LAYOUT.header}",
        f"No se abre nada. Añada una fila bajo la cabecera: {LAYOUT.header}",
    )
    return openings


def _night_group(table: InputTable, record: Record, kind: OpeningKind) -> str | None:
    cell = record["group"]
    number = whole_number(cell)
    blank = cell in ("", *DASHES)
    if kind != "SECTORNOCTURNO":
        if not blank and number != 0:
            table.warn(
                record.line,
                f"Night group {shown(cell)} is ignored on a {kind} row. Only SECTORNOCTURNO rows "
                "join a group.",
                f"El grupo nocturno {shown(cell)} se ignora en una fila {kind}. Solo las filas "
                "SECTORNOCTURNO forman grupo.",
            )
        return None
    if number is None:
        table.error(
            record.line,
            f"{shown(cell)} is not a night group's number. Write 1, 2…",
            f"{shown(cell)} no es el número de un grupo nocturno. Escriba 1, 2…",
        )
        return None
    return str(number)
