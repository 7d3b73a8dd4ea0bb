"""How a caller ends long work early: the work keeps asking a `cancelled` callback."""

from collections.abc import Callable

Cancelled = Callable[[], bool]


def never_cancelled() -> bool:
    """The default `cancelled` callback, which lets the work run to its end."""
    return False
