"""A run as an Excel workbook: the roster both ways, the papers of the room, and a summary."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver.bundle.tabular.seal import add_seal
from solver.export.excel.roster_sheet import RosterSheet
from solver.export.excel.worksheet import BODY_ROW, ExcelSheet
from solver.export.html.printable import slip_small_print
from solver.export.run_report import RunReport
from solver.present import duty_tables, summary, terms
from solver.roster import Roster
from solver.text import Language, Text

# Of columns, in pixels.
CHANGE_WIDTHS, RELIEF_WIDTHS = (55, 500, 165), (65, 165, 245, 245, 60)
SLIP_WIDTHS, GUTTER = (62, 55, 160, 170), 24
SUMMARY_WIDTHS = (70, 200, 155, 200, 135, 95, 100, 75, 85, 220)
VIOLATION_WIDTHS = (70, 220, 750)


def workbook(report: RunReport, language: Language) -> bytes:
    """The .xlsx file. Its first sheet reads back as a roster, with whatever is typed over it."""
    import xlsxwriter  # slow to load, and only this export needs it

    out = io.BytesIO()
    roster = report.result.roster
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        if roster is None:
            _summary_sheet(book, report, language)
        else:
            drawn = [RosterSheet(book, report, language, by) for by in terms.VIEWS]
            sheets = [each.sheet for each in drawn] + _papers(book, report, roster, language)
            sheets.append(_summary_sheet(book, report, language))
            if tables := report.violation_tables(language):
                name = summary.violation_list((), language).title
                sheet = ExcelSheet(book, name, VIOLATION_WIDTHS)
                sheets.append(_listing(sheet, report, tables, language))
            written = {sheet.name: sheet.written for sheet in sheets}
            add_seal(book, written, report.problem, roster, drawn[0].rows)
    return out.getvalue()


def _papers(book: Any, report: RunReport, roster: Roster, language: Language) -> list[ExcelSheet]:
    problem, since, sheets = report.problem, report.since, []
    reliefs = summary.relief_list(problem, roster, language, since)
    name = reliefs.title
    if report.tells_changes:
        changes = summary.change_list(problem, roster, language, since)
        sheet = ExcelSheet(book, duty_tables.CHANGES.say(language), CHANGE_WIDTHS, upright=True)
        sheets.append(_listing(sheet, report, [changes], language))
        reliefs = replace(reliefs, title=f"{name} ({duty_tables.change_key(since).say(language)})")
    sheet = ExcelSheet(book, name, RELIEF_WIDTHS, upright=True)
    sheets.append(_listing(sheet, report, [reliefs], language))
    return [*sheets, _slips_sheet(book, report, roster, language)]


def _listing(
    sheet: ExcelSheet, report: RunReport, tables: Sequence[summary.Table], language: Language
) -> ExcelSheet:
    """Fill a sheet with tables that share their columns, whose titles head every page."""
    sheet.heading(report, language)
    row = BODY_ROW
    for table in tables:
        row = sheet.table(row, 0, table)
    sheet.page.repeat_rows(BODY_ROW + 1)
    return sheet


def _slips_sheet(book: Any, report: RunReport, roster: Roster, language: Language) -> ExcelSheet:
    """Add the sheet of slips: two abreast, and none across two pages."""
    widths, span = (*SLIP_WIDTHS, GUTTER, *SLIP_WIDTHS), len(SLIP_WIDTHS)
    sheet = ExcelSheet(book, duty_tables.SLIPS.say(language), widths, upright=True)
    sheet.heading(report, language)
    headline = report.verdict(language).headline
    small_print = f"{headline}\n{report.subtitle} · {slip_small_print(report, language)}"
    slips, edges = duty_tables.slips(report.problem, roster, language, report.since), [BODY_ROW]
    for first in range(0, len(slips), 2):
        row, ends = edges[-1], []
        for column, slip in zip((0, span + 1), slips[first : first + 2], strict=False):
            sheet.wrap(row, column, slip.title, span, bold=True, font_size=12, top=3)
            sheet.wrap(row + 1, column, small_print, span, font_size=8)
            ends.append(sheet.rows(row + 2, column, slip) + 1)
        edges.append(max(ends))
    sheet.break_pages(edges[1:])
    return sheet


def _summary_sheet(book: Any, report: RunReport, language: Language) -> ExcelSheet:
    problem, result, settings = report.problem, report.result, report.settings
    sheet = ExcelSheet(book, Text("Summary", "Resumen").say(language), SUMMARY_WIDTHS)
    sheet.heading(report, language)
    if report.note:
        sheet.wrap(BODY_ROW - 1, 0, report.note, len(SUMMARY_WIDTHS), italic=True)
    left = right = BODY_ROW
    if result.roster:
        left = sheet.table(left, 0, summary.rule_states(problem, result, language, settings.rules))
    if result.score and (beside := summary.beside_template(problem, settings, result)):
        parts = summary.score_parts(result.score, settings, language)
        right = sheet.table(right, 5, parts, (2, 1, 1, 1))
        sheet.wrap(right - 1, 5, beside.say(language), 5, font_size=10)
    right = sheet.table(right + 1, 5 if result.roster else 0, report.overview(language), (3, 2))
    edges = [max(left, right)]
    if result.roster:
        people = summary.people_figures(problem, result.roster, language)
        edges.append(sheet.table(edges[0], 0, people, (2, 1, 1, 1, 1, 1, 1, 1, 1)))
    sheet.break_pages(edges)
    return sheet
