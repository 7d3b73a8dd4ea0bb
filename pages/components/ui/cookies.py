"""What a browser remembers across reloads and tabs, which a Streamlit session does not."""

from __future__ import annotations

from urllib.parse import quote, unquote, urlsplit

import streamlit as st

from pages.components.ui.addresses import address


def recall(name: str) -> str:
    """A cookie's value when this tab connected, or "" if there was none."""
    value = st.context.cookies.get(f"estadillo_{name}")
    return unquote(value) if isinstance(value, str) else ""


def remember(name: str, value: str, seconds: int) -> None:
    # Only a script can set a cookie from a page. Quoting leaves nothing that could end its string.
    path = quote(urlsplit(address()).path.rstrip("/"), safe="/%") or "/"
    cookie = f"estadillo_{name}={quote(value, safe='')}; max-age={seconds}; path={path}"
    st.html(
        f'<span class="es-unseen"></span>'
        f'<script>document.cookie = "{cookie}; samesite=lax"</script>',
        unsafe_allow_javascript=True,
    )
