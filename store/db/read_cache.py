"""Answers that are asked for again and again, kept until the history's file changes."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable, Hashable
from typing import ParamSpec, TypeVar

from store.db.location import database_path, stamp_of

P = ParamSpec("P")
T = TypeVar("T")
# Some disks round a file's time, so that a second change within this long would go unseen.
SETTLED_SECONDS = 2.0


def recalled(read: Callable[P, T]) -> Callable[P, T]:
    """Cache a function that only reads the history. Callers must not alter its answers."""

    @functools.lru_cache(maxsize=32)
    def kept(stamp: Hashable, *arguments: Hashable, **named: Hashable) -> T:
        return read(*arguments, **named)  # type: ignore[arg-type]

    @functools.wraps(read)
    def recall(*arguments: P.args, **named: P.kwargs) -> T:
        stamp = stamp_of(database_path())
        if stamp is None or abs(time.time() - stamp.changed) < SETTLED_SECONDS:
            return read(*arguments, **named)
        return kept(stamp, *arguments, **named)  # type: ignore[arg-type]

    return recall
