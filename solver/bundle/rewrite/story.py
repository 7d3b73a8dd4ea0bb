"""A replan's story: the shift as it was planned, and all that has been told of it since."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.bundle.read import Bundle
from solver.bundle.rewrite.events import (
    Arrives,
    Event,
    Leaves,
    ReplacesOpening,
    Returns,
    TakesBack,
    refined_event,
    seat_name,
)
from solver.bundle.rewrite.row_times import slot_of
from solver.bundle.rewrite.sheet import Sheet
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.tabular.spelling import fold
from solver.clock import GRID_MINUTES
from solver.errors import Note
from solver.placeholders import looks_called_in
from solver.problem import Problem
from solver.roster import Position, runs
from solver.text import Text


class News(NamedTuple):
    """An event, with the now of the replan that first knew of it."""

    event: Event
    told: int
    remedy: bool = False  # Estadillo proposed it, so it is not something that happened


class Gap(NamedTuple):
    """A past period in which an absent person's position has nobody on record."""

    absent: str
    position: Position
    start: int
    end: int

    def message(self, problem: Problem) -> Text:
        seat, hours = seat_name(self.position), problem.hours(self.start, self.end)
        return Text(
            f"{self.absent} was away, and nobody is on record for {seat.en}, {hours}. Say who "
            "covered: until then they count as rested.",
            f"{self.absent} no estaba, y no consta quién llevó {seat.es}, {hours}. Indique quién "
            "lo cubrió: hasta entonces, ese tiempo le cuenta como descanso.",
        )


@dataclass(frozen=True)
class Story:
    step_minutes: float  # of its slots
    planned: Sheet  # the shift's files before any news
    news: tuple[News, ...] = ()  # in the order in which it was told
    gaps: tuple[Gap, ...] = ()

    def refined(self, step_minutes: float) -> Story:
        """The story on a finer step. It stays as it is if its own step is as fine already."""
        factor = int(self.step_minutes // step_minutes)
        if factor <= 1:
            return self
        news = (News(refined_event(n.event, factor), n.told * factor, n.remedy) for n in self.news)
        gaps = (gap._replace(start=gap.start * factor, end=gap.end * factor) for gap in self.gaps)
        return Story(step_minutes, self.planned, tuple(news), tuple(gaps))

    @property
    def standing(self) -> list[News]:
        """The news that has not been taken back."""
        found: list[News] = []
        for item in self.news:
            if isinstance(item.event, TakesBack):
                found = [earlier for earlier in found if earlier.event != item.event.event]
            else:
                found.append(item)
        return found

    @property
    def open_gaps(self) -> list[Gap]:
        """The gaps to ask about. Five minutes are no more than the rounding of a time."""
        return [g for g in self.gaps if (g.end - g.start) * self.step_minutes > GRID_MINUTES]

    def cautions(self, problem: Problem) -> tuple[Note, ...]:
        return tuple(Note(gap.message(problem)) for gap in self.open_gaps)


@dataclass(frozen=True, kw_only=True)
class ToldBundle(Bundle):
    """A replan's bundle, with the story that its files were written from."""

    story: Story


def story_of(bundle: Bundle) -> Story:
    """A bundle's story, on its problem's step.

    A replan that has only its files has their rows for news. Any other shift has no news.
    """
    problem = bundle.problem
    if isinstance(bundle, ToldBundle):
        return bundle.story.refined(problem.step_minutes)
    sheet = sheet_of(bundle)
    planned = replace(sheet, staff_changes=(), opening_changes=())
    if problem.plan is None:
        return Story(problem.step_minutes, planned)
    events = [*_staff_rows(problem, sheet), *_opening_rows(problem, sheet)]
    news = tuple(News(event, problem.now, _is_call_in(event)) for event in events)
    return Story(problem.step_minutes, planned, news, _gaps_in_plan(problem))


def news_beyond(news: Iterable[News], known: Iterable[News]) -> list[News]:
    """The items of `news` whose events are not among the `known` ones."""
    unmatched, found = [item.event for item in known], []
    for item in news:
        if item.event in unmatched:
            unmatched.remove(item.event)
        else:
            found.append(item)
    return found


def _is_call_in(event: Event) -> bool:
    return isinstance(event, Arrives) and looks_called_in(event.person)


def _staff_rows(problem: Problem, sheet: Sheet) -> Iterator[Event]:
    people = {fold(person.name): person for person in problem.controllers}
    to_come = {key for key, person in people.items() if person.arrives}
    for row in sorted(sheet.staff_changes, key=lambda row: slot_of(problem, row.time)):
        person, at = people[fold(row.name)], slot_of(problem, row.time)
        if row.kind == "BAJA":
            yield Leaves(person.name, at)
        elif fold(row.name) in to_come:
            to_come.remove(fold(row.name))
            yield Arrives(person.name, at, person.rating, person.core, row.type)
        else:
            yield Returns(person.name, at)


def _opening_rows(problem: Problem, sheet: Sheet) -> Iterator[Event]:
    for core in dict.fromkeys(row.core for row in sheet.opening_changes):
        rows = tuple(row for row in sheet.opening_changes if row.core == core)
        yield ReplacesOpening(core, rows)


def _gaps_in_plan(problem: Problem) -> tuple[Gap, ...]:
    """The planned positions before now that an absence has left with nobody."""
    held = [{person.past[slot] for person in problem.controllers} for slot in range(problem.now)]
    gaps = []
    for person in problem.controllers:
        planned = problem.planned(person.name)[: problem.now]
        empty = (None if cell in held[slot] else cell for slot, cell in enumerate(planned))
        gaps += [Gap(person.name, cell, start, end) for cell, start, end in runs(empty) if cell]
    return tuple(gaps)
