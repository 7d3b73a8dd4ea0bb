"""One controller's duties, for a phone: `?centre=NAME&person=NAME`.

It shows their present or next shift, or only the one that `&shift=2030-03-04T07:30` lies in.
"""

from __future__ import annotations

import streamlit as st

from pages.components.control_room.clock import read_moment
from pages.components.control_room.live import follow
from pages.components.control_room.shift import shift_of
from pages.components.frame.shell import page
from solver.errors import InputError
from solver.text import Text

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
    follow(centre, lambda screen: screen.phone(shift_of(centre, screen.moment, name, within), name))


page(Text("My duties", "Mi servicio"), duty_page, heading=False, menu=False)
