"""Who may see the dashboard, and who may change it. `estadillo` decides whether login is on."""

from __future__ import annotations

import datetime
import logging
import os
import secrets
import time
from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.components.auth.access import Access, decide_access
from pages.components.ui import cookies
from pages.components.ui.addresses import only_this_computer
from pages.components.ui.language import local_time, say, tr
from pages.components.ui.notices import notice
from solver.text import Text

VIEWER = Text(
    "Your account may read everything, but change nothing.",
    "Su cuenta puede leerlo todo, pero no cambiar nada.",
)
EXPIRED = Text(
    "Your login has expired. Sign in again.", "Su sesión ha caducado. Vuelva a iniciarla."
)
_log = logging.getLogger(__name__)


def login_is_on() -> bool:
    decided = os.environ.get("ESTADILLO_LOGIN")
    return decided != "off" if decided else bool(_secrets("auth"))


def admitted() -> bool:
    return _access().role is not None


def may_change() -> bool:
    """Whether the reader is a planner. Pages hide controls by it; the store checks again."""
    return _access().role == "planner"


def refusal_to_change() -> Text | None:
    """Why the reader may change nothing, or None. The store asks before every change."""
    role = _access().role
    return None if role == "planner" else VIEWER if role else EXPIRED


def author() -> str:
    """The address that runs record; empty while login is off."""
    return str(st.user.get("email") or "") if login_is_on() else ""


def current_user() -> str:
    """Who owns the reader's drafts: their account, this computer, or else their browser."""
    if login_is_on():
        return author().lower()
    if only_this_computer():
        return "this computer"
    browser = cookies.recall("browser") or secrets.token_hex(8)
    return f"browser {st.session_state.setdefault('browser', browser)}"


def watch_expiry() -> None:
    """Warn when the login is about to end, and shut a page that stays open once it has."""

    def look() -> None:
        access = _access()
        if not access.role:
            st.rerun()
        if access.ending:
            ends = datetime.datetime.fromtimestamp(time.time() + access.seconds_left)
            at = f"{local_time(ends):%H:%M}"
            notice("warning", tr(f"Your login ends at {at}.", f"Su sesión caduca a las {at}."))

    with st.container(key="expiry"):
        if login_is_on():
            # A timer stands still while a computer sleeps, so it is never set far ahead.
            st.fragment(look, run_every=min(max(_access().seconds_left, 0) + 1, 30))()


def show_sign_in() -> None:
    """Show the sign-in box, or the refusal, to someone who is not admitted."""
    access, who = _access(), st.user.get("email")
    if st.session_state.get("refusal_logged") != access.refusal:
        st.session_state["refusal_logged"] = access.refusal
        log_refusal(who or st.user.get("sub"), access)
    words = refusal_words(access, who)
    st.space("xlarge")
    with st.container(horizontal_alignment="center"), st.container(border=True, width=440):
        st.title("Estadillo", anchor=False)
        if access.refusal and not access.expired:
            notice("bad", words)
            st.button(tr("Sign out", "Cerrar sesión"), on_click=st.logout)
            return
        if access.expired:
            with st.container(key="expired"):
                notice("bad", words)
        else:
            st.write(say(words))
        st.button(tr("Sign in", "Iniciar sesión"), on_click=st.login, type="primary")


def refusal_words(access: Access, who: object) -> Text:
    """What is said to someone who is not admitted. `who` is their address, if they have one."""
    if access.expired:
        return EXPIRED
    if not access.refusal:
        return Text("Sign in to see the rosters.", "Inicie sesión para ver los estadillos.")
    return Text(
        f"{who or 'This account'} has no access. Ask whoever runs this server.",
        f"{who or 'Esta cuenta'} no tiene acceso. Pídalo a quien administra este servidor.",
    )


def log_refusal(who: object, access: Access) -> None:
    if access.refusal:
        _log.warning("Refused %r: %s.", who, access.refusal)


def access_for(claims: Mapping[str, object] | None) -> Access:
    """What the claims of a login allow at this time. None stands for nobody signed in."""
    if not login_is_on():
        return Access("planner")
    return decide_access(claims, _secrets("access"), time.time()) if claims else Access()


def _access() -> Access:
    signed_in = login_is_on() and st.user.get("is_logged_in")
    return access_for(st.user.to_dict() if signed_in else None)


def _secrets(section: str) -> Mapping[str, Any]:
    found = st.secrets.get(section) if st.secrets.load_if_toml_exists() else None
    return found if isinstance(found, Mapping) else {}
