"""Works out which core is meant where files spell it differently.

The sector list names the cores. Any other spelling is settled by evidence and reported, or refused.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher

from solver.bundle.fixes import replacements
from solver.bundle.spelling import MOST_LISTED, listed, shown, squash
from solver.bundle.table import Table
from solver.text import Text

MAX_SPELLINGS = 200  # unknown ones in a file; more is the wrong column, not misspelling
LEAST_LIKENESS = 0.5

BY_SECTORS = Text("it is the core that has those sectors", "es el núcleo que tiene esos sectores")
BY_ELIMINATION = Text("no other core fits", "ningún otro núcleo encaja")


@dataclass(frozen=True)
class Reading:
    core: str
    spelling: str
    table: Table
    line: int
    why: Text

    def report(self) -> None:
        spelling = shown(self.spelling)
        self.table.warn(
            self.line,
            f"The core {spelling} is read as {shown(self.core)}: {self.why.en}.",
            f"El núcleo {spelling} se lee como {shown(self.core)}: {self.why.es}.",
        )


class Cores:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self.readings: list[Reading] = []
        self._known = {squash(name): name for name in self.names}

    def find(self, spelling: str) -> str | None:
        return self._known.get(squash(spelling))

    def learn(
        self,
        table: Table,
        lines: Mapping[str, int],
        *,
        owners: Mapping[str, Collection[str]] | None = None,
        expected: Collection[str] = (),
    ) -> None:
        """Settle the spellings of one file, each given with its first line.

        `owners` are the cores that have all that a spelling lists, and `expected` those that the
        other files lead one to expect here.
        """
        pending = [spelling for spelling in lines if not self.find(spelling)][:MAX_SPELLINGS]
        while pending:
            taken = {self.find(spelling) for spelling in lines}
            free = [core for core in expected or self.names if core not in taken]
            found: dict[str, tuple[str, Text]] = {}
            for spelling in pending:
                possible = (owners or {}).get(spelling, self.names)
                if spelling in (owners or {}) and len(possible) == 1:
                    found[spelling] = next(iter(possible)), BY_SECTORS
                elif core := _by_elimination(spelling, possible, free):
                    found[spelling] = core, BY_ELIMINATION
            for spelling, (core, why) in found.items():
                rivals = {squash(other) for other in found if found[other][0] == core}
                if not self.find(spelling) and (why is BY_SECTORS or len(rivals) == 1):
                    self._known[squash(spelling)] = core
                    self.readings.append(Reading(core, spelling, table, lines[spelling], why))
            left = [spelling for spelling in pending if not self.find(spelling)]
            pending = left if len(left) < len(pending) else []

    def refuse(self, table: Table, line: int, spelling: str) -> None:
        names = listed(self.names)
        table.error(
            line,
            f"{shown(spelling)} is not a core of this centre, and the files do not show which one "
            f"is meant. Write one of: {names}.",
            f"{shown(spelling)} no es un núcleo de este centro, y los archivos no aclaran cuál "
            f"es. Escriba uno de estos: {names}.",
            replacements(line, "core", spelling, self.names[:MOST_LISTED]),
        )


def _by_elimination(spelling: str, possible: Collection[str], free: Collection[str]) -> str | None:
    key = squash(spelling)
    left = [core for core in possible if core in free]
    if len(left) > 1:
        left = [core for core in left if _abbreviates(key, squash(core))]
    if len(left) != 1:
        return None
    # Elimination alone would turn a typo of one core, or another centre's, into the one left over.
    core = squash(left[0])
    akin = key[:3] == core[:3] or _likeness(key, core) >= LEAST_LIKENESS
    rivals = [squash(other) for other in possible if other != left[0]]
    return left[0] if akin and not any(_nearer(key, rival, core) for rival in rivals) else None


def _nearer(key: str, rival: str, core: str) -> bool:
    """Is a spelling more like the rival than like the core, past the start that they all share?"""
    shared = next(n for n in range(len(key), -1, -1) if key[:n] == rival[:n] == core[:n])
    to_rival, to_core = (_likeness(key[shared:], name[shared:]) for name in (rival, core))
    return _abbreviates(key, rival) or (to_rival > to_core and to_rival >= LEAST_LIKENESS)


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def _abbreviates(one: str, other: str) -> bool:
    """Ruta E stands for Ruta Este, but Ruta 1 does not stand for Ruta 10."""
    short, full = sorted((one, other), key=len)
    return bool(short) and full.startswith(short) and full[len(short) :].isalpha()
