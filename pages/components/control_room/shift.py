"""A shift in force, with its roster laid on the centre's clock."""

from __future__ import annotations

import datetime
import functools
from dataclasses import dataclass, replace
from pathlib import Path

import store
from pages.components.control_room.clock import DAY
from solver import Problem, Roster, formats
from solver.bundle.resolve.clock_changes import clock_change
from solver.present import summary
from solver.present.duties import person_named
from solver.roster import Cell, Row, runs
from solver.text import Language
from store import InForce

SHIFTS_AHEAD = 21  # that are searched for a name: a week's


@dataclass(frozen=True)
class Shift:
    entry: InForce
    run: store.Run

    @classmethod
    def of(cls, entry: InForce) -> Shift:
        return cls(entry, _whole_run(store.home(), entry.run.id))

    @property
    def problem(self) -> Problem:
        return self.run.problem

    @property
    def roster(self) -> Roster:
        assert self.run.result and self.run.result.roster  # or it could not be in force
        return self.run.result.roster

    @property
    def names(self) -> list[str]:
        """Everyone listed or rostered, including those released, who need to be told so."""
        return list(dict.fromkeys([*(p.name for p in self.problem.controllers), *self.roster.rows]))

    @property
    def _slot_length(self) -> datetime.timedelta:
        return datetime.timedelta(minutes=self.problem.minutes(1))

    def slot_at(self, moment: datetime.datetime) -> int:
        """The slot that holds a moment. It is negative before the shift."""
        return (moment - self.entry.begins) // self._slot_length

    def moment_of(self, slot: int) -> datetime.datetime:
        return self.entry.begins + slot * self._slot_length

    def cautions(self, language: Language, zone: str | None = None) -> list[str]:
        """The verdict's cautions and, given the centre's `zone`, any change of the clocks."""
        assert self.run.result
        said = summary.verdict(self.run.result, language, self.run.settings.rules, self.problem)
        # Its day and its zone may have been said only after its files were read.
        changes = clock_change(replace(self.problem, date=self.entry.day), zone) if zone else []
        news = (note.text.say(language) for note in changes)
        return [*said.cautions, *(n for n in news if not any(n in old for old in said.cautions))]

    def changes(self, name: str) -> list[tuple[int, int, Cell, Cell]] | None:
        """List (start, end, new, old) where a row differs from the version before, if any."""
        if (old := self._earlier_row(name)) is None:
            return None
        new = self.roster.rows.get(name) or (None,) * self.problem.slots
        periods = runs(zip(new, old, strict=True))
        return [(start, end, *cells) for cells, start, end in periods if cells[0] != cells[1]]

    def _earlier_row(self, name: str) -> Row | None:
        if not self.entry.replaces:
            return self.problem.planned(name) if self.problem.plan else None
        before = _replaced_by(self.entry)
        row, first = before.roster.rows.get(name, ()), before.slot_at(self.entry.begins)
        slots = range(first, first + self.problem.slots)
        return tuple(row[slot] if 0 <= slot < len(row) else None for slot in slots)


def not_over(centre: str, moment: datetime.datetime) -> list[InForce]:
    """The shifts in force that are under way or still to come, in order."""
    entries = store.list_in_force(centre, moment.date() - DAY)
    return [entry for entry in entries if entry.ends > moment]


def on_screen(centre: str, moment: datetime.datetime | None) -> tuple[list[Shift], Shift | None]:
    """The shifts under way or, if there is none, the next."""
    if moment is None:
        return [], None
    entries = not_over(centre, moment)
    under_way = [Shift.of(entry) for entry in entries if entry.begins <= moment]
    return under_way, Shift.of(entries[0]) if entries and not under_way else None


def shift_of(
    centre: str, moment: datetime.datetime | None, name: str, within: datetime.datetime | None
) -> Shift | None:
    """Someone's present or next shift, or only the one that is under way at `within`."""
    if moment is None:
        return None
    if within:
        return next((s for s in on_screen(centre, within)[0] if name in s.names), None)
    done = None
    for shift in map(Shift.of, not_over(centre, moment)[:SHIFTS_AHEAD]):
        if name in shift.names:
            person = person_named(shift.problem, name)
            if person.leaves or shift.slot_at(moment) < person.end:
                return shift
            done = shift
    return done


def when(entry: InForce) -> str:
    return f"{formats.day(entry.day)} {entry.run.hours}"


@functools.lru_cache(maxsize=32)
def _replaced_by(entry: InForce) -> Shift:
    earlier = store.force_record(run_id=entry.replaces)
    return Shift.of(next(other for other in earlier if other.number < entry.number))


@functools.lru_cache(maxsize=32)
def _whole_run(home: Path, id: str) -> store.Run:
    """Load a run and keep it: the store's own cache is emptied by anyone's every edit."""
    return store.load_run(id)
