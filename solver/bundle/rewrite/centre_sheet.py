"""A centre's four files as two tables that can be typed: its sectors and its configurations.

Every value is the text of a cell. A cell that holds several names has commas between them.
"""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.bundle.parsers import configurations, elementary
from solver.bundle.parsers.affinity import read_affinity
from solver.bundle.parsers.roles import CENTRE_ROLES, Role
from solver.bundle.parsers.sectors import read_sectors
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.cores import Cores
from solver.bundle.rewrite.sheet import csv_file
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import DASHES, fold, sector_key, squash, tidy
from solver.bundle.tabular.table import InputTable
from solver.errors import InputError


class TypedSector(NamedTuple):
    name: str = ""
    type: str = "Ruta"  # or APP
    cores: str = ""
    affine: str = ""  # where its executive may go without a rest
    volumes: str = ""
    elementary: str = ""


class TypedConfiguration(NamedTuple):
    name: str = ""
    sectors: str = ""
    core: str = ""


class Line(NamedTuple):
    """A line of a file, with the place of the typed row that it comes from."""

    place: int | None
    cells: list[str]


@dataclass(frozen=True)
class CentreSheet:
    name: str = ""
    sectors: tuple[TypedSector, ...] = ()
    configurations: tuple[TypedConfiguration, ...] = ()
    # What the centre's files said that has no cell.
    idle_cores: tuple[str, ...] = ()  # they have no sector
    zero_diagonal: frozenset[str] = frozenset()  # sector keys; a fingerprint depends on it

    @cached_property
    def cores(self) -> dict[str, str]:
        """Each core as it is first spelt, by its letters. If none is named, the centre is one."""
        named = [core for row in self.sectors for core in names_in(row.cores)]
        found: dict[str, str] = {}
        for core in (*named, *self.idle_cores) or [self.name]:
            found.setdefault(squash(core), core)
        return found

    @cached_property
    def by_key(self) -> dict[str, TypedSector]:
        """The sectors that have a name, by `sector_key`."""
        return {sector_key(tidy(row.name)): row for row in self.sectors if row.name.strip()}

    def cores_of(self, sector: TypedSector) -> list[str]:
        """A sector's cores. Where the centre has only one, it need not be named."""
        own = [self.cores[squash(core)] for core in names_in(sector.cores)]
        alone = len(self.cores) == 1 and not sector.cores.strip()
        return list(self.cores.values()) if alone else own

    def core_of(self, row: TypedConfiguration) -> str:
        """A configuration's core: the one named, or the only one that has all its sectors."""
        if core := tidy(row.core):
            return self.cores.get(squash(core), core)
        known = filter(None, (self.by_key.get(sector_key(n)) for n in self.sectors_in(row.sectors)))
        shared = set(self.cores.values()).intersection(*map(self.cores_of, known))
        return shared.pop() if len(shared) == 1 else ""

    def sectors_in(self, cell: str) -> list[str]:
        """The sectors that a cell names. Spaces or + part them too, unless within one's name."""
        found: list[str] = []
        for name in names_in(cell):
            words = name.replace("+", " ").split()
            apart = sector_key(name) not in self.by_key and any(
                sector_key(word) in self.by_key for word in words
            )
            found += words if apart else [name]
        return [name.upper() for name in found]

    def lines(self) -> dict[Role, list[Line]]:
        """The lines of each of the four files."""
        return {
            "sectors": list(self._sector_lines()),
            "configurations": list(self._configuration_lines()),
            "affinity": list(self._affinity_lines()),
            "elementary": list(self._elementary_lines()),
        }

    def files(self) -> dict[Role, InputFile]:
        """The centre's four files."""
        return {
            role: csv_file(role, self.name, (line.cells for line in lines))
            for role, lines in self.lines().items()
        }

    def _sector_lines(self) -> Iterator[Line]:
        cores = list(self.cores.values())
        yield Line(None, ["", "", f"Nucleos {self.name}"])
        yield Line(None, ["", "Tipo Sector", *cores])
        for place, row in enumerate(self.sectors):
            own = self.cores_of(row)
            yield Line(
                place, [row.name.upper(), row.type, *("X" if c in own else "" for c in cores)]
            )

    def _configuration_lines(self) -> Iterator[Line]:
        yield Line(None, configurations.LAYOUT.header.split(";"))
        for place, row in enumerate(self.configurations):
            core = self.core_of(row)
            for name in self.sectors_in(row.sectors) or [""]:
                sector = self.by_key.get(sector_key(name), TypedSector())
                for volume in names_in(sector.volumes) or [name]:
                    yield Line(place, [row.name, name, volume, core])

    def _affinity_lines(self) -> Iterator[Line]:
        yield Line(None, ["[]", *(row.name.upper() for row in self.by_key.values())])
        for key, row in self.by_key.items():
            affine = {key} - self.zero_diagonal | set(map(sector_key, self.sectors_in(row.affine)))
            marks = ("1" if other in affine else "0" for other in self.by_key)
            yield Line(self.sectors.index(row), [row.name.upper(), *marks])

    def _elementary_lines(self) -> Iterator[Line]:
        yield Line(None, elementary.LAYOUT.header.split(";"))
        for place, row in enumerate(self.sectors):
            for part in self.sectors_in(row.elementary) or [row.name.upper()]:
                yield Line(place, [row.name.upper(), part])


def names_in(cell: str) -> list[str]:
    """The names in a cell. One that holds a comma is in quotes, and a dash stands for none."""
    names = map(tidy, next(csv.reader([tidy(cell)], skipinitialspace=True), []))
    return [name for name in dict.fromkeys(names) if name not in ("", *DASHES)]


def cell_of(names: Iterable[str]) -> str:
    """The cell that `names_in` reads as these names."""

    def quoted(name: str) -> str:
        out = io.StringIO()
        csv.writer(out, lineterminator="").writerow([name])
        return out.getvalue()

    return ", ".join(map(quoted, dict.fromkeys(names)))


def centre_sheet_in(name: str, files: Mapping[Role, InputFile]) -> CentreSheet:
    """The tables of a centre's four `files`. Raises InputError if they cannot be read."""
    tables = {role: InputTable(files[role]) for role in CENTRE_ROLES}
    centre = read_sectors(tables["sectors"])
    rows = configurations.read_configurations(tables["configurations"], centre)
    pairs = read_affinity(tables["affinity"], centre, centre.sectors).pairs
    parts = elementary.read_elementary(tables["elementary"], centre).parts
    if faults := [note for table in tables.values() for note in table.errors]:
        raise InputError(*faults)
    volumes = configurations.volumes_by_sector(rows)

    def unless_itself(key: str, names: Iterable[str]) -> str:
        return "" if [fold(each) for each in names] == [key] else cell_of(sorted(names))

    sectors = (
        TypedSector(
            sector.name,
            "APP" if sector.approach else "Ruta",
            cell_of(core for core in centre.cores if core in sector.cores) or DASHES[0],
            cell_of(s.name for k, s in centre.sectors.items() if k != key and (key, k) in pairs),
            unless_itself(key, volumes.get(key, ())),
            unless_itself(key, parts.get(key, ())),
        )
        for key, sector in centre.sectors.items()
    )
    catalogue = Catalogue(tables["configurations"], rows, centre, Cores(centre.cores, centre.title))
    in_use = {core for sector in centre.sectors.values() for core in sector.cores}
    return CentreSheet(
        name,
        tuple(sectors),
        tuple(_typed_configurations(catalogue)),
        tuple(core for core in centre.cores if core not in in_use),
        frozenset(key for key in centre.sectors if (key, key) not in pairs),
    )


def _typed_configurations(catalogue: Catalogue) -> Iterator[TypedConfiguration]:
    for rows in catalogue.rows.values():
        by_core: dict[str, list[str]] = {}
        for row in rows:
            known = catalogue.centre.find(row.sector)
            core = catalogue.cores.find(row.core) or row.core
            by_core.setdefault(core, []).append(known.name if known else row.sector)
        for core, names in by_core.items():
            yield TypedConfiguration(rows[0].name, cell_of(names), core)


def files_after(sheet: CentreSheet, before: Mapping[Role, InputFile]) -> dict[Role, InputFile]:
    """The files of a changed centre. Each that would say the same stays as it was `before`."""
    if not before:
        return sheet.files()
    old, new = centre_sheet_in(sheet.name, before).files(), sheet.files()
    if old["sectors"] != new["sectors"]:  # the others are read by its spellings
        return new
    return {role: before[role] if old[role] == new[role] else new[role] for role in new}
