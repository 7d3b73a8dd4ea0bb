"""A centre's rosters in force side by side: who works when, and where they clash."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from solver import formats
from solver.bundle.tabular.spelling import fold
from solver.placeholders import is_placeholder
from solver.roster import positions
from solver.text import Text
from store.in_force import list_in_force, same_shift
from store.jobs.recovery import load_run
from store.runs.run import Run, RunSummary

LEAST_REST = datetime.timedelta(hours=12)
NEAR = datetime.timedelta(days=2)  # no shift that begins further away can clash


class Stay(NamedTuple):
    """A period in one position, on the centre's clock."""

    sector: str
    begins: datetime.datetime
    ends: datetime.datetime


@dataclass(frozen=True)
class ShiftDuty:
    """What one person does in one shift, on the centre's clock."""

    person: str
    run_id: str
    begins: datetime.datetime
    ends: datetime.datetime
    stays: tuple[Stay, ...]
    zone: str | None = None  # of that clock, if its run knows

    @property
    def hours(self) -> str:
        """As 04/03/2030 05:30–13:15."""
        return f"{formats.moment(self.begins)}–{self.ends:%H:%M}"


class Clash(NamedTuple):
    kind: Literal["two_positions", "short_rest", "two_crews"]
    subject: str  # a person, or a sector
    other: str  # the id of the other shift's run
    ends: datetime.datetime  # of the last overlap, or of the short rest
    minutes: float  # of the overlap, or short of the rest that is due
    message: Text


def duties_on(
    centre: str, day: datetime.date, besides: RunSummary | None = None
) -> list[ShiftDuty]:
    """The named people's duties in force that touch a day, leaving out the shift of `besides`."""
    midnight = datetime.datetime.combine(day, datetime.time.min)
    duties = _duties_near(centre, day, besides)
    return [d for d in duties if d.ends > midnight and d.begins.date() <= day]


def other_shifts(run: RunSummary, person: str, day: datetime.date | None = None) -> list[ShiftDuty]:
    """Someone's duties in force in other shifts, from the day of a run's shift to two days on."""
    if (day := day or run.shift_date) is None:
        return []
    duties = _duties_near(run.centre, day, run)
    return [d for d in duties if fold(d.person) == fold(person) and d.ends.date() >= day]


def duties_in(run: Run, day: datetime.date) -> list[ShiftDuty]:
    """The duty of everyone who holds a position in a run's roster, if it begins on `day`."""
    problem, moment = run.problem, partial(run.problem.moment_at, day)
    duties = []
    for person in problem.controllers:
        row = person.as_served(run.roster.rows.get(person.name, ())) if run.roster else ()
        if stays := tuple(Stay(p.sector, moment(a), moment(b)) for p, a, b in positions(row)):
            late = max((back for left, back in person.away if left <= person.start), default=0)
            begins = min(moment(max(person.start, late)), stays[0].begins)
            ends = max(moment(person.end), stays[-1].ends)
            duties.append(ShiftDuty(person.name, run.id, begins, ends, stays, problem.zone))
    return duties


def clashes(own: list[ShiftDuty], others: Iterable[list[ShiftDuty]]) -> Iterator[Clash]:
    """Yield where one shift's duties clash with those of each other shift."""
    named = {fold(duty.person): duty for duty in own if not is_placeholder(duty.person)}
    for theirs in filter(None, others):
        for other in theirs:
            if (duty := named.get(fold(other.person))) and (clash := _of_person(duty, other)):
                yield clash
        yield from _of_crews(own, theirs)


def _duties_near(centre: str, day: datetime.date, besides: RunSummary | None) -> list[ShiftDuty]:
    entries = list(list_in_force(centre, day - NEAR, day + NEAR))
    own = same_shift(entries, besides, day) if besides else []
    return [
        duty
        for entry in entries
        if entry not in own
        for duty in duties_in(load_run(entry.run.id), entry.day)
        if not is_placeholder(duty.person)
    ]


def _overlaps(mine: Iterable[Stay], theirs: Iterable[Stay]) -> list[tuple[Stay, str]]:
    """Each period that two stays share, under the first one's sector, and the other's sector."""
    theirs = list(theirs)
    shared = (
        (Stay(one.sector, max(one.begins, other.begins), min(one.ends, other.ends)), other.sector)
        for one in mine
        for other in theirs
        if one.begins < other.ends and other.begins < one.ends
    )
    return sorted(shared, key=lambda pair: pair[0].begins)


def _minutes(period: datetime.timedelta) -> float:
    return period.total_seconds() / 60


def _of_person(duty: ShiftDuty, other: ShiftDuty) -> Clash | None:
    name = duty.person
    if both := _overlaps(duty.stays, other.stays):
        (first, there), length = both[0], sum(_minutes(s.ends - s.begins) for s, _ in both)
        hours = f"{first.begins:%H:%M}–{first.ends:%H:%M}"
        message = Text(
            f"{name} would hold two positions at once, {hours}: on {first.sector} here, and on "
            f"{there} in the shift in force {other.hours}.",
            f"{name} ocuparía dos puestos a la vez, {hours}: en {first.sector} aquí y en {there} "
            f"en el turno en vigor {other.hours}.",
        )
        return Clash("two_positions", name, other.run_id, both[-1][0].ends, length, message)
    begins = max(duty.begins, other.begins)
    zone = ZoneInfo(duty.zone or other.zone or "UTC")  # the clocks may change between the two
    left, back = (
        moment.replace(tzinfo=zone).astimezone(datetime.UTC)
        for moment in (min(duty.ends, other.ends), begins)
    )
    rest = max(back - left, datetime.timedelta(0))
    if rest >= LEAST_REST:
        return None
    had, due = formats.duration(_minutes(rest)), formats.duration(_minutes(LEAST_REST))
    message = Text(
        f"{name} has {had} between this duty and that of {other.hours}, and {due} are due.",
        f"{name} tiene {had} entre este servicio y el del {other.hours}, y le corresponden {due}.",
    )
    return Clash("short_rest", name, other.run_id, begins, _minutes(LEAST_REST - rest), message)


def _of_crews(own: list[ShiftDuty], theirs: list[ShiftDuty]) -> Iterator[Clash]:
    mine, others = ([stay for duty in each for stay in duty.stays] for each in (own, theirs))
    for sector in sorted({stay.sector for stay in mine} & {stay.sector for stay in others}):
        here, there = ([stay for stay in each if stay.sector == sector] for each in (mine, others))
        if both := [stay for stay, _ in _overlaps(here, there)]:
            begins, ends = both[0].begins, max(stay.ends for stay in both)
            hours = f"{begins:%H:%M}–{ends:%H:%M}"
            message = Text(
                f"{sector} has two crews, {hours}: this shift's, and that of another in force.",
                f"{sector} tiene dos equipos, {hours}: el de este turno y el de otro en vigor.",
            )
            length = _minutes(ends - begins)
            yield Clash("two_crews", sector, theirs[0].run_id, ends, length, message)
