"""SectoresNucleos: each sector's type, and the cores that it belongs to."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from solver.bundle.tabular.columns import MAX_TITLE_ROWS, SECTOR, heading
from solver.bundle.tabular.spelling import DASHES, fold, sector_key, shown, squash, whole_number
from solver.bundle.tabular.table import InputRow, InputTable
from solver.text import Text

HEADER = ";Tipo Sector;<núcleo>;<núcleo>…"
TYPE_HEADING = re.compile(r"tipo(de)?(sector)?|(sector)?type")
IS_APPROACH = dict.fromkeys(["ruta", "enruta", "route", "enroute"], False) | dict.fromkeys(
    ["app", "aproximacion", "approach"], True
)
YES, NO = ("x", "×", "si", "yes", "true"), ("", "no", "false", *DASHES)
MAX_CORES = 200

A_SECTOR = Text("the sector", "el sector")
A_CORE = Text("the core", "el núcleo")


@dataclass(frozen=True)
class ListedSector:
    name: str
    approach: bool
    cores: frozenset[str]
    line: int = field(compare=False)


@dataclass(frozen=True)
class SectorList:
    cores: tuple[str, ...] = ()
    sectors: dict[str, ListedSector] = field(default_factory=dict)  # by `sector_key`
    title: str = ""  # the centre's name, if the file gives it

    def find(self, cell: str) -> ListedSector | None:
        return self.sectors.get(sector_key(cell))

    def named_in(self, row: InputRow) -> bool:
        return any(map(self.find, row.cells))

    @property
    def names(self) -> list[str]:
        return [sector.name for sector in self.sectors.values()]


def read_sectors(table: InputTable) -> SectorList:
    if not table.rows:
        return SectorList()
    found = find_header(table.rows)
    if found is None:
        table.error(
            table.rows[0].line,
            f"No header is found above the sectors. Add one: {HEADER}",
            f"No hay cabecera encima de los sectores. Añádala: {HEADER}",
        )
        return SectorList()
    header, type_column = found
    rows = [row for row in table.rows if row.line > header.line and row.cells != header.cells]
    name_column = _name_column(header, type_column, rows)
    cores = _cores(table, header, (name_column, type_column))
    sectors: dict[str, ListedSector] = {}
    for row in rows:
        name = row.at(name_column).strip("' ").upper()
        if table.hopeless or not table.require(row.line, name, A_SECTOR):
            continue
        _check_writable(table, row.line, name)
        marked = (c for c in row.filled if c not in (name_column, type_column))
        own = frozenset(cores[c] for c in marked if _is_marked(table, row, c, cores))
        sector = ListedSector(name, _is_approach(table, row, type_column), own, row.line)
        first = sectors.setdefault(sector_key(name), sector)
        if first != sector:
            table.error(
                row.line,
                f"{name} is also on line {first.line}, with other details. Keep one row.",
                f"{name} está también en la línea {first.line}, con otros datos. Deje una fila.",
            )
    if not rows:
        table.error(header.line, "No sector is listed.", "No hay ningún sector en la lista.")
    return SectorList(tuple(cores.values()), sectors, centre_in_title(table.rows))


def find_header(rows: list[InputRow]) -> tuple[InputRow, int] | None:
    """The header and its type column. In unknown wording, it is the row above the first sector."""
    above = None
    for row in rows[:MAX_TITLE_ROWS]:
        types = [c for c in row.filled if TYPE_HEADING.fullmatch(heading(row.cells[c]))]
        if types and len(row.filled) > 1:
            return row, types[0]
        if squash(row.at(1)) in IS_APPROACH:
            return (above, 1) if above and above.at(1) else None
        above = row
    return None


def centre_in_title(rows: list[InputRow]) -> str:
    for row in rows[:MAX_TITLE_ROWS]:
        if len(row.filled) == 1:
            first, _, rest = row.cells[row.filled[0]].partition(" ")
            if fold(first) in ("nucleos", "cores"):
                return rest.removeprefix("de ")
    return ""


def _name_column(header: InputRow, type_column: int, rows: list[InputRow]) -> int:
    """The column of the sectors' names, which is headed "Sector" or not at all."""
    named = [c for c in header.filled if re.fullmatch(SECTOR, heading(header.cells[c]))]
    bare = [c for row in rows[:1] for c in row.filled if not header.at(c) and len(row.at(c)) > 1]
    return next(c for c in (*named, *bare, 0, 1) if c != type_column)


def _cores(table: InputTable, header: InputRow, taken: tuple[int, int]) -> dict[int, str]:
    cores = {column: header.cells[column] for column in header.filled if column not in taken}
    if not 0 < len(cores) <= MAX_CORES:
        table.error(
            header.line,
            f"The header must name from 1 to {MAX_CORES} cores: {HEADER}",
            f"La cabecera debe nombrar de 1 a {MAX_CORES} núcleos: {HEADER}",
        )
    seen = set()
    for core in cores.values():
        if table.require(header.line, core, A_CORE) and squash(core) in seen:
            table.error(
                header.line,
                f"The core {shown(core)} heads two columns. Keep one.",
                f"El núcleo {shown(core)} encabeza dos columnas. Deje una.",
            )
        seen.add(squash(core))
    return cores


def _check_writable(table: InputTable, line: int, name: str) -> None:
    if not (name.isupper() and name.lower().islower() and name.lower().upper() == name):
        table.error(
            line,
            f"A sector cannot be called {shown(name)}: a roster tells executive from planner by "
            "upper and lower case, and writes 111 for rest. Put a letter from A to Z in the name.",
            f"Un sector no puede llamarse {shown(name)}: el estadillo distingue ejecutivo y "
            "planificador con mayúsculas y minúsculas, y 111 es descanso. Añada una letra (A–Z).",
        )
    # Quotes cannot protect it: they only count at the start of what such an Excel sees as a cell.
    if re.search(r',[\s"]*[=+\-@]', name):
        table.error(
            line,
            f"A sector cannot be called {shown(name)}: in an exported roster, Excel could run what "
            "follows the comma as a formula. Remove the comma.",
            f"Un sector no puede llamarse {shown(name)}: en un estadillo exportado, Excel podría "
            "ejecutar como fórmula lo que sigue a la coma. Quite la coma.",
        )


def _is_approach(table: InputTable, row: InputRow, column: int) -> bool:
    value = row.at(column)
    if squash(value) not in IS_APPROACH:
        table.error(
            row.line,
            f"{shown(value)} is not a sector type. Write Ruta or APP.",
            f"{shown(value)} no es un tipo de sector. Escriba Ruta o APP.",
        )
    return IS_APPROACH.get(squash(value), True)


def _is_marked(table: InputTable, row: InputRow, column: int, cores: dict[int, str]) -> bool:
    value = row.cells[column]
    if column not in cores:
        table.error(
            row.line,
            f"{shown(value)} is in column {column + 1}, which names no core. Move or delete it.",
            f"{shown(value)} está en la columna {column + 1}, sin núcleo. Muévalo o bórrelo.",
        )
    elif fold(value) in YES or whole_number(value) == 1:
        return True
    elif fold(value) not in NO and whole_number(value) != 0:
        table.error(
            row.line,
            f"{shown(value)} under {shown(cores[column])} is not a mark. Write X or nothing, "
            "or delete the column if it is not a core.",
            f"{shown(value)} bajo {shown(cores[column])} no es una marca. Escriba X o nada, "
            "o borre la columna si no es un núcleo.",
        )
    return False
