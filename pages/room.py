"""The control room's screen, `?centre=NAME`: the roster in force, now or at `&at=HH:MM`."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.control_room.controls import show_controls
from pages.components.control_room.live import follow, screen_now
from pages.components.control_room.screens import Screen
from pages.components.control_room.shift import Shift, on_screen
from pages.components.frame.shell import page, show_title
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.notices import notice
from solver.text import Text

TITLE = Text("Control room", "Sala de control")


def room_page() -> None:
    centre, centres = st.query_params.get("centre", ""), store.run_centres()
    if centre not in centres:
        choose_centre(centre, centres)
        return
    st.set_page_config(f"{centre} · Estadillo")
    screen = screen_now(centre)
    under_way, coming = first = on_screen(centre, screen.moment)
    show_controls(screen, under_way or ([coming] if coming else []))

    drawn = first

    def draw(screen: Screen) -> str:
        nonlocal drawn
        drawn = on_screen(centre, screen.moment)
        return screen.wall(*drawn)

    # The controls name the run, and lie outside what is redrawn.
    follow(centre, draw, lambda: entry_numbers(*drawn) != entry_numbers(*first))


def entry_numbers(under_way: list[Shift], coming: Shift | None) -> list[int | None]:
    return [shift.entry.number if shift else None for shift in (*under_way, coming)]


def choose_centre(asked: str, centres: list[str]) -> None:
    show_title(TITLE)
    if asked:
        words = tr(f"No run is of a centre called {asked}.", f"No hay ejecuciones de {asked}.")
        notice("warning", words)
    elif not centres:
        notice(
            "info",
            tr(
                "Plan a shift and put it in force: it is then shown here.",
                "Planifique un turno y póngalo en vigor: entonces se verá aquí.",
            ),
        )
    for name in centres:
        if st.button(escape_markdown(name), f"centre.{name}"):
            st.switch_page("pages/room.py", query_params={"centre": name})


page(TITLE, room_page, heading=False, menu=False)
