"""One sheet of the workbook: its heading, its tables, and how it falls on A4 pages."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from solver.export.run_report import RunReport
from solver.present import terms
from solver.present.palette import tint
from solver.present.tables import PERCENT, SCORE, Table, Value
from solver.text import Language

INK, GREY, RED = "#1d2430", "#c9ced6", "#c1121f"
TONES = {"good": "#1b7a4d", "warning": "#9a5b00", "bad": RED}
NUMBER_FORMATS = {SCORE: "0.0000", PERCENT: "0%", ".2f": "0.00"}
A4 = 9
LANDSCAPE_PIXELS, UPRIGHT_PIXELS = (1045, 690), (717, 1020)  # inside the margins
PIXELS_PER_POINT = 4 / 3
LETTER_PIXELS = 0.68  # for each point of a font's size
ROW_POINTS, TALLEST_ROW, LONGEST_FOOTER = 15, 409, 225
SQUEEZE = 1.2  # what is this much taller than a page is printed smaller, to stay on one
BODY_ROW = 5  # the first below the heading


class ExcelSheet:
    """A sheet that prints one page wide, and never takes text for a formula."""

    def __init__(
        self, book: Any, name: str, widths: Sequence[int], *, upright: bool = False
    ) -> None:
        """Add the sheet to `book`, with its columns' `widths` in pixels."""
        self.book, self.page, self.name = book, book.add_worksheet(name), name
        self.widths, self.upright = widths, upright
        self.styles: dict[str, Any] = {}
        self.heights: dict[int, float] = {}
        self.written: dict[tuple[int, int], Value] = {}
        if not upright:
            self.page.set_landscape()
        self.page.set_paper(A4)
        self.page.fit_to_pages(1, 0)
        self.page.set_margins(0.4, 0.4, 0.4, 0.65)
        self.page.hide_gridlines(2)
        for column, width in enumerate(widths):
            self.page.set_column_pixels(column, column, width)

    def put(self, row: int, column: int, value: Value, span: int = 1, **look: Any) -> None:
        if (key := repr(look)) not in self.styles:
            self.styles[key] = self.book.add_format({"valign": "vcenter", **look})
        style = self.styles[key]
        if span > 1:
            self.page.merge_range(row, column, row, column + span - 1, "", style)
        if isinstance(value, int | float):
            self.page.write_number(row, column, value, style)
        elif value:
            self.page.write_string(row, column, value, style)
        else:
            self.page.write_blank(row, column, None, style)
        self.written[row, column] = value

    def wrap(self, row: int, column: int, value: Value, span: int = 1, **look: Any) -> None:
        """As `put`, in a row made tall enough: Excel does not fit one to merged cells."""
        self.put(row, column, value, span, text_wrap=True, **look)
        size = look.get("font_size", 11)
        text = value if isinstance(value, str) else ""
        self.heighten(row, 3 + 1.25 * size * self.lines(text, column, span, size))

    def lines(self, text: str, column: int, span: int, size: float) -> int:
        """How many lines a text takes, at a font size, across so many columns."""
        letters = max(1, int(sum(self.widths[column : column + span]) / (size * LETTER_PIXELS)))
        return sum(len(textwrap.wrap(line, letters)) or 1 for line in text.split("\n"))

    def heighten(self, row: int, points: float) -> None:
        self.heights[row] = min(TALLEST_ROW, max(points, self.heights.get(row, 0)))
        self.page.set_row(row, self.heights[row])

    def heading(self, report: RunReport, language: Language) -> None:
        """Write the title, verdict and version on the sheet and on every printed page."""
        verdict, span = report.verdict(language), len(self.widths)
        colour, edition = TONES[verdict.tone], report.edition.say(language)
        self.page.set_tab_color(colour)
        self.wrap(0, 0, report.name or terms.ROSTER.say(language), span, bold=True, font_size=16)
        self.wrap(1, 0, f"{report.subtitle} · {edition}", span)
        self.wrap(2, 0, verdict.headline, span, bold=True, font_size=13, **filled(colour))
        plain = " ".join(line for line in verdict.details if line not in verdict.cautions)
        details = "\n".join([*(f"⚠ {line}" for line in verdict.cautions), plain]).strip()
        self.wrap(3, 0, details, span, bg_color=tint(colour, 0.12))
        # In a footer & begins a code, and so might the half of a pair that was cut.
        footer = f"{verdict.headline} · {report.imprint(language)}"
        footer = footer.replace("&", "&&")[:LONGEST_FOOTER].rstrip("&")
        self.page.set_footer(f"&L&8 {footer} · &P/&N", {"margin": 0.25})

    def table(self, row: int, column: int, table: Table, spans: Sequence[int] = ()) -> int:
        """Write a table whose columns span so many of the sheet's. Returns the next free row."""
        spans = spans or [1] * len(table.columns)
        self.wrap(row, column, table.title, sum(spans), bold=True, font_size=12)
        return self.rows(row + 1, column, table, spans) + 1

    def rows(self, row: int, column: int, table: Table, spans: Sequence[int] = ()) -> int:
        """As `table`, without its title or a blank row after it."""
        spans = spans or [1] * len(table.columns)
        for index, (about, span) in enumerate(zip(table.columns, spans, strict=True)):
            look = {"align": "right" if about.format else "left", "bottom": 1, "bottom_color": GREY}
            look |= {"indent": 1 if index > 0 and not about.format else 0, "font_size": 10}
            at = column + sum(spans[:index])
            self.wrap(row, at, about.title, span, bold=True, bg_color="#eef0f4", **look)
            look["num_format"] = NUMBER_FORMATS.get(about.format, "General")
            for line, values in enumerate(table.rows):
                first = line in table.groups and not index
                stress: dict[str, Any] = {"bold": first or (line, index) in table.strong}
                stress |= {"bold": True, "font_color": RED} if line in table.alerts else {}
                stress |= {"bottom_color": INK} if line + 1 in table.groups else {}
                self.wrap(row + 1 + line, at, values[index], span, **look | stress)
        return row + 1 + len(table.rows)

    def break_pages(self, edges: Sequence[int], repeated: int | None = None) -> None:
        """Break pages only at these rows, the last being the end. One row may head every page."""
        width, height = UPRIGHT_PIXELS if self.upright else LANDSCAPE_PIXELS
        room = 0.95 * height * max(1, sum(self.widths) / width) / PIXELS_PER_POINT
        if sum(self.heights.get(row, ROW_POINTS) for row in range(edges[-1])) <= SQUEEZE * room:
            self.page.fit_to_pages(1, 1)
            return
        breaks, used = [], 0.0
        for start, end in pairwise([0, *edges]):
            needed = sum(self.heights.get(row, ROW_POINTS) for row in range(start, end))
            if used and used + needed > room:
                breaks.append(start)
                used = 0 if repeated is None else self.heights.get(repeated, ROW_POINTS)
            used += needed
        self.page.set_h_pagebreaks(breaks)
        if repeated is not None:
            self.page.repeat_rows(repeated)


def filled(colour: str) -> dict[str, Any]:
    return {"bg_color": colour, "font_color": "#ffffff"}
