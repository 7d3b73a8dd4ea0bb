"""Works out which core is meant where files spell it differently.

The sector list names the cores. Any other spelling is settled by evidence and reported, or refused.
A configuration's name is no evidence, since every centre uses the same ones.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from solver.bundle.resolve.core_names import abbreviates, is_akin, lacks_only_centre, likeness
from solver.bundle.tabular.fixes import replacements
from solver.bundle.tabular.spelling import MAX_NAME_LENGTH, MOST_LISTED, listed, shown, squash
from solver.bundle.tabular.table import InputTable
from solver.text import Text

MAX_SPELLINGS = 200  # unknown ones in a file; more is the wrong column, not misspelling
LEAST_LIKENESS = 0.5

BY_SECTORS = Text("it is the core that has those sectors", "es el núcleo que tiene esos sectores")
BY_ENDING = Text("it lacks only the start of that name", "solo le falta el principio del nombre")
BY_ELIMINATION = Text("no other core fits", "ningún otro núcleo encaja")
IN_DOUBT = Text(
    ", and the files do not show which one is meant.", ", y los archivos no aclaran cuál es."
)
ANOTHER_CENTRE = Text(
    ". If this file is another centre's, use that centre's files. Or is the name wrong?",
    ". Si este archivo es de otro centro, use los archivos de ese centro. ¿O está mal el nombre?",
)


@dataclass(frozen=True)
class Reading:
    """A spelling that was taken for a core, with the place and the reason."""

    core: str
    spelling: str
    table: InputTable
    line: int
    why: Text

    def report(self, *, harmless: bool = False) -> None:
        spelling = shown(self.spelling)
        self.table.warn(
            self.line,
            f"The core {spelling} is read as {shown(self.core)}: {self.why.en}.",
            f"El núcleo {spelling} se lee como {shown(self.core)}: {self.why.es}.",
            harmless=harmless,
        )


class Cores:
    def __init__(self, names: Iterable[str], centre: str = "") -> None:
        self.names, self.centre = tuple(names), centre
        self.readings: list[Reading] = []
        self._known = {squash(name): name for name in self.names}

    def find(self, spelling: str) -> str | None:
        return self._known.get(squash(spelling))

    def is_foreign(self, spelling: str) -> bool:
        """Is it like none of this centre's cores?"""
        akin = (is_akin(spelling, core, self.centre, any_tag=True) for core in self.names)
        return not self.find(spelling) and not any(akin)

    def learn(
        self,
        table: InputTable,
        lines: Mapping[str, int],
        *,
        owners: Mapping[str, Collection[str]] | None = None,
        expected: Collection[str] = (),
    ) -> None:
        """Settle the spellings of one file, each given with its first line.

        `owners` are the cores that have all the sectors listed under a spelling, and `expected`
        those that the other files lead one to expect here.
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
                elif reading := self._by_name(spelling, possible, free, bool(expected)):
                    found[spelling] = reading
            for spelling, (core, why) in found.items():
                rivals = {squash(other) for other in found if found[other][0] == core}
                if not self.find(spelling) and (why is not BY_ELIMINATION or len(rivals) == 1):
                    self._known[squash(spelling)] = core
                    self.readings.append(Reading(core, spelling, table, lines[spelling], why))
            left = [spelling for spelling in pending if not self.find(spelling)]
            pending = left if len(left) < len(pending) else []

    def refuse(self, table: InputTable, line: int, spelling: str) -> None:
        names, value = listed(self.names), shown(spelling)
        centre = f" ({self.centre[:MAX_NAME_LENGTH]})" if self.centre else ""
        why = ANOTHER_CENTRE if self.is_foreign(spelling) else IN_DOUBT
        table.error(
            line,
            f"{value} is not a core of this centre{centre}{why.en} Write one of: {names}.",
            f"{value} no es un núcleo de este centro{centre}{why.es} Escriba uno de: {names}.",
            replacements(line, "core", spelling, self.names[:MOST_LISTED]),
        )

    def _by_name(
        self, spelling: str, possible: Collection[str], free: Collection[str], expected: bool
    ) -> tuple[str, Text] | None:
        """Tell a core by name. The file has yet to name those `free`, and must if `expected`."""
        if len(whole := [core for core in possible if lacks_only_centre(spelling, core)]) == 1:
            return whole[0], BY_ENDING
        key = squash(spelling)
        # Elimination alone would turn a typo of one core, or another centre's, into the one left.
        left = [
            core
            for core in possible
            if core in free and is_akin(spelling, core, self.centre, any_tag=expected)
        ]
        if len(left) > 1:
            left = [core for core in left if abbreviates(key, squash(core))]
        if len(left) != 1:
            return None
        rivals = (squash(other) for other in possible if other != left[0])
        if any(_nearer(key, rival, squash(left[0])) for rival in rivals):
            return None
        return left[0], BY_ELIMINATION


def _nearer(key: str, rival: str, core: str) -> bool:
    """Is a spelling more like the rival than like the core, past the start that they all share?"""
    shared = next(n for n in range(len(key), -1, -1) if key[:n] == rival[:n] == core[:n])
    to_rival, to_core = (likeness(key[shared:], name[shared:]) for name in (rival, core))
    return abbreviates(key, rival) or (to_rival > to_core and to_rival >= LEAST_LIKENESS)
