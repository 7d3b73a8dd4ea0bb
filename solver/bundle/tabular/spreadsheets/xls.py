"""Reads an .xls workbook with xlrd, which unlike calamine tells of hidden rows and of errors."""

from __future__ import annotations

import datetime
import io
from collections.abc import Collection
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from solver.bundle.tabular.spreadsheets.worksheet import (
    LONGEST_DAYS,
    NO_RESULT,
    Worksheet,
    with_zeros,
)


def read_xls(content: bytes, also: Collection[str]) -> list[Worksheet]:
    """The visible sheets, and those named in `also`."""
    log = io.StringIO()  # or xlrd prints its doubts
    container = _Container(content, logfile=log)
    records = container.get_named_stream("Workbook") or container.get_named_stream("Book")
    if not records:  # as in a workbook with a password
        raise ValueError("no workbook inside")
    book = xlrd.open_workbook_xls(
        file_contents=records, logfile=log, formatting_info=True, ragged_rows=True
    )
    return [_read(page, book) for page in book.sheets() if not page.visibility or page.name in also]


class _Container(CompDoc):  # type: ignore[misc]
    """Refuses a damaged file whose chain of sectors loops, which xlrd would follow for ever."""

    def _get_stream(
        self,
        mem: bytes,
        base: int,
        chain: list[int],
        size: int,
        first: int,
        *more: Any,
        **named: Any,
    ) -> Any:
        sector = first
        for _ in range(len(chain) + 1):
            if sector < 0:
                return super()._get_stream(mem, base, chain, size, first, *more, **named)
            sector = chain[sector]
        raise ValueError("its sectors loop")


def _read(page: Any, book: Any) -> Worksheet:
    sheet = Worksheet(page.name)
    for row in range(page.nrows):
        for column, cell in enumerate(page.row(row)):
            sheet.put(row, column, _value(cell, book))
            runs = page.rich_text_runlist_map.get((row, column), ())
            fonts = [book.xf_list[cell.xf_index].font_index, *(font for _, font in runs)]
            if any(book.font_list[font].struck_out for font in fonts if font < len(book.font_list)):
                sheet.struck.add((row, column))
    sheet.comments = {place: note.text for place, note in page.cell_note_map.items()}
    sheet.merged = [
        ((top, left), (down - 1, right - 1)) for top, down, left, right in page.merged_cells
    ]
    sheet.hidden_rows = [range(n, n + 1) for n, row in page.rowinfo_map.items() if row.hidden]
    sheet.hidden_columns = [range(n, n + 1) for n, col in page.colinfo_map.items() if col.hidden]
    return sheet


def _value(cell: Any, book: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, NO_RESULT)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    number_format = known.format_str if known else ""
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2:
        elapsed = "[h" in number_format.lower()  # only such a format shows hours past 24
        return datetime.timedelta(days=cell.value if elapsed else cell.value % 1)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < LONGEST_DAYS:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    return (
        with_zeros(cell.value, number_format) if cell.ctype == xlrd.XL_CELL_NUMBER else cell.value
    )
