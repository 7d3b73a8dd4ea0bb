"""The dashboard's addresses, as the reader's browser knows them."""

from __future__ import annotations

import ipaddress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import streamlit as st

PAGES = frozenset(script.stem for script in Path(__file__).parents[2].glob("[a-z]*.py"))


def address(page: str = "", **query: str) -> str:
    """A page's whole address, also under a sub-path: `address("run", id=run.id)`."""
    asked = f"?{urlencode(query, safe=',:')}" if query else ""
    return f"{_root_and_page()[0]}/{page}{asked}"


def open_page() -> str:
    """The name of the page that is open; empty for Home."""
    return _root_and_page()[1]


def only_this_computer() -> bool:
    """Whether these addresses lead nowhere on a colleague's computer or phone."""
    host = urlsplit(address()).hostname or "localhost"
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return number.is_loopback or number.is_unspecified


def _root_and_page() -> tuple[str, str]:
    url = urlsplit(st.context.url or "")
    origin = f"{url.scheme}://{url.netloc}" if url.netloc else ""
    folder, _, last = url.path.rpartition("/")
    if base := st.get_option("server.baseUrlPath").strip("/"):
        return f"{origin}/{base}", last if folder.endswith(base) and last in PAGES else ""
    # A proxy may add a path of its own, which only the browser sees.
    return (origin + folder, last) if last in PAGES else (origin + url.path.rstrip("/"), "")
