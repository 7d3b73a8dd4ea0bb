"""One controller's duties, for a phone: `?centre=NAME&person=NAME`.

It shows their present or next shift, or only the one that `&shift=2030-03-04T07:30` lies in.
"""

from __future__ import annotations

import datetime

import streamlit as st

import store
from pages.components.room.clock import DAY, read_moment
from pages.components.room.live import follow
from pages.components.room.screens import Screen
from pages.components.room.shift import Shift, not_over
from pages.components.shell import page
from solver.errors import InputError
from solver.export.duties import person_named
from solver.text import Text

SHIFTS_AHEAD = 21  # that are searched for the name: a week's
INCOMPLETE = Text(
    "This link is incomplete. Take a new one from Phones, in the room view.",
    "Este enlace está incompleto. Tome otro en Móviles, en la vista de sala.",
)


def duty_page() -> None:
    centre, name, asked = (st.query_params.get(key, "") for key in ("centre", "person", "shift"))
    try:
        within = read_moment(asked) if asked else None
    except ValueError:
        raise InputError(INCOMPLETE) from None
    if not (centre and name):
        raise InputError(INCOMPLETE)
    st.set_page_config(f"{name} · Estadillo")
    follow(centre, lambda screen: screen.phone(shift_of(screen, name, within), name))


def shift_of(screen: Screen, name: str, within: datetime.datetime | None) -> Shift | None:
    if screen.moment is None:
        return None
    if within:
        entries = store.list_in_force(screen.centre, within.date() - DAY, within.date())
        shifts = (Shift.of(entry) for entry in entries if entry.begins <= within < entry.ends)
        return next((shift for shift in shifts if name in shift.names), None)
    done = None
    for shift in map(Shift.of, not_over(screen.centre, screen.moment)[:SHIFTS_AHEAD]):
        if name in shift.names:
            person = person_named(shift.problem, name)
            if person.leaves or shift.slot_at(screen.moment) < person.end:
                return shift
            done = shift
    return done


page(Text("My duties", "Mi servicio"), duty_page, heading=False, menu=False)
