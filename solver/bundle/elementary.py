"""ListaSectoresElementales: the elementary sectors that make up each sector."""

from __future__ import annotations

from solver.bundle.columns import SECTOR, Layout
from solver.bundle.sectors import A_SECTOR, SectorList
from solver.bundle.spelling import sector_key
from solver.bundle.table import Table

LAYOUT = Layout(
    "SECTOR;Sectores Elementales",
    {"sector": SECTOR, "part": r"(sector(es)?)?elemental(es)?|elementary(sectors?)?"},
    least_filled=1,
    extras_harmless=True,
)


def read_elementary(table: Table, centre: SectorList) -> dict[str, set[str]]:
    """By `sector_key`."""
    parts: dict[str, set[str]] = {}
    for record in LAYOUT.records(table, centre.named_in):
        if table.require(record.line, record["sector"], A_SECTOR):
            part = record["part"] or record["sector"]
            name = known.name if (known := centre.find(part)) else sector_key(part).upper()
            parts.setdefault(sector_key(record["sector"]), set()).add(name)
    return parts
