"""What a screen's address asks for."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from pages.components.control_room.clock import (
    DAY,
    face_of,
    instant_at,
    read_moment,
    read_time_by_hand,
)
from pages.components.control_room.room import Room
from pages.components.control_room.shift import Shift
from solver.errors import InputError
from solver.text import Language, Text

INCOMPLETE = Text(
    "This link is incomplete. Take a new one from Phones, in the room view.",
    "Este enlace está incompleto. Tome otro en Móviles, en la vista de sala.",
)


@dataclass(frozen=True)
class ScreenView:
    """Screens with equal views share one answer. The address's parts are kept as written."""

    centre: str
    person: str | None = None  # None on the wall
    at: str = ""
    day: str = ""
    shift: str = ""
    language: Language = "en"
    planner: bool = False

    @classmethod
    def of(
        cls, page: str, query: Mapping[str, str], language: Language, planner: bool
    ) -> ScreenView:
        """The view of the page "room" or "duty"."""
        centre, at, day, shift = (query.get(key, "") for key in ("centre", "at", "day", "shift"))
        person = query.get("person", "") if page == "duty" else None
        return cls(centre, person, at, day, shift, language, planner and person is None)

    @property
    def within(self) -> datetime.datetime | None:
        """A moment in the only shift that is wanted, on the centre's clock."""
        try:
            return read_moment(self.shift) if self.shift else None
        except ValueError:
            raise InputError(INCOMPLETE) from None

    def first_day(self, now: datetime.datetime) -> datetime.date | None:
        """The earliest day whose shifts it may show, or None if it may show any."""
        recent = now.date() - 3 * DAY  # a night shift and the one before it, in any time zone
        long_ago = self.within and self.within.date() - DAY < recent
        return None if self.at or long_ago else recent

    def instant(self, room: Room, now: datetime.datetime) -> datetime.datetime | None:
        """The time set by hand, or else the present. None while the centre's zone is not said."""
        if not self.at:
            return now if room.zone else None
        moment = read_time_by_hand(self.at, self.day, face_of(now, room.zone), room.entries)
        return instant_at(moment, room.zone)

    def wall_shifts(self, room: Room, instant: datetime.datetime | None) -> list[Shift]:
        """The shift that the link names, or those under way, or else the next."""
        if instant is None:
            return []
        if self.within and (named := room.named_by(self.within)):
            not_over = room.not_over(instant)
            if shifts := [shift for shift in named if shift.entry in not_over]:
                return shifts
        if under_way := room.under_way(instant):
            return under_way
        coming = room.coming(instant)
        return [coming] if coming else []
