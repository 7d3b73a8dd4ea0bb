"""A shift in force, with its roster laid out in real time."""

from __future__ import annotations

import datetime
import functools
from dataclasses import dataclass, replace
from pathlib import Path

import store
from pages.components.control_room.clock import as_query, clock_at, instant_at
from solver import Problem, Roster, formats
from solver.bundle.resolve.clock_changes import clock_change
from solver.changes import Version, earlier_roster
from solver.present import summary
from solver.present.others import whose_duties
from solver.present.palette import sector_colours
from solver.reserve import on_call
from solver.roster import Cell, runs
from solver.text import Language
from store import InForce


@dataclass(frozen=True)
class Shift:
    entry: InForce
    run: store.Run
    zone: str | None = None  # the centre's

    @staticmethod
    def of(entry: InForce, zone: str | None = None) -> Shift:
        return _shift(store.home(), entry, zone)

    @property
    def problem(self) -> Problem:
        return self.run.problem

    @property
    def roster(self) -> Roster:
        assert self.run.result and self.run.result.roster  # or it could not be in force
        return self.run.result.roster

    @property
    def names(self) -> list[str]:
        """Everyone listed or rostered, even if released, and the trainees beside them."""
        listed = (person.name for person in self.problem.controllers)
        trainees = (other.name for other in self.problem.others if other.instructor)
        return list(dict.fromkeys([*listed, *self.roster.rows, *trainees]))

    @property
    def _slot_length(self) -> datetime.timedelta:
        return datetime.timedelta(minutes=self.problem.minutes(1))

    @functools.cached_property
    def colours(self) -> dict[str, str]:
        return sector_colours(self.problem, self.roster)

    @functools.cached_property
    def on_call(self) -> list[list[str]]:
        """By slot, the names of those who are on call."""
        found = on_call(self.problem, self.roster, self.run.settings.rules)
        return [[person.name for person in people] for people in found]

    def slot_at(self, instant: datetime.datetime) -> int:
        """The slot that holds an instant. It is negative before the shift."""
        return (instant - self.instant_of(0)) // self._slot_length

    def instant_of(self, slot: int) -> datetime.datetime:
        return instant_at(self.entry.begins, self.zone) + slot * self._slot_length

    def clock(self, slot: int) -> str:
        """What the centre's clock shows when a slot begins, cut short to the minute."""
        return clock_at(self.instant_of(slot), self.zone)

    def hours(self, start: int, end: int) -> str:
        return f"{self.clock(start)}–{self.clock(end)}"

    def cautions(self, language: Language) -> list[str]:
        """The verdict's cautions and, if the zone is known, any change of the clocks."""
        return self._cautions[language]

    def room_cautions(self, language: Language) -> list[str]:
        """The cautions without the search's remarks and proofs, which are for whoever plans."""
        assert self.run.result
        remarks = {remark.say(language) for remark in self.run.result.remarks}
        return [caution for caution in self.cautions(language) if caution not in remarks]

    @functools.cached_property
    def _cautions(self) -> dict[Language, list[str]]:
        return {"en": self._find_cautions("en"), "es": self._find_cautions("es")}

    def _find_cautions(self, language: Language) -> list[str]:
        assert self.run.result
        # Its day and its zone may have been said only after its files were read.
        dated = replace(self.problem, date=self.entry.day, zone=self.zone or self.problem.zone)
        said = summary.verdict(self.run.result, language, self.run.settings.rules, dated)
        changes = clock_change(dated, self.zone) if self.zone else []
        news = (note.text.say(language) for note in changes)
        return [*said.cautions, *(n for n in news if not any(n in old for old in said.cautions))]

    def changes(self, name: str) -> list[tuple[int, int, Cell, Cell]] | None:
        """List (start, end, new, old) where a row differs from the version before, if any."""
        if self._earlier is None:
            return None
        name = whose_duties(self.problem, name)
        old = self._earlier.rows.get(name) or (None,) * self.problem.slots
        new = self.roster.rows.get(name) or (None,) * self.problem.slots
        periods = runs(zip(new, old, strict=True))
        return [(start, end, *cells) for cells, start, end in periods if cells[0] != cells[1]]

    @functools.cached_property
    def _earlier(self) -> Roster | None:
        """The version before, or else a replan's plan, on this shift's slots."""
        if not self.entry.replaces:
            return self.problem.plan
        before = store.load_run(self.entry.replaces)
        assert before.roster
        return earlier_roster(self.problem, self.roster, Version(before.problem, before.roster))


def span(entry: InForce, zone: str | None) -> tuple[datetime.datetime, datetime.datetime]:
    """The instants at which a shift begins and ends."""
    begins = instant_at(entry.begins, zone)
    return begins, begins + datetime.timedelta(minutes=entry.run.minutes)


def naming_moment(entry: InForce) -> str:
    """The `shift=` of a link to this shift: its middle, which no handover shares."""
    return f"{entry.begins + (entry.ends - entry.begins) / 2:%Y-%m-%dT%H:%M}"


def room_query(entry: InForce) -> dict[str, str]:
    """The query of a room view that shows this shift: live if under way, or else at its start."""
    now = store.centre_now(entry.centre)
    if now and entry.begins <= now < entry.ends:
        return {"centre": entry.centre}
    return {"centre": entry.centre, **as_query(entry.begins), "shift": naming_moment(entry)}


def when(entry: InForce) -> str:
    return f"{formats.day(entry.day)} {entry.run.hours}"


@functools.lru_cache(maxsize=128)
def _shift(home: Path, entry: InForce, zone: str | None) -> Shift:
    """Load a shift and keep it: the store's own cache is emptied by anyone's every edit."""
    return Shift(entry, store.load_run(entry.run.id), zone)
