"""Errors that say, as data, which cell to change and to what."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from solver.errors import Note


@dataclass(frozen=True)
class Fix:
    """One way to mend an error: write `right` for `wrong`, on a line of its file."""

    line: int
    column: str  # as the file's `Layout` calls it: "name", "core", "start"…
    wrong: str
    right: str


@dataclass(frozen=True)
class FixableNote(Note):
    """An error that offers fixes. No warning is one, so stored notes are always plain."""

    fixes: tuple[Fix, ...] = ()  # alternatives, the likeliest first


def replacements(line: int, column: str, wrong: str, choices: Iterable[str]) -> list[Fix]:
    """A fix for each value that a cell could hold in place of `wrong`."""
    return [Fix(line, column, wrong, right) for right in choices]


def fixes_of(note: Note) -> tuple[Fix, ...]:
    """The fixes that a note offers, if any."""
    return note.fixes if isinstance(note, FixableNote) else ()
