"""Reads people from lines pasted from a spreadsheet, and says what it could not use."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from pages.components.widgets.pasting import pasted_rows
from solver.bundle.parsers.shift import SHIFT_TYPES
from solver.bundle.parsers.staff import PEOPLE, RATINGS
from solver.bundle.rewrite.sheet import StaffRow
from solver.bundle.tabular.spelling import DASHES, fold, listed, shown, squash
from solver.bundle.tabular.table import InputRow
from solver.text import Text
from store import Person

SURNAME = re.compile(r"(primer|segundo)?apellidos?\d?|(sur|last|family)name")


@dataclass
class Pasted:
    people: list[StaffRow] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)  # each cell left out, with whose it is

    @property
    def remark(self) -> Text | None:
        cells = listed(self.unused)
        text = Text(f"Pasted but not used: {cells}.", f"Se ha pegado pero no se usa: {cells}.")
        return text if cells else None


def read_pasted(text: str, like: StaffRow, cores: list[str], known: list[Person]) -> Pasted:
    """Read a person from each line, in any column order. Gaps come from `known` or `like`."""
    spellings = {squash(core): core for core in cores}
    remembered = {fold(person.name): person for person in known}
    pasted, others = Pasted(), set[int]()
    for row in pasted_rows(text):
        named = PEOPLE.named(row)
        if len(named) >= min(2, len(row.filled)) or ("name" in named and not pasted.people):
            others = _other_columns(row, named)
            continue
        found, left = _details([row.cells[p] for p in row.filled if p not in others], spellings)
        left += [row.cells[place] for place in row.filled if place in others]
        person = remembered.get(fold(found.get("name", "")))
        usual = like._replace(rating=person.rating, core=person.core) if person else like
        pasted.people.append(usual._replace(**found))
        pasted.unused += [f"{shown(cell)} ({found.get('name', '?')})" for cell in left]
    return pasted


def _other_columns(header: InputRow, named: dict[str, list[int]]) -> set[int]:
    """The columns that a header gives to something else, such as an id or a remark."""
    if "name" not in named:
        return set()
    used = {place for places in named.values() for place in places}
    return {p for p in header.filled if p not in used and not SURNAME.match(squash(header.at(p)))}


def _details(cells: list[str], cores: dict[str, str]) -> tuple[dict[str, str], list[str]]:
    """A person's name, rating, core and type among `cells`, and the cells that are left over."""
    found: dict[str, str] = {}
    unknown, left = [], []
    for cell in (cell for cell in cells if cell not in DASHES):
        if fold(cell) in RATINGS:
            column, value = "rating", cell.upper()
        elif squash(cell) in cores:
            column, value = "core", cores[squash(cell)]
        elif cell.upper() in SHIFT_TYPES:
            column, value = "type", cell.upper()
        elif "name" not in found:
            column, value = "name", cell
        elif list(found)[-1] == "name" and not any(map(str.isdigit, cell)):
            if found["name"].isdigit():  # an id before the name
                left.append(found.pop("name"))
            found["name"] = f"{found.get('name', '')} {cell}".strip()  # or a surname's column
            continue
        else:
            unknown.append(cell)
            continue
        if found.setdefault(column, value) != value:
            left.append(cell)
    # In an empty column it is shown as a fault at its row, where a guess would be hidden.
    for column in ("rating", "core"):
        if unknown and column not in found:
            found[column] = unknown.pop(0)
    return found, left + unknown
