"""Opens .xlsx, .xls and .ods workbooks as plain sheets."""

from __future__ import annotations

import datetime
import io
import zipfile
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from solver.bundle.tabular.files import MAX_TOTAL_BYTES, TOO_MUCH, InputFile, read_entry
from solver.bundle.tabular.seal import SEAL_SHEET
from solver.bundle.tabular.spreadsheets import ods, xlsx
from solver.bundle.tabular.spreadsheets.worksheet import Worksheet, written
from solver.errors import InputError, Note
from solver.text import Text

ZIP_START, OLD_EXCEL_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

UNREADABLE = Text(
    "The workbook is damaged, has a password or is not .xlsx, .xls or .ods. "
    "Save it as .xlsx or CSV.",
    "El libro está dañado, tiene contraseña o no es .xlsx, .xls ni .ods. "
    "Guárdelo como .xlsx o CSV.",
)


def is_workbook(file: InputFile) -> bool:
    return file.content.startswith((ZIP_START, OLD_EXCEL_START))


def worksheets(file: InputFile) -> list[Worksheet]:
    """The visible sheets that hold something, and an export's seal. Do not change them."""
    try:
        return _open(file.content)
    except InputError as error:
        raise InputError(*(replace(note, file=file.name) for note in error.notes)) from None
    except BaseException as error:  # the libraries raise anything at a damaged file, or panic
        damaged = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, ImportError) or not damaged:
            raise
        raise InputError(Note(UNREADABLE, file.name)) from None


@lru_cache(maxsize=4)  # a file is opened to tell what it is, and again to be read
def _open(content: bytes) -> list[Worksheet]:
    if content.startswith(OLD_EXCEL_START):
        from solver.bundle.tabular.spreadsheets.xls import read_xls  # slow to load

        sheets = read_xls(content, [SEAL_SHEET])
    else:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_TOTAL_BYTES:
                raise InputError(TOO_MUCH)
            parts = {entry.filename: read_entry(archive, entry) for entry in archive.infolist()}
        if xlsx.WORKBOOK in parts:
            sheets = xlsx.read_xlsx(parts, [SEAL_SHEET])
        elif b"spreadsheet" in parts["mimetype"]:
            sheets = ods.read_ods(parts[ods.CONTENT], parts.get(ods.STYLES, b""), [SEAL_SHEET])
        else:
            raise InputError(UNREADABLE)
    return [sheet for sheet in sheets if sheet.cells]


def saved_alone(sheet: Worksheet) -> bytes:
    """Write one sheet as an .xlsx workbook, with the same bytes each time."""
    import xlsxwriter  # slow to load

    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        page = book.add_worksheet()
        for first, last in sheet.merged:
            inside = min(last[0], sheet.height - 1), min(last[1], sheet.width - 1)
            if first != inside and first in sheet.cells:
                with suppress(xlsxwriter.exceptions.OverlappingRange):
                    page.merge_range(*first, *inside, "")
        struck = book.add_format({"font_strikeout": True}) if sheet.struck else None
        for place, value in sheet.cells.items():
            page.write_string(*place, written(value), struck if place in sheet.struck else None)
        for place, words in sheet.comments.items():
            page.write_comment(*place, words)
        for row in sheet.among(sheet.hidden_rows, axis=0):
            page.set_row(row, options={"hidden": True})
        for column in sheet.among(sheet.hidden_columns, axis=1):
            page.set_column(column, column, options={"hidden": True})
    return out.getvalue()
