"""Puts a run in force, if the gate lets it through."""

from __future__ import annotations

import datetime
from functools import partial
from zoneinfo import ZoneInfo

from solver import InputError, formats
from solver.text import Text
from store.centres import centre_now, centre_zone
from store.db import codec
from store.db.connection import Connection
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.differences import differences_between
from store.gate.across_shifts import NEAR
from store.gate.review import Review, review
from store.in_force import (
    COLUMNS,
    CURRENT,
    InForce,
    Overtaken,
    entries_where,
    force_record,
    same_shift,
)
from store.jobs.recovery import load_run
from store.runs.run import Run, now
from store.runs.saving import read_run, select
from store.version_numbers import ShiftHours, next_numbers
from store.versions import what_happened

JUST_ENDED = 4 * 60  # minutes after a shift in which a time of the next day is taken to follow it
MOST_TOLD = 12  # of the hours that differ
NOT_LEGAL = Text(
    "This roster is not legal. To put it in force, state the reason.",
    "Este estadillo no es legal. Para ponerlo en vigor, indique el motivo.",
)


class Refused(InputError):
    """The gate does not let a run through. `review` has all that it found."""

    def __init__(self, review: Review, *problems: Text) -> None:
        super().__init__(*problems)
        self.review = review


def review_for_force(
    run: Run, day: datetime.date | None = None, at: datetime.time | None = None
) -> Review:
    """What the gate would find of a run. `day` and `at` are as in `put_in_force`."""
    day = day or run.shift_date
    if day is None or run.roster is None:
        return Review(0)
    moment = _moment(run, day, at)
    with reading() as db:
        return _review(db, run, day, moment, _in_force(db, run, day))


def put_in_force(
    run_id: str,
    author: str,
    *,
    replaces: str | None,
    reason: str = "",
    day: datetime.date | None = None,
    at: datetime.time | None = None,
    already_made: bool = False,
) -> InForce:
    """Make a run the roster that its centre works from in its shift.

    Args:
        run_id: A stored run that has a roster.
        author: Who decides.
        replaces: The run that they saw in force for this shift, or None if they saw none.
        reason: Needed unless the roster is legal, and for a short rest between shifts.
        day: On which the shift begins. The run's own date, unless given.
        at: When it takes effect. By default now on the centre's clock, if the shift is under way.
        already_made: The room has been working the run's changes since they began.

    Raises:
        Overtaken: If `replaces` is not what is in force.
        Refused: If the run goes against what is known, what was worked, or another shift.
    """
    check_allowed()
    run, reason = load_run(run_id), reason.strip()
    day = day or run.shift_date
    if refusal := _refusal(run, day):
        raise InputError(refusal)
    assert day is not None
    moment = _moment(run, day, at)
    # What it adds to the version that the user saw. The lock below makes sure of that version.
    before = _stored(replaces)
    happened = [event.message(run.problem) for event in what_happened(run, before)]
    with writing() as db:
        if not select(db, "id = ?", run_id):
            raise InputError(_not_stored(run))
        old = _in_force(db, run, day)
        if (old and old.run.id) != replaces:
            raise Overtaken(_overtaken(old))
        if old and old.run.id == run_id:
            return old
        found = _review(db, run, day, moment, old)
        if obstacles := found.obstacles(reason=reason, already_made=already_made):
            raise Refused(found, *_explained(found, obstacles))
        if run.status != "legal" and not reason:
            raise InputError(NOT_LEGAL)
        people, changes = differences_between(before, run) if before else ((), ())
        number, version = next_numbers(db, ShiftHours.of(run, day))
        since = now()
        if old:
            db.run("UPDATE in_force SET ended = ? WHERE number = ?", since, old.number)
        row = (number, run.centre, run_id, day, version, author, since)
        cautions = (*found.short_rests, *found.cautions)
        lists = [codec.encode(part).decode() for part in (people, changes, happened, cautions)]
        values = (*row, reason, replaces, *lists[:2], None, None, *lists[2:])
        db.insert(f"in_force ({COLUMNS})", [values])
        return entries_where(db, "number = ?", number)[0]


def _stored(id: str | None) -> Run | None:
    with reading() as db:
        return read_run(db, id) if id else None


def _moment(run: Run, day: datetime.date, at: datetime.time | None) -> datetime.datetime | None:
    """When a run takes effect, or None if its shift is not known to be under way or worked."""
    minutes_to = partial(run.clock.minutes_to, day)
    if at is None:
        moment = centre_now(run.centre)
        if moment is None or minutes_to(moment) < 0:
            return None
        return moment if minutes_to(moment) < run.minutes or _was_worked(run, day) else None
    moment = datetime.datetime.combine(day, at)
    next_day = datetime.datetime.combine(day + datetime.timedelta(days=1), at)
    early, late = -minutes_to(moment), minutes_to(next_day) - run.minutes
    return next_day if early > 0 and late <= min(JUST_ENDED, early) else moment


def _was_worked(run: Run, day: datetime.date) -> bool:
    """Whether a shift that is over had a roster in force before it ended."""
    zone = ZoneInfo(centre_zone(run.centre) or "UTC")
    entries = same_shift(list(force_record(run.centre, day)), run, day)
    return any(entry.since < entry.ends.replace(tzinfo=zone) for entry in entries)


def _in_force(db: Connection, run: Run, day: datetime.date) -> InForce | None:
    rivals = same_shift(_around(db, run, day), run, day)
    if len(rivals) > 1:
        raise InputError(_spans_several(rivals))
    return rivals[0] if rivals else None


def _around(db: Connection, run: Run, day: datetime.date) -> list[InForce]:
    condition = f"{CURRENT} AND centre = ? AND day BETWEEN ? AND ?"
    return entries_where(db, condition, run.centre, day - NEAR, day + NEAR)


def _review(
    db: Connection, run: Run, day: datetime.date, at: datetime.datetime | None, old: InForce | None
) -> Review:
    def dated(entry: InForce) -> tuple[Run, datetime.date]:
        stored = read_run(db, entry.run.id)
        assert stored is not None, "a run that has been in force cannot be deleted"
        return stored, entry.day

    neighbours = [dated(entry) for entry in _around(db, run, day) if entry != old]
    if old:
        return review(run, day, at, dated(old), neighbours)
    ended = same_shift(entries_where(db, "centre = ? AND day = ?", run.centre, day), run, day)
    return review(run, day, at, None, neighbours, dated(ended[0])[0] if ended else None)


def _explained(found: Review, obstacles: list[Text]) -> list[Text]:
    """The obstacles, with the past's under a heading, and what can be done about them."""
    told = [text for text in obstacles if text not in found.rewritten[MOST_TOLD:]]
    if found.rewritten and found.rewritten[0] in told:
        names = ", ".join(found.people)
        heading = Text(
            f"This roster changes what has already been worked. It affects {names}.",
            f"Este estadillo cambia lo que ya se ha trabajado. Afecta a {names}.",
        )
        told.insert(told.index(found.rewritten[0]), heading)
        if found.asks_if_made:
            told.append(
                Text(
                    f"Its changes began at {found.changes_began}. Were they already made?",
                    f"Sus cambios empezaban a las {found.changes_began}. ¿Ya se han hecho?",
                )
            )
    if found.short_rests and found.short_rests[0] in told:
        told.append(
            Text(
                "To work a short rest between shifts, state the reason.",
                "Para trabajar con tan poco descanso entre turnos, indique el motivo.",
            )
        )
    return told


def _refusal(run: Run, day: datetime.date | None) -> Text | None:
    if run.active or not (run.result and run.result.roster):
        return Text(
            f"Run {run.id} has no finished roster to put in force.",
            f"El cálculo {run.id} no tiene un estadillo terminado que poner en vigor.",
        )
    if run.unsaved:
        return run.unsaved
    if not run.centre:
        return Text(
            "This run names no centre. Name its files after one, as in SectoresNucleos_Centre.csv.",
            "Este estadillo no indica su centro. Póngalo en el nombre de sus archivos, como en "
            "SectoresNucleos_Centro.csv.",
        )
    if day is None:
        return Text(
            "This shift has no date. Say on which day it begins.",
            "Este turno no tiene fecha. Indique qué día empieza.",
        )
    return None


def _not_stored(run: Run) -> Text:
    return Text(
        f"Run {run.id} has just been deleted.", f"El estadillo {run.id} acaba de eliminarse."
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
        f"El estadillo {run} está en vigor en este turno {signed}. Mírelo antes de sustituirlo.",
    )
