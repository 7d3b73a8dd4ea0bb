"""Reads what an .xlsx workbook shows besides its values: styles, struck-out text and comments."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element, fromstring


@dataclass(frozen=True)
class Style:
    struck: bool = False
    number_format: str = ""


def read_styles(parts: dict[str, bytes]) -> dict[str, Style]:
    """Each cell style, by the number that cells give it."""
    if "xl/styles.xml" not in parts:
        return {}
    root = fromstring(parts["xl/styles.xml"])
    struck = {str(n) for n, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _struck(font)}
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/*")}
    return {
        str(number): Style(style.get("fontId") in struck, codes.get(style.get("numFmtId"), ""))
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }


def struck_texts(parts: dict[str, bytes]) -> set[str]:
    """The numbers of the shared texts of which some part is struck out."""
    shared = (xml for path, xml in parts.items() if path.lower().endswith("sharedstrings.xml"))
    return {
        str(number)
        for xml in shared
        if b"strike" in xml
        for number, text in enumerate(fromstring(xml))
        if _struck(text)
    }


def read_comments(parts: dict[str, bytes], sheet_path: str) -> Iterator[tuple[str, str]]:
    """Each comment on a sheet, after its cell's reference."""
    folder, name = posixpath.split(sheet_path)
    for link in fromstring(parts.get(f"{folder}/_rels/{name}.rels", b"<none/>")):
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
        if link.get("Type", "").endswith("/comments") and path in parts:
            for comment in fromstring(parts[path]).iterfind(".//{*}comment"):
                words = "".join(part.text or "" for part in comment.iterfind(".//{*}t"))
                yield comment.get("ref", "A1"), words


def is_on(value: str | None) -> bool:
    """Whether a switch such as <strike/> is on, given its `val`."""
    return value not in ("0", "false")


def _struck(element: Element) -> bool:
    return any(is_on(mark.get("val")) for mark in element.iterfind(".//{*}strike"))
