"""Reads times of day, as people type them and as Excel saves them."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solver.bundle.tabular.changed_hour import Doubt, split_mark, unchanged_minute
from solver.bundle.tabular.columns import Record
from solver.bundle.tabular.dates import ShiftSpan, find_date, possible_days
from solver.bundle.tabular.fixes import replacements
from solver.bundle.tabular.spelling import fold, shown
from solver.bundle.tabular.table import InputTable
from solver.clock import DAY_MINUTES, GRID_MINUTES, STEPS, ClockChange, ShiftClock
from solver.errors import InputError
from solver.formats import clock, clock_span, day
from solver.problem import Problem

DAY_SECONDS, GRID_SECONDS = DAY_MINUTES * 60, GRID_MINUTES * 60
DATE = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:[ t]|, )")
WORDED_DATE = re.compile(r"(.{0,12}[a-z]{3}.{0,18}?\d),? (\d\d?:.+)")  # 2 mar 2031 19:00
CLOCK = re.compile(
    r"(\d\d?)(?:[:.,h'](\d\d)(?:[:.](\d\d)(?:[.,]0+)?)?)? ?(?:([ap])\.? ?m\.?|h|hrs?\.?|horas)?"
)
COMPACT = re.compile(r"(\d\d?)(\d\d)")  # 0730
BARE = re.compile(r"5|[1-5][05]")  # an hour, or what a spreadsheet leaves of 0005 or 0030
# Excel keeps a time as a fraction of a day, after the day's number if it has a date.
SERIAL = re.compile(r"([01]|\d{5}(?=[.,]))(?:[.,](\d{1,20}))?")
EXCEL_EPOCH = datetime.date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Hours:
    start: int  # minutes after midnight
    length: int  # minutes, a day at most
    # The ordinal of each day that the date in the start's cell could mean.
    days: frozenset[int] = field(default=frozenset(), compare=False)
    # The shift's own, if its clocks change. The start and length then count real time.
    clock: ShiftClock | None = field(default=None, compare=False)

    @property
    def day(self) -> datetime.date | None:
        """The date in the start's cell, if it has one with a single reading."""
        return datetime.date.fromordinal(min(self.days)) if len(self.days) == 1 else None

    @property
    def clock_change(self) -> ClockChange | None:
        return self.clock.clock_change if self.clock else None

    def __str__(self) -> str:
        if self.clock and self.clock_change:
            slots = self.slots(self.clock)
            return self.clock.hours(slots.start, slots.stop)
        return clock_span(self.start, self.start + self.length)

    @classmethod
    def of(cls, problem: Problem) -> Hours:
        """The hours of a whole shift."""
        return cls(problem.start_minute, problem.length_minutes, clock=problem)

    def slots(self, shift: ShiftClock) -> range:
        """The slots of a shift that these hours cover. They may run past its end."""
        first = shift.slot_at(self.start)
        return range(first, first + shift.slots_in(self.length))

    def within(self, horizon: Hours) -> bool:
        return (self.start - horizon.start) % DAY_MINUTES + self.length <= horizon.length


@dataclass(frozen=True)
class _Moment:
    second: int
    days: frozenset[int] = frozenset()  # each day that its date could mean, if it has one

    @property
    def minute(self) -> int:
        return self.second // 60 % DAY_MINUTES


def read_time(text: str, problem: Problem | None = None) -> int | None:
    """Read a time of day that stands alone, as minutes after midnight. None if it is not one.

    It may be in any form that a file's may. One with a date must fall within `problem`'s shift.
    If that shift's clocks change, the minutes are those that `slot_at` takes, and a time that is
    in doubt raises InputError.
    """
    moment = _as_clock(text.strip()) or _as_serial(text.strip())
    if moment is None or moment.second % 60 or moment.second > DAY_SECONDS:
        return None
    if moment.days:
        span = span_of(problem) if problem else None
        if not (span and span.starting_days(moment.days, moment.second // 60) & span.days):
            return None
    return int(_in_shift(text.strip(), moment.minute, problem))


def _in_shift(cell: str, minute: float, shift: ShiftClock | None) -> float:
    found = unchanged_minute(cell, minute, shift) if shift else minute
    if isinstance(found, Doubt):
        raise InputError(found.message)
    return found


def span_of(problem: Problem) -> ShiftSpan:
    days = frozenset([problem.date.toordinal()] if problem.date else [])
    length = int(problem.shown_at(problem.slots)) - problem.start_minute
    return ShiftSpan(problem.start_minute, length, days, problem)


def between_marks(cell: str, shift: ShiftClock | None = None) -> float | None:
    """Read an undated time such as 08:07:30, which only a finer step holds. Otherwise None."""
    moment = _as_clock(cell) or _as_serial(cell)
    if moment is None or moment.days or moment.second >= DAY_SECONDS:
        return None
    minute = moment.second / 60
    fine = minute % GRID_MINUTES and not minute % STEPS[-1]
    return _in_shift(cell, minute, shift) if fine else None


def looks_like_time(cell: str) -> bool:
    return bool(_as_clock(cell) or _as_serial(cell))


def readings_of(cells: Sequence[str], shift: ShiftClock) -> list[list[float]]:
    """The minutes of the day that some times may mean: as people type them, or as Excel saves them.

    Every cell must look like a time. None need lie on the grid. One that a change of the clocks
    puts in doubt raises InputError.
    """
    typed = [_as_clock(cell) or _as_serial(cell) for cell in cells]
    saved = [_as_serial(cell) or _as_clock(cell) for cell in cells]
    return [
        [_in_shift(cell, at.second / 60, shift) for cell, at in zip(cells, way, strict=True) if at]
        for way in (typed, saved)
    ]


class TimeReader:
    """Reads a file's start and end columns.

    0.25 is 00:25 to someone who writes 7.30, and 06:00 to Excel: the file's other times decide.
    So they do whether 5 is 05:00, or 00:05 beside 2330. A date must be the shift's.
    """

    def __init__(
        self,
        table: InputTable,
        records: Sequence[Record],
        columns: Sequence[str] = ("start", "end"),
    ) -> None:
        self.table = table
        cells = {record[column] for record in records for column in columns}
        numbers = {cell for cell in cells if re.fullmatch(r"\d+([.,]\d+)?", cell)}
        self.typed = any(_as_clock(cell) and not _as_serial(cell) for cell in numbers)
        self.excel = any(_as_serial(cell) and not _as_clock(cell) for cell in numbers)
        compact = {cell for cell in numbers if COMPACT.fullmatch(cell) and _as_clock(cell)}
        hourly = {cell for cell in numbers - compact - {"0"} if not BARE.fullmatch(cell)}
        self.compact = bool(compact)
        self.hourly = bool(hourly) or any(cell.startswith("0") for cell in compact)
        self.days = table.span.days if table.span else frozenset[int]()
        self.shift = table.span.clock if table.span else None

    def hours(self, record: Record) -> Hours | None:
        start, end = (self._moment(record, column) for column in ("start", "end"))
        if start is None or end is None:
            return None
        days = {last - first for first in start.days for last in end.days}
        if days and 0 not in days and not (1 in days and end.second <= start.second):
            period = f"{shown(record['start'])}–{shown(record['end'])}"
            self.table.error(
                record.line,
                f"{period} runs backwards or is over the limit of 24 hours. Correct the dates.",
                f"{period} va hacia atrás o supera el límite de 24 horas. Corrija las fechas.",
            )
            return None
        length = (end.minute - start.minute) % DAY_MINUTES or DAY_MINUTES
        # 03/04 may be in March or in April, unless the end's date tells.
        fitting = (one for one in start.days if not end.days or end.days & {one, one + 1})
        return Hours(start.minute, length, frozenset(fitting), self.shift)

    def minute(self, record: Record, column: str) -> int | None:
        """Read one time, as minutes after midnight. None after an error."""
        moment = self._moment(record, column)
        return moment.minute if moment else None

    def exact_minute(self, record: Record, column: str) -> float | None:
        """As `minute`, but the time may lie on a finer step, as 08:07:30."""
        if (minute := between_marks(record[column])) is None:
            return self.minute(record, column)
        return self._unchanged(record, column, minute)

    def _unchanged(self, record: Record, column: str, minute: float) -> float | None:
        """Allow for a change of the clocks. None, after an error, if the time is in doubt."""
        line, cell = record.line, record[column]
        found = unchanged_minute(cell, minute, self.shift) if self.shift else minute
        if not isinstance(found, Doubt):
            return found
        fixes = replacements(line, column, cell, found.choices)
        self.table.error(line, found.message.en, found.message.es, fixes)
        return None

    def _moment(self, record: Record, column: str) -> _Moment | None:
        line, cell = record.line, record[column]
        typed, serial = _as_clock(cell), _as_serial(cell)
        if self.typed != self.excel:
            typed, serial = (typed, None) if self.typed else (None if serial else typed, serial)
        if typed and serial and serial.second % GRID_SECONDS:
            serial = None
        moment, value = typed or serial, shown(cell)
        readings = self._bare_readings(int(cell)) if BARE.fullmatch(cell) else []
        if readings:
            moment = _Moment(readings[0] * 60)
        choices: list[str] = []
        if moment is None:
            en = f"{value} is not a time. Write hours and minutes, as in 07:30."
            es = f"{value} no es una hora. Escriba horas y minutos, como en 07:30."
        elif len(readings) > 1:
            one, other = choices = [clock(minute) for minute in readings]
            en = f"{value} could be {one}, or {other} without its zeros. Write one of those."
            es = f"{value} puede ser {one}, o {other} sin sus ceros. Escriba una de las dos."
        elif serial and serial != moment:
            one, other = clock(moment.minute), clock(serial.minute)
            choices = [one, other]
            en = f"{value} could be {one} or Excel's way of saving {other}. Write one of those."
            es = f"{value} puede ser {one} o la forma en que Excel guarda {other}. Escriba una."
        elif moment.second > DAY_SECONDS:
            fix = clock(moment.minute)
            choices = [fix]
            en = f"{value} is past 24:00, and a shift lasts 24 hours at most. Did you mean {fix}?"
            es = f"{value} pasa de 24:00, y un turno dura 24 horas como mucho. ¿Quería decir {fix}?"
        elif moment.second % GRID_SECONDS:
            minute = moment.minute - moment.minute % GRID_MINUTES
            before, after = clock(minute), clock(minute + GRID_MINUTES)
            choices = [before, after]
            en = f"{value} is off the 5-minute grid. Write {before} or {after}."
            es = f"{value} no cae en un múltiplo de 5 minutos. Escriba {before} o {after}."
        else:
            dated = self._check_date(line, value, moment)
            if not dated or (unchanged := self._unchanged(record, column, moment.minute)) is None:
                return None
            return replace(moment, second=moment.second + int(unchanged - moment.minute) * 60)
        self.table.error(line, en, es, replacements(line, column, cell, choices))
        return None

    def _bare_readings(self, number: int) -> list[int]:
        """The minutes that a number such as 5 may mean: that hour, or so long after midnight."""
        hour, span = number * 60, self.table.span
        if self.compact and not self.hourly:
            return [number]
        if self.hourly and not self.compact:
            return [hour]
        if hour > DAY_MINUTES:
            return [hour % DAY_MINUTES, number] if span and span.holds(number) else [hour]
        if span is None:
            return [hour, number] if self.compact else [hour]
        if span.holds(hour) and span.holds(number):
            return [hour, number]
        return [hour]

    def _check_date(self, line: int, value: str, moment: _Moment) -> bool:
        """Whether a time's date, if it has one, is the shift's. Adds an error if it is not."""
        span = self.table.span
        if not (span and moment.days and span.holds(moment.minute)):
            return True  # a time outside the shift is reported by whoever asked for it
        starts = span.starting_days(moment.days, moment.second // 60)
        if not self.days:
            self.days = starts
            self.table.warn(
                line,
                f"{value} has a date, but the shift has none to check it against. Put the "
                "shift's date in the name of Turno.",
                f"{value} lleva fecha, pero el turno no tiene ninguna con la que comprobarla. "
                "Ponga la fecha del turno en el nombre de Turno.",
            )
        if starts & self.days:
            return True
        first = day(datetime.date.fromordinal(min(self.days)))
        if moment.days & self.days and moment.minute < span.start:
            self.table.warn(
                None,
                f"Times after midnight are dated {first}, the day on which the shift starts. "
                "They are read as of the next morning.",
                f"Hay horas de madrugada con fecha {first}, el día en que empieza el turno. Se "
                "leen como de la mañana siguiente.",
            )
            return True
        self.table.error(
            line,
            f"{value} is of another day than this shift, {first}. Correct the date, or delete "
            "the row.",
            f"{value} es de otro día que este turno, {first}. Corrija la fecha o borre la fila.",
        )
        return False


def _as_clock(cell: str) -> _Moment | None:
    text, days = fold(split_mark(cell)[0]), frozenset[int]()
    date = DATE.match(text)
    if date and ("." not in date[0] or max(len(date[1]), len(date[3])) == 4):  # 7.30.00 is a time
        if (meant := possible_days(*map(int, date.groups()))) is None:
            return None
        text, days = text[date.end() :], meant
    elif (worded := WORDED_DATE.fullmatch(text)) and (found := find_date(worded[1])):
        if found[1] != worded[1]:
            return None
        text, days = worded[2], frozenset([found[0].toordinal()])
    # Excel drops the zero of 7.30. As decimal hours only 7.5 is on the grid, so it stays in doubt.
    if re.fullmatch(r"\d\d?[.,][0-4]|0[.,]5", text):
        text += "0"
    if compact := COMPACT.fullmatch(text):
        text = f"{compact[1]}:{compact[2]}"
    if not (match := CLOCK.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if minute > 59 or second > 59 or (match[4] and hour > 12):
        return None
    if match[4]:
        hour = hour % 12 + (12 if match[4] == "p" else 0)
    return _Moment(hour * 3600 + minute * 60 + second, days)


def _as_serial(cell: str) -> _Moment | None:
    if not (match := SERIAL.fullmatch(cell)):
        return None
    number, digits = int(match[1]), match[2] or "0"
    seconds = float(f"0.{digits}") * DAY_SECONDS + (DAY_SECONDS if number == 1 else 0)
    # 0.2222 is as near to 05:20 as four digits get.
    slack = max(1, DAY_SECONDS / 10 ** max(3, len(digits)) / 2)
    on_grid = round(seconds / GRID_SECONDS) * GRID_SECONDS
    if number == 1 and seconds > DAY_SECONDS and len(digits) <= 2:
        return None  # 1.30 is half past one
    second = on_grid if abs(seconds - on_grid) <= slack else round(seconds)
    return _Moment(second, frozenset([EXCEL_EPOCH + number] if number > 1 else []))
