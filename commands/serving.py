"""What keeps the dashboard's server safe: the login that it demands, and whom it talks to."""

from __future__ import annotations

import codecs
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from solver.errors import InputError, Note
from solver.text import Text

LOCAL_HOSTS = ("127.0.0.1", "localhost", "::1")
_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_ACCESS_KEYS = ("allowed", "viewers", "login_hours", "viewer_login_hours")
_SHORTEST_SECRET = 32
_LONGEST_LOGIN = 720  # hours, after which Streamlit's own cookie is gone
_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"


@dataclass(frozen=True)
class Login:
    file: Path
    origin: str  # where colleagues point their browsers
    path: str = ""  # under which the dashboard is served there, such as /rosters
    secrets: dict[str, Any] = field(default_factory=dict, repr=False)  # [auth] and [access]


def decide_login(host: str, no_login: bool) -> Login | None:
    """The login that is set up, if any. Refuses to serve others without it, unless asked."""
    login = None if no_login else _configured_login()
    if login is None and not no_login and host not in LOCAL_HOSTS:
        raise InputError(
            Text(
                f"--host {host} opens the dashboard to other people. Set up login in "
                ".streamlit/secrets.toml (see docs/administrators/serving.md), or add "
                "--no-login to let in anyone who can reach this computer.",
                f"--host {host} abre el panel a otras personas. Configure el inicio de sesión en "
                ".streamlit/secrets.toml (vea docs/administrators/serving.md), o añada "
                "--no-login para que entre cualquiera que llegue a este equipo.",
            )
        )
    return login


def _configured_login() -> Login | None:
    for folder in (Path.cwd(), Path.home()):
        file = folder / ".streamlit" / "secrets.toml"
        if not file.exists():
            continue
        try:
            secrets = tomllib.loads(_decoded(file.read_bytes()))
        except (OSError, ValueError) as error:
            unreadable = Text(f"It cannot be read: {error}", f"No se puede leer: {error}")
            raise InputError(Note(unreadable, str(file))) from error
        if "auth" in secrets or "access" in secrets:
            if faults := [Note(fault, str(file)) for fault in _faults(secrets)]:
                raise InputError(*faults)
            address = urlsplit(secrets["auth"]["redirect_uri"])
            path = address.path.removesuffix("/oauth2callback")
            sections = {name: secrets[name] for name in ("auth", "access")}
            return Login(file, f"{address.scheme}://{address.netloc}", path, sections)
    return None


def _decoded(content: bytes) -> str:
    """Decode a text file, with or without the byte order mark that Windows programs write."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if wide else "utf-8-sig")


def _faults(secrets: dict[str, Any]) -> Iterator[Text]:
    auth, access = (s if isinstance(s := secrets.get(n), dict) else {} for n in ("auth", "access"))
    given = {key: auth[key] for key in _AUTH_KEYS if isinstance(auth.get(key), str) and auth[key]}
    for key in _AUTH_KEYS:
        if key not in given:
            yield Text(f"[auth] lacks {key}.", f"Falta {key} en [auth].")
    if 0 < len(given.get("cookie_secret", "")) < _SHORTEST_SECRET:
        yield Text(
            f"cookie_secret could be guessed. Use {_SHORTEST_SECRET} random characters or more.",
            f"cookie_secret se podría adivinar. Use {_SHORTEST_SECRET} caracteres al azar o más.",
        )
    uri = given.get("redirect_uri")
    if uri and not re.fullmatch(r"https?://[^/?#\s]+(/[\w~-][\w.~-]*)*/oauth2callback", uri, re.A):
        yield Text(
            f"redirect_uri is {uri}, but must be the dashboard's address and /oauth2callback.",
            f"redirect_uri es {uri}, pero debe ser la dirección del panel y /oauth2callback.",
        )
    yield from _access_faults(access)


def _access_faults(access: dict[str, Any]) -> Iterator[Text]:
    # A misspelt `viewers` would leave those people with whatever their domain may do.
    for key in access:
        if key not in _ACCESS_KEYS and (meant := get_close_matches(key.lower(), _ACCESS_KEYS)):
            yield Text(
                f"[access] has {key}. Did you mean {meant[0]}?",
                f"[access] tiene {key}. ¿Quería decir {meant[0]}?",
            )
    for key in ("login_hours", "viewer_login_hours"):
        hours = access.get(key, 1)
        if type(hours) not in (int, float) or not 0 < hours <= _LONGEST_LOGIN:
            yield Text(
                f"{key} is {hours}, but must be a number above 0 and up to {_LONGEST_LOGIN}.",
                f"{key} es {hours}, pero debe ser un número mayor que 0, hasta {_LONGEST_LOGIN}.",
            )
    allowed, viewers = access.get("allowed"), access.get("viewers", [])
    if not isinstance(viewers, list):
        yield Text(
            'viewers must be a list, such as viewers = ["@your-domain.example"].',
            'viewers debe ser una lista, como viewers = ["@su-dominio.example"].',
        )
        return
    if allowed is None and viewers:
        allowed = []
    if not isinstance(allowed, list) or not (allowed or viewers):
        yield Text(
            'Nobody could get in. Under [access], add allowed = ["@your-domain.example"].',
            'Nadie podría entrar. En [access], añada allowed = ["@su-dominio.example"].',
        )
        return
    for entry in allowed + viewers:
        if not isinstance(entry, str) or not re.fullmatch(r"([^@\s*]*@)?[\w.-]+", entry.strip()):
            yield Text(
                f"{entry} in [access] is neither an address nor a domain.",
                f"{entry} en [access] no es una dirección ni un dominio.",
            )


class StayHome:
    """Middleware that keeps both the browser and the server from contacting outside hosts."""

    def __init__(self, app: ASGIApp, public_origin: str | None) -> None:
        self.app = app
        self.public_origin = public_origin

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.setdefault("Content-Security-Policy", _POLICY)
                headers["Referrer-Policy"] = "same-origin"
            await send(message)

        # Streamlit would refuse it too, but only after asking an outside host for our address.
        if scope["type"] == "websocket" and self._from_another_site(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        else:
            await self.app(scope, receive, send_with_policy)

    def _from_another_site(self, headers: Headers) -> bool:
        host = headers.get("host")
        ours = (None, self.public_origin, f"http://{host}", f"https://{host}")
        return headers.get("origin") not in ours
