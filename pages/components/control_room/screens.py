"""The HTML of the wall's and the phone's screens."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any
from zoneinfo import ZoneInfo

from pages.components.control_room.shift import Shift, when
from solver import formats
from solver.export.html.markup import templates
from solver.present import duties, terms
from solver.present.palette import sector_colours
from solver.text import Language, Text

RELIEFS_IN_SIGHT = 9  # more only so that those of one time stay together


@dataclass(frozen=True)
class Screen:
    """One moment at a centre, for one reader."""

    centre: str
    moment: datetime.datetime | None  # None while the centre's time zone is not said
    by_hand: bool
    language: Language
    zone: str | None = None

    def wall(self, under_way: Sequence[Shift], coming: Shift | None) -> str:
        """Render the shifts under way (two at a handover), or else the `coming` one."""
        shifts = list(under_way) or ([coming] if coming else [])
        return self._render("wall.html", boards=[self._board(shift) for shift in shifts])

    def phone(self, shift: Shift | None, name: str) -> str:
        """Render someone's duties in `shift`, which is None if no shift lists them."""
        if shift is None or self.moment is None:
            return self._render("phone.html", shift=None, name=name)
        slot = shift.slot_at(self.moment)
        ahead = [d for d in duties.duties_of(shift.problem, shift.roster, name) if d.end > slot]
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
            colours=sector_colours(shift.problem, shift.roster),
        )

    def _board(self, shift: Shift) -> dict[str, Any]:
        assert self.moment
        problem, roster, slot = shift.problem, shift.roster, shift.slot_at(self.moment)
        posts = duties.posts_at(problem, roster, slot)
        times: list[tuple[int, list[duties.Relief]]] = []
        for start, group in groupby(duties.reliefs(problem, roster, slot + 1), lambda r: r.slot):
            reliefs = list(group)
            if times and sum(len(shown) for _, shown in times) + len(reliefs) > RELIEFS_IN_SIGHT:
                break
            times.append((start, reliefs))
        sectors: dict[str, dict[bool, duties.Post]] = {}
        for post in posts:
            sectors.setdefault(post.position.sector, {})[post.position.executive] = post
        breaks = duties.breaks_at(problem, roster, slot)
        return {
            "shift": shift,
            "begun": slot >= 0,
            "sectors": sectors,
            "breaks": [pause for pause in breaks if pause.back or pause.duty.kind != "off"],
            "times": times,
            "colours": sector_colours(problem, roster),
            "changed": [
                name
                for name in shift.names
                if any(end > slot for _, end, *_ in shift.changes(name) or ())
            ],
        }

    def _render(self, template: str, **values: object) -> str:
        zone = self.zone

        def on_centres_clock(moment: datetime.datetime) -> str:
            local = moment.astimezone(ZoneInfo(zone or "UTC"))
            today = self.moment and local.date() == self.moment.date()
            return (f"{local:%H:%M}" if today else formats.moment(local)) + ("" if zone else " UTC")

        return (
            templates("pages.components.control_room")
            .get_template(template)
            .render(
                values,
                screen=self,
                zone=zone,
                language=self.language,
                tr=lambda en, es: Text(en, es).say(self.language),
                terms=terms,
                formats=formats,
                when=when,
                seconds=clock_seconds,
                on_centres_clock=on_centres_clock,
            )
        )


def clock_seconds(moment: datetime.datetime) -> float:
    """A centre's time as a number that the browser can count with, whatever its own zone."""
    return moment.replace(tzinfo=datetime.UTC).timestamp()
