"""The frame of every page. A deep link runs a page without app.py, so each page calls `page`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NoReturn
from urllib.parse import parse_qsl, urlencode

import streamlit as st

import store
from pages.components.auth import login
from pages.components.ui import cookies
from pages.components.ui.addresses import PAGES, open_page
from pages.components.ui.language import language, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, safe
from solver.text import Text

_HERE = Path(__file__).parent
_YEAR = 365 * 24 * 3600
_MENU = {
    "app.py": Text("Home", "Inicio"),
    "pages/plan.py": Text("Plan a shift", "Planificar"),
    "pages/check.py": Text("Check a roster", "Comprobar"),
    "pages/history.py": Text("History", "Historial"),
    "pages/compare.py": Text("Compare", "Comparar"),
    "pages/study.py": Text("Studies", "Estudios"),
}


def page(title: Text, body: Callable[[], None], *, heading: bool = True) -> None:
    """Set a page up, and run its body only for someone who may see it.

    Args:
        title: For the browser's tab.
        body: Draws the page.
        heading: Whether the title also heads the page.
    """
    store.set_guard(login.refusal_to_change)
    icon = (_HERE / "icon.svg").read_text(encoding="utf-8")
    st.set_page_config(f"{say(title)} · Estadillo", icon, layout="wide")
    st.html(_HERE / "style.css")
    if language() == "es":
        st.html(_HERE / "spanish.css")
    if not login.admitted():
        _remember_link()
        login.show_sign_in()
        return
    # A link to the page that is already open changes the query but not the address.
    st.query_params.from_dict(st.query_params.to_dict())
    login.watch_expiry()
    _menu()
    _follow_remembered_link()
    if heading:
        show_title(title)
    with guarded():
        body()


def show_title(title: str | Text, subtitle: str | Text = "") -> None:
    st.html(f'<header class="es-title"><h1>{safe(title)}</h1><p>{safe(subtitle)}</p></header>')


def open_run(run_id: str) -> NoReturn:
    st.switch_page("pages/run.py", query_params={"id": run_id})


def _menu() -> None:
    with inline(key="menu", gap="xsmall"):
        st.html('<span class="es-brand">Estadillo</span>', width="content")
        for script, label in _MENU.items():
            st.page_link(script, label=say(label))
        st.space("stretch")
        st.page_link("pages/guide.py", label=tr("Guide", "Guía"))
        st.session_state["language_switch"] = language()
        st.segmented_control(
            "Language · Idioma",
            ("es", "en"),
            format_func=str.upper,
            required=True,
            key="language_switch",
            on_change=_switch_language,
            label_visibility="collapsed",
        )
        if login.login_is_on():
            with st.popover(tr("Account", "Cuenta"), type="tertiary"):
                st.text(login.author())
                if not login.may_change():
                    st.caption(say(login.VIEWER))
                st.button(tr("Sign out", "Cerrar sesión"), on_click=st.logout)
        if "language" in st.session_state:
            cookies.remember("language", language(), _YEAR)
        if login.current_user().startswith("browser "):
            cookies.remember("browser", st.session_state["browser"], _YEAR)


def _switch_language() -> None:
    # A select box holds its choice by label, and would drop it when the labels change language.
    # Setting each choice anew makes Streamlit send the browser its new label.
    for key, value in st.session_state.to_dict().items():
        choices = value if isinstance(value, list) else [value]
        if choices and all(type(choice) in (str, int) for choice in choices):
            st.session_state[key] = value
    st.session_state["language"] = st.session_state["language_switch"]


def _remember_link() -> None:
    """Signing in ends on the home page, so note which page was asked for."""
    # A screen on the wall may wait at the door for hours.
    cookies.remember("link", f"{open_page()}?{urlencode(st.query_params.to_dict())}", 24 * 3600)


def _follow_remembered_link() -> None:
    if not (link := cookies.recall("link")):
        return
    first_visit = "link_followed" not in st.session_state
    st.session_state["link_followed"] = True
    name, _, query = link.partition("?")
    if first_visit and name in PAGES and not open_page():
        st.switch_page(f"pages/{name}.py", query_params=dict(parse_qsl(query)))
    cookies.remember("link", "", 0)
