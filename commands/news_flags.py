"""The flags by which `estadillo replan` is told what happened, and the events that they mean."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import typer

from solver import InputError, Position, Problem
from solver.bundle import Bundle
from solver.bundle.parsers.staff import RATINGS
from solver.bundle.rewrite import events
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.events import Event
from solver.bundle.rewrite.story import Gap
from solver.bundle.tabular.spelling import fold, shown
from solver.bundle.tabular.times import looks_like_time, read_time
from solver.clock import DAY_MINUTES, GRID_MINUTES
from solver.text import Text

# Each flag's form and help, in the order in which their events are told.
FORMS = {
    "--call-in": ("EXTRA1=NAME[@HH:MM]", "Who a placeholder is, and when they can be there."),
    "--arrives": ("NAME=RATING[:CORE][@HH:MM]", "Someone who was not on the list."),
    "--recall": ("NAME[@HH:MM]", "From when someone who was released can be there."),
    "--never-comes": ("NAME", "A relief who cancels, or anyone who works none of the shift."),
    "--off": ("NAME[@HH:MM[-HH:MM]]", "Someone who leaves; now, unless it says when."),
    "--back": ("NAME[@HH:MM]", "Someone who returns, also sooner or later than was said."),
    "--other-duty": ("NAME@HH:MM-HH:MM", "A meeting or the like."),
    "--open": ("[CORE=]CONFIGURATION[@HH:MM[-HH:MM]]", "Until the next planned one, by default."),
    "--swap": ("NAME=NAME[@HH:MM[-HH:MM]]", "Two people who trade their duties."),
    "--worked": ("NAME=E-SECTOR|P-SECTOR|rest@HH:MM-HH:MM", "What someone really did."),
    "--covered": ("ABSENT=NAME|nobody[@HH:MM-HH:MM]", "Who covered an absence that is told late."),
}
NO_NOW = Text("Say what time it is, with --at HH:MM.", "Indique qué hora es, con --at HH:MM.")
_TIMES = re.compile(r"([\d:.hH –-]|(?<=\d)[ABab])*")  # unlike the end of an e-mail address


def _option(flag: str) -> Any:
    form, about = FORMS[flag]
    return typer.Option(flag, metavar=form, help=about, rich_help_panel="What happened")


CallIn = Annotated[list[str] | None, _option("--call-in")]
Arriving = Annotated[list[str] | None, _option("--arrives")]
Recall = Annotated[list[str] | None, _option("--recall")]
NotComing = Annotated[list[str] | None, _option("--never-comes")]
Off = Annotated[list[str] | None, _option("--off")]
Back = Annotated[list[str] | None, _option("--back")]
Meeting = Annotated[list[str] | None, _option("--other-duty")]
Opens = Annotated[list[str] | None, _option("--open")]
Swapping = Annotated[list[str] | None, _option("--swap")]
Correction = Annotated[list[str] | None, _option("--worked")]
Covered = Annotated[list[str] | None, _option("--covered")]


class _Value(NamedTuple):
    """One use of a flag: WORDS[@START[-END]], with its times in minutes into the shift."""

    flag: str
    given: str
    words: str
    start: int | None
    end: int | None

    @property
    def malformed(self) -> InputError:
        given, form = f"{self.flag} {shown(self.given)}", f"{self.flag} {FORMS[self.flag][0]}"
        return InputError(
            Text(
                f"{given} is not understood. Write {form}.", f"{given} no se entiende. Use {form}."
            )
        )

    @property
    def sides(self) -> tuple[str, str]:
        left, _, right = (part.strip() for part in self.words.partition("="))
        if not (left and right):
            raise self.malformed
        return left, right


@dataclass(frozen=True)
class NewsFlags:
    at: str | None
    given: Mapping[str, list[str]]  # by flag

    def __bool__(self) -> bool:
        return any(self.given.values())

    def after_the_shift(self, problem: Problem) -> bool:
        """Whether they correct what was worked in a shift that --at says is over."""
        if self.at is None or not any(map(self.given.get, ("--worked", "--covered"))):
            return False
        minutes = (minute_of_day(self.at, problem) - problem.start_minute) % DAY_MINUTES
        return minutes > problem.length_minutes - GRID_MINUTES

    def now(self, problem: Problem, written: int | None) -> int:
        """The first slot to replan: from --at, else the plan's `written`, else the departures."""
        if self.after_the_shift(problem):
            now = problem.slots - problem.grid_slots
        elif self.at is not None:
            now = _next_slot(problem, _minute(problem, self.at))
        elif written is not None:
            now = written
        else:
            times = [value.start for value in self._values(problem) if value.flag == "--off"]
            if not times or None in times:
                raise InputError(NO_NOW)
            now = max(problem.now, _next_slot(problem, min(time or 0 for time in times)))
        if now >= problem.slots:
            end = problem.clock(problem.slots)
            raise InputError(
                Text(
                    f"The shift ends at {end}, so nothing is left to replan.",
                    f"El turno acaba a las {end}, así que no queda nada que replanificar.",
                )
            )
        return now

    def events(self, bundle: Bundle, now: int) -> list[Event]:
        """The events of every flag but --covered."""
        values = (value for value in self._values(bundle.problem) if value.flag != "--covered")
        return [event for value in values for event in _events(value, bundle, now)]

    def covers(self, problem: Problem, gaps: tuple[Gap, ...]) -> Iterator[Event]:
        """Yield the corrections by which --covered fills the gaps that absences have left."""
        for value in (value for value in self._values(problem) if value.flag == "--covered"):
            absent, who = value.sides
            first = _last_slot(problem, value.start or 0)
            last = problem.slots if value.end is None else _next_slot(problem, value.end)
            own = (gap for gap in gaps if fold(gap.absent) == fold(absent))
            parts = [(max(g.start, first), min(g.end, last), g.position) for g in own]
            if not (parts := [part for part in parts if part[0] < part[1]]):
                raise InputError(
                    Text(
                        f"{shown(absent)} left no position empty then, so there is none to cover.",
                        f"{shown(absent)} no dejó entonces ningún puesto vacío que cubrir.",
                    )
                )
            nobody = fold(who) in ("nobody", "nadie")
            yield from (events.Worked(None if nobody else who, *part) for part in parts)

    def _values(self, problem: Problem) -> list[_Value]:
        return [_read(problem, flag, text) for flag in FORMS for text in self.given.get(flag, ())]


def _read(problem: Problem, flag: str, given: str) -> _Value:
    words, mark, when = (part.strip() for part in given.rpartition("@"))
    if not (mark and (looks_like_time(when) or _TIMES.fullmatch(when))):
        return _Value(flag, given, given.strip(), None, None)
    times = re.split("[-–]", when)
    if len(times) != 2 or looks_like_time(when):
        times = [when]
    start, *end = (_minute(problem, time) for time in times)
    value = _Value(flag, given, words, start, end[0] if end else None)
    if flag == "--never-comes" or (end and "-HH:MM" not in FORMS[flag][0]):
        raise value.malformed
    return value


def _events(value: _Value, bundle: Bundle, now: int) -> list[Event]:
    """Times are put on the grid so that nobody works a slot that they are not there for."""
    problem, name = bundle.problem, value.words
    start = now if value.start is None else _last_slot(problem, value.start)
    arrival = now if value.start is None else _next_slot(problem, value.start)
    end = None if value.end is None else _next_slot(problem, value.end)
    match value.flag:
        case "--call-in":
            placeholder, name = value.sides
            own = (p.start for p in problem.controllers if fold(p.name) == fold(placeholder))
            at = next(own, now) if value.start is None else arrival
            return [events.NamesCallIn(placeholder, name, at)]
        case "--arrives":
            rating, _, core = (part.strip() for part in value.sides[1].partition(":"))
            if fold(rating) not in RATINGS:
                raise value.malformed
            core = _core(bundle, core, value)
            return [events.Arrives(value.sides[0], arrival, RATINGS[fold(rating)], core)]
        case "--recall":
            return [events.Recalled(name, arrival)]
        case "--never-comes":
            return [events.NeverComes(name)]
        case "--off":
            return [events.Leaves(name, start), *([events.Returns(name, end)] if end else [])]
        case "--back":
            return [events.Returns(name, arrival)]
        case "--open":
            core, configuration = value.sides if "=" in name else ("", name)
            core = _core(bundle, core, value)
            return [events.ChangesConfiguration(core, configuration, start, end)]
        case "--swap":
            return [events.Swaps(*value.sides, arrival, end)]
        case "--other-duty" if end is not None:
            return [events.OtherDuty(name, start, end)]
        case "--worked" if end is not None:
            return [events.Worked(value.sides[0], start, end, _position(problem, value))]
    raise value.malformed


def _core(bundle: Bundle, given: str, value: _Value) -> str:
    """The core as the centre spells it. It may be left out where the staff has only one."""
    staffed = sorted({person.core for person in bundle.problem.controllers})
    if not given and len(staffed) == 1:
        return staffed[0]
    cores = airspace_of(bundle.files).sectors
    if core := next((core for core in cores if fold(core) == fold(given)), None):
        return core
    flag, names = f"{value.flag} {shown(value.given)}", ", ".join(cores)
    raise InputError(
        Text(f"{flag} needs one of these cores: {names}.", f"{flag} necesita un núcleo: {names}.")
    )


def _position(problem: Problem, value: _Value) -> Position | None:
    if fold(value.sides[1]) in ("rest", "descanso", "111"):
        return None
    if not (match := re.fullmatch(r"([EePp])[-: ](.+)", value.sides[1])):
        raise value.malformed
    sector = next((name for name in problem.sectors if fold(name) == fold(match[2])), match[2])
    return Position(sector, match[1].upper() == "E")


def minute_of_day(time: str, problem: Problem) -> int:
    """Read a flag's time of day. Raises InputError if it is none."""
    if (minute := read_time(time, problem)) is None:
        raise InputError(
            Text(
                f'"{time}" is not a time. Write it as HH:MM.',
                f'"{time}" no es una hora. Escríbala como HH:MM.',
            )
        )
    return minute


def _minute(problem: Problem, time: str) -> int:
    """Read a time of day as minutes from the start of the shift."""
    minute = (minute_of_day(time, problem) - problem.start_minute) % DAY_MINUTES
    if minute > problem.length_minutes:
        hours = problem.hours(0, problem.slots)
        raise InputError(
            Text(
                f"{time} is not within the shift, {hours}.",
                f"Las {time} no están dentro del turno, {hours}.",
            )
        )
    return minute


def _next_slot(problem: Problem, minute: int) -> int:
    """The slot at a minute of the shift, rounded up to the grid that events lie on."""
    return problem.slots_in(math.ceil(minute / GRID_MINUTES) * GRID_MINUTES)


def _last_slot(problem: Problem, minute: int) -> int:
    return problem.slots_in(minute - minute % GRID_MINUTES)
