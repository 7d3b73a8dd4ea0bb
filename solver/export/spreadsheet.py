"""A run as an Excel workbook: the roster, the roster by sector, and a summary."""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from solver.export import summary, terms
from solver.export.palette import prefix_length, sector_colours, tint
from solver.export.report import RunReport
from solver.export.timeline_layout import Block, Lane, controller_lanes, sector_lanes
from solver.problem import SLOT_MINUTES
from solver.text import Language, Text, join

INK, GREY, RED, GREEN, AMBER = "#1d2430", "#c9ced6", "#c1121f", "#1b7a4d", "#f5b800"
NUMBER_FORMATS = {summary.SCORE: "0.0000", summary.PERCENT: "0%", ".2f": "0.00"}
A4 = 9
TRACK_PIXELS, LETTER_PIXELS = 1000, 8
LANES_POINTS = 520  # the height that lanes may share, which with that width fills a page
AXIS_ROW = 5
SUMMARY_WIDTHS = (22, 32, 24, 14, 15, 15, 13, 15, 36)


class _Sheet:
    """A worksheet that prints on one landscape page, and never takes text for a formula."""

    def __init__(self, book: Any, name: Text, language: Language) -> None:
        self.book, self.page = book, book.add_worksheet(name.say(language))
        self.styles: dict[str, Any] = {}
        self.page.set_landscape()
        self.page.set_paper(A4)
        self.page.fit_to_pages(1, 1)
        self.page.set_margins(0.4, 0.4, 0.4, 0.4)
        self.page.hide_gridlines(2)

    def put(self, row: int, column: int, value: summary.Value, span: int = 1, **look: Any) -> None:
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

    def heading(self, report: RunReport, language: Language, span: int) -> None:
        """Every sheet carries the verdict, since any of them may be printed alone."""
        verdict = report.verdict(language)
        colour = {"good": GREEN, "warning": "#9a5b00", "bad": RED}[verdict.tone]
        self.page.set_tab_color(colour)
        self.put(0, 0, report.title, span, bold=True, font_size=16)
        self.put(1, 0, report.subtitle, span)
        self.put(2, 0, verdict.headline, span, bold=True, font_size=13, **_filled(colour))
        details = " ".join(verdict.details)
        self.put(3, 0, details, span, text_wrap=True, bg_color=tint(colour, 0.12))
        for row, height in ((0, 26), (2, 24), (3, _height(details))):
            self.page.set_row(row, height)

    def table(self, row: int, column: int, table: summary.Table, spans: Sequence[int] = ()) -> int:
        """Write a table whose columns span so many of the sheet's. Returns the next free row."""
        spans = spans or [1] * len(table.columns)
        self.put(row, column, table.title, bold=True, font_size=12)
        for index, (about, span) in enumerate(zip(table.columns, spans, strict=True)):
            look = {"align": "right" if about.format else "left", "bottom": 1, "bottom_color": GREY}
            look["indent"] = int(index > 0 and not about.format)
            at = column + sum(spans[:index])
            self.put(row + 1, at, about.title, span, bold=True, bg_color="#eef0f4", **look)
            look["num_format"] = NUMBER_FORMATS.get(about.format, "General")
            for line, values in enumerate(table.rows):
                alert = {"bold": True, "font_color": RED} if line in table.alerts else {}
                stress = alert or {"bold": (line, index) in table.strong}
                self.put(row + 2 + line, at, values[index], span, shrink=True, **look, **stress)
        return row + len(table.rows) + 3


def workbook(report: RunReport, language: Language) -> bytes:
    import xlsxwriter  # slow to load, and only this export needs it

    out = io.BytesIO()
    result = report.result
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        if result.roster:
            drawn = (report.problem, result.roster, language, result.violations, report.changed)
            sheet = _Sheet(book, Text("Roster", "Estadillo"), language)
            _roster_sheet(sheet, report, controller_lanes(*drawn), language, "controller")
            sheet = _Sheet(book, terms.VIEWS["sector"], language)
            _roster_sheet(sheet, report, sector_lanes(*drawn), language, "sector")
        _summary_sheet(_Sheet(book, Text("Summary", "Resumen"), language), report, language)
        if result.violations:
            listed = summary.violation_list(result.violations, language)
            sheet = _Sheet(book, Text(listed.title, listed.title), language)
            for column, width in enumerate((18, 32, 130)):
                sheet.page.set_column(column, column, width)
            sheet.page.fit_to_pages(1, 0)  # a long list may run on
            sheet.heading(report, language, 3)
            sheet.table(AXIS_ROW, 0, listed)
    return out.getvalue()


def _roster_sheet(
    sheet: _Sheet, report: RunReport, lanes: list[Lane], language: Language, by: terms.View
) -> None:
    """A column per slot, with each block's cells merged."""
    problem, slots = report.problem, report.problem.slots
    colours = sector_colours(problem, report.result.roster)
    prefix = prefix_length(list(colours)) if by == "controller" else 0
    pixels = max(6, TRACK_PIXELS // slots)
    names = [f"{lane.name} {lane.detail}".strip() for lane in lanes]
    sheet.page.set_column(0, 0, min(32, max(10, *map(len, names)) + 3))
    sheet.page.set_column_pixels(1, slots, pixels)
    sheet.page.set_column(slots + 1, slots + 1, 12 if by == "controller" else 1)
    sheet.page.set_column(slots + 2, slots + 2, 15 if report.result.violations else 1)
    sheet.page.freeze_panes(AXIS_ROW + 1, 1)
    sheet.heading(report, language, slots + 3)

    step = (30 if pixels >= 8 else 60) // SLOT_MINUTES
    first = -problem.start_minute // SLOT_MINUTES % step
    for start, end in pairwise(sorted({0, *range(first, slots, step), slots})):
        clock = problem.clock(start) if (end - start) * pixels >= 36 else ""
        sheet.put(AXIS_ROW, 1 + start, clock, end - start, font_size=9, left=1, left_color=INK)

    for row, (name, lane) in enumerate(zip(names, lanes, strict=True), AXIS_ROW + 1):
        sheet.page.set_row(row, max(17, min(30, LANES_POINTS // len(lanes))))
        wrong = lane.alert or bool(lane.violations)
        sheet.put(row, 0, name, bold=True, shrink=True, font_color=RED if wrong else INK)
        for block in lane.blocks:
            length = block.end - block.start
            fits = len(block.label) * LETTER_PIXELS <= length * pixels
            label = block.label[prefix:] if block.sector and not fits else block.label
            look = _block_look(block, colours)
            if any(start < block.end and block.start < end for start, end in lane.changed):
                look |= {"bottom": 5, "bottom_color": AMBER}
            if any(v.start < block.end and block.start < v.end for v in lane.violations):
                look |= {"border": 5, "border_color": RED}
            sheet.put(row, 1 + block.start, label, length, **look)
        sheet.put(row, slots + 1, lane.total, font_size=9, indent=1)
        broken = ", ".join(dict.fromkeys(v.rule for v in lane.violations))
        sheet.put(row, slots + 2, broken, bold=True, shrink=True, font_color=RED)
    sheet.put(AXIS_ROW + len(lanes) + 2, 0, _key(report, by).say(language), slots + 3, font_size=9)


def _block_look(block: Block, colours: dict[str, str]) -> dict[str, Any]:
    look = {"align": "center", "shrink": True, "font_size": 10, "border": 1, "border_color": GREY}
    if block.kind == "executive":
        return look | {"bold": True, **_filled(colours[block.sector])}
    if block.kind == "planner":
        return look | {"bg_color": tint(colours[block.sector], 0.22)}
    if block.kind == "uncovered":
        return look | {"bold": True, "font_color": RED, "border": 8, "border_color": RED}
    if block.kind == "off":
        return look | {"pattern": 14, "fg_color": GREY, "bg_color": "#ffffff"}
    return look


def _key(report: RunReport, by: terms.View) -> Text:
    parts = [
        Text(
            "DARK, CAPITALS: executive · pale, lower case: planner · white: rest · "
            "hatched: off duty",
            "OSCURO, MAYÚSCULAS: ejecutivo · claro, minúsculas: planificador · blanco: descanso · "
            "rayado: fuera de turno",
        )
        if by == "controller"
        else Text(
            "Dark: executive · pale: planner · hatched: closed",
            "Oscuro: ejecutivo · claro: planificador · rayado: cerrado",
        )
    ]
    if report.result.violations:
        parts.append(Text("red frame: breaks a rule", "marco rojo: incumple una regla"))
    if report.changed:
        parts.append(Text("yellow underline: changed", "subrayado amarillo: cambiado"))
    return join(parts, " · ")


def _summary_sheet(sheet: _Sheet, report: RunReport, language: Language) -> None:
    problem, result = report.problem, report.result
    for column, width in enumerate(SUMMARY_WIDTHS):
        sheet.page.set_column(column, column, width)
    sheet.heading(report, language, len(SUMMARY_WIDTHS))
    if report.note:
        sheet.put(4, 0, report.note, len(SUMMARY_WIDTHS), italic=True, text_wrap=True)
        sheet.page.set_row(4, _height(report.note))
    left = right = AXIS_ROW
    if result.roster:
        left = sheet.table(left, 0, summary.rule_states(problem, result, language))
    if result.score:
        parts = summary.score_parts(result.score, report.settings, language)
        right = sheet.table(right, 4, parts, (2, 1, 1, 1))
    right = sheet.table(right, 4 if result.roster else 0, report.overview(language), (3, 2))
    if result.roster:
        sheet.table(max(left, right), 0, summary.people_figures(problem, result.roster, language))


def _filled(colour: str) -> dict[str, Any]:
    return {"bg_color": colour, "font_color": "#ffffff"}


def _height(text: str) -> int:
    """In points, for text across a sheet: Excel does not fit a row to merged cells."""
    return min(400, 6 + 15 * sum(len(line) // 150 + 1 for line in text.split("\n")))
