"""Asks for a centre's time zone. A wrong guess would show the wrong people for hours."""

from __future__ import annotations

import datetime
import zoneinfo
from functools import cache

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, say, tr
from solver import Problem
from solver.bundle.parsers.zones import zone_names
from solver.bundle.resolve.clock_changes import USUAL_ZONES, clock_change
from solver.text import Text

SAVE_ZONE = Text("Save the time zone", "Guardar la zona horaria")


def ask_zone(centre: str) -> str | None:
    """Ask for a centre's time zone and return the choice, without storing it."""
    known, zones = store.centre_zone(centre), _zones()
    zone = st.selectbox(
        escape_markdown(
            tr(f"Times in {centre}'s files are in", f"Las horas de los archivos de {centre} son")
        ),
        zones,
        zones.index(known) if known in zones else None,
        placeholder=tr("Choose UTC or a time zone", "Elija UTC o una zona horaria"),
        key=f"zone.{centre}.{known}",
    )
    if zone:
        now = f"{datetime.datetime.now(zoneinfo.ZoneInfo(zone)):%H:%M}"
        st.caption(tr(f"On that clock it is now {now}.", f"En ese reloj son ahora las {now}."))
    return zone


def settle_zone(problem: Problem) -> None:
    """Ask for the centre's time zone, if the length of a shift depends on it."""
    if problem.zone is None and problem.centre and clock_change(problem) and may_change():
        with st.container(width=420):
            zone = ask_zone(problem.centre)
        if st.button(say(SAVE_ZONE), disabled=zone is None) and zone:
            store.set_centre_zone(problem.centre, zone)
            st.rerun()


@cache
def _zones() -> list[str]:
    # In Etc/GMT+1 the sign is the reverse of what anyone expects.
    places = (z for z in zone_names() if "/" in z and not z.startswith("Etc/"))
    return list(dict.fromkeys(["UTC", *USUAL_ZONES, *places]))
