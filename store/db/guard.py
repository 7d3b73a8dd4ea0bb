"""Who may change things. Every function that changes anything for a user asks here first."""

from __future__ import annotations

from collections.abc import Callable

from solver.errors import InputError
from solver.text import Text

Guard = Callable[[], Text | None]
_guard: Guard | None = None


def set_guard(guard: Guard | None) -> None:
    """Have each change ask `guard`, in its own thread, for a refusal. None allows everything."""
    global _guard
    _guard = guard


def check_allowed() -> None:
    if _guard and (refusal := _guard()):
        raise InputError(refusal)
