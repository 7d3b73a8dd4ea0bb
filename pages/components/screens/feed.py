"""Keeps one picture of each view up to date, however many screens show it.

One thread does all the reading and drawing. It opens the history only after a change to it, so
screens at rest cost next to nothing, and a history that is held keeps no connection waiting.
"""

from __future__ import annotations

import datetime
import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import store
from pages.components.control_room.room import Room
from pages.components.screens.drawing import Picture, draw, render
from pages.components.screens.view import ScreenView
from solver.clock import STEPS
from solver.errors import InputError
from solver.text import Text

LOOK_SECONDS = 0.25  # between looks at whether the history has changed
RETRY_SECONDS = 1.0
DOUBT_SECONDS = 8.0  # after which a picture that could not be confirmed is not to be relied on
# Every slot of every shift begins at a multiple of this since 1970, in any time zone.
PERIOD_SECONDS = min(STEPS) * 60
UNREADABLE = Text(
    "The server cannot read the history. Do not rely on this screen.",
    "El servidor no puede leer el historial. No se fíe de esta pantalla.",
)
FAILED = Text(
    "The server cannot draw the roster. Do not rely on this screen.",
    "El servidor no puede dibujar el estadillo. No se fíe de esta pantalla.",
)
_log = logging.getLogger(__name__)
RoomKey = tuple[str, datetime.date | None]


@dataclass
class Channel:
    """The latest picture of one view, and the screens that wait for the next."""

    picture: Picture | None = None
    drawn_from: tuple[Room, int] | None = None  # and in which period
    confirmed: float = field(default_factory=time.monotonic)
    failure: Text | None = None
    listeners: list[Callable[[], object]] = field(default_factory=list)

    @property
    def trouble(self) -> Text | None:
        """Why the picture cannot be relied on, if it cannot."""
        if time.monotonic() - self.confirmed > DOUBT_SECONDS:
            return self.failure or UNREADABLE
        return None if self.picture else self.failure


class Feed:
    def __init__(self) -> None:
        self._channels: dict[ScreenView, Channel] = {}
        self._rooms: dict[RoomKey, tuple[Hashable, Room]] = {}
        self._lock = threading.Lock()
        self._wake = threading.Event()
        self._complaints: set[str] = set()

    def start(self) -> None:
        threading.Thread(target=self._keep_refreshing, name="screens", daemon=True).start()

    @contextmanager
    def following(self, view: ScreenView, listener: Callable[[], object]) -> Iterator[Channel]:
        """Keep a view drawn. `listener` is called, in the feed's thread, at each new picture."""
        with self._lock:
            channel = self._channels.setdefault(view, Channel())
            channel.listeners.append(listener)
        if channel.picture is None:
            self._wake.set()
        try:
            yield channel
        finally:
            with self._lock:
                channel.listeners.remove(listener)
                if not channel.listeners:
                    del self._channels[view]

    def refresh(self, now: datetime.datetime) -> bool:
        """Redraw each view that a change or the time has outdated. Return whether all went well."""
        with self._lock:
            channels = list(self._channels.items())
        mark = store.change_mark()
        rooms: dict[RoomKey, Room | Exception] = {}
        complaints: dict[str, Exception] = {}
        for view, channel in channels:
            try:
                self._redraw(view, channel, now, lambda key: self._room(key, mark, rooms))
            except Exception as error:  # one view's failure must not stop the others
                channel.failure = UNREADABLE if isinstance(error, store.StorageError) else FAILED
                complaints[f"The screens of {view.centre!r} are not up to date: {error}"] = error
            else:
                channel.failure, channel.confirmed = None, time.monotonic()
        self._rooms = {key: kept for key, kept in self._rooms.items() if key in rooms}
        self._log_news(complaints)
        return not complaints

    def _keep_refreshing(self) -> None:
        while True:
            self._wake.clear()
            began = time.monotonic()
            well = self.refresh(datetime.datetime.now(datetime.UTC))
            if (took := time.monotonic() - began) > DOUBT_SECONDS:
                _log.warning("The screens waited %.0f s for the history.", took)
            self._wake.wait(LOOK_SECONDS if well else RETRY_SECONDS)

    def _redraw(
        self,
        view: ScreenView,
        channel: Channel,
        now: datetime.datetime,
        read: Callable[[RoomKey], Room],
    ) -> None:
        try:
            room = read((view.centre, view.first_day(now)))
            source = room, int(now.timestamp() // PERIOD_SECONDS)
            if channel.drawn_from == source:
                return
            picture = draw(view, room, now)
            channel.drawn_from = source
        except store.StorageError:
            raise
        except InputError as error:
            channel.drawn_from = None
            picture = Picture(render("message.html", view.language, words=error.notes[0].text))
            if picture != channel.picture:
                _log.warning("A screen of %r shows: %r", view.centre, str(error))
        if picture != channel.picture:
            channel.picture = picture
            for listener in list(channel.listeners):
                listener()

    def _room(self, key: RoomKey, mark: Hashable, read: dict[RoomKey, Room | Exception]) -> Room:
        """A room as it now is. `read` has this round's outcomes, so that each is tried once."""
        if key not in read:
            old_mark, room = self._rooms.get(key, (None, None))
            try:
                if room is None or old_mark != mark:
                    fresh = Room.read(*key)
                    # Keeping the same object makes it quick to see that nothing changed.
                    room = room if room and room == fresh else fresh
                    self._rooms[key] = mark, room
                read[key] = room
            except Exception as error:
                read[key] = error
        if isinstance(outcome := read[key], Exception):
            raise outcome
        return outcome

    def _log_news(self, complaints: dict[str, Exception]) -> None:
        for complaint, error in complaints.items():
            if complaint not in self._complaints:
                unexpected = None if isinstance(error, InputError) else error
                _log.error("%s", complaint, exc_info=unexpected)
        if self._complaints and not complaints:
            _log.info("No screen is out of date any longer.")
        self._complaints = set(complaints)
