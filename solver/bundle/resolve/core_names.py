"""Whether one name could be another way of writing a core's, word by word.

Two centres' cores look alike as a whole (Sierra Ruta, Sevilla Ruta), so every word must be
accounted for.
"""

from __future__ import annotations

import re
from difflib import SequenceMatcher
from itertools import pairwise

from solver.bundle.tabular.spelling import MAX_NAME_LENGTH, fold, squash

SLIP = 0.8  # the likeness of a word and its mistyping
TAG_LETTERS = 2  # a word no longer than this is a tag, such as the W of RutaW


def words(name: str) -> list[str]:
    """Split a name into folded words. RutaW, Ruta W and ruta-w give the same two."""
    name = name[:MAX_NAME_LENGTH]
    pairs = pairwise(f" {name}")
    spaced = "".join(f" {b}" if a.islower() and b.isupper() else b for a, b in pairs)
    return re.findall(r"\d+|[^\W\d_]+", fold(spaced))


def likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def abbreviates(one: str, other: str) -> bool:
    """Whether a squashed name is the other without its last letters, as Ruta E for Ruta Este."""
    short, full = sorted((one, other), key=len)
    return bool(short) and full.startswith(short) and full[len(short) :].isalpha()


def is_akin(spelling: str, core: str, centre: str = "", *, any_tag: bool = False) -> bool:
    """Is each word of a spelling one of the core's or the centre's, shortened or mistyped?

    With `any_tag`, RutaO may also stand for RutaW.
    """
    given, own = words(spelling), words(core)
    if len(given) == 1 and len(own) > 1 and given[0][:-1] == squash(core)[:-1]:
        return any_tag  # written without spaces, so its words cannot be told apart
    known = [word for word in (*own, *words(centre)) if len(word) > TAG_LETTERS]
    left = [word for word in given if not any(_same_word(word, other) for other in known)]
    if len(left) == len(given):
        return False
    # Este may stand for the E of RutaE, unless it is all that there is to name the centre by.
    rest_named = all(any(_same_word(g, w) for g in given) for w in own if len(w) > TAG_LETTERS)
    return all(
        word in own
        or (rest_named and any(abbreviates(tag, word) for tag in own if len(tag) <= TAG_LETTERS))
        or (any_tag and len(word) <= TAG_LETTERS and word.isalpha())
        for word in left
    )


def lacks_only_centre(spelling: str, core: str) -> bool:
    """Whether a spelling is a core's name without its start, as Ruta Este for Sierra Ruta Este."""
    given, own = words(spelling), words(core)
    return 0 < len(given) < len(own) and own[-len(given) :] == given and len(given[0]) > TAG_LETTERS


def _same_word(one: str, other: str) -> bool:
    if one[0] != other[0] or not (one.isalpha() and other.isalpha()):
        return one == other
    short, full = sorted((one, other), key=len)
    letters = iter(full)  # each search goes on from the last, so the letters must come in order
    initials = len(short) <= 3 and all(letter in letters for letter in dict.fromkeys(short))
    slip = sorted(one) == sorted(other) or likeness(one, other) >= SLIP
    return initials or slip or full.startswith(short)
