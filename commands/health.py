"""The dashboard's `/health`: 200 only if the history can be read."""

from __future__ import annotations

import asyncio
import logging

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

import store

PATIENCE_SECONDS = 5.0
_log = logging.getLogger(__name__)


class Health:
    """Answers anyone, so it says nothing of rosters or paths. The cause goes to the log."""

    def __init__(self) -> None:
        self._check: asyncio.Future[str] | None = None
        self._had_history = False
        self._last_fault = ""

    async def answer(self, _: Request) -> Response:
        # Those who ask at once share one check, so that a held history gathers no threads.
        if self._check is None or self._check.done():
            self._check = asyncio.ensure_future(asyncio.to_thread(self._fault))
        try:
            fault = await asyncio.wait_for(asyncio.shield(self._check), PATIENCE_SECONDS)
        except TimeoutError:
            fault = f"The history was not free within {PATIENCE_SECONDS:g} s."
        if fault != self._last_fault:
            _log.log(logging.ERROR if fault else logging.INFO, "Health: %s", fault or "ok")
            self._last_fault = fault
        words, status = ("the history cannot be read", 503) if fault else ("ok", 200)
        return PlainTextResponse(words, status, headers={"Cache-Control": "no-store"})

    def _fault(self) -> str:
        """What is wrong, or nothing. A new installation has no history yet, and is well."""
        try:
            store.list_runs(limit=1)
        except store.StorageError as error:
            return str(error)
        exists = store.change_mark() is not None
        self._had_history |= exists
        return f"The history in {store.home()} is gone." if self._had_history and not exists else ""
