"""Who may see the dashboard. `estadillo` decides at its start whether login is on."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from pages.components.language import tr
from pages.components.notices import notice


def login_is_on() -> bool:
    decided = os.environ.get("ESTADILLO_LOGIN")
    return decided != "off" if decided else bool(_secrets("auth"))


def is_allowed(claims: Mapping[str, object], allowed: Iterable[str]) -> bool:
    """An entry is a whole address, or a domain with or without its @. Subdomains do not count."""
    address = claims.get("email")
    # Some providers let anyone claim an address, and say so. Others never send the flag.
    if not isinstance(address, str) or str(claims.get("email_verified", True)).lower() != "true":
        return False
    # Lower-casing would turn some other letters into ASCII ones.
    if not address.isascii() or address.count("@") != 1:
        return False
    name, domain = address.lower().split("@")
    entries = {entry.strip().lower() for entry in allowed}
    return bool(name and domain and entries & {f"{name}@{domain}", f"@{domain}", domain})


def admitted() -> bool:
    if not login_is_on():
        return True
    allowed = _secrets("access").get("allowed")
    if not st.user.get("is_logged_in") or not isinstance(allowed, list):
        return False
    return is_allowed(st.user.to_dict(), map(str, allowed))


def author() -> str:
    """The address that runs record; empty while login is off."""
    return str(st.user["email"]) if login_is_on() else ""


def show_door() -> None:
    """All that someone who is not admitted ever sees."""
    st.space("xlarge")
    with st.container(horizontal_alignment="center"), st.container(border=True, width=440):
        st.title("Estadillo", anchor=False)
        if st.user.get("is_logged_in"):
            who = st.user.get("email") or tr("This account", "Esta cuenta")
            notice(
                "bad",
                tr(f"{who} has no access.", f"{who} no tiene acceso."),
                [tr("Ask whoever runs this server.", "Pídalo a quien administra este servidor.")],
            )
            st.button(tr("Sign out", "Cerrar sesión"), on_click=st.logout)
        else:
            st.write(tr("Sign in to see the rosters.", "Inicie sesión para ver los estadillos."))
            st.button(tr("Sign in", "Iniciar sesión"), on_click=st.login, type="primary")


def _secrets(section: str) -> Mapping[str, Any]:
    found = st.secrets.get(section) if st.secrets.load_if_toml_exists() else None
    return found if isinstance(found, Mapping) else {}
