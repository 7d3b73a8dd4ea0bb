"""A method keeps its colour in every chart."""

from __future__ import annotations

from solver.present.palette import COLOURS
from solver.settings import METHODS

# Rosters made by hand take theirs from the far end, so that a new method changes none.
_BY_METHOD = dict(zip(METHODS, COLOURS, strict=False)) | {"own": COLOURS[-3], "edited": COLOURS[-2]}


def method_colour(method: str) -> str:
    """The colour of a method, of the centre's plan ("own") or of an edit ("edited")."""
    return _BY_METHOD.get(method, COLOURS[-1])
