"""Reads an .ods workbook. Calamine would tell neither of its hidden rows nor of its merges."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Collection
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from solver.bundle.tabular.spreadsheets.worksheet import NO_RESULT, Worksheet

CONTENT = "content.xml"
DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


def read_ods(content: bytes, also: Collection[str]) -> list[Worksheet]:
    """The visible sheets, and those named in `also`, from the workbook's content.xml."""
    sheets: list[Worksheet] = []
    hiding: set[str] = set()  # the styles that hide a sheet
    sheet, row, column = None, 0, 0
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        tag = _local(element.tag)
        if (event, tag) == ("start", "table"):
            about, sheet, row, column = _about(element), None, 0, 0
            if about.get("style-name") not in hiding or about["name"] in also:
                sheets.append(sheet := Worksheet(about["name"]))
        elif event == "start":
            continue
        elif tag == "style" and any(_about(part).get("display") == "false" for part in element):
            hiding.add(_about(element)["name"])
        elif tag == "table-column" and sheet:
            column = _span(element, column, "columns", sheet.hidden_columns).stop
        elif tag == "table-row":
            if sheet:
                rows = _span(element, row, "rows", sheet.hidden_rows)
                _read_row(sheet, element, rows)
                row = rows.stop
            element.clear()
    return sheets


def _span(element: Element, first: int, unit: str, hidden: list[range]) -> range:
    """The rows or columns that an element stands for. Hidden ones are also added to `hidden`."""
    about = _about(element)
    span = range(first, first + int(about.get(f"number-{unit}-repeated", 1)))
    if about.get("visibility", "visible") != "visible":
        hidden.append(span)
    return span


def _read_row(sheet: Worksheet, element: Element, rows: range) -> None:
    columns = range(0)
    for cell in element:
        about, columns = _about(cell), _span(cell, columns.stop, "columns", [])
        down, across = (int(about.get(f"number-{u}-spanned", 1)) - 1 for u in ("rows", "columns"))
        if down or across:
            first = rows.start, columns.start
            sheet.merged.append((first, (first[0] + down, first[1] + across)))
        if (value := _value(cell, about)) != "":
            sheet.reach(rows[-1], columns[-1])
            sheet.cells |= dict.fromkeys(product(rows, columns), value)


def _value(cell: Element, about: dict[str, str]) -> object:
    kind, lines = about.get("value-type"), cell.findall("{*}p")
    if kind in ("float", "percentage", "currency"):
        return float(about["value"])
    if kind == "boolean":
        return about["boolean-value"] == "true"
    if kind == "date":
        return datetime.datetime.fromisoformat(about["date-value"])
    if kind == "time":
        if not (match := DURATION.fullmatch(about["time-value"])):
            return about["time-value"]
        hours, minutes, seconds = map(float, match.groups())
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    text = "\n".join(map(_text, lines))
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
