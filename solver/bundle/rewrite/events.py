"""What a supervisor can tell of a shift. Times are slots of its problem, and an end is excluded."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from solver.bundle.rewrite.row_times import cut_rows
from solver.bundle.rewrite.sheet import OpeningRow
from solver.people import Rating
from solver.problem import Problem
from solver.roster import Position
from solver.text import Text


@dataclass(frozen=True)
class Leaves:
    """Someone leaves. It replaces any time that was given before for the same departure."""

    person: str
    at: int

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(f"{self.person} leaves at {when}", f"{self.person} se va a las {when}")


@dataclass(frozen=True)
class Returns:
    """Someone who has left comes back. It replaces any time that was given before."""

    person: str
    at: int

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(f"{self.person} returns at {when}", f"{self.person} vuelve a las {when}")


@dataclass(frozen=True)
class Arrives:
    """The arrival of someone who was not on the shift's list, or a new time for it."""

    person: str
    at: int
    rating: Rating
    core: str
    shift_type: str = ""  # when they go home; by default, the core's longest
    until: int | None = None  # when they go home, if they have hours of their own
    barred: tuple[str, ...] = ()  # sectors

    def message(self, problem: Problem) -> Text:
        who, when = f"{self.person} ({self.rating}, {self.core})", problem.clock(self.at)
        return Text(f"{who} arrives at {when}", f"{who} llega a las {when}")


@dataclass(frozen=True)
class NeverComes:
    """Someone works none of the shift: a relief who cancels, or a listed or released person."""

    person: str

    def message(self, problem: Problem) -> Text:
        return Text(f"{self.person} does not come", f"{self.person} no viene")


@dataclass(frozen=True)
class Recalled:
    """Someone whom the plan had released can be there from a time, when their duty begins."""

    person: str
    at: int

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(
            f"{self.person} is called back from {when}",
            f"Se llama a {self.person} para las {when}",
        )


@dataclass(frozen=True)
class NamesCallIn:
    """A real person takes a placeholder's place and duties, from when they can be there."""

    placeholder: str
    person: str
    at: int
    rating: Rating | None = None  # by default, the placeholder's
    core: str = ""  # by default, the placeholder's
    barred: tuple[str, ...] = ()  # sectors

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(
            f"{self.person} comes in as {self.placeholder}, at {when}",
            f"{self.person} viene como {self.placeholder}, a las {when}",
        )


@dataclass(frozen=True)
class OtherDuty:
    """Other duty. It replaces other duty that overlaps it, and outranks whatever was pinned."""

    person: str
    start: int
    end: int
    note: str = ""

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end)
        if self.note:
            hours += f" ({self.note})"
        return Text(
            f"{self.person} has other duty, {hours}", f"{self.person} tiene otra tarea, {hours}"
        )


@dataclass(frozen=True)
class Swaps:
    """Two people trade their duties. It may begin before now."""

    person: str
    other: str
    start: int
    end: int | None = None  # by default, the shift's

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end or problem.slots)
        return Text(
            f"{self.person} and {self.other} swap, {hours}",
            f"{self.person} y {self.other} se intercambian, {hours}",
        )


@dataclass(frozen=True)
class Worked:
    """A correction of the past: who really held a position. Whoever was down for it rested."""

    person: str | None  # None if nobody held it
    start: int
    end: int
    position: Position | None  # None if the person rested

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end)
        if self.position is None:
            return Text(f"{self.person} rested, {hours}", f"{self.person} descansó, {hours}")
        seat = seat_name(self.position)
        return Text(
            f"{self.person or 'Nobody'} worked {seat.en}, {hours}",
            f"{self.person or 'Nadie'} llevó {seat.es}, {hours}",
        )


@dataclass(frozen=True)
class ChangesConfiguration:
    """Replaces a core's configuration for a period, and any single sectors that it covers."""

    core: str
    configuration: str
    start: int
    end: int | None = None  # a replan ends it at the next planned change, or with the shift

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end or problem.slots)
        return Text(
            f"{self.core} opens {self.configuration}, {hours}",
            f"{self.core} abre {self.configuration}, {hours}",
        )


@dataclass(frozen=True)
class ReplacesOpening:
    """Replaces all of a core's rows from when it is told, as a file of opening changes does."""

    core: str
    rows: tuple[OpeningRow, ...]

    def message(self, problem: Problem) -> Text:
        ahead = list(cut_rows(problem, self.rows, problem.now, problem.slots)) or self.rows
        rows = "; ".join(f"{row.name}, {row.start}–{row.end}" for row in ahead)
        return Text(f"{self.core} opens {rows}", f"{self.core} abre {rows}")


@dataclass(frozen=True)
class TakesBack:
    """Withdraws an earlier event, as if it had not been told. What was worked stays."""

    event: Event

    def message(self, problem: Problem) -> Text:
        what = self.event.message(problem)
        return Text(f"No longer so: {what.en}", f"Se anula: {what.es}")


OpeningEvent = ChangesConfiguration | ReplacesOpening
StaffEvent = Leaves | Returns | Arrives | NeverComes | Recalled | NamesCallIn | OtherDuty
RosterEvent = Swaps | Worked
Event = StaffEvent | RosterEvent | OpeningEvent | TakesBack

TIME_FIELDS = ("at", "start", "end", "until")
NAME_FIELDS = ("person", "other", "placeholder")


def seat_name(position: Position) -> Text:
    en, es = ("executive", "ejecutivo") if position.executive else ("planner", "planificador")
    return Text(f"{position.sector} as {en}", f"{position.sector} de {es}")


def times_in(event: Event) -> dict[str, int]:
    """The times that an event gives, by field."""
    return {name: at for name in TIME_FIELDS if (at := getattr(event, name, None)) is not None}


def people_in(event: Event) -> list[str]:
    """The people whom an event is about."""
    if isinstance(event, TakesBack):
        return people_in(event.event)
    return [who for name in NAME_FIELDS if (who := getattr(event, name, None))]


def refined_event(event: Event, factor: int) -> Event:
    """The event on a step that is `factor` times finer."""
    if isinstance(event, TakesBack):
        return TakesBack(refined_event(event.event, factor))
    times: dict[str, Any] = {name: at * factor for name, at in times_in(event).items()}
    return replace(event, **times)
