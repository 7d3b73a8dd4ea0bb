"""Writes a shift's staff, limits and changes of staff from its news, the later over the earlier."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from solver.bundle.rewrite.events import (
    Arrives,
    Event,
    Leaves,
    NamesCallIn,
    NeverComes,
    OtherDuty,
    Recalled,
    Returns,
    StaffEvent,
    people_in,
)
from solver.bundle.rewrite.row_times import slot_of
from solver.bundle.rewrite.sheet import LimitRow, Sheet, StaffChangeRow, StaffRow, hours_for
from solver.bundle.rewrite.story import News, Story
from solver.bundle.tabular.spelling import fold
from solver.errors import InputError
from solver.problem import Problem
from solver.text import Text


@dataclass
class _Absence:
    left: int
    back: int | None = None

    def covers(self, slot: int) -> bool:
        return self.left <= slot and (self.back is None or slot < self.back)


def with_staff_news(problem: Problem, story: Story) -> Sheet:
    """The story's planned sheet with its news of people. Raises InputError if any is senseless."""
    return _informed(problem, story).sheet()


def known_names(problem: Problem, story: Story) -> list[str]:
    """Those listed and those announced, even if they have left again before they came."""
    staff = _informed(problem, story)
    return [*staff.listed, *staff.arrivals]


def _informed(problem: Problem, story: Story) -> _Staff:
    staff = _Staff(problem, story.planned)
    for item in story.standing:
        if isinstance(item.event, StaffEvent):
            staff.learn(item.event, item.told)
    return staff


def outdated_staff_news(problem: Problem, story: Story) -> list[News]:
    """The standing news of people that later news of the same kind has wholly replaced."""

    def rows(news: list[News]) -> set[object] | None:
        with suppress(InputError):
            sheet = with_staff_news(problem, replace(story, news=tuple(news)))
            return {*sheet.staff, *sheet.limits, *sheet.staff_changes}
        return None

    kept = story.standing
    found: list[News] = []
    known = rows(kept)
    for place, item in enumerate(standing := story.standing):
        later = (other.event for other in standing[place + 1 :])
        if isinstance(item.event, StaffEvent) and any(_may_replace(e, item.event) for e in later):
            without = [other for other in kept if other is not item]
            if rows(without) == known:
                kept, found = without, [*found, item]
    return found


def _may_replace(later: Event, earlier: StaffEvent) -> bool:
    cancels = isinstance(later, NeverComes) and isinstance(earlier, Leaves | Returns | Recalled)
    return (cancels or type(later) is type(earlier)) and people_in(later) == people_in(earlier)


class _Staff:
    """What is known of each person, as the news comes in."""

    def __init__(self, problem: Problem, planned: Sheet) -> None:
        self.problem, self.planned = problem, planned
        self.listed = {row.name: row for row in planned.staff}
        self.limits = list(planned.limits)
        self.arrivals: dict[str, Arrives] = {}
        self.absences: dict[str, list[_Absence]] = {}

    def learn(self, event: StaffEvent, told: int) -> None:
        match event:
            case Leaves(name, at):
                self._leave(name, at, told)
            case Returns(name, at):
                self._return(name, at)
            case Arrives():
                self._arrive(event)
            case NeverComes(name):
                self._cancel(name)
            case Recalled(name, at):
                self._begin_at(name, at)
            case NamesCallIn():
                self._name(event)
            case OtherDuty():
                self._other_duty(event)

    def sheet(self) -> Sheet:
        changes: list[StaffChangeRow] = []
        present, limits = set(map(fold, self.listed)), list(self.limits)
        for name in dict.fromkeys([*self.arrivals, *self.absences]):
            absences = self._merged(name)
            if arrival := self.arrivals.get(name):
                if absences and absences[0].left <= arrival.at:
                    if (back := absences.pop(0).back) is None:
                        continue  # they leave before they come
                    arrival = replace(arrival, at=max(arrival.at, back))
                present.add(fold(name))
                changes.append(self._arrival_row(arrival))
                limits += self._arrival_limits(arrival)
            for absence in absences if fold(name) in present else ():
                changes.append(StaffChangeRow("BAJA", name, self.problem.clock(absence.left)))
                if absence.back is not None:
                    changes.append(StaffChangeRow("ALTA", name, self.problem.clock(absence.back)))
        return replace(
            self.planned,
            staff=tuple(self.listed.values()),
            limits=tuple(dict.fromkeys(row for row in limits if fold(row.name) in present)),
            staff_changes=tuple(changes),
        )

    def _leave(self, name: str, at: int, told: int) -> None:
        absences = self.absences.setdefault(name, [])
        current = [absence for absence in absences if absence.covers(at)]
        if not current:
            absences.append(_Absence(at))
        for absence in current:
            # Of someone who has gone already, a departure that is still to come is a repetition.
            if not absence.left < told <= at:
                absence.left = at
            absence.back = None

    def _return(self, name: str, at: int) -> None:
        begun = [absence for absence in self.absences.get(name, ()) if absence.left <= at]
        if not begun:
            when = self.problem.clock(at)
            raise InputError(
                Text(
                    f"{name} has not left by {when}, so cannot return then.",
                    f"A las {when} {name} no se ha ido, así que no puede volver a esa hora.",
                )
            )
        current = [absence for absence in begun if absence.covers(at)]
        ended = current or [max(begun, key=lambda absence: absence.left)]
        # Departures that one return ends are one absence from then on.
        others = [absence for absence in self.absences[name] if absence not in ended]
        self.absences[name] = [*others, _Absence(min(absence.left for absence in ended), at)]

    def _merged(self, name: str) -> list[_Absence]:
        """Someone's absences in order of time, with those that meet made one."""
        found: list[_Absence] = []
        for absence in sorted(self.absences.get(name, ()), key=lambda absence: absence.left):
            if absence.back == absence.left:
                continue
            if not found or (found[-1].back is not None and found[-1].back < absence.left):
                found.append(replace(absence))
            elif found[-1].back is not None:
                found[-1].back = absence.back and max(absence.back, found[-1].back)
        return found

    def _arrive(self, event: Arrives) -> None:
        name = event.person
        if name in self.listed:  # the file would take it for that person's return
            raise InputError(
                Text(
                    f"{name} is already on this shift's list. Say that they return, or give the "
                    "new person another name.",
                    f"{name} ya está en la lista de este turno. Indique que vuelve o, si es otra "
                    "persona, póngale otro nombre.",
                )
            )
        if name in self.arrivals:
            self._move_arrival(name, event.at)
            known = self.arrivals[name]
            event = replace(event, barred=event.barred or known.barred)
        self.arrivals[name] = event

    def _move_arrival(self, name: str, at: int) -> None:
        came = self.arrivals[name].at
        later = [gone for gone in self.absences.get(name, ()) if gone.left > max(at, came)]
        self.absences[name] = later
        self.arrivals[name] = replace(self.arrivals[name], at=at)
        self.limits = [
            row._replace(start=self.problem.clock(at)) if _are_hours(row, name) else row
            for row in self.limits
        ]

    def _cancel(self, name: str) -> None:
        if self.arrivals.pop(name, None):
            self.absences.pop(name, None)
        else:
            self.absences[name] = [_Absence(0)]

    def _begin_at(self, name: str, at: int) -> None:
        if name in self.arrivals:
            self._move_arrival(name, at)
        elif name in self.listed:
            end = self._end_of(name)
            if at >= (slot_of(self.problem, end) or self.problem.slots):
                raise InputError(
                    Text(
                        f"{name}'s duty ends at {end}. Give an earlier time.",
                        f"El turno de {name} acaba a las {end}. Indique una hora anterior.",
                    )
                )
            self.absences[name] = [gone for gone in self.absences.get(name, ()) if gone.left > at]
            self.limits = [row for row in self.limits if not _are_hours(row, name)]
            self.limits.append(LimitRow(name, "HORARIO", self.problem.clock(at), end))

    def _end_of(self, name: str) -> str:
        """When a listed person's duty ends, by their own hours or their shift type's."""
        if own := next((row for row in self.limits if _are_hours(row, name)), None):
            return own.end
        person = self.listed[name]
        rows = hours_for(self.planned, person.core)
        same = (row for row in rows if row.type.endswith("L") == person.type.endswith("L"))
        return next(same, rows[0]).end

    def _name(self, event: NamesCallIn) -> None:
        old, name = event.placeholder, event.person
        arrival, row = self.arrivals.pop(old, None), self.listed.pop(old, None)
        if name not in self.listed:
            self.absences[name] = self.absences.pop(old, [])
            self.limits = [r._replace(name=name) if r.name == old else r for r in self.limits]
            if arrival:
                rating, core = event.rating or arrival.rating, event.core or arrival.core
                self.arrivals[name] = replace(arrival, person=name, rating=rating, core=core)
            elif row:
                own_rating = event.rating or row.rating
                self.listed[name] = StaffRow(name, own_rating, event.core or row.core, row.type)
        self.limits += [LimitRow(name, "VETO", sector=sector) for sector in event.barred]
        self._begin_at(name, event.at)

    def _other_duty(self, event: OtherDuty) -> None:
        start, end = self.problem.clock(event.start), self.problem.clock(event.end)
        self.limits = [part for row in self.limits for part in self._beside(row, event)]
        self.limits.append(LimitRow(event.person, "OTRA", start, end, "", event.note))

    def _beside(self, row: LimitRow, duty: OtherDuty) -> Iterator[LimitRow]:
        """What new other duty leaves of a limit."""
        problem = self.problem
        if fold(row.name) != fold(duty.person) or row.kind in ("HORARIO", "VETO"):
            yield row
            return
        start, end = slot_of(problem, row.start), slot_of(problem, row.end) or problem.slots
        if end <= duty.start or duty.end <= start:
            yield row
        elif row.kind != "OTRA" or row in self.planned.limits:
            if start < duty.start:
                yield row._replace(end=problem.clock(duty.start))
            if duty.end < end:
                yield row._replace(start=problem.clock(duty.end))

    def _arrival_row(self, event: Arrives) -> StaffChangeRow:
        shift_type = event.shift_type or hours_for(self.planned, event.core)[0].type
        when = self.problem.clock(event.at)
        return StaffChangeRow("ALTA", event.person, when, event.rating, event.core, shift_type)

    def _arrival_limits(self, event: Arrives) -> Iterator[LimitRow]:
        yield from (LimitRow(event.person, "VETO", sector=sector) for sector in event.barred)
        if event.until is not None:
            start, end = self.problem.clock(event.at), self.problem.clock(event.until)
            yield LimitRow(event.person, "HORARIO", start, end)


def _are_hours(row: LimitRow, name: str) -> bool:
    return row.kind == "HORARIO" and fold(row.name) == fold(name)
