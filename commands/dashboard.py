"""Start the dashboard: on this computer alone, or for colleagues behind a login."""

from __future__ import annotations

import logging
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from commands.serving import LOCAL_HOSTS, Login, StayHome, decide_login
from solver.errors import InputError
from solver.text import Text

_LOG_FORMAT = "%(asctime)s %(levelname)s %(message)s"
_THEME = {
    "baseFontSize": 15,
    "baseRadius": "0.5rem",
    "headingFontSizes": ["1.75rem", "1.35rem", "1.15rem", "1rem", "1rem", "1rem"],
    "chartCategoricalColors": ["#2f86bd", "#e08a1e", "#2a9d6f", "#b565c4", "#d6564f", "#7d8a96"],
    "light.primaryColor": "#17628f",
    "light.backgroundColor": "#ffffff",
    "light.secondaryBackgroundColor": "#f3f6f9",
    "light.textColor": "#1d2935",
    "light.borderColor": "#d8dfe6",
    "dark.primaryColor": "#2f86bd",
    "dark.backgroundColor": "#11171e",
    "dark.secondaryBackgroundColor": "#1c2530",
    "dark.textColor": "#e5ebf1",
    "dark.borderColor": "#33404d",
}


def serve(host: str = "127.0.0.1", port: int | None = None, no_login: bool = False) -> None:
    """Run until interrupted. Without a port, take the first free one from 8501."""
    login = decide_login(host, no_login)
    _require_free(host, port)
    os.environ["ESTADILLO_LOGIN"] = "on" if login else "off"

    import streamlit as st
    from starlette.middleware import Middleware
    from starlette.routing import Route

    import store
    from commands.health import Health
    from pages.components.screens.feed import Feed
    from pages.components.screens.routes import screen_routes

    store.keep_worker_ready()
    feed, base = Feed(), login.path if login else ""

    @asynccontextmanager
    async def announce(_: object) -> AsyncIterator[None]:
        _log_with_times()
        feed.start()
        _announce(host, st.get_option("server.port"), login)
        yield

    app = st.App(
        Path(__file__).resolve().parents[1] / "app.py",
        secrets=login.secrets if login else None,
        lifespan=announce,
        routes=[Route(f"{base}/health", Health().answer), *screen_routes(base, feed)],
        middleware=[Middleware(StayHome, public_origin=login.origin if login else None)],
    )
    app.run(config=server_options(host, port, login, no_login))


def server_options(
    host: str, port: int | None, login: Login | None, no_login: bool
) -> dict[str, Any]:
    """Streamlit's options. A config.toml would depend on the folder that one starts from."""
    options: dict[str, Any] = {
        "server.address": host,
        "server.headless": True,
        "server.fileWatcherType": "none",
        "server.maxUploadSize": 100,
        "server.enableCORS": True,
        "server.enableXsrfProtection": True,
        "server.enableAgentApi": False,
        "browser.gatherUsageStats": False,
        "client.showErrorDetails": "none",
        "client.showErrorLinks": False,
        "client.showSidebarNavigation": False,
        "client.toolbarMode": "minimal",
        # A table's own CSV button would write names that Excel runs as formulas.
        "client.disableDataExport": True,
        "global.developmentMode": False,
        # Streamlit's welcome asks an outside host for this machine's address.
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
        "logger.messageFormat": _LOG_FORMAT,
        # Streamlit cannot read a byte order mark, so it is handed what has been read already.
        "secrets.files": [],
        "runner.magicEnabled": False,
        "runner.postScriptGC": False,
    }
    if port is not None:
        options["server.port"] = port
    if login:
        options["server.corsAllowedOrigins"] = [login.origin]
        options["server.baseUrlPath"] = login.path.strip("/")
    elif not no_login:
        # Else a web page could point a name of its own at this computer and read the history.
        options["server.allowedHosts"] = list(LOCAL_HOSTS)
    return options | {f"theme.{name}": value for name, value in _THEME.items()}


def _log_with_times() -> None:
    """Send Estadillo's log and the web server's to standard error, each line with its time."""
    logging.basicConfig(format=_LOG_FORMAT)
    for name in ("commands", "pages", "store"):
        logging.getLogger(name).setLevel(logging.INFO)
    for name in ("uvicorn", "uvicorn.error"):
        logger = logging.getLogger(name)
        logger.handlers.clear()
        logger.propagate = True
        logger.setLevel(logging.WARNING)


def _require_free(host: str, port: int | None) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, OverflowError, TypeError) as error:
        raise InputError(
            Text(
                f"The dashboard cannot listen there: {error}. Try another --port or --host.",
                f"El panel no puede escuchar ahí: {error}. Pruebe otro --port u otro --host.",
            )
        ) from error


def _announce(host: str, port: int, login: Login | None) -> None:
    shown = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    url = login.origin + login.path if login else f"http://{shown}:{port}"
    print(f"Estadillo is at {url}  (Ctrl+C stops it)", flush=True)
    if login:
        print(f"Login is on, as set in {login.file}. Listening on {host}, port {port}.", flush=True)
    elif host not in LOCAL_HOSTS:
        print("Login is off: whoever reaches this address can read and delete runs.", flush=True)
    # Without a screen, Linux would open a text browser over this terminal.
    screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    if screen and host in LOCAL_HOSTS and sys.stdout.isatty():
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
