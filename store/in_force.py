"""Which roster a centre works from in each shift, and the record of who decided so."""

from __future__ import annotations

import datetime
import json
from dataclasses import dataclass
from typing import Any

from solver import InputError, formats
from solver.text import Text
from store.db.connection import AMONG, Connection
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.db.read_cache import recalled
from store.runs.run import RunSummary, now
from store.runs.saving import select
from store.version_numbers import ShiftHours

CURRENT = "ended IS NULL"
COLUMNS = """number, centre, run, day, version, author, since, reason, replaces, people, changes,
    ended, withdrawn_by, happened, cautions"""


@dataclass(frozen=True)
class InForce:
    """One entry of the record: a run was put in force."""

    number: int  # rises with each entry of the history
    run: RunSummary
    day: datetime.date  # on which the shift begins
    version: int  # 1, and one more with each replacement
    author: str
    since: datetime.datetime
    reason: str
    replaces: str | None  # a run's id
    people: tuple[str, ...]  # whose duties differ from that run's
    changes: tuple[Text, ...]  # from that run, the most urgent first
    ended: datetime.datetime | None  # None while it is in force
    withdrawn_by: str | None  # set if it ended with nothing in its place
    happened: tuple[Text, ...] = ()  # the events that it knows of, and that run did not
    cautions: tuple[Text, ...] = ()  # about other shifts, when it was put in force

    @property
    def centre(self) -> str:
        return self.run.centre

    @property
    def begins(self) -> datetime.datetime:
        """When the shift begins on the centre's own clock, so without a time zone."""
        return self.run.clock.moment_at(self.day, 0)

    @property
    def ends(self) -> datetime.datetime:
        return self.run.clock.moment_at(self.day, self.run.clock_slots)

    @property
    def standing(self) -> Text:
        """Whether it is in force, for which day, and since or until when."""
        day, when = formats.day(self.day), formats.stamp(self.ended or self.since)
        if self.withdrawn_by is not None:
            return Text(f"Withdrawn on {when}", f"Retirado el {when}")
        if self.ended:
            return Text(f"Replaced on {when}", f"Sustituido el {when}")
        en, es = (f", by {self.author}", f", por {self.author}") if self.author else ("", "")
        return Text(f"In force for {day} since {when}{en}", f"En vigor el {day} desde {when}{es}")


class Overtaken(InputError):
    """What is in force is no longer what the user saw."""


def withdraw(number: int, author: str) -> None:
    """End an entry of the record with nothing in its place. Raises Overtaken if it has ended."""
    check_allowed()
    with writing() as db:
        query = f"UPDATE in_force SET ended = ?, withdrawn_by = ? WHERE number = ? AND {CURRENT}"
        if not db.run(query, now(), author, number)[0][0]:
            raise Overtaken(
                Text("That roster is no longer in force.", "Ese estadillo ya no está en vigor.")
            )


@recalled
def list_in_force(
    centre: str | None = None,
    since: datetime.date | None = None,
    until: datetime.date | None = None,
) -> tuple[InForce, ...]:
    """List what is in force in shifts that begin from `since` to `until`, in their order."""
    condition = f"""{CURRENT} AND centre = coalesce(?, centre)
        AND day BETWEEN coalesce(?, day) AND coalesce(?, day)"""
    with reading() as db:
        entries = entries_where(db, condition, centre, since, until)
    return tuple(sorted(entries, key=lambda entry: (entry.begins, entry.centre)))


def in_force_for(run: RunSummary, day: datetime.date | None = None) -> InForce | None:
    """What is in force in a run's shift, on `day` or else on the run's own date."""
    day = day or run.shift_date
    return next(iter(same_shift(list(list_in_force(run.centre)), run, day)), None) if day else None


@recalled
def force_record(
    centre: str | None = None, day: datetime.date | None = None, run_id: str | None = None
) -> tuple[InForce, ...]:
    """Every entry, also those that have ended, the latest first. None leaves a filter out."""
    condition = "centre = coalesce(?, centre) AND day = coalesce(?, day) AND run = coalesce(?, run)"
    with reading() as db:
        return tuple(entries_where(db, condition, centre, day, run_id))


def entries_where(db: Connection, condition: str, *values: object) -> list[InForce]:
    """The entries that meet an SQL condition, the latest first."""
    rows = db.run(f"SELECT {COLUMNS} FROM in_force WHERE {condition} ORDER BY number DESC", *values)
    if not rows:
        return []
    runs = {run.id: run for run in select(db, f"id {AMONG}", [row[2] for row in rows])}
    return [_entry(row, runs[row[2]]) for row in rows]


def _entry(row: tuple[Any, ...], run: RunSummary) -> InForce:
    number, _, _, day, version, author, since, reason, replaces, people, changes, *rest = row
    ended, withdrawn_by, happened, cautions = rest
    decision = (day, version, author, since, reason, replaces)
    news = (tuple(json.loads(people)), _texts(changes))
    return InForce(
        number, run, *decision, *news, ended, withdrawn_by, _texts(happened), _texts(cautions)
    )


def _texts(stored: str) -> tuple[Text, ...]:
    return tuple(Text(**text) for text in json.loads(stored))


def same_shift(entries: list[InForce], run: RunSummary, day: datetime.date) -> list[InForce]:
    """The entries that share more than half of the shorter shift with a run on that day."""
    shift = ShiftHours.of(run, day)
    return [entry for entry in entries if shift.is_same(ShiftHours.of(entry.run, entry.day))]
