"""Cleans, compares and quotes what people type."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from solver.text import Text

MAX_NAME_LENGTH = 100
MOST_LISTED = 12
INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
DASHES = ("-", "–", "—", "−")
DISARMED = re.compile(r"'+[-=+@]")
NUMBER = re.compile(r"\+?([0-9]+)(?:[.,]0{1,2}|[.,]0{4,})?")
SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]{1,20})?e\+?[0-9]{1,2}")
FORMULA_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-ZÚ/0_]{3,20}[!?])")


def tidy(text: str) -> str:
    """The text without padding, doubled spaces or invisible marks."""
    return " ".join(unicodedata.normalize("NFC", text.translate(INVISIBLE)).split())


def clean(cell: str) -> str:
    """A tidy cell without single quotes, or the apostrophe that disarms a formula in an export."""
    if cell.isalnum() and cell.isascii():
        return cell
    cell = tidy(cell)
    while (
        1 < len(cell) < 2 * MAX_NAME_LENGTH
        and cell[0] == cell[-1] == "'"
        and not DISARMED.match(cell)
    ):
        cell = cell[1:-1].strip()
    return cell[1:] if DISARMED.match(cell) else cell


def fold(text: str) -> str:
    """The text in lower case and without accents, for comparing."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.upper().casefold())
    return "".join(c for c in letters if not unicodedata.combining(c))


def squash(text: str) -> str:
    """The text folded, and without spaces or punctuation."""
    return "".join(filter(str.isalnum, fold(text)))


def sector_key(cell: str) -> str:
    """A sector's name folded and unquoted. Excel may leave just one quote of 'NAME'."""
    return fold(cell.strip("' "))


def whole_number(cell: str) -> int | None:
    """Read 8, 8,0 or 8.00E+00. None for other text, and for 1.000, which is a thousand in Spain."""
    text = fold(cell)
    if match := NUMBER.fullmatch(text):
        # Nineteen digits are past every limit, and int() refuses very many.
        return int(match[1].lstrip("0")[:19] or 0)
    if SCIENTIFIC.fullmatch(text) and (number := float(text.replace(",", "."))).is_integer():
        return int(number)
    return None


def is_formula_error(cell: str) -> bool:
    """Whether a cell shows a failed formula, such as #N/A, #REF! or #¡VALOR!."""
    return cell.startswith("#") and FORMULA_ERROR.fullmatch(cell) is not None


def shown(value: str) -> str:
    """A value in quotes for a message, cut short if it is long."""
    return f'"{value}"' if len(value) <= 60 else f'"{value[:60]}…"'


def listed(names: Iterable[str], most: int = MOST_LISTED) -> str:
    every = [name[:MAX_NAME_LENGTH] for name in names]
    return ", ".join(every[:most]) + ("…" if len(every) > most else "")


def nearest(value: str, choices: Iterable[str]) -> list[str]:
    """The few choices that a mistyped name may stand for, the likeliest first."""
    names = {fold(choice): choice for choice in choices}
    return [names[key] for key in get_close_matches(fold(value[:MAX_NAME_LENGTH]), names)]


def suggestion(value: str, choices: Iterable[str], otherwise: Text) -> Text:
    """Ask "Did you mean…?" with the choices nearest to a value, or else say `otherwise`."""
    close = nearest(value, choices)
    if not close:
        return otherwise
    return Text(f"Did you mean {' or '.join(close)}?", f"¿Quería decir {' o '.join(close)}?")
