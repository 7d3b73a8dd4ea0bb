"""A table as plain data, which pages, commands and exports each draw in their own way."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from solver import formats
from solver.text import Language, Text

Value = str | int | float | None
SCORE, PERCENT = ".4f", ".0%"
NO_VALUE = "–"


@dataclass(frozen=True)
class Column:
    title: str
    format: str = ""  # for numbers, as `format` takes it; empty for words


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]
    alerts: frozenset[int] = frozenset()  # the rows that tell of something wrong
    strong: frozenset[tuple[int, int]] = frozenset()  # (row, column) of cells that stand out
    language: Language = "en"  # for the decimal mark
    groups: frozenset[int] = frozenset()  # the rows that begin a group, and have a rule above

    def texts(self) -> list[list[str]]:
        """Every cell as it is shown."""
        return [
            [self._shown(value, column) for value, column in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    def _shown(self, value: Value, column: Column) -> str:
        if value is None:
            return NO_VALUE
        if isinstance(value, str):
            return value
        return formats.number(value, column.format).say(self.language)


def table(
    title: Text,
    columns: Iterable[Text | tuple[Text, str]],
    rows: Iterable[Iterable[Text | Value]],
    language: Language,
    *,
    alerts: Iterable[int] = (),
) -> Table:
    """A table in one language. A column of numbers is its title and their format."""
    titled = ((column, "") if isinstance(column, Text) else column for column in columns)
    return Table(
        title.say(language),
        tuple(Column(heading.say(language), form) for heading, form in titled),
        tuple(tuple(v.say(language) if isinstance(v, Text) else v for v in row) for row in rows),
        frozenset(alerts),
        language=language,
    )
