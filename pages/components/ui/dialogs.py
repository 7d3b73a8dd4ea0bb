"""Dialogs that work in the background can wait for, since redrawing the whole page closes them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import streamlit as st

_OPENED = "dialog_opened"


def open_dialog(
    title: str, draw: Callable[[], None], width: Literal["small", "medium"] = "small"
) -> None:
    st.session_state[_OPENED] = True
    st.dialog(title, width=width)(lambda: draw())()


def forget_dialogs() -> None:
    """Note that the whole page is being drawn, which closes any dialog."""
    st.session_state[_OPENED] = False


def dialog_may_be_open() -> bool:
    return bool(st.session_state.get(_OPENED))
