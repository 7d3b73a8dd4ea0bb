"""The login as a plain route sees it. Streamlit guards only its own pages.

This reads Streamlit's cookie with Streamlit's own functions, one reason why its release is pinned.
"""

from __future__ import annotations

import json
from typing import Any

from starlette.requests import HTTPConnection
from streamlit.auth_util import get_cookie_with_chunks, get_origin_from_redirect_uri
from streamlit.user_info import generate_login_redirect_url
from streamlit.web.server.server_util import get_cookie_secret
from streamlit.web.server.starlette.starlette_app_utils import decode_signed_value
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from pages.components.auth.login import login_is_on


def claims_of(connection: HTTPConnection) -> dict[str, Any] | None:
    """The claims of whoever has signed in to this dashboard, or None if nobody has."""

    def verified(name: str) -> bytes | None:
        signed = connection.cookies.get(name)
        return decode_signed_value(get_cookie_secret(), name, signed.encode()) if signed else None

    cookie = get_cookie_with_chunks(verified, USER_COOKIE_NAME) if login_is_on() else None
    claims: dict[str, Any] = json.loads(cookie) if cookie else {}
    ours = claims.get("is_logged_in") and claims.get("origin") == get_origin_from_redirect_uri()
    return claims if ours else None


def is_our_host(connection: HTTPConnection) -> bool:
    """Whether the dashboard answers to the name by which it was called."""
    return is_host_allowed(connection.headers.get("host"))


def sign_in_address() -> str:
    """The address that starts a sign-in. It lasts only minutes, so it is made when it is used."""
    return generate_login_redirect_url("default")
