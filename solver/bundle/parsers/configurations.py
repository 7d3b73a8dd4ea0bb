"""SectorizacionesSectoresVolumenes: the sectors of each configuration, and their volumes."""

from __future__ import annotations

from dataclasses import dataclass

from solver.bundle.parsers.sectors import A_CORE, A_SECTOR, SectorList
from solver.bundle.tabular.columns import CORE, SECTOR, Layout
from solver.bundle.tabular.spelling import fold, is_formula_error, sector_key
from solver.bundle.tabular.table import InputTable
from solver.text import Text

LAYOUT = Layout(
    "Sectorizacion;Sector;Volumen;Nucleo",
    {
        "name": r"sectorizaci.{0,2}n(es)?|configuraci.{0,2}n(es)?|conf(ig(urations?)?)?",
        "sector": SECTOR,
        "volume": r"vol.{0,2}men(es)?|vol(umes?)?",
        "core": CORE + "|ruta",
    },
    least_filled=3,
    may_fail=("volume",),
    extras_harmless=True,
)
A_CONFIGURATION = Text("the configuration", "la configuración")


@dataclass(frozen=True)
class ConfigurationRow:
    line: int
    name: str
    sector: str
    volume: str
    core: str  # as this file spells it


def read_configurations(table: InputTable, centre: SectorList) -> list[ConfigurationRow]:
    needed = {"name": A_CONFIGURATION, "sector": A_SECTOR, "core": A_CORE}
    rows = [
        ConfigurationRow(r.line, r["name"], r["sector"], r["volume"], r["core"])
        for r in LAYOUT.records(table, centre.named_in)
        if all(table.require(r.line, r[column], what) for column, what in needed.items())
    ]
    table.require_some(
        rows,
        f"No configuration is listed. Add rows under the header: {LAYOUT.header}",
        f"No hay ninguna configuración. Añada filas bajo la cabecera: {LAYOUT.header}",
    )
    return rows


def _says_none(cell: str) -> bool:
    return fold(cell) == "n/a" or is_formula_error(cell)


def volumes_by_sector(rows: list[ConfigurationRow]) -> dict[str, set[str]]:
    """The volumes of each sector that has any, by `sector_key`."""
    volumes: dict[str, set[str]] = {}
    for row in rows:
        # A placeholder such as "-" must not become a volume that unrelated sectors share.
        if any(map(str.isalnum, row.volume)) and not _says_none(row.volume):
            volumes.setdefault(sector_key(row.sector), set()).add(fold(row.volume).upper())
    return volumes
