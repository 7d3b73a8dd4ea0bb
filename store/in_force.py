"""Which roster a centre works from in each shift, and the record of who decided so."""

from __future__ import annotations

import datetime
import json
from dataclasses import dataclass
from typing import Any

from solver import InputError, formats
from solver.clock import DAY_MINUTES
from solver.text import Text
from store.db import codec
from store.db.connection import AMONG, Connection
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.db.read_cache import recalled
from store.differences import differences_between
from store.jobs.recovery import load_run
from store.runs.run import Run, RunSummary, now
from store.runs.saving import read_run, select

CURRENT = "ended IS NULL"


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

    @property
    def centre(self) -> str:
        return self.run.centre

    @property
    def begins(self) -> datetime.datetime:
        """When the shift begins on the centre's own clock, so without a time zone."""
        midnight = datetime.datetime.combine(self.day, datetime.time.min)
        return midnight + datetime.timedelta(minutes=self.run.start_minute)

    @property
    def ends(self) -> datetime.datetime:
        return self.begins + datetime.timedelta(minutes=self.run.minutes)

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


def put_in_force(
    run_id: str,
    author: str,
    *,
    replaces: str | None,
    reason: str = "",
    day: datetime.date | None = None,
) -> InForce:
    """Make a run the roster that its centre works from in its shift.

    Args:
        run_id: A stored run that has a roster.
        author: Who decides.
        replaces: The run that they saw in force for this shift, or None if they saw none.
        reason: Needed unless the roster is legal.
        day: On which the shift begins. The run's own date, unless given.

    Raises:
        Overtaken: If `replaces` is not what is in force.
    """
    check_allowed()
    run, reason = load_run(run_id), reason.strip()
    day = day or run.shift_date
    if refusal := _refusal(run, reason, day):
        raise InputError(refusal)
    assert day is not None
    with writing() as db:
        if not select(db, "id = ?", run_id):
            raise InputError(_not_stored(run))
        rivals = _same_shift(_entries(db, f"{CURRENT} AND centre = ?", run.centre), run, day)
        if len(rivals) > 1:
            raise InputError(_spans_several(rivals))
        old = rivals[0] if rivals else None
        if (old and old.run.id) != replaces:
            raise Overtaken(_overtaken(old))
        if old and old.run.id == run_id:
            return old
        before = read_run(db, old.run.id) if old else None
        people, changes = differences_between(before, run) if before else ((), ())
        number, moment = db.run("SELECT coalesce(max(number), 0) + 1 FROM in_force")[0][0], now()
        if old:
            db.run("UPDATE in_force SET ended = ? WHERE number = ?", moment, old.number)
        row = (number, run.centre, run_id, day, old.version + 1 if old else 1, author, moment)
        news = (codec.encode(part).decode() for part in (people, changes))
        db.insert("in_force", [(*row, reason, replaces, *news, None, None)])
        return _entries(db, "number = ?", number)[0]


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
        entries = _entries(db, condition, centre, since, until)
    return tuple(sorted(entries, key=lambda entry: (entry.begins, entry.centre)))


def in_force_for(run: RunSummary, day: datetime.date | None = None) -> InForce | None:
    """What is in force in a run's shift, on `day` or else on the run's own date."""
    day = day or run.shift_date
    return next(iter(_same_shift(list(list_in_force(run.centre)), run, day)), None) if day else None


@recalled
def force_record(
    centre: str | None = None, day: datetime.date | None = None, run_id: str | None = None
) -> tuple[InForce, ...]:
    """Every entry, also those that have ended, the latest first. None leaves a filter out."""
    condition = "centre = coalesce(?, centre) AND day = coalesce(?, day) AND run = coalesce(?, run)"
    with reading() as db:
        return tuple(_entries(db, condition, centre, day, run_id))


def _entries(db: Connection, condition: str, *values: object) -> list[InForce]:
    rows = db.run(f"SELECT * FROM in_force WHERE {condition} ORDER BY number DESC", *values)
    if not rows:
        return []
    runs = {run.id: run for run in select(db, f"id {AMONG}", [row[2] for row in rows])}
    return [_entry(row, runs[row[2]]) for row in rows]


def _entry(row: tuple[Any, ...], run: RunSummary) -> InForce:
    number, _, _, day, version, author, since, reason, replaces, people, changes, ended, by = row
    names, texts = tuple(json.loads(people)), tuple(Text(**text) for text in json.loads(changes))
    return InForce(
        number, run, day, version, author, since, reason, replaces, names, texts, ended, by
    )


def _same_shift(entries: list[InForce], run: RunSummary, day: datetime.date) -> list[InForce]:
    """The entries that share more than half of the shorter shift with a run on that day."""

    # Shifts overlap at a handover, and a version may have other hours.
    def shares(entry: InForce) -> bool:
        start = (entry.day - day).days * DAY_MINUTES + entry.run.start_minute
        end = min(start + entry.run.minutes, run.start_minute + run.minutes)
        return 2 * (end - max(start, run.start_minute)) > min(run.minutes, entry.run.minutes)

    return list(filter(shares, entries))


def _refusal(run: Run, reason: str, day: datetime.date | None) -> Text | None:
    if run.active or not (run.result and run.result.roster):
        return Text(
            f"Run {run.id} has no finished roster to put in force.",
            f"La ejecución {run.id} no tiene un estadillo terminado que poner en vigor.",
        )
    if run.unsaved:
        return run.unsaved
    if not run.centre:
        return Text(
            "This run names no centre. Name its files after one, as in SectoresNucleos_Centre.csv.",
            "Esta ejecución no indica su centro. Póngalo en el nombre de sus archivos, como en "
            "SectoresNucleos_Centro.csv.",
        )
    if day is None:
        return Text(
            "This shift has no date. Say on which day it begins.",
            "Este turno no tiene fecha. Indique qué día empieza.",
        )
    if run.status != "legal" and not reason:
        return Text(
            "This roster is not legal. To put it in force, state the reason.",
            "Este estadillo no es legal. Para ponerlo en vigor, indique el motivo.",
        )
    return None


def _not_stored(run: Run) -> Text:
    return Text(
        f"Run {run.id} has just been deleted.", f"La ejecución {run.id} acaba de eliminarse."
    )


def _spans_several(rivals: list[InForce]) -> Text:
    hours = ", ".join(sorted(entry.run.hours for entry in rivals))
    return Text(
        f"This shift overlaps several rosters in force ({hours}). Withdraw all but one first.",
        f"Este turno se solapa con varios estadillos en vigor ({hours}). Retire antes todos "
        "menos uno.",
    )


def _overtaken(current: InForce | None) -> Text:
    if current is None:
        return Text(
            "The roster that you meant to replace is not in force for this shift. Look again.",
            "El estadillo que quería sustituir no está en vigor en este turno. Vuelva a mirarlo.",
        )
    who = f"{current.author}, " if current.author else ""
    run, signed = current.run.id, f"({who}{formats.stamp(current.since)})"
    return Text(
        f"Run {run} is in force for this shift {signed}. Look at it before you replace it.",
        f"La ejecución {run} está en vigor en este turno {signed}. Mírela antes de sustituirla.",
    )
