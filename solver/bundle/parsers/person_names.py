"""Finds the person whom a file names."""

from __future__ import annotations

import re
from collections.abc import Iterable

from solver.bundle.tabular.spelling import fold, tidy, whole_number


class Names:
    """Letter case and accents do not count, nor do the leading zeros that Excel drops."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {fold(tidy(name)): name for name in names}
        self._by_value: dict[int, list[str]] = {}
        for key, name in self._exact.items():
            if re.fullmatch(r"[0-9]{1,18}", key):
                self._by_value.setdefault(int(key), []).append(name)

    def find(self, cell: str) -> str | None:
        """None if nobody is so called, or if several ids have the cell's value."""
        if name := self._exact.get(fold(cell)):
            return name
        number = whole_number(cell)
        same = [] if number is None else self._by_value.get(number, [])
        return same[0] if len(same) == 1 else None
