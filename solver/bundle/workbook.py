"""Rows from an Excel workbook, with each value written as it would be in a CSV file."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from solver.bundle.files import MAX_TOTAL_BYTES, TOO_MUCH, ZIP_FAULTS, InputFile, read_entry
from solver.bundle.spelling import listed
from solver.errors import InputError, Note
from solver.text import Text

MAX_CELLS = 2_000_000
ZIP_START, OLD_EXCEL_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

UNREADABLE = Text(
    "The workbook is damaged, has a password or is not in .xlsx format. Save it as .xlsx or CSV.",
    "El libro está dañado, tiene contraseña o no es .xlsx. Guárdelo como .xlsx o CSV.",
)


def is_workbook(file: InputFile) -> bool:
    return file.content.startswith((ZIP_START, OLD_EXCEL_START))


def sheet_rows(file: InputFile) -> Iterator[tuple[int, list[str]]]:
    """Each row of the workbook's one sheet with data, with its number."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        _inspect(file)
        with CalamineWorkbook.from_filelike(io.BytesIO(file.content)) as book:
            visible = [
                s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            filled = [name for name in visible if book.get_sheet_by_name(name).height]
            if len(filled) > 1:
                names = listed(filled)
                message = Text(
                    f"Several sheets hold data ({names}). Save each as a file of its own.",
                    f"Hay varias hojas con datos ({names}). Guarde cada una en su propio archivo.",
                )
                raise InputError(Note(message, file.name))
            sheets = [book.get_sheet_by_name(name) for name in filled]
            rows = [row for sheet in sheets for row in sheet.to_python(skip_empty_area=False)]
    except (CalamineError, expat.ExpatError, LookupError, OverflowError, *ZIP_FAULTS):
        raise InputError(Note(UNREADABLE, file.name)) from None
    return ((number, [_written(value) for value in row]) for number, row in enumerate(rows, 1))


def _written(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, datetime.datetime):
        return f"{value.date()} {_written(value.time())}"
    if isinstance(value, datetime.date):
        return f"{value} 0:00:00"
    return str(value)


def _inspect(file: InputFile) -> None:
    """Refuse what the library would run out of memory on, or would read as an empty cell."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        archive.getinfo("xl/workbook.xml")
        if sum(entry.file_size for entry in archive.infolist()) > MAX_TOTAL_BYTES:
            raise InputError(Note(TOO_MUCH, file.name))
        cells = longest_text = 0
        for entry in archive.infolist():
            content = read_entry(archive, entry)
            if "sharedstrings" in entry.filename.lower():
                longest_text = max(longest_text, *map(len, re.split(rb"</(?:\w+:)?si>", content)))
            elif b"sheetData" in content:
                cells += _SheetScan(file.name).count_cells(content)
    # A text is stored once, but is copied into memory for each cell that shows it.
    if cells * longest_text > 10 * MAX_TOTAL_BYTES:
        raise InputError(Note(TOO_MUCH, file.name))


class _SheetScan:
    """Walks a sheet's XML, and raises at the first cell that cannot be trusted."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.row = self.column = self.height = self.width = 0
        self.kind = ""
        self.filled = self.formula = self.value = False

    def count_cells(self, content: bytes) -> int:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.text
        parser.Parse(content, True)
        return self.height * self.width

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "c":
            self.column += 1
            if place := re.fullmatch(r"([A-Z]{1,3})([0-9]+)", attributes.get("r", "").upper()):
                digits = enumerate(reversed(place[1]))
                self.column = sum((ord(letter) - 64) * 26**power for power, letter in digits)
                self.row = int(place[2])
            elif "r" in attributes:
                raise ValueError(attributes["r"])
            self.kind = attributes.get("t", "n")
            self.filled = self.formula = self.value = False
        else:
            self.filled = True

    def text(self, data: str) -> None:
        self.value |= bool(data.strip())

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "f":
            self.formula, self.value = True, False
        if tag != "c" or not self.filled:
            return
        if self.kind == "e" or (self.formula and not self.value and self.kind != "str"):
            self.refuse(
                f"The formula in column {self.column} has no result. Type the value instead.",
                f"La fórmula de la columna {self.column} no tiene resultado. Escriba el valor.",
            )
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        if self.height * self.width > MAX_CELLS:
            self.refuse(
                "The sheet spans more than 2 million cells. Delete those far from the table.",
                "La hoja abarca más de 2 millones de celdas. Borre las alejadas de la tabla.",
            )

    def refuse(self, en: str, es: str) -> None:
        raise InputError(Note(Text(en, es), self.name, self.row))
