"""Keeps a screen up to date without a reload. Its browser code says so when that has stopped."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from pathlib import Path

import streamlit as st

import store
from pages.components.auth import login
from pages.components.control_room.clock import now_in, time_by_hand
from pages.components.control_room.screens import Screen, clock_seconds
from pages.components.ui.language import language, tr
from pages.components.ui.notices import guarded

SECONDS = 1  # between looks at what is in force
_HERE = Path(__file__).parent
# On losing its server Streamlit fades the page and covers it with a box, and so our warning too.
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { max-width: none !important; padding-bottom: 0 !important; }
[data-testid="stDialog"] { display: none !important; }
.st-key-screen { opacity: 1 !important; }
</style>"""


def screen_now(centre: str, query: Mapping[str, str] = st.query_params) -> Screen:
    by_hand, zone = time_by_hand(centre, query), store.centre_zone(centre)
    return Screen(centre, by_hand or now_in(zone), by_hand is not None, language(), zone)


def follow(
    centre: str, draw: Callable[[Screen], str], outdated: Callable[[], bool] = lambda: False
) -> None:
    """Keep a screen up to date.

    Args:
        centre: Whose clock it keeps.
        draw: Gives the HTML for a moment.
        outdated: Asked after each drawing: whether the rest of the page must be drawn again.
    """
    st.html(_STYLE)
    show = st.components.v2.component(
        "live_screen",
        html='<div class="screen"><p class="silence" role="alert"></p><div class="content"></div>'
        "<button hidden></button></div>",
        css=(_HERE / "live.css").read_text(encoding="utf-8"),
        js=(_HERE / "live.js").read_text(encoding="utf-8"),
    )
    # A beat that was on its way when the time was moved brings the old address back with it.
    query = st.query_params.to_dict()

    @st.fragment(run_every=SECONDS)
    def beat() -> None:
        if not login.admitted():
            st.rerun()
        with guarded():
            screen = screen_now(centre, query)
            html = draw(screen)
            # Read again, since drawing may have had to wait for the history.
            moment = screen.moment if screen.by_hand else now_in(screen.zone)
            data = {
                "html": html,
                "now": clock_seconds(moment) if moment else 0,
                "still": screen.by_hand,
                "beat": time.time(),
                "in": tr("in", "en"),
                "fullScreen": tr("Full screen", "Pantalla completa"),
                "lost": tr(
                    "No contact with the server. Do not rely on this screen.",
                    "Sin contacto con el servidor. No se fíe de esta pantalla.",
                ),
            }
            show(data=data, key="screen")
            if outdated():
                st.rerun()

    beat()
