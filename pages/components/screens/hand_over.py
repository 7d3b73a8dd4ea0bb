"""Leads from a Streamlit page to a screen, which lies outside Streamlit."""

from __future__ import annotations

import json
import os

import streamlit as st

from pages.components.ui.addresses import address
from pages.components.ui.language import tr
from pages.components.ui.notices import notice


def open_screen(page: str) -> None:
    """Have the browser load "room" or "duty" from the server, with the present query."""
    if "ESTADILLO_LOGIN" not in os.environ:  # `estadillo` always sets it
        words = tr(
            "To see the room view and the phones, start the dashboard with the command estadillo.",
            "Para ver la sala y los móviles, inicie el panel con la orden estadillo.",
        )
        notice("warning", words)
        return
    target = json.dumps(address(page, **st.query_params.to_dict())).replace("<", "\\u003c")
    st.html(
        f'<span class="es-unseen"></span><script>location.replace({target})</script>',
        unsafe_allow_javascript=True,
    )
