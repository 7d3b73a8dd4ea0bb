"""Output in an encoding that lacks some characters, as when Windows redirects it to a file."""

from __future__ import annotations

import codecs
import io
import sys

STAND_INS = {"★": "*", "−": "-", "′": "'", "–": "-", "…": "...", "·": "-", "×": "x", "�": "?"}


def spare_every_character() -> None:
    """Write a plain stand-in for a sign, and an escape such as \\u0141 for any other."""
    codecs.register_error("stand_in", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stand_in")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(STAND_INS.get(sign) or ascii(sign)[1:-1] for sign in lacking), error.end
