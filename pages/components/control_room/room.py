"""What is in force at a centre, as it was read at one time, and which shift an instant lies in."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

import store
from pages.components.control_room.clock import DAY, face_of, instant_at
from pages.components.control_room.shift import Shift, span
from solver.present.duties import Names, person_named
from solver.present.others import whose_duties
from solver.roster import Position
from solver.text import Text
from store import InForce

SHIFTS_AHEAD = 21  # that are searched for a name: a week's


@dataclass(frozen=True)
class Room:
    centre: str
    zone: str | None
    entries: tuple[InForce, ...]
    restorations: tuple[store.Restoration, ...] = ()
    other_centres: tuple[str, ...] | None = None  # set only if no run is of this centre

    @classmethod
    def read(cls, centre: str, since: datetime.date | None = None) -> Room:
        """Read the shifts that begin from `since` on or, if there are none, the earlier ones."""
        entries = store.list_in_force(centre, since)
        if since and not entries:
            entries = store.list_in_force(centre)
        restorations = store.restore_notices(centre)
        if not (entries or restorations) and centre not in (centres := store.run_centres()):
            return cls(centre, None, (), other_centres=tuple(centres))
        return cls(centre, store.centre_zone(centre), entries, restorations)

    def restore_notices(self, instant: datetime.datetime) -> list[Text]:
        """What a restore did to the shifts of the next day, or else to the very next shift."""
        now = face_of(instant, self.zone)
        starts = [entry.begins for entry in self.entries if entry.ends > now]
        starts += [each.shift.begins for each in self.restorations if each.shift.ends > now]
        first = min(starts, default=now)
        return [
            each.notice
            for each in self.restorations
            if each.shift.ends > now and each.shift.begins <= max(first, now + DAY)
        ]

    def not_over(self, instant: datetime.datetime) -> list[InForce]:
        """The entries of the shifts that are under way or still to come, in order."""
        return [entry for entry in self.entries if span(entry, self.zone)[1] > instant]

    def under_way(self, instant: datetime.datetime) -> list[Shift]:
        """The shifts that hold an instant: two at a handover."""
        begun = (e for e in self.not_over(instant) if span(e, self.zone)[0] <= instant)
        return [Shift.of(entry, self.zone) for entry in begun]

    def coming(self, instant: datetime.datetime) -> Shift | None:
        """The first shift that has not begun."""
        ahead = (entry for entry in self.entries if span(entry, self.zone)[0] > instant)
        return next((Shift.of(entry, self.zone) for entry in ahead), None)

    def named_by(self, moment: datetime.datetime) -> list[Shift]:
        """The shifts that a link's `shift=` names, by a moment on the centre's clock."""
        return self.under_way(instant_at(moment, self.zone))

    def shifts_of(self, name: str, instant: datetime.datetime) -> Iterator[Shift]:
        """Someone's present and next shifts or, if they have none, the one they have just left."""
        found, left = False, None
        for entry in self.not_over(instant)[:SHIFTS_AHEAD]:
            shift = Shift.of(entry, self.zone)
            if name not in shift.names:
                continue
            person = person_named(shift.problem, whose_duties(shift.problem, name))
            if person.leaves or shift.slot_at(instant) < person.end:
                found = True
                yield shift
            else:
                left = shift
        if left and not found:
            yield left

    def holders_before(self, shift: Shift, position: Position) -> Names:
        """Who of the shift before holds a position until this shift begins."""
        return self._holders(position, shift.instant_of(0) - datetime.timedelta(seconds=1), shift)

    def holders_after(self, shift: Shift, position: Position) -> Names:
        """Who of the next shift holds a position once this shift ends."""
        return self._holders(position, shift.instant_of(shift.problem.slots), shift)

    def _holders(self, position: Position, instant: datetime.datetime, but: Shift) -> Names:
        return tuple(
            name
            for shift in self.under_way(instant)
            if shift.entry != but.entry
            for name, row in shift.roster.rows.items()
            if row[shift.slot_at(instant)] == position
        )
