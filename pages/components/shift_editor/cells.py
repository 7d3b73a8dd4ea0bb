"""Keeps the editor's widgets and its sheet in step, however fast someone types.

Streamlit abandons a run for the next, callbacks and all, and a browser may send a value that the
server has since replaced. So edits are found by comparing, and a widget is never given another
value: a new widget takes its place.
"""

from __future__ import annotations

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from solver.bundle.rewrite.sheet import Sheet

CellEdit = Callable[[Sheet, Any], Sheet]


@dataclass
class _Cell:
    key: str
    seen: Any  # the last value that the sheet was told of
    edit: CellEdit | None


class CellWidgets:
    def __init__(self) -> None:
        self._cells: dict[str, _Cell] = {}

    def key(self, name: str, value: Any, edit: CellEdit) -> str:
        """The key of a widget that shows a `value` of the sheet, and makes an `edit`."""
        cell = self._cells.get(name)
        if cell is None or _differ(cell.seen, value):
            cell = self._cells[name] = _Cell(f"sheet.{name}.{secrets.token_hex(3)}", value, edit)
        cell.edit = edit
        st.session_state.setdefault(cell.key, value)
        return cell.key

    def held(self) -> dict[str, Any]:
        """The value that each widget holds, by key."""
        keys = [cell.key for cell in list(self._cells.values())]
        return {key: st.session_state[key] for key in keys if key in st.session_state}

    def take_changes(self, held: Mapping[str, Any]) -> list[tuple[CellEdit, Any]]:
        """Return each changed cell's edit and new value, and mark the change as seen."""
        changes = []
        for cell in list(self._cells.values()):
            if cell.edit and _differ(value := held.get(cell.key, cell.seen), cell.seen):
                cell.seen = value
                changes.append((cell.edit, value))
        return changes

    def suspend(self) -> None:
        """Ignore every cell until it is drawn again, because its row may have moved."""
        for cell in list(self._cells.values()):
            cell.edit = None


def _differ(one: Any, other: Any) -> bool:
    """Whether two values differ, ignoring the order of a list."""
    return bool(sorted(one) != sorted(other) if isinstance(one, list) else one != other)
