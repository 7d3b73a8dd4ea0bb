"""The planned opening core by core, and the smaller configurations that could stand in for it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from solver.bounds.quick.bit_masks import as_mask, within
from solver.bundle import Bundle
from solver.bundle.rewrite.airspace import airspace_of, opening_after
from solver.bundle.rewrite.events import ChangesConfiguration
from solver.bundle.rewrite.row_times import slots_of
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.rewrite.transcribe import sheet_of
from solver.problem import Problem
from solver.roster import runs

HOLD_MINUTES = 20  # the shortest time for which a configuration is held

# By core and slot, the configuration that is opened in place of what was planned.
Cuts: TypeAlias = Mapping[tuple[str, int], str]
ConfigGroup: TypeAlias = tuple[str, ...]  # configurations that ask the same of the same people


class Planned(NamedTuple):
    """What one core is planned to open in one slot, and what it could open instead."""

    configuration: str  # empty if it opens single sectors only, or none
    sectors: frozenset[str]
    options: Mapping[str, frozenset[str]]  # what it opens with each configuration that is allowed


class Openings:
    def __init__(self, bundle: Bundle) -> None:
        self.problem, self._airspace = bundle.problem, airspace_of(bundle.files)
        problem, sheet = bundle.problem, sheet_of(bundle)
        self.hold = problem.slots_in(HOLD_MINUTES)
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
            name: as_mask(i for i, p in enumerate(problem.controllers) if p.may_work(sector))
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
        """The configurations that a core may open instead: smaller ones, or one about to open."""
        problem, own = self.problem, self.planned[core]
        if slot < problem.now:
            return {}
        soon = own[slot : problem.now + self.hold] if problem.plan else []
        was, coming = own[slot], {each.configuration for each in soon}
        elsewhere = {
            n for c, other in self.planned.items() if c != core for n in other[slot].sectors
        }
        first = slot - slot % problem.grid_slots  # a cut lies on the grid, but a pin need not
        pinned = {
            limit.sector
            for person in problem.controllers
            for limit in person.limits_in_force
            if limit.start < first + problem.grid_slots and first < limit.end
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

    def _groups(self, core: str) -> list[ConfigGroup]:
        """Group a core's configurations that ask the same work of the same people."""
        own, groups = self.planned[core], dict[object, ConfigGroup]()
        planned = {was.configuration for was in own}
        for name in dict.fromkeys(name for was in own for name in was.options):
            opened = [was.options.get(name, frozenset()) for was in own]
            asks = {names: tuple(sorted(self.teams[n] for n in names)) for names in set(opened)}
            # A planned configuration stands alone, since it may go on from a planned slot.
            key = name if name in planned else tuple(asks[names] for names in opened)
            groups[key] = (*groups.get(key, ()), name)
        return [*groups.values()]

    def positions_for(self, team: int, names: frozenset[str]) -> int:
        """Count the positions of those sectors that nobody outside the team may work."""
        return len(self.problem.positions_of(n for n in names if within(self.teams[n], team)))

    def problem_with(self, cuts: Cuts) -> Problem:
        opened = list(self.problem.open_sectors)
        for (core, slot), name in cuts.items():
            was = self.planned[core][slot]
            opened[slot] = opened[slot] - was.sectors | was.options[name]
        return replace(self.problem, open_sectors=tuple(opened))

    def given_up(self, cuts: Cuts) -> int:
        """Count the sector-slots that the cuts give up."""
        planned = ((self.planned[core][slot], name) for (core, slot), name in cuts.items())
        return sum(max(0, len(was.sectors) - len(was.options[name])) for was, name in planned)

    def long_enough(self, cuts: Cuts) -> bool:
        """Whether every configuration that the cuts add or shorten is held long enough."""
        for core, own in self.planned.items():
            before = set(runs(was.configuration for was in own))
            after = runs(cuts.get((core, t), was.configuration) for t, was in enumerate(own))
            if any(name and end - start < self.hold for name, start, end in set(after) - before):
                return False
        return True

    def events(self, cuts: Cuts) -> Iterator[ChangesConfiguration]:
        for core in self.planned:
            for name, start, end in runs(cuts.get((core, t)) for t in range(self.problem.slots)):
                if name:
                    yield ChangesConfiguration(core, name, start, end)

    def nearest(self, cuts: Cuts, core: str, slots: range, names: ConfigGroup) -> str:
        """Pick the configuration that continues a cut, or else keeps most planned sectors open."""
        own = self.planned[core]
        beside = {cuts.get((core, slots.start - 1)), cuts.get((core, slots.stop))}

        def likeness(name: str) -> tuple[bool, int]:
            return name in beside, sum(len(own[t].options[name] & own[t].sectors) for t in slots)

        return max(names, key=likeness)
