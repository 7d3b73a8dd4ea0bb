"""The names that Estadillo makes up. They stand for no known person."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import count

_IMAGINARY = "X"  # a row that no listed controller fills
_CALL_IN = "EXTRA"  # someone whom a remedy calls in
_HEAD_COUNT = "C"  # one of the people whom a staff file only counts


def imaginary_names(taken: Iterable[str]) -> Iterator[str]:
    """Yield X1, X2… without the names that are taken."""
    real = set(taken)
    return (name for name in _numbered(_IMAGINARY) if name not in real)


def call_in_names(taken: Iterable[str]) -> Iterator[str]:
    """Yield EXTRA1, EXTRA2… without the names that are taken, in any letter case."""
    real = {name.upper() for name in taken}
    return (name for name in _numbered(_CALL_IN) if name not in real)


def looks_imaginary(name: str) -> bool:
    """Whether a name is one that `imaginary_names` gives."""
    return _is_numbered(name, _IMAGINARY) and not name.startswith(f"{_IMAGINARY}0")


def looks_called_in(name: str) -> bool:
    """Whether a name is one that `call_in_names` gives, in any letter case."""
    return _is_numbered(name.upper(), _CALL_IN)


def is_placeholder(name: str) -> bool:
    """Whether a name holds for one shift only, as C4, X1 and EXTRA1 do."""
    return any(_is_numbered(name.upper(), kind) for kind in (_HEAD_COUNT, _IMAGINARY, _CALL_IN))


def _numbered(prefix: str) -> Iterator[str]:
    return (f"{prefix}{number}" for number in count(1))


def _is_numbered(name: str, prefix: str) -> bool:
    return re.fullmatch(f"{prefix}[0-9]+", name) is not None
