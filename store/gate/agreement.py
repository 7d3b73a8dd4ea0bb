"""Where a run disagrees with the version in force: in what happened, or in what was worked.

Both runs are on one step here, and have a roster.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from solver import Controller, Problem, Roster
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.events import (
    Arrives,
    Event,
    Leaves,
    NamesCallIn,
    NeverComes,
    OpeningEvent,
    OtherDuty,
    Recalled,
    Returns,
    Swaps,
    TakesBack,
    Worked,
    people_in,
    seat_name,
)
from solver.bundle.rewrite.latest_news import still_holding
from solver.bundle.rewrite.story import News, news_beyond, story_of
from solver.bundle.rewrite.worked_past import as_worked, corrected, is_there
from solver.roster import Cell, runs
from solver.text import Text
from store.differences import aligned, offset_between
from store.runs.run import Run
from store.versions import briefly

RESTS = Text("rest", "descanso")


class Difference(NamedTuple):
    """A past period in which a run has someone do something else than the version in force."""

    person: str
    start: int
    end: int
    worked: Cell
    claimed: Cell

    def message(self, problem: Problem) -> Text:
        hours = problem.hours(self.start, self.end)
        was, now = (seat_name(cell) if cell else RESTS for cell in (self.worked, self.claimed))
        return Text(
            f"{self.person}, {hours}: {was.en} in the version in force, but {now.en} here.",
            f"{self.person}, {hours}: {was.es} en la versión en vigor, pero {now.es} aquí.",
        )


def own_news(run: Run, old: Run) -> list[News]:
    """What a run knows, and the version in force does not."""
    return news_beyond(story_of(run.bundle).news, story_of(old.bundle).news)


def forgotten_events(run: Run, old: Run, now: int) -> list[Event]:
    """The events of the version in force that a run neither knows of nor agrees with."""
    missed = news_beyond(story_of(old.bundle).news, story_of(run.bundle).news)
    events = (item.event for item in still_holding(old.bundle, missed) if not item.remedy)
    comparison = _Comparison(run, old, now)
    forgotten = (event for event in events if not comparison.agrees(event))
    return [part for event in forgotten for part in briefly(event, old, run) or [event]]


def past_differences(run: Run, old: Run, now: int) -> list[Difference]:
    """Where a run's roster before `now` is not what was worked, even given its own events."""
    assert run.roster is not None
    problem, events = run.problem, [item.event for item in own_news(run, old)]
    worked = corrected(aligned(old, run), events)
    if problem.plan and not offset_between(old, run):
        # Someone who was there after all has got back what their absence had left empty.
        restored, _ = as_worked(problem, worked, story_of(old.bundle).gaps, events, set())
        worked = Roster({**worked.rows, **restored.rows})
    told_of = {name for event in events for name in people_in(event)}
    people, rest = {p.name: p for p in problem.controllers}, (None,) * problem.slots
    found = []
    for name in dict.fromkeys([*worked.rows, *run.roster.rows]):
        was, claimed = worked.rows.get(name, rest)[:now], run.roster.rows.get(name, rest)[:now]
        there = _presence(people.get(name), problem)
        there -= set(people[name].other_duty if name in people else ())
        pairs = (
            None if a == b or (b is None and name in told_of and slot not in there) else (a, b)
            for slot, (a, b) in enumerate(zip(was, claimed, strict=True))
        )
        found += [Difference(name, start, end, *pair) for pair, start, end in runs(pairs) if pair]
    return sorted(found, key=lambda difference: difference.start)


def as_corrections(differences: list[Difference]) -> Iterator[Worked]:
    """Yield the events which say that the room worked as the run claims."""
    return (Worked(d.person, d.start, d.end, d.claimed) for d in differences)


def _presence(person: Controller | None, problem: Problem, offset: int = 0) -> set[int]:
    return {slot - offset for slot in range(problem.slots) if person and is_there(person, slot)}


class _Comparison:
    """Tells whether a run, by whatever way, stands as an event left the version in force."""

    def __init__(self, run: Run, old: Run, now: int) -> None:
        self.run, self.old, self.now = run, old, now
        self.offset = offset_between(old, run)  # from the run's slots to the old one's
        self.mine = {person.name: person for person in run.problem.controllers}
        self.theirs = {person.name: person for person in old.problem.controllers}
        own = (item.event for item in own_news(run, old))
        self.gone = {event.person for event in own if isinstance(event, Leaves | NeverComes)}

    def agrees(self, event: Event) -> bool:
        match event:
            case TakesBack(OtherDuty(name)):
                return self._other_duty(name, self.mine) == self._other_duty(name, self.theirs)
            case TakesBack(earlier):
                return self.agrees(earlier)
            case Leaves() | Returns() | Arrives() | NeverComes() | Recalled() | NamesCallIn():
                return all(map(self._same_presence, people_in(event)))
            case OtherDuty(name):
                there = _presence(self.mine.get(name), self.run.problem)
                due = self._other_duty(name, self.theirs) & there
                return due <= self._other_duty(name, self.mine)
            case Swaps():
                return self._keeps_swap(event)
            case Worked():
                return self._keeps_correction(event)
        return self._same_opening(event)

    def _same_presence(self, name: str) -> bool:
        shift = set(range(self.run.problem.slots))
        known = _presence(self.theirs.get(name), self.old.problem, self.offset) & shift
        claimed = _presence(self.mine.get(name), self.run.problem)
        return claimed <= known if name in self.gone else claimed == known

    def _other_duty(self, name: str, people: dict[str, Controller]) -> set[int]:
        offset = self.offset if people is self.theirs else 0
        return {slot - offset for slot in people[name].other_duty} if name in people else set()

    def _keeps_swap(self, swap: Swaps) -> bool:
        """Whether both people's next position, from the swap on, is the one in force."""
        assert self.run.roster is not None
        first = max(swap.start - self.offset, self.now, 0)
        last = (swap.end or self.old.problem.slots) - self.offset
        in_force, claimed = aligned(self.old, self.run), self.run.roster
        return all(
            next(filter(None, in_force.rows.get(name, ())[first:last]), None)
            == next(filter(None, claimed.rows.get(name, ())[first:last]), None)
            for name in people_in(swap)
        )

    def _keeps_correction(self, correction: Worked) -> bool:
        """Whether it stands where the run takes effect before it. The past is compared apart."""
        assert self.run.roster is not None
        hours = slice(
            max(correction.start - self.offset, self.now), max(correction.end - self.offset, 0)
        )
        in_force, claimed = aligned(self.old, self.run), self.run.roster
        rest = (None,) * self.run.problem.slots
        return all(
            in_force.rows.get(name, rest)[hours] == claimed.rows.get(name, rest)[hours]
            for name in people_in(correction)
        )

    def _same_opening(self, event: OpeningEvent) -> bool:
        old, new = self.old.problem, self.run.problem
        own = set(airspace_of(self.old.files).sectors.get(event.core, ()))
        slots = range(getattr(event, "start", 0), getattr(event, "end", None) or old.slots)
        return all(
            old.open_sectors[slot] & own == new.open_sectors[slot - self.offset] & own
            for slot in slots
            if 0 <= slot - self.offset < new.slots
        )
