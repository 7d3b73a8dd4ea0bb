"""The addresses of the wall and the phones.

`/room` and `/duty` are empty frames, the same for anyone. All that they show comes through the
WebSocket at `/screen/feed`, which applies the login's rules before each message.
"""

from __future__ import annotations

import asyncio
import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from urllib.parse import quote

import streamlit
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.types import Message
from starlette.websockets import WebSocket, WebSocketDisconnect

from pages.components.auth import login, plain_routes
from pages.components.auth.access import Access
from pages.components.screens.drawing import Picture, render
from pages.components.screens.feed import Feed
from pages.components.screens.view import ScreenView
from pages.components.ui.language import language_for
from solver.text import Language

BEAT_SECONDS = 2.0  # between signs of life; the browser warns after 8 s without one
# A connection knows only the cookies that opened it. Ending it makes the browser send its
# present ones, which a signing in or out may have changed.
ADMITTED_SECONDS, REFUSED_SECONDS = 60.0, 6.0
_LINK_COOKIE = "estadillo_link"  # where the home page leads after a sign-in
_HERE = Path(__file__).parent
_log = logging.getLogger(__name__)


def screen_routes(base: str, feed: Feed) -> list[BaseRoute]:
    """The routes under `base`, which is empty or a path such as /rosters."""
    return [
        Route(f"{base}/room", partial(_frame, base, "room")),
        Route(f"{base}/duty", partial(_frame, base, "duty")),
        Route(f"{base}/screen/sign-in", partial(_sign_in, base)),
        WebSocketRoute(f"{base}/screen/feed", partial(_serve, feed)),
    ]


async def _frame(base: str, page: str, request: Request) -> Response:
    title = request.query_params.get("person" if page == "duty" else "centre", "")
    html = render("frame.html", _language(request), page=page, title=title, **_assets())
    response = HTMLResponse(html, headers={"Cache-Control": "no-store"})
    if request.cookies.get(_LINK_COOKIE, "").startswith(page):  # it has now been followed
        response.delete_cookie(_LINK_COOKIE, path=base or "/")
    return response


@cache
def _assets() -> dict[str, str]:
    """What goes into the frame itself, so that one request is enough for a screen to open."""
    static = Path(streamlit.__file__).parent / "static"
    font = next(static.glob("static/media/SourceSansVF-Upright*.woff2"), None)
    return {
        "style": (_HERE / "live.css").read_text(encoding="utf-8"),
        "script": (_HERE / "live.js").read_text(encoding="utf-8"),
        "icon": quote((_HERE.parent / "frame" / "icon.svg").read_text(encoding="utf-8")),
        "font": font.relative_to(static).as_posix() if font else "",
    }


async def _sign_in(base: str, request: Request) -> Response:
    """Go to the provider. Signing in ends on the home page, which follows the link noted here."""
    response = RedirectResponse(plain_routes.sign_in_address() if login.login_is_on() else "../")
    link = quote(request.query_params.get("link", ""), safe="")
    response.set_cookie(_LINK_COOKIE, link, max_age=3600, path=base or "/")
    return response


async def _serve(feed: Feed, socket: WebSocket) -> None:
    if not plain_routes.is_our_host(socket):
        await socket.close(1008)
        return
    await socket.accept()
    claims, wake = plain_routes.claims_of(socket), asyncio.Event()
    # A screen says nothing, so whatever arrives is the end of its connection.
    gone = asyncio.ensure_future(socket.receive())
    gone.add_done_callback(lambda _: wake.set())
    try:
        with suppress(WebSocketDisconnect):
            if login.access_for(claims).role:
                await _follow(feed, socket, claims, wake, gone)
            else:
                await _turn_away(socket, claims, gone)
            if not gone.done():
                await socket.close()
    finally:
        gone.cancel()


async def _follow(
    feed: Feed,
    socket: WebSocket,
    claims: Mapping[str, object] | None,
    wake: asyncio.Event,
    gone: asyncio.Future[Message],
) -> None:
    """Send each new picture, and the time in between, for as long as the login allows."""
    query, language = socket.query_params, _language(socket)
    planner = login.access_for(claims).role == "planner"
    view = ScreenView.of(query.get("page", ""), query, language, planner)
    if (silent := query.get("silent", "")).isdecimal():
        _log.warning("A screen of %r had no contact for %s s.", view.centre, silent[:9])
    ends = time.monotonic() + ADMITTED_SECONDS if login.login_is_on() else float("inf")
    listener = partial(asyncio.get_running_loop().call_soon_threadsafe, wake.set)
    sent = None
    with feed.following(view, listener) as channel:
        while not gone.done() and time.monotonic() < ends:
            wake.clear()
            access = login.access_for(claims)
            if not access.role:
                await _turn_away(socket, claims, gone)
                return
            message: dict[str, object] = {"now": round(time.time(), 2)}
            picture, trouble = channel.picture, channel.trouble
            if picture and picture is not sent:
                message["picture"], sent = asdict(picture), picture
            if trouble:
                message["trouble"] = trouble.say(language)
            if access.ending:
                message["loginEnds"] = round(time.time() + access.seconds_left)
            # Without a picture to confirm, a message would pass an old one off as the present.
            if picture or trouble:
                await socket.send_json(message)
            with suppress(TimeoutError):
                async with asyncio.timeout(BEAT_SECONDS):
                    await wake.wait()


async def _turn_away(
    socket: WebSocket, claims: Mapping[str, object] | None, gone: asyncio.Future[Message]
) -> None:
    """Put the sign-in box in the place of whatever the screen showed."""
    access, known = login.access_for(claims), claims or {}
    _log_refusal(str(known.get("email") or known.get("sub")), access, str(known.get("iat")))
    words = login.refusal_words(access, known.get("email"))
    door = render("door.html", _language(socket), words=words, refused=bool(access.refusal))
    await socket.send_json({"now": time.time(), "picture": asdict(Picture(door))})
    await asyncio.wait([gone], timeout=REFUSED_SECONDS)


@cache
def _log_refusal(who: str, access: Access, issued: str) -> None:
    """Log a refusal once for each login, although its screen keeps asking."""
    login.log_refusal(who, access)


def _language(connection: HTTPConnection) -> Language:
    preferred = connection.headers.get("accept-language", "").partition(",")[0].partition(";")[0]
    chosen = connection.query_params.get("language") or connection.cookies.get("estadillo_language")
    return language_for(chosen or preferred)
