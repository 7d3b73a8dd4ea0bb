"""The entries of a manifest, read one by one so that every mistake is told at once."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from solver.errors import InputError, Note
from solver.text import Text, join


@dataclass
class Entries:
    """One TOML table. A wrong entry is noted in `problems`, and read as if it were absent."""

    values: Mapping[str, Any]
    file: str | None = None
    place: str = ""  # such as "shifts.monday."
    problems: list[Note] = field(default_factory=list)

    def refuse(self, key: str, why: Text) -> None:
        where = (self.place + key).rstrip(".")
        self.problems.append(Note(join([Text(where, where), why], ": "), self.file))

    @contextmanager
    def noting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += [n if n.file else Note(n.message, self.file) for n in error.notes]

    def only(self, *known: str) -> None:
        for key in self.values:
            if key not in known:
                self.refuse(key, unknown(Text("entry", "la entrada"), key, known))

    def text(self, key: str, default: str = "") -> str:
        value = self.values.get(key, default)
        if isinstance(value, str):
            return value
        self.wrong(key, Text("text in quotes", "un texto entre comillas"))
        return default

    def texts(self, key: str) -> list[str]:
        """Read a list of texts. One text may stand for a list of one."""
        value = self.values.get(key, [])
        items = value if isinstance(value, list) else [value]
        if all(isinstance(item, str) for item in items):
            return list(dict.fromkeys(items))
        self.wrong(key, Text('a list such as ["a", "b"]', 'una lista como ["a", "b"]'))
        return []

    def table(self, key: str) -> Entries:
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            heading = f"[{self.place}{key}]"
            self.wrong(key, Text(f"a table, as under {heading}", f"una tabla, como {heading}"))
            value = {}
        return Entries(value, self.file, f"{self.place}{key}.", self.problems)

    def tables(self, key: str) -> dict[str, Entries]:
        outer = self.table(key)
        return {name: outer.table(name) for name in outer.values}

    def wrong(self, key: str, expected: Text) -> None:
        value = str(self.values[key])[:60]
        why = Text(
            f"it is {value}, but must be {expected.en}.",
            f"es {value}, pero debe ser {expected.es}.",
        )
        self.refuse(key, why)


def unknown(kind: Text, name: str, known: tuple[str, ...] | list[str]) -> Text:
    choices = ", ".join(difflib.get_close_matches(name, known, n=1) or known[:12])
    return Text(
        f"there is no {kind.en} {name}. Try {choices}.",
        f"no existe {kind.es} {name}. Pruebe con {choices}.",
    )


def flattened(values: Mapping[str, Any]) -> dict[str, Any]:
    """Turn the nested tables that TOML makes of `vns.order = …` into dotted names."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{name}": inner for name, inner in flattened(value).items()}
        else:
            flat[key] = value
    return flat
