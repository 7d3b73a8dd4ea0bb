"""Reads an .ods workbook. Calamine would tell neither of its hidden rows nor of its merges."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Collection
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse

from solver.bundle.tabular.spreadsheets.worksheet import NO_RESULT, Worksheet

CONTENT, STYLES = "content.xml", "styles.xml"
DURATION = re.compile(r"P(?:(\d{1,4})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
PADDED = re.compile(r"0[0-9]{2,19}|[0-9]{1,2}[:h][0-9]{2}")  # a number shown as 0005 or 00:05


def read_ods(content: bytes, styles: bytes, also: Collection[str]) -> list[Worksheet]:
    """The visible sheets, and those named in `also`, from the workbook's two XML files."""
    sheets: list[Worksheet] = []
    hiding: set[str] = set()  # the styles that hide a sheet
    striking: set[str] = set()  # those that strike text out
    for style in fromstring(styles or b"<none/>").iterfind(".//{*}style"):
        _note_striking(style, striking)
    struck_columns: list[range] = []
    sheet, row, column = None, 0, 0
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        tag = _local(element.tag)
        if (event, tag) == ("start", "table"):
            about, sheet, row, column = _about(element), None, 0, 0
            struck_columns = []
            if about.get("style-name") not in hiding or about["name"] in also:
                sheets.append(sheet := Worksheet(about["name"]))
        elif event == "start":
            continue
        elif tag == "style" and any(_about(part).get("display") == "false" for part in element):
            hiding.add(_about(element)["name"])
        elif tag == "style":
            _note_striking(element, striking)
        elif tag == "table-column" and sheet:
            columns = _span(element, column, "columns", sheet.hidden_columns)
            column = columns.stop
            if _about(element).get("default-cell-style-name") in striking:
                struck_columns.append(columns)
        elif tag == "table-row":
            if sheet:
                rows = _span(element, row, "rows", sheet.hidden_rows)
                _read_row(sheet, element, rows, striking, struck_columns)
                row = rows.stop
            element.clear()
    return sheets


def _note_striking(style: Element, striking: set[str]) -> None:
    """Add a style's name to `striking` if it, or else its parent, strikes text out."""
    about = _about(style)
    lines = [line for part in style if (line := _about(part).get("text-line-through-style"))]
    if lines[0] != "none" if lines else about.get("parent-style-name") in striking:
        striking.add(about.get("name", ""))


def _span(element: Element, first: int, unit: str, hidden: list[range]) -> range:
    """The rows or columns that an element stands for. Hidden ones are also added to `hidden`."""
    about = _about(element)
    span = range(first, first + int(about.get(f"number-{unit}-repeated", 1)))
    if about.get("visibility", "visible") != "visible":
        hidden.append(span)
    return span


def _read_row(
    sheet: Worksheet, element: Element, rows: range, striking: set[str], struck_columns: list[range]
) -> None:
    columns, row_style = range(0), _about(element).get("default-cell-style-name")
    for cell in element:
        about, columns = _about(cell), _span(cell, columns.stop, "columns", [])
        down, across = (int(about.get(f"number-{u}-spanned", 1)) - 1 for u in ("rows", "columns"))
        if down or across:
            first = rows.start, columns.start
            sheet.merged.append((first, (first[0] + down, first[1] + across)))
        if (value := _value(cell, about)) != "":
            sheet.reach(rows[-1], columns[-1])
            sheet.cells |= dict.fromkeys(product(rows, columns), value)
            style = about.get("style-name", row_style)
            spans = (_about(part).get("style-name") for part in cell.iterfind("{*}p//{*}span"))
            if striking & {style, *spans}:
                sheet.struck.update(product(rows, columns))
            elif style is None:
                struck = (c for c in columns if any(c in span for span in struck_columns))
                sheet.struck.update(product(rows, struck))
        if comment := cell.findall("{*}annotation/{*}p"):
            sheet.comments[rows.start, columns.start] = " ".join(map(_text, comment))


def _value(cell: Element, about: dict[str, str]) -> object:
    kind, lines = about.get("value-type"), cell.findall("{*}p")
    text = "\n".join(map(_text, lines))
    if kind in ("float", "percentage", "currency"):
        number = float(about["value"])
        padded = PADDED.fullmatch(text) and int(re.sub("[:h]", "", text)) == number
        return text if padded else number
    if kind == "boolean":
        return about["boolean-value"] == "true"
    if kind == "date":
        return datetime.datetime.fromisoformat(about["date-value"])
    if kind == "time":
        if not (match := DURATION.fullmatch(about["time-value"])):
            return about["time-value"]
        days, hours, minutes, seconds = map(float, match.groups("0"))
        hours += 24 * days
        if not text.startswith(f"{hours:.0f}"):  # the cell shows a time of day
            hours %= 24
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    if kind == "error" and not text.startswith("#"):
        return NO_RESULT
    return NO_RESULT if "formula" in about and not kind and not lines else text


def _text(element: Element) -> str:
    if _local(element.tag) in ("s", "tab", "line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _about(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _local(name: str) -> str:
    return name.rpartition("}")[2]
