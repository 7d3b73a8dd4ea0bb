"""Reads an .xlsx workbook: the values with calamine, and the rest from the XML."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator
from xml.etree import ElementTree
from xml.parsers import expat

from solver.bundle.tabular.files import MAX_TOTAL_BYTES, TOO_MUCH
from solver.bundle.tabular.spreadsheets import xlsx_marks
from solver.bundle.tabular.spreadsheets.worksheet import (
    LONGEST_DAYS,
    NO_RESULT,
    Place,
    Worksheet,
    with_zeros,
)
from solver.errors import InputError

WORKBOOK = "xl/workbook.xml"


def read_xlsx(parts: dict[str, bytes], also: Collection[str]) -> list[Worksheet]:
    """The visible sheets, and those named in `also`, from the files in the workbook's zip."""
    from python_calamine import CalamineWorkbook

    scans = []
    styles, struck_texts = xlsx_marks.read_styles(parts), xlsx_marks.struck_texts(parts)
    for name, path in _sheet_paths(parts, also):
        scans.append(scan := _Scan(Worksheet(name), parts[path], styles, struck_texts))
        comments = xlsx_marks.read_comments(parts, path)
        scan.sheet.comments = {_place(cell): words for cell, words in comments}
        parts = parts | {path: scan.without_odd_values()}
    # A text is stored once, but is copied into memory for each cell that shows it.
    strings = (content for path, content in parts.items() if "sharedstrings" in path.lower())
    longest = max((len(s) for xml in strings for s in re.split(rb"</(?:\w+:)?si>", xml)), default=0)
    if sum(s.sheet.height * s.sheet.width for s in scans) * longest > 10 * MAX_TOTAL_BYTES:
        raise InputError(TOO_MUCH)
    with zipfile.ZipFile(safe := io.BytesIO(), "w") as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    safe.seek(0)
    with CalamineWorkbook.from_filelike(safe) as book:
        for scan in (scan for scan in scans if scan.sheet.height):
            rows = book.get_sheet_by_name(scan.sheet.name).to_python(skip_empty_area=False)
            for row, values in enumerate(rows):
                for column, value in enumerate(values):
                    shown_as = scan.formats.get((row, column))
                    scan.sheet.put(row, column, with_zeros(value, shown_as) if shown_as else value)
            scan.sheet.cells |= scan.odd
    return [scan.sheet for scan in scans]


def _sheet_paths(parts: dict[str, bytes], also: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its path in the zip."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {path.lower(): path for path in parts}
    for sheet in ElementTree.fromstring(parts[WORKBOOK]).iterfind(".//{*}sheet"):
        about = {key.rpartition("}")[2]: value for key, value in sheet.items()}
        if about.get("state", "visible") == "visible" or about["name"] in also:
            path = posixpath.normpath(posixpath.join("/xl", targets[about["id"]]))
            yield about["name"], paths.pop(path[1:].lower())


class _Scan:
    """Walks a sheet's XML for its layout, and for the values that calamine would get wrong.

    It reads an error as an empty cell and a negative time as midnight, and panics at a huge one.
    """

    def __init__(
        self,
        sheet: Worksheet,
        content: bytes,
        styles: dict[str, xlsx_marks.Style],
        struck_texts: set[str],
    ) -> None:
        self.sheet, self.content = sheet, content
        self.styles, self.struck_texts = styles, struck_texts
        self.style = xlsx_marks.Style()
        self.formats: dict[Place, str] = {}  # of the numbers that have one of their own
        self.odd: dict[Place, object] = {}
        self.cuts: list[tuple[int, int]] = []  # where their values stand in the XML
        self.row = self.column = -1
        self.kind = self.value = ""
        self.value_start = 0
        self.filled = self.formula = self.in_value = self.part_struck = False
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.text
        self.parser.Parse(content, True)

    def without_odd_values(self) -> bytes:
        edges = [0, *(edge for cut in self.cuts for edge in cut), len(self.content)]
        return b"".join(self.content[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))

    def start(self, tag: str, about: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        hidden = about.get("hidden") in ("1", "true")
        if tag == "row":
            self.row, self.column = int(about.get("r", self.row + 2)) - 1, -1
            if hidden or float(about.get("ht", 1)) == 0:
                self.sheet.hidden_rows.append(range(self.row, self.row + 1))
        elif tag == "col":
            if hidden or float(about.get("width", 1)) == 0:
                self.sheet.hidden_columns.append(range(int(about["min"]) - 1, int(about["max"])))
        elif tag == "mergeCell":
            corners = about["ref"].split(":")
            self.sheet.merged.append((_place(corners[0]), _place(corners[-1])))
        elif tag == "c":
            self.column += 1
            if "r" in about:
                self.row, self.column = _place(about["r"])
            self.kind, self.value = about.get("t", "n"), ""
            self.style = self.styles.get(about.get("s", "0")) or xlsx_marks.Style()
            self.filled = self.formula = self.part_struck = False
        else:
            self.part_struck |= tag == "strike" and xlsx_marks.is_on(about.get("val"))
            self.filled = True
            self.formula |= tag == "f"
            if tag == "v":
                self.in_value, self.value_start = True, self.parser.CurrentByteIndex

    def text(self, data: str) -> None:
        if self.in_value:
            self.value += data.strip()

    def end(self, tag: str) -> None:
        tag, place = tag.rpartition(":")[2], (self.row, self.column)
        if tag == "v":
            self.in_value = False
            if self.value and (
                self.kind == "e" or (self.kind == "n" and _is_out_of_range(self.value))
            ):
                self.odd[place] = _number_or_text(self.value)
                end = self.content.index(b">", self.parser.CurrentByteIndex) + 1
                self.cuts.append((self.value_start, end))
        elif tag == "c" and self.filled:
            self.sheet.reach(*place)
            shared_struck = self.kind == "s" and self.value in self.struck_texts
            if self.style.struck or self.part_struck or shared_struck:
                self.sheet.struck.add(place)
            if self.kind == "n" and self.style.number_format:
                self.formats[place] = self.style.number_format
            if not self.value and (self.kind == "e" or (self.formula and self.kind != "str")):
                self.odd[place] = NO_RESULT


def _is_out_of_range(number: str) -> bool:
    try:
        return not 0 <= float(number) < LONGEST_DAYS
    except ValueError:
        return True


def _place(reference: str) -> Place:
    if not (match := re.fullmatch(r"([A-Z]{1,3})([1-9][0-9]*)", reference.upper())):
        raise ValueError(reference)
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _number_or_text(value: str) -> float | str:
    try:
        return float(value)
    except ValueError:
        return value
