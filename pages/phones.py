"""The links to the phones of those in the room view. It takes the room view's query."""

from __future__ import annotations

import datetime

import streamlit as st

from pages.components.control_room.in_force_mark import phone_address
from pages.components.control_room.room import Room
from pages.components.control_room.shift import when
from pages.components.frame.shell import page
from pages.components.screens.view import ScreenView
from pages.components.ui.language import language, tr
from pages.components.ui.layout import link_to_room, show_link
from pages.components.ui.notices import notice
from solver.text import Text


def phones_page() -> None:
    query, now = st.query_params.to_dict(), datetime.datetime.now(datetime.UTC)
    view = ScreenView.of("room", query, language(), planner=False)
    room = Room.read(view.centre, view.first_day(now))
    shifts = view.wall_shifts(room, view.instant(room, now))
    people = {
        f"{name} · {when(shift.entry)}" if len(shifts) > 1 else name: (shift.entry, name)
        for shift in shifts
        for name in shift.names
    }
    if people:
        with st.container(width=520):
            chosen = st.selectbox(tr("Whose duties", "Servicio de"), list(people))
            link = phone_address(*people[chosen])
            show_link(link)
            st.link_button(tr("Open", "Abrir"), link)
    else:
        notice("info", tr("No roster is in force.", "No hay ningún estadillo en vigor."))
    link_to_room(query)


page(Text("Phones", "Móviles"), phones_page)
