"""A centre as it is being typed. It is stored at each change, so that a reload loses nothing."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import store
from pages.components.upload.centre_choice import remembered_files
from pages.components.upload.dropped_files import Files
from solver.bundle.rewrite.centre_faults import CentreTable
from solver.bundle.rewrite.centre_sheet import (
    CentreSheet,
    TypedConfiguration,
    TypedSector,
    cell_of,
    centre_sheet_in,
    names_in,
)
from solver.bundle.rewrite.revisions import revision_of
from solver.bundle.tabular.spelling import sector_key, tidy

KIND = "centre"
BLANK: dict[CentreTable, Any] = {"sectors": TypedSector(), "configurations": TypedConfiguration()}


@dataclass
class CentreDraft:
    user: str
    files: Files  # the remembered ones; none for a new centre
    before: CentreSheet  # what they say
    name: str = ""
    # Rows by an id that their widgets carry, so that none takes another's value.
    rows: dict[CentreTable, dict[str, Any]] = field(default_factory=dict)
    stored: CentreSheet | None = None

    @classmethod
    def open(cls, user: str, centre: str) -> CentreDraft:
        """The user's draft of a remembered `centre`, or else of a new one."""
        files = remembered_files(centre)
        before = centre_sheet_in(centre, files) if files else CentreSheet()
        draft = cls(user, files, before)
        name, sectors, configurations = before.name, before.sectors, before.configurations
        if content := store.load_draft(user, KIND, draft.key):
            kept = json.loads(content)
            name, sectors, configurations = kept["name"], kept["sectors"], kept["configurations"]
        draft.name = name
        draft.add("sectors", (TypedSector(*row) for row in sectors))
        draft.add("configurations", (TypedConfiguration(*row) for row in configurations))
        draft.stored = draft.sheet
        return draft

    @property
    def key(self) -> str:
        """Its key in the history. It holds the revision, so no old draft undoes newer files."""
        return f"{self.before.name} {revision_of(self.files)}" if self.files else "new"

    @property
    def sheet(self) -> CentreSheet:
        sectors, configurations = (tuple(self.filled(table).values()) for table in BLANK)
        name = tidy(self.name)
        return replace(self.before, name=name, sectors=sectors, configurations=configurations)

    def filled(self, table: CentreTable) -> dict[str, Any]:
        """The rows of a table in which something is typed, by id."""
        return {id: row for id, row in self.rows.get(table, {}).items() if row != BLANK[table]}

    def add(self, table: CentreTable, rows: Iterable[Any]) -> None:
        """Add rows after those that are filled."""
        self.rows[table] = self.filled(table) | {store.new_id(): row for row in rows}

    def remove(self, table: CentreTable, id: str) -> None:
        """Remove a row. A sector leaves the affinities too, but not the configurations."""
        row = self.rows[table].pop(id, None)
        if row and table == "sectors" and sector_key(row.name) not in self.sheet.by_key:
            self._respell(row.name, "", ("affine",))

    def follow_renaming(self, old: str, new: str) -> None:
        """Rename a sector wherever it is named, unless either name is empty or another row's."""
        keys = [sector_key(tidy(row.name)) for row in self.sheet.sectors]
        old, new = tidy(old), tidy(new).upper()
        if old and new and sector_key(old) not in keys and keys.count(sector_key(new)) == 1:
            self._respell(old, new, ("affine", "volumes", "elementary", "sectors"))

    def _respell(self, old: str, new: str, columns: tuple[str, ...]) -> None:
        """Put `new` for `old` in some columns. A row that changes gets new widgets."""

        def respelt(cell: str) -> str:
            names = names_in(cell)
            others = [new if sector_key(name) == sector_key(old) else name for name in names]
            return cell if others == names else cell_of(filter(None, others))

        for table, rows in self.rows.items():
            self.rows[table] = {}
            for id, row in rows.items():
                cells = {c: respelt(getattr(row, c)) for c in columns if c in row._fields}
                changed = row._replace(**cells)
                self.rows[table][id if changed == row else store.new_id()] = changed

    def pad(self, table: CentreTable, least: int) -> None:
        """End a table with an empty row to type in, and give it at `least` so many rows."""
        rows = self.rows[table]
        while len(rows) < least or next(reversed(rows.values())) != BLANK[table]:
            rows[store.new_id()] = BLANK[table]

    def keep(self) -> None:
        """Store the draft if it has changed. Later releases must read it: add, never rename."""
        if (sheet := self.sheet) != self.stored:
            kept = {name: getattr(sheet, name) for name in ("name", *BLANK)}
            store.save_draft(self.user, KIND, self.key, json.dumps(kept).encode(), sheet.name)
            self.stored = sheet

    def discard(self) -> None:
        store.drop_draft(self.user, KIND, self.key)
