"""Where a planner says in which time zone a centre's files are: `?centre=NAME`."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import VIEWER, may_change
from pages.components.control_room.zone import SAVE_ZONE, ask_zone
from pages.components.frame.shell import page
from pages.components.ui.language import say, tr
from pages.components.ui.layout import link_to_room
from pages.components.ui.notices import notice
from solver.text import Text


def zone_page() -> None:
    query = st.query_params.to_dict()
    centre = query.get("centre", "")
    if not may_change():
        notice("info", VIEWER)
    elif centre not in store.run_centres():
        notice("info", tr("Choose a centre in the room view.", "Elija un centro en la sala."))
    else:
        with st.container(width=420):
            zone = ask_zone(centre)
        same = zone in (None, store.centre_zone(centre))
        if st.button(say(SAVE_ZONE), disabled=same) and zone:
            store.set_centre_zone(centre, zone)
            st.switch_page("pages/room.py", query_params=query)
    link_to_room(query)


page(Text("Time zone", "Zona horaria"), zone_page)
