"""The numbers of a shift's versions, which are never used twice, and what a restore did to them."""

from __future__ import annotations

import datetime
from dataclasses import astuple, dataclass
from typing import NamedTuple

from solver import formats
from solver.text import Text
from store.db.connection import Connection
from store.db.database import reading
from store.db.read_cache import recalled
from store.runs.run import RunSummary, now


class ShiftHours(NamedTuple):
    """One shift of a centre. Its times are on the centre's own clock, so without a time zone."""

    centre: str
    day: datetime.date
    start_minute: int
    minutes: int  # as that clock shows them

    @classmethod
    def of(cls, run: RunSummary, day: datetime.date) -> ShiftHours:
        return cls(
            run.centre,
            day,
            run.start_minute,
            int(run.clock.shown_at(run.clock_slots)) - run.start_minute,
        )

    @property
    def begins(self) -> datetime.datetime:
        midnight = datetime.datetime.combine(self.day, datetime.time.min)
        return midnight + datetime.timedelta(minutes=self.start_minute)

    @property
    def ends(self) -> datetime.datetime:
        return self.begins + datetime.timedelta(minutes=self.minutes)

    @property
    def label(self) -> str:
        hours = formats.clock_span(self.start_minute, self.start_minute + self.minutes)
        return f"{self.centre}, {formats.day(self.day)} {hours}"

    def is_same(self, other: ShiftHours) -> bool:
        """Whether the two share more than half of the shorter one, at one centre."""
        if self.centre != other.centre or abs((self.day - other.day).days) > 1:
            return False
        # Shifts overlap at a handover, and a version may have other hours.
        shared = min(self.ends, other.ends) - max(self.begins, other.begins)
        shorter = datetime.timedelta(minutes=min(self.minutes, other.minutes))
        return 2 * shared > shorter


class Entry(NamedTuple):
    """As much of an entry of the record as its numbering needs."""

    shift: ShiftHours
    number: int
    version: int
    run: str
    since: datetime.datetime
    ended: datetime.datetime | None


@dataclass(frozen=True)
class Restoration:
    """What restoring a backup did to one shift."""

    shift: ShiftHours
    restored: datetime.datetime
    known: bool  # False if the replaced history was missing or could not be read
    last_number: int  # the highest that the replaced history had given in this shift
    last_version: int
    left_run: str | None  # what was in force before
    left_version: int | None
    run: str | None  # what is in force after
    version: int | None

    @property
    def matters(self) -> bool:
        """Whether the room may now be shown another roster than before."""
        return (self.left_run, self.left_version) != (self.run, self.version)

    @property
    def outcome(self) -> Text:
        left, back = self.left_version, self.version
        if not self.known:
            return Text(
                f"Version {back} is in force. Any later one has been lost.",
                f"Está en vigor la versión {back}. Si hubo otra posterior, se ha perdido.",
            )
        if back is None:
            return Text(
                f"Version {left} left force, and nothing takes its place.",
                f"La versión {left} ha dejado de estar en vigor, y ninguna la sustituye.",
            )
        if left is None:
            return Text(
                f"Version {back} is in force again.", f"La versión {back} vuelve a estar en vigor."
            )
        return Text(
            f"Version {left} left force, and version {back} is in force again.",
            f"La versión {left} ha dejado de estar en vigor, y vuelve a estarlo la {back}.",
        )

    @property
    def notice(self) -> Text:
        """What the control room is told."""
        when, shift = formats.stamp(self.restored), self.shift.label
        return Text(
            f"A backup was restored on {when}. {shift}: {self.outcome.en}",
            f"Se restauró una copia de seguridad el {when}. {shift}: {self.outcome.es}",
        )


class VersionRecord(NamedTuple):
    """Every version that a history knows to have been given."""

    entries: list[Entry]
    restorations: list[Restoration]  # the earliest first


def read_record(db: Connection, centre: str | None = None) -> VersionRecord:
    entries = db.run(
        """SELECT f.centre, f.day, r.start_minute, r.minutes, f.number, f.version, f.run, f.since,
        f.ended FROM in_force f JOIN runs r ON r.id = f.run WHERE f.centre = coalesce(?, f.centre)
        ORDER BY f.number DESC""",
        centre,
    )
    return VersionRecord(
        [Entry(ShiftHours(*row[:4]), *row[4:]) for row in entries], _restorations(db, centre)
    )


def next_numbers(db: Connection, shift: ShiftHours) -> tuple[int, int]:
    """The number of the record's next entry, and of this shift's next version."""
    (number,) = db.run(
        """SELECT coalesce(max(number), 0)
        FROM (SELECT number FROM in_force UNION ALL SELECT last_number FROM restorations)"""
    )[0]
    entries, restorations = read_record(db, shift.centre)
    used = [entry.version for entry in entries if entry.shift.is_same(shift)]
    used += [each.last_version for each in restorations if each.shift.is_same(shift)]
    return number + 1, max(used, default=0) + 1


def note_restore(db: Connection, replaced: VersionRecord | None) -> list[Restoration]:
    """Write into a restored history what the `replaced` one knew. Returns the shifts affected."""
    restored, moment = read_record(db), now()
    before = replaced.entries if replaced else []
    differing = set(before) ^ set(restored.entries)
    if replaced is None:  # then every shift is in doubt, but those long over concern nobody
        recent = moment.date() - datetime.timedelta(days=2)
        differing = {each for each in differing if not each.ended and each.shift.day >= recent}
    new: list[Restoration] = []
    for shift in sorted({entry.shift for entry in differing}):
        if new and new[-1].shift.is_same(shift):
            continue
        old = [entry for entry in before if entry.shift.is_same(shift)]
        number = max((entry.number for entry in old), default=0)
        version = max((entry.version for entry in old), default=0)
        left, back = _in_force(old, shift), _in_force(restored.entries, shift)
        new.append(Restoration(shift, moment, replaced is not None, number, version, *left, *back))
    earlier = set(replaced.restorations if replaced else ()) - set(restored.restorations)
    db.insert("restorations", [(*each.shift, *astuple(each)[1:]) for each in (*earlier, *new)])
    return [each for each in new if each.matters]


@recalled
def restore_notices(centre: str) -> tuple[Restoration, ...]:
    """The shifts whose roster a restore changed, and on which nobody has decided since."""
    with reading() as db:
        if not _restorations(db, centre):
            return ()
        entries, restorations = read_record(db, centre)
    events = [(entry.ended or entry.since, entry.shift) for entry in entries]
    events += [(each.restored, each.shift) for each in restorations if each.matters]
    return tuple(
        each
        for each in restorations
        if each.matters
        and not any(when > each.restored and shift.is_same(each.shift) for when, shift in events)
    )


def _restorations(db: Connection, centre: str | None) -> list[Restoration]:
    query = "SELECT * FROM restorations WHERE centre = coalesce(?, centre) ORDER BY restored"
    return [Restoration(ShiftHours(*row[:4]), *row[4:]) for row in db.run(query, centre)]


def _in_force(entries: list[Entry], shift: ShiftHours) -> tuple[str | None, int | None]:
    """The run and the version that are in force in a shift."""
    current = (entry for entry in entries if not entry.ended and entry.shift.is_same(shift))
    return next(((entry.run, entry.version) for entry in current), (None, None))
