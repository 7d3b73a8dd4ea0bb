"""Answers that are asked for again and again, kept until the history's file changes."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable, Hashable
from typing import ParamSpec, TypeVar

from store.db.location import Stamp, database_path, stamp_of

P = ParamSpec("P")
T = TypeVar("T")
# Some disks round a file's time, so that a second change within this long would go unseen.
SETTLED_SECONDS = 2.0


def change_mark() -> Hashable | None:
    """A value that differs after any change to the history, or None if there is no history.

    It differs once more when the change has settled, so that one hidden by a rounded time is seen.
    """
    stamp = stamp_of(database_path())
    return None if stamp is None else (stamp, _settled(stamp))


def _settled(stamp: Stamp) -> bool:
    return abs(time.time() - stamp.changed) >= SETTLED_SECONDS


def recalled(read: Callable[P, T]) -> Callable[P, T]:
    """Cache a function that only reads the history. Callers must not alter its answers."""

    @functools.lru_cache(maxsize=32)
    def kept(stamp: Hashable, *arguments: Hashable, **named: Hashable) -> T:
        return read(*arguments, **named)  # type: ignore[arg-type]

    @functools.wraps(read)
    def recall(*arguments: P.args, **named: P.kwargs) -> T:
        stamp = stamp_of(database_path())
        if stamp is None or not _settled(stamp):
            return read(*arguments, **named)
        return kept(stamp, *arguments, **named)  # type: ignore[arg-type]

    return recall
