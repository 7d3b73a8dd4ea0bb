"""One shift to roster: the sectors that open, and the people on hand."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.clock import DAY_MINUTES, GRID_MINUTES, STEPS, ClockChange, ShiftClock, step_holding
from solver.decree import decree_cautions
from solver.errors import InputError, Note
from solver.people import Controller, OtherPerson
from solver.roster import Position, Roster, Row, resampled, runs
from solver.sector import Sector
from solver.text import Text
from solver.validation import faults_in, lapse

MAX_SLOTS = 576  # twelve hours on the finest step
MAX_CONTROLLERS = 500
MAX_OPEN_SECTORS = 200


@dataclass(frozen=True)
class Problem(ShiftClock):
    """One shift to roster, on its own clock. Building an invalid one raises an InputError."""

    night: bool
    open_sectors: tuple[frozenset[str], ...]  # one entry per slot
    sectors: Mapping[str, Sector]  # the whole centre, open or not
    affine: frozenset[tuple[str, str]]  # (from, to)
    controllers: tuple[Controller, ...]
    centre: str = ""
    shift: str = ""  # the identifier in the shift's file names
    date: datetime.date | None = None
    warnings: tuple[Note, ...] = ()
    # A replan has both. Set them with `replanned`, which also gives each person their past.
    plan: Roster | None = None
    now: int = 0  # the first slot that may change
    step_minutes: float = GRID_MINUTES  # the length of a slot
    step_reason: Text | None = None  # tells that its step is finer than five minutes, and why
    rounded: bool = False  # its given roster's printed times were taken to the nearest step
    zone: str | None = None  # of its times, such as "Europe/Madrid", if it is known
    clock_change: ClockChange | None = None  # during it, if its slots follow one
    others: tuple[OtherPerson, ...] = ()  # in the room; they are only shown

    def __post_init__(self) -> None:
        if self.step_minutes not in STEPS or self.slots % self.grid_slots:
            raise InputError(
                Text(
                    "A slot lasts 5, 2.5 or 1.25 min, and a shift a multiple of 5 min.",
                    "Una franja dura 5, 2,5 o 1,25 min, y un turno, un múltiplo de 5 min.",
                )
            )
        if not (0 < self.length_minutes <= DAY_MINUTES and 0 <= self.start_minute < DAY_MINUTES):
            raise InputError(
                Text(
                    "A shift starts at a time of day, and lasts from 5 min to 24 h.",
                    "Un turno empieza a una hora del día y dura entre 5 min y 24 h.",
                )
            )
        if self.slots > MAX_SLOTS:
            raise InputError(
                Text(
                    "A step of 1.25 min serves shifts of up to 12 h. Take 2.5 or 5 min.",
                    "El paso de 1,25 min sirve para turnos de hasta 12 h. Elija 2,5 o 5 min.",
                )
            )
        # Only in a replan may a pin lapse. Before the shift, one on a closed sector is bad input.
        first = self.now if self.plan else self.slots
        people = tuple(person.lapsing(self.open_sectors, first) for person in self.controllers)
        object.__setattr__(self, "controllers", people)
        if faults := list(faults_in(self)):
            raise InputError(*faults)

    def __hash__(self) -> int:
        return hash((self.open_sectors, self.controllers, self.now))

    def replanned(self, plan: Roster, now: int, **changes: Any) -> Problem:
        """This shift as a replan of `plan` from the slot `now`, with any other fields changed."""
        rest = (None,) * self.slots
        people = tuple(
            replace(person, past=person.as_served(plan.rows.get(person.name, rest))[:now])
            for person in changes.pop("controllers", self.controllers)
        )
        return replace(self, plan=plan, now=now, controllers=people, **changes)

    def refined(self, step_minutes: float, reason: Text | None = None) -> Problem:
        """This shift on a finer step, for a `reason`. It stays as it is if its own is as fine."""
        return self._on_step(step_minutes, reason) if step_minutes < self.step_minutes else self

    def coarsest(self) -> Problem:
        """This shift on the coarsest step that holds all its times, its plan's among them."""
        rows = (self.open_sectors, *(self.plan.rows.values() if self.plan else ()))
        slots = {self.now, *(start for row in rows for _, start, _ in runs(row))}
        for person in self.controllers:
            slots.update((person.start, person.end), *person.away)
            slots.update(*((limit.start, limit.end) for limit in person.limits))
        step = step_holding(map(self.minutes, slots))
        return self._on_step(step, None) if step > self.step_minutes else self

    def _on_step(self, step_minutes: float, reason: Text | None) -> Problem:
        ratio, rows = self.step_minutes / step_minutes, self.plan.rows if self.plan else {}
        return replace(
            self,
            step_minutes=step_minutes,
            step_reason=reason,
            open_sectors=resampled(self.open_sectors, ratio),
            controllers=tuple(person.rescaled(ratio) for person in self.controllers),
            plan=self.plan and Roster({name: resampled(row, ratio) for name, row in rows.items()}),
            now=int(self.now * ratio),
        )

    def planned(self, name: str) -> Row:
        """Someone's row in the plan. Whoever was not on it had rest there."""
        return (self.plan.rows.get(name) if self.plan else None) or (None,) * self.slots

    @property
    def slots(self) -> int:
        """How many slots the shift has."""
        return len(self.open_sectors)

    @property
    def length_minutes(self) -> int:
        """How long the shift lasts."""
        return int(self.minutes(self.slots))

    @property
    def cautions(self) -> tuple[Note, ...]:
        """The warnings that bear on what is rostered. They stand beside every verdict."""
        return self.cautions_beside(None)

    def cautions_beside(self, roster: Roster | None) -> tuple[Note, ...]:
        """The cautions, without those about the duties of people whom a roster releases."""
        serving = (p for p in self.controllers if roster is None or p.name in roster.rows)
        decree = decree_cautions(self, serving, self.zone)
        notes = [note for note in self.warnings if not note.harmless]
        told = {note.message for note in notes}
        lapses = (lapse(self, p.name, pin) for p in self.controllers for pin in p.lapsed)
        return (*notes, *(Note(message) for message in (*lapses, *decree) if message not in told))

    @property
    def has_limits(self) -> bool:
        """Whether anyone has barred sectors, pins, other duty or time away."""
        return any(person.barred or person.limits or person.away for person in self.controllers)

    def positions_of(self, sectors: Iterable[str]) -> list[Position]:
        """The positions to fill while these sectors are open, by sector name, executive first."""
        return [position for name in sorted(sectors) for position in self.sectors[name].positions]

    def positions_at(self, slot: int) -> list[Position]:
        """The positions to fill in a slot."""
        return self.positions_of(self.open_sectors[slot])

    @property
    def demand(self) -> list[int]:
        """How many positions there are to fill in each slot."""
        counts = {names: len(self.positions_of(names)) for names in set(self.open_sectors)}
        return [counts[names] for names in self.open_sectors]

    @cached_property
    def orphaned(self) -> frozenset[Position]:
        """The positions open at a replan's now that nobody who held them before can go on with."""
        if not self.now:
            return frozenset()
        staying = (
            person
            for person in self.controllers
            if self.now < person.end
            and self.now not in person.other_duty
            and not any(left <= self.now < back for left, back in person.away)
        )
        return frozenset(self.positions_at(self.now)) - {person.past[-1] for person in staying}

    @property
    def opened(self) -> list[Sector]:
        """The sectors that open at some time, by name."""
        return [self.sectors[name] for name in sorted(frozenset().union(*self.open_sectors))]

    @property
    def night_groups(self) -> dict[str, frozenset[str]]:
        """Each group's sectors. In a replan, only the groups that are still open."""
        groups: dict[str, frozenset[str]] = {}
        for sector in self.opened:
            if (group := sector.night_group) is not None:
                groups[group] = groups.get(group, frozenset()) | {sector.name}
        ahead = frozenset[str]().union(*self.open_sectors[self.now :]) if groups else frozenset()
        return {group: names for group, names in groups.items() if names & ahead}
