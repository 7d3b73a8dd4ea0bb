"""The history by shift: which runs are of one shift, and what that shift is called."""

from __future__ import annotations

import datetime
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from solver import formats
from solver.clock import DAY_MINUTES
from solver.text import Text, join
from store.in_force import InForce, force_record
from store.runs.run import RunSummary
from store.version_numbers import ShiftHours

MORNING_HOURS, EVENING_HOURS = range(5, 14), range(14, 22)  # in which a shift's middle lies
_DAY = datetime.timedelta(days=1)


@dataclass
class ShiftRuns:
    """One shift of a centre, with its record and some or all of its runs."""

    day: datetime.date | None
    runs: list[RunSummary] = field(default_factory=list)
    versions: list[InForce] = field(default_factory=list)  # its whole record, oldest first

    @property
    def current(self) -> InForce | None:
        return next((entry for entry in self.versions if not entry.ended), None)

    @property
    def tries(self) -> list[RunSummary]:
        """Its runs that have never been in force."""
        worked = {entry.run.id for entry in self.versions}
        return [run for run in self.runs if run.id not in worked]

    @cached_property
    def leading(self) -> RunSummary:
        """The run that stands for it: its last version, or else its newest run but for remedies.

        Of several tries at the same files and rules, a legal one comes first.
        """
        if self.versions:
            return (self.current or self.versions[-1]).run
        newest = max(self.runs, key=lambda run: (not run.remedy, run.created))
        alike = (run for run in self.runs if run.fingerprint == newest.fingerprint)
        return max(alike, key=lambda run: (not run.remedy, run.status == "legal", run.created))

    @property
    def name(self) -> Text:
        return shift_name(self.leading, self.day)


def shift_name(run: RunSummary, day: datetime.date | None = None) -> Text:
    """Name a run's shift, as "Morning of 04/03/2030 · Valdemora".

    A shift with no `day` and no date of its own goes by the name of its files.
    """
    hour = (run.start_minute + run.minutes // 2) % DAY_MINUTES // 60
    name = Text("Night", "Noche")
    if hour in MORNING_HOURS:
        name = Text("Morning", "Mañana")
    elif hour in EVENING_HOURS:
        name = Text("Evening", "Tarde")
    if day := day or run.shift_date:
        name = Text(f"{name.en} of {formats.day(day)}", f"{name.es} del {formats.day(day)}")
    rest = filter(None, ("" if day else run.shift, run.centre))
    return join([name, *(Text(words, words) for words in rest)], " · ")


def by_shift(runs: Iterable[RunSummary]) -> list[ShiftRuns]:
    """Group runs by shift. The shifts come in the order of their first runs among those given.

    A run whose files have no date takes the day on which it, or the run that it comes from, was
    put in force. A run that was in force on several days is in each of those shifts.
    """
    runs, shifts = list(runs), _Shifts()
    days: dict[str, list[datetime.date]] = {}
    for entry in reversed(force_record()):
        shifts.holding(entry.run, entry.day).versions.append(entry)
        days[entry.run.id] = [entry.day, *(d for d in days.get(entry.run.id, ()) if d != entry.day)]
    for run in sorted(runs, key=lambda run: run.created):
        if run.id not in days and not run.shift_date and run.parent in days:
            days[run.id] = days[run.parent][:1]
    found = []
    for run in runs:
        for day in days.get(run.id, (run.shift_date,)):
            shift = shifts.holding(run, day)
            if not shift.runs:
                found.append(shift)
            shift.runs.append(run)
    return found


class _Shifts:
    """The shifts met so far. Runs with slightly different hours are of one shift."""

    def __init__(self) -> None:
        self._exact: dict[Hashable, ShiftRuns] = {}
        self._by_day: dict[tuple[str, datetime.date], list[ShiftHours]] = {}

    def holding(self, run: RunSummary, day: datetime.date | None) -> ShiftRuns:
        if day is None:
            return self._exact.setdefault(run.shift_key, ShiftRuns(None))
        hours = ShiftHours.of(run, day)
        if hours not in self._exact:
            days = (day, day - _DAY, day + _DAY)
            near = (known for d in days for known in self._by_day.get((run.centre, d), ()))
            if same := next(filter(hours.is_same, near), None):
                self._exact[hours] = self._exact[same]
            else:
                self._exact[hours] = ShiftRuns(day)
                self._by_day.setdefault((run.centre, day), []).append(hours)
        return self._exact[hours]
