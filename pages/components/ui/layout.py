"""Small pieces that most pages are built from: a line of widgets, and links."""

from __future__ import annotations

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components.ui.addresses import only_this_computer
from pages.components.ui.language import tr


def inline(**look: Any) -> DeltaGenerator:
    """A container that sets its widgets side by side. `look` goes to `st.container`."""
    return st.container(horizontal=True, vertical_alignment="center", **look)


def link_to_run(label: str, run_id: str, **look: Any) -> None:
    st.page_link("pages/run.py", label=label, query_params={"id": run_id}, **look)


def link_to_room(query: dict[str, str]) -> None:
    st.page_link("pages/room.py", label=tr("Room view →", "Vista de sala →"), query_params=query)


def show_link(link: str) -> None:
    """Show an `address`, and say who can open it."""
    if only_this_computer():
        words = tr(
            "This link works only on this computer: colleagues and phones cannot open it. "
            "To serve them, start Estadillo with --host.",
            "Este enlace solo funciona en este ordenador: no se abre en el de un compañero ni en "
            "un móvil. Para eso, inicie Estadillo con --host.",
        )
    else:
        words = tr(
            "A link for whoever uses this server:", "Un enlace para quien use este servidor:"
        )
    st.text(words)
    st.code(link, None, wrap_lines=True, height=140 if len(link) > 200 else "content")
