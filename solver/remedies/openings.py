"""The planned opening core by core, and the smaller configurations that could stand in for it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from solver.bundle import Bundle
from solver.bundle.rewrite.airspace import airspace_of, opening_after, slots_of
from solver.bundle.rewrite.events import ChangesConfiguration
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.rewrite.transcribe import sheet_of
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import runs

HOLD = 20 // SLOT_MINUTES  # the slots for which a configuration is held at least

# By core and slot, the configuration that is opened in place of what was planned.
Cuts: TypeAlias = Mapping[tuple[str, int], str]
Group: TypeAlias = tuple[str, ...]  # configurations that ask the same of the same people


class Planned(NamedTuple):
    """One core in one slot."""

    configuration: str  # empty if it opens single sectors only, or none
    sectors: frozenset[str]
    options: Mapping[str, frozenset[str]]  # what it opens with each configuration that is allowed


class Openings:
    def __init__(self, bundle: Bundle) -> None:
        self.problem, self._airspace = bundle.problem, airspace_of(bundle.files)
        problem, sheet = bundle.problem, sheet_of(bundle)
        changes = sheet.opening_changes if problem.plan else ()
        replaced = {row.core for row in changes}
        rows: dict[str, list[tuple[OpeningRow, ...]]] = {}
        for is_change, given in ((False, sheet.opening), (True, changes)):
            for row in given:
                own = rows.setdefault(row.core, [()] * problem.slots)
                for slot in slots_of(problem, row):
                    if is_change == (row.core in replaced and slot >= problem.now):
                        own[slot] += (row,)
        known = {(core, r): self._planned(core, r) for core in rows for r in set(rows[core])}
        self.planned = {core: [known[core, r] for r in own] for core, own in rows.items()}
        self.planned = {
            core: [
                own[slot]._replace(options=self._allowed(core, slot)) for slot in range(len(own))
            ]
            for core, own in self.planned.items()
        }
        # Who may work each sector, as a bit mask.
        self.teams = {
            name: sum(1 << i for i, p in enumerate(problem.controllers) if p.may_work(sector))
            for name, sector in problem.sectors.items()
        }
        self.groups = {core: self._groups(core) for core in self.planned}

    def _planned(self, core: str, rows: tuple[OpeningRow, ...]) -> Planned:
        configurations = self._airspace.configurations[core]
        name = next((row.name for row in rows if row.kind == "CONF"), "")
        singles = [row for row in rows if row.kind != "CONF"]
        sectors = configurations.get(name, frozenset()).union(row.name for row in singles)
        options = {}
        for other, names in configurations.items():
            event = ChangesConfiguration(core, other, 0)
            after = opening_after(self.problem, self._airspace, singles, event) if singles else ()
            options[other] = names.union(row.name for row in after if row.kind != "CONF")
        return Planned(name, sectors, options)

    def _allowed(self, core: str, slot: int) -> dict[str, frozenset[str]]:
        """Those with fewer sectors. One that is about to open may also be brought forward."""
        problem, own = self.problem, self.planned[core]
        if slot < problem.now:
            return {}
        soon = own[slot : problem.now + HOLD] if problem.plan else []
        was, coming = own[slot], {each.configuration for each in soon}
        elsewhere = {
            n for c, other in self.planned.items() if c != core for n in other[slot].sectors
        }
        pinned = {
            cell.sector for person in problem.controllers if (cell := person.pinned.get(slot))
        }
        return {
            name: sectors
            for name, sectors in was.options.items()
            if name != was.configuration
            and (len(sectors) < len(was.sectors) or name in coming)
            and pinned.isdisjoint(was.sectors - sectors)
            and elsewhere.isdisjoint(sectors ^ was.sectors)
            and not any(problem.sectors[n].night_group for n in sectors ^ was.sectors)
        }

    def _groups(self, core: str) -> list[Group]:
        """A planned configuration is a group by itself, since it may go on from a planned slot."""
        own, groups = self.planned[core], dict[object, Group]()
        planned = {was.configuration for was in own}
        for name in dict.fromkeys(name for was in own for name in was.options):
            opened = [was.options.get(name, frozenset()) for was in own]
            asks = {names: tuple(sorted(self.teams[n] for n in names)) for names in set(opened)}
            key = name if name in planned else tuple(asks[names] for names in opened)
            groups[key] = (*groups.get(key, ()), name)
        return [*groups.values()]

    def only_for(self, team: int, names: frozenset[str]) -> int:
        """How many of these sectors nobody outside the team may work."""
        return sum(not self.teams[name] & ~team for name in names)

    def problem_with(self, cuts: Cuts) -> Problem:
        opened = list(self.problem.open_sectors)
        for (core, slot), name in cuts.items():
            was = self.planned[core][slot]
            opened[slot] = opened[slot] - was.sectors | was.options[name]
        return replace(self.problem, open_sectors=tuple(opened))

    def given_up(self, cuts: Cuts) -> int:
        """In sector-slots."""
        planned = ((self.planned[core][slot], name) for (core, slot), name in cuts.items())
        return sum(max(0, len(was.sectors) - len(was.options[name])) for was, name in planned)

    def held(self, cuts: Cuts) -> bool:
        """Whether no configuration is held too briefly, unless it is just as it was planned."""
        for core, own in self.planned.items():
            before = set(runs(was.configuration for was in own))
            for run in runs(cuts.get((core, t), was.configuration) for t, was in enumerate(own)):
                if run[0] and run[2] - run[1] < HOLD and run not in before:
                    return False
        return True

    def events(self, cuts: Cuts) -> Iterator[ChangesConfiguration]:
        for core in self.planned:
            for name, start, end in runs(cuts.get((core, t)) for t in range(self.problem.slots)):
                if name:
                    yield ChangesConfiguration(core, name, start, end)

    def nearest(self, cuts: Cuts, core: str, slots: range, names: Group) -> str:
        """Of these configurations, one that continues a cut, or else keeps most sectors open."""
        own = self.planned[core]
        beside = {cuts.get((core, slots.start - 1)), cuts.get((core, slots.stop))}

        def likeness(name: str) -> tuple[bool, int]:
            return name in beside, sum(len(own[t].options[name] & own[t].sectors) for t in slots)

        return max(names, key=likeness)
