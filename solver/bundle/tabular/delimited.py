"""Reads a text file's rows, whatever its encoding, separator and line ends. Writes plain CSV."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from solver.bundle.tabular.files import InputFile, RawRow
from solver.bundle.tabular.legacy_text import decode_legacy
from solver.bundle.tabular.spelling import shown
from solver.errors import InputError, Note
from solver.text import Text

SEPARATORS = ";\t,"  # the first wins a tie
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
SEPARATOR_LINE = re.compile(r'\s*"?sep=([^\w"\n])"?[;,\t ]*(?=\n)', re.IGNORECASE)
UTF8_LETTER = re.compile(rb"(\xc3[\x80-\xbf])")  # no legacy text has these two bytes together
CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x1f]")
# Apostrophes before the sign count too, so that taking one off always gives the name back.
FORMULA = re.compile(r"'*[=+\-@\t\r]")

NOT_TEXT = Text(
    "This is not a text file, or it is damaged. Save it again as CSV or .xlsx.",
    "No es un archivo de texto, o está dañado. Guárdelo de nuevo como CSV o .xlsx.",
)
UNPRINTABLE = Text(
    "This line holds an unprintable character. Retype it, or save the file again as CSV or .xlsx.",
    "Esta línea tiene un carácter no imprimible. Reescríbala o guarde de nuevo como CSV o .xlsx.",
)
OPEN_QUOTE = Text(
    'A quote (") opens on this line and is not closed. Close it or remove it.',
    'En esta línea se abren comillas (") que no se cierran. Ciérrelas o quítelas.',
)
LONG_CELL = Text(
    'A cell is far too long. Look for a quote (") that is not closed.',
    'Hay una celda demasiado larga. Busque unas comillas (") sin cerrar.',
)


def text_rows(file: InputFile, warnings: list[Note]) -> Iterator[RawRow]:
    """Yield each row with the line on which it starts, and add any doubts to `warnings`."""
    text = _decode(file, warnings)
    if declared := SEPARATOR_LINE.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    separator = declared[1] if declared else max(SEPARATORS, key=lambda s: _fit(text, s))
    lines = io.StringIO(text).readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    done = width = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 and _has_stray_quote(
                lines[done : reader.line_num], separator, width or len(cells)
            ):
                raise InputError(Note(OPEN_QUOTE, file.name, done + 1))
            if cells:
                width = max(width, len(cells)) if len(cells) > 1 else width
                yield RawRow(done + 1, cells)
            done = reader.line_num
    except csv.Error:
        raise InputError(Note(LONG_CELL, file.name, done + 1)) from None


def split_lone_cells(rows: Iterator[RawRow]) -> Iterator[RawRow]:
    """Split each line that Excel left whole in one cell, having used the wrong separator."""
    first = list(islice((row for row in rows if any(row.cells)), 50))
    lone = [cell for row in first if (cell := _lone_cell(row))]
    text = "\n".join(lone)
    separator = max(SEPARATORS, key=lambda s: _fit(text, s))
    mostly = sum(separator in cell for cell in lone) > len(first) / 2
    separator, least = (separator, 1) if mostly else (";", 2)
    for row in chain(first, rows):
        cell = _lone_cell(row)
        if cell.count(separator) >= least and "\n" not in cell:
            with suppress(csv.Error):
                cells = next(csv.reader([cell], delimiter=separator, skipinitialspace=True))
                row = RawRow(row.line, [""] * row.cells.index(cell) + cells)
        yield row


def csv_bytes(rows: Iterable[Iterable[str]]) -> bytes:
    """Write rows as `;` CSV for Excel. Text that people typed needs `escape_formula` first."""
    text = "".join(";".join(map(_quoted, row)) + "\r\n" for row in rows)
    # Without the byte order mark Excel reads the file as Windows-1252 and garbles accents.
    return text.encode("utf-8-sig")


def escape_formula(text: str) -> str:
    """Text for a CSV cell, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if FORMULA.match(text) else text


def _quoted(text: str) -> str:
    # Commas are quoted too: an English Excel splits at them, and a formula could follow one.
    if re.fullmatch(r"\d+,\d+", text):  # but 37,5 is written as the centres write it
        return text
    return '"{}"'.format(text.replace('"', '""')) if set(text) & set(';,"\t\r\n') else text


def _lone_cell(row: RawRow) -> str:
    filled = list(islice(filter(str.strip, row.cells), 2))
    return filled[0] if len(filled) == 1 else ""


def _decode(file: InputFile, warnings: list[Note]) -> str:
    try:
        if encoding := _marked_encoding(file.content):
            text = file.content.decode(encoding)
        else:
            text = _utf8_or_legacy(file, warnings)
    except UnicodeError:
        raise InputError(Note(NOT_TEXT, file.name)) from None
    # Old Windows programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := CONTROL.search(text):
        raise InputError(Note(UNPRINTABLE, file.name, text.count("\n", 0, control.start()) + 1))
    return text


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without its mark, UTF-16 shows in the zero half of each Latin letter.
    start = content[:400].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _utf8_or_legacy(file: InputFile, warnings: list[Note]) -> str:
    """Decode piece by piece, because pasted rows or words may be in the other encoding."""
    with suppress(UnicodeError):
        return file.content.decode()
    raw = [p for line in file.content.splitlines(keepends=True) for p in UTF8_LETTER.split(line)]
    lines = [line.decode(errors="ignore") for line in raw]
    old = [number for number, line in enumerate(lines) if line.encode() != raw[number]]
    decoded = decode_legacy([raw[number] for number in old])
    for number, line in zip(old, decoded.lines, strict=True):
        lines[number] = line
    if not decoded.sure:
        cells = re.split(f"[{SEPARATORS}]", decoded.lines[0].strip("\r\n"))
        sample = shown(next(cell for cell in cells if not cell.isascii()))
        message = Text(
            f"The file's encoding is in doubt. It is read as {decoded.system} text, which gives "
            f"{sample}. If that is wrong, save it as CSV UTF-8.",
            f"La codificación del archivo es dudosa. Se lee como texto de {decoded.system}, que da "
            f"{sample}. Si no es correcto, guárdelo como CSV UTF-8.",
        )
        warnings.append(Note(message, file.name, len(b"".join(raw[: old[0] + 1]).splitlines())))
    return "".join(lines)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows a separator splits: into two values, and at all."""
    lines = filter(str.strip, text[:200_000].split("\n"))
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), 50)
    values = (sum(bool(cell.strip(" ,;\t")) for cell in row) for row in rows)
    return sum(count > 1 for count in values), sum(len(row) > 1 for row in rows)


def _has_stray_quote(lines: list[str], separator: str, width: int) -> bool:
    """Whether a row of several lines is really several rows, run together by a stray quote.

    A note may hold line breaks and separators too, but its lines do not look like rows: they are
    narrower than the table's `width`, and a space follows their punctuation.
    """
    try:
        cells = next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    broken = [cell for cell in cells if "\n" in cell and separator in cell]
    later = (line for cell in broken for line in cell.split("\n")[1:])
    return bool(broken) and (
        any(line.count(separator) >= width - 1 for line in lines[1:])
        or any(line.count(separator) - line.count(f"{separator} ") > 1 for line in later)
    )
