"""What can happen during a shift. Times are slots, and an end is excluded."""

from __future__ import annotations

from dataclasses import dataclass

from solver.bundle.rewrite.sheet import OpeningRow
from solver.people import Rating
from solver.problem import Problem
from solver.text import Text


@dataclass(frozen=True)
class Leaves:
    person: str
    at: int

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(f"{self.person} leaves at {when}", f"{self.person} se va a las {when}")


@dataclass(frozen=True)
class Returns:
    person: str
    at: int

    def message(self, problem: Problem) -> Text:
        when = problem.clock(self.at)
        return Text(f"{self.person} returns at {when}", f"{self.person} vuelve a las {when}")


@dataclass(frozen=True)
class Arrives:
    """The arrival of someone who was not on the shift's list."""

    person: str
    at: int
    rating: Rating
    core: str
    shift_type: str = ""  # when they go home; by default, the core's longest

    def message(self, problem: Problem) -> Text:
        who, when = f"{self.person} ({self.rating}, {self.core})", problem.clock(self.at)
        return Text(f"{who} arrives at {when}", f"{who} llega a las {when}")


@dataclass(frozen=True)
class OtherDuty:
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
class ChangesConfiguration:
    """Replaces a core's configuration for a period, and any single sectors that it covers."""

    core: str
    configuration: str
    start: int
    end: int | None = None  # by default, the shift's

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end or problem.slots)
        return Text(
            f"{self.core} opens {self.configuration}, {hours}",
            f"{self.core} abre {self.configuration}, {hours}",
        )


@dataclass(frozen=True)
class ReplacesOpening:
    """Replaces all of a core's rows, for a change that configurations alone cannot tell."""

    core: str
    rows: tuple[OpeningRow, ...]

    def message(self, problem: Problem) -> Text:
        rows = ", ".join(f"{row.name} {row.start}–{row.end}" for row in self.rows)
        return Text(f"{self.core} opens {rows}", f"{self.core} abre {rows}")


OpeningEvent = ChangesConfiguration | ReplacesOpening
Event = Leaves | Returns | Arrives | OtherDuty | OpeningEvent
