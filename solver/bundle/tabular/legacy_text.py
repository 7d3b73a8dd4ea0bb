"""Text that is not Unicode: Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)".

No file marks which it is, and a general detector cannot tell from a few names. The reading that
best looks like words in Spanish wins.
"""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

ENCODINGS = {"cp1252": "Windows", "mac_roman": "Macintosh", "cp850": "MS-DOS"}  # first wins a tie
SPANISH, NEIGHBOURING = "áéíóúñü", "àèòçïãõâêôäöß"
PUNCTUATION = "\u00a0\u00ad–—‘’“”«»ºª°¿¡·€×…´"
NOT_ASCII = re.compile(r"[^\x00-\x7f]")
ENOUGH = 2_000  # accents to judge by


class Decoded(NamedTuple):
    lines: list[str]
    system: str
    sure: bool


def decode_legacy(lines: list[bytes]) -> Decoded:
    """Decode lines in their likeliest encoding. Raises UnicodeError if none gives text."""
    readings = {}
    for encoding in ENCODINGS:
        with suppress(UnicodeError):
            readings[encoding] = [line.decode(encoding) for line in lines]
    scores = {encoding: _score("\n".join(text)) for encoding, text in readings.items()}
    best = max(scores, key=scores.__getitem__)
    if "cp1252" not in scores and scores[best] <= 0:
        raise UnicodeError
    rivals = [scores[encoding] for encoding in scores if readings[encoding] != readings[best]]
    sure = scores[best] > max([0, *rivals])
    return Decoded(readings[best], ENCODINGS[best], sure)


def _score(text: str) -> int:
    text = f"  {text}  "
    places = (match.start() for match in islice(NOT_ASCII.finditer(text), ENOUGH))
    return sum(_fit(text[at - 2 : at], text[at], text[at + 1 : at + 3]) for at in places)


def _fit(before: str, character: str, after: str) -> int:
    """How well a character sits between the two before it and the two after."""
    left, right = before[-1], after[0]
    if character in PUNCTUATION:
        if character in "¿¡‘“«" and left.isalpha():
            return -2
        inside = left.isalpha() and right.islower()
        if character == "·" and left + right == "ll":  # Catalan
            return 2
        return -1 if inside or (before.isalpha() and (before + after).isupper()) else 2
    if not character.isalpha():
        return -2
    if character.isupper():
        wrong_case = left.islower() or (left.isupper() and right.islower())
    else:
        wrong_case = right.isupper() or (before.isalpha() and before.isupper())
    if wrong_case or not (left.isalpha() or right.isalpha()):
        return -1
    letter = character.lower()
    if letter == "ñ" and not (left.isalpha() and right.isalpha()):
        return 0
    return 2 if letter in SPANISH else 1 if letter in NEIGHBOURING else 0
