"""What a centre can open: its sectors, and each core's configurations."""

from __future__ import annotations

from solver.bundle.parsers.configurations import ConfigurationRow
from solver.bundle.parsers.opening import Opening
from solver.bundle.parsers.sectors import SectorList
from solver.bundle.resolve.cores import Cores
from solver.bundle.tabular.fixes import Fix, replacements
from solver.bundle.tabular.spelling import MOST_LISTED, fold, listed, nearest, shown, suggestion
from solver.bundle.tabular.table import InputTable
from solver.text import Text

ADD_SECTOR = Text("Add it to SectoresNucleos.", "Añádalo a SectoresNucleos.")


class Catalogue:
    def __init__(
        self, table: InputTable, rows: list[ConfigurationRow], centre: SectorList, cores: Cores
    ) -> None:
        """Index the `rows` of the configurations file, and teach `cores` its spellings."""
        self.table, self.centre, self.cores = table, centre, cores
        self.rows: dict[str, list[ConfigurationRow]] = {}  # by folded name
        self._sectors: dict[tuple[str, str], frozenset[str]] = {}
        lines: dict[str, int] = {}
        owners: dict[str, frozenset[str]] = {}
        for row in rows:
            self.rows.setdefault(fold(row.name), []).append(row)
            lines.setdefault(row.core, row.line)
            if sector := self.centre.find(row.sector):
                owners[row.core] = owners.get(row.core, sector.cores) & sector.cores
        # A core with none of this centre's sectors is not a spelling of one of its cores.
        self.cores.learn(self.table, {core: lines[core] for core in owners}, owners=owners)

    def owners(self, opening: Opening) -> set[str]:
        """The cores that have what a row opens."""
        if opening.kind != "CONF":
            return set(sector.cores if (sector := self.centre.find(opening.name)) else ())
        spellings = {row.core for row in self.rows.get(fold(opening.name), [])}
        return {core for spelling in spellings if (core := self.cores.find(spelling))}

    def sectors(self, table: InputTable, opening: Opening) -> frozenset[str]:
        """What a row opens, given its resolved core. Empty after an error."""
        if opening.kind != "CONF":
            return frozenset(self._sector(table, opening.line, "name", opening.name))
        key = opening.core, fold(opening.name)
        if key not in self._sectors:
            self._sectors[key] = frozenset(self._configuration(*key))
        if not self._sectors[key] and opening.core not in self.owners(opening):
            self._unknown_configuration(table, opening)
        return self._sectors[key]

    def _configuration(self, core: str, name: str) -> set[str]:
        found: set[str] = set()
        for row in self.rows.get(name, []):
            owner = self.cores.find(row.core)
            if owner == core:
                found.update(self._sector(self.table, row.line, "sector", row.sector))
            elif not owner and (sector := self.centre.find(row.sector)) and core in sector.cores:
                # The row may be this configuration's, which would open a sector short without it.
                self.cores.refuse(self.table, row.line, row.core)
        return found

    def _sector(self, table: InputTable, line: int, column: str, cell: str) -> list[str]:
        if sector := self.centre.find(cell):
            return [sector.name]
        if not table.hopeless:
            fix = suggestion(cell, self.centre.names, ADD_SECTOR)
            table.error(
                line,
                f"{shown(cell)} opens in this shift but is not a sector of this centre. {fix.en}",
                f"{shown(cell)} se abre en este turno pero no es un sector del centro. {fix.es}",
                replacements(line, column, cell, nearest(cell, self.centre.names)),
            )
        return []

    def _unknown_configuration(self, table: InputTable, opening: Opening) -> None:
        core, name = opening.core, opening.name
        own = sorted(
            rows[0].name
            for rows in self.rows.values()
            if core in map(self.cores.find, {row.core for row in rows})
        )
        # Names begin with the number of sectors, so those that begin alike are the likely ones.
        alike = [other for other in own if fold(other).startswith(fold(name))]
        alike = alike or [other for other in own if fold(other)[0] == fold(name)[:1]]
        choices = listed(alike or own)
        fix = Text(f"Did you mean one of {choices}?", f"¿Quería decir una de estas: {choices}?")
        fixes = replacements(opening.line, "name", name, (alike or own)[:MOST_LISTED])
        if self.centre.find(name):
            fixes = [Fix(opening.line, "kind", "CONF", "SECTOR")]
            fix = Text("It is a sector: write SECTOR.", "Es un sector: escriba SECTOR.")
        elif not own:
            fix = Text("That core has none listed.", "Ese núcleo no tiene ninguna.")
        if others := listed(sorted(self.owners(opening))):
            fix = Text(f"{fix.en} It exists in {others}.", f"{fix.es} Sí existe en {others}.")
        table.error(
            opening.line,
            f"{core} has no configuration {shown(name)}. {fix.en}",
            f"{core} no tiene la configuración {shown(name)}. {fix.es}",
            fixes,
        )
