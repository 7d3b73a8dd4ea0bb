"""The HTML of the wall, of a phone, and of the bar of controls above them."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import Any
from urllib.parse import urlencode

from pages.components.control_room.clock import GRID_STEP, as_query, face_of, mark_of
from pages.components.control_room.room import Room
from pages.components.control_room.shift import Shift, span, when
from pages.components.screens.view import INCOMPLETE, ScreenView
from solver import formats
from solver.errors import InputError
from solver.export.html.markup import templates
from solver.present import duties, others, terms
from solver.text import Language, Text

RELIEFS_IN_SIGHT = 9  # more only so that those of one time stay together
HANDOVER_IN_SIGHT = datetime.timedelta(hours=1)


@dataclass(frozen=True)
class Picture:
    """What a screen shows. The browser fills in its clock and countdowns."""

    content: str
    controls: str = ""
    offset: float = 0  # seconds by which the centre's clock is ahead of UTC
    still: float | None = None  # the time set by hand, in seconds since 1970
    mark: str = ""  # follows the clock's time during a repeated hour


def draw(view: ScreenView, room: Room, now: datetime.datetime) -> Picture:
    """Draw a view at the instant `now`. Raises InputError if its address cannot be read."""
    if view.person is not None and not (view.centre and view.person):
        raise InputError(INCOMPLETE)
    if view.person is None and room.other_centres is not None:
        return Picture(render("centres.html", view.language, room=room))
    screen = Screen(view, room, view.instant(room, now))
    if view.person is None:
        picture = Picture(screen.wall(), screen.controls(now))
    else:
        picture = Picture(screen.phone(view.person))
    if screen.instant is None:
        return picture
    offset = face_of(screen.instant, room.zone) - face_of(screen.instant, "UTC")
    still = screen.instant.timestamp() if view.at else None
    return replace(
        picture, offset=offset.total_seconds(), still=still, mark=mark_of(screen.instant, room.zone)
    )


def render(template: str, language: Language, **values: object) -> str:
    """Fill one of the screens' templates."""
    found = templates("pages.components.screens").get_template(template)
    return found.render(
        values,
        language=language,
        tr=lambda en, es: Text(en, es).say(language),
        link=lambda page, **query: f"{page}?{urlencode(query, safe=':')}",
    )


@dataclass(frozen=True)
class Screen:
    """One instant at a centre, for one reader."""

    view: ScreenView
    room: Room
    instant: datetime.datetime | None  # None while the centre's time zone is not said

    def wall(self) -> str:
        """Render the shifts under way, and the start of the next once it is near."""
        shifts = self.view.wall_shifts(self.room, self.instant)
        boards = [self._board(shift) for shift in shifts]
        following = None
        if self.instant and boards and boards[0]["begun"]:
            coming = self.room.coming(self.instant)
            if coming and coming.instant_of(0) - self.instant <= HANDOVER_IN_SIGHT:
                following = self._board(coming)
        return self._render("wall.html", boards=boards, following=following)

    def phone(self, name: str) -> str:
        """Render someone's duties in their present or next shift, and how the one after begins."""
        shifts = self._shifts_of(name)
        if not shifts or self.instant is None:
            return self._render("phone.html", shift=None, name=name)
        shift, *afterwards = shifts
        slot = shift.slot_at(self.instant)
        ahead = [duty for duty in self._duties(shift, name) if duty.end > slot]
        now = ahead[0] if ahead and ahead[0].start <= slot else None
        changes = shift.changes(name)
        return self._render(
            "phone.html",
            shift=shift,
            name=name,
            slot=slot,
            now=now,
            later=[duty for duty in ahead if duty is not now and duty.kind != "off"],
            changes=changes,
            changed={t for start, end, *_ in changes or () for t in range(start, end)},
            afterwards=[
                (each, next((duty for duty in self._duties(each, name) if duty.position), None))
                for each in afterwards
            ],
        )

    def controls(self, now: datetime.datetime) -> str:
        """Render the bar above the wall, which full screen leaves out."""
        room, instant = self.room, self.instant or now
        between = not (self.view.at or (self.instant and room.under_way(instant)))
        if between and room.entries:
            nearest = next(iter(room.not_over(instant)), room.entries[-1])
            instant = span(nearest, room.zone)[0]
        start = instant - (face_of(instant, room.zone) - datetime.datetime.min) % GRID_STEP
        by_hand = self.instant and self.view.at
        return self._render(
            "controls.html",
            shifts=self.view.wall_shifts(room, self.instant),
            set_to=as_query(face_of(instant, room.zone)) if by_hand else {},
            earlier=as_query(face_of(start - GRID_STEP, room.zone)),
            later=as_query(face_of(start + GRID_STEP, room.zone)),
            nearest=as_query(face_of(start, room.zone)) if between and room.entries else {},
        )

    def _shifts_of(self, name: str) -> list[Shift]:
        if self.instant is None:
            return []
        if within := self.view.within:
            return [shift for shift in self.room.named_by(within) if name in shift.names][:1]
        return list(islice(self.room.shifts_of(name, self.instant), 2))

    def _duties(self, shift: Shift, name: str) -> list[duties.Duty]:
        """Someone's duties, with whom they relieve and hand to in the neighbouring shifts."""
        found = duties.duties_of(
            shift.problem, shift.roster, others.whose_duties(shift.problem, name)
        )
        if first := found[0].position:
            found[0] = replace(found[0], takes_from=self.room.holders_before(shift, first))
        if last := found[-1].position:
            found[-1] = replace(found[-1], hands_to=self.room.holders_after(shift, last))
        return found

    def _board(self, shift: Shift) -> dict[str, Any]:
        assert self.instant
        problem, roster, slot = shift.problem, shift.roster, shift.slot_at(self.instant)
        sectors: dict[str, dict[bool, duties.Post]] = {}
        for post in duties.posts_at(problem, roster, slot):
            sectors.setdefault(post.position.sector, {})[post.position.executive] = post
        breaks = duties.breaks_at(problem, roster, slot)
        return {
            "shift": shift,
            "begun": slot >= 0,
            "sectors": sectors,
            "resting": [pause for pause in breaks if pause.duty.kind == "rest"],
            "on_call": shift.on_call[slot] if 0 <= slot < problem.slots else [],
            "elsewhere": [
                pause
                for pause in breaks
                if pause.duty.kind == "other_duty" or (pause.duty.kind != "rest" and pause.back)
            ],
            "times": self._next_reliefs(shift, slot),
            "changed": [
                name
                for name in shift.names
                if any(end > slot for _, end, *_ in shift.changes(name) or ())
            ],
        }

    def _next_reliefs(self, shift: Shift, slot: int) -> list[tuple[int, list[duties.Relief]]]:
        """The next reliefs, by slot. A shift's opening is shown with the reliefs that follow it."""
        times: list[tuple[int, list[duties.Relief]]] = []
        count = 0
        ahead = duties.reliefs(shift.problem, shift.roster, slot + 1)
        for start, group in groupby(ahead, lambda relief: relief.slot):
            reliefs = list(group)
            if start == 0:
                before = self.room.holders_before
                times.append((0, [replace(r, outgoing=before(shift, r.position)) for r in reliefs]))
                continue
            if count and (slot < 0 or count + len(reliefs) > RELIEFS_IN_SIGHT):
                break
            times.append((start, reliefs))
            count += len(reliefs)
        return times

    def _render(self, template: str, **values: object) -> str:
        zone = self.room.zone
        today = face_of(self.instant, zone).date() if self.instant else None

        def on_centres_clock(instant: datetime.datetime) -> str:
            local = face_of(instant, zone)
            written = f"{local:%H:%M}" if local.date() == today else formats.moment(local)
            written += mark_of(instant, zone)
            return written if zone else f"{written} UTC"

        return render(
            template,
            self.view.language,
            view=self.view,
            room=self.room,
            today=today,
            notices=self.room.restore_notices(self.instant) if self.instant else [],
            terms=terms,
            others=others,
            formats=formats,
            when=when,
            on_centres_clock=on_centres_clock,
            **values,
        )
