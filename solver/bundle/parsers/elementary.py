"""ListaSectoresElementales: the elementary sectors that make up each sector."""

from __future__ import annotations

from dataclasses import dataclass, field

from solver.bundle.parsers.sectors import A_SECTOR, SectorList
from solver.bundle.tabular.columns import SECTOR, Layout
from solver.bundle.tabular.spelling import sector_key, squash
from solver.bundle.tabular.table import InputTable

LAYOUT = Layout(
    "SECTOR;Sectores Elementales",
    {"sector": SECTOR, "part": r"(sector(es)?)?elemental(es)?|elementary(sectors?)?"},
    least_filled=1,
    extras_harmless=True,
)


@dataclass(frozen=True)
class Elementary:
    parts: dict[str, set[str]] = field(default_factory=dict)  # by `sector_key`
    strangers: dict[str, int] = field(default_factory=dict)  # unknown sectors, with their lines


def read_elementary(table: InputTable, centre: SectorList) -> Elementary:
    found, letters = Elementary(), set(map(squash, centre.names))
    for record in LAYOUT.records(table, centre.named_in):
        if table.require(record.line, sector := record["sector"], A_SECTOR):
            part = record["part"] or sector
            name = known.name if (known := centre.find(part)) else sector_key(part).upper()
            found.parts.setdefault(sector_key(sector), set()).add(name)
            if not centre.find(sector):
                found.strangers.setdefault(sector, record.line)
            elif not known and squash(part) in letters:  # a part need not be a sector
                found.strangers.setdefault(part, record.line)
    return found
