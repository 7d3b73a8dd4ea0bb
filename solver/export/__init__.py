"""A roster for people to read: the centres' CSV, timelines, a workbook and a report."""

from solver.bundle.parsers.roster_writer import roster_csv
from solver.bundle.tabular.delimited import escape_formula
from solver.export.excel.workbook import workbook
from solver.export.html.chart import line_chart_html
from solver.export.html.markup import page_html, section_html, table_html
from solver.export.html.printable import PRINTABLE, printable_html, printable_sheets
from solver.export.html.report import run_report_html
from solver.export.html.timeline import opening_html, timeline_html
from solver.export.run_report import RunReport
from solver.present import summary

__all__ = [
    "PRINTABLE",
    "RunReport",
    "escape_formula",
    "line_chart_html",
    "opening_html",
    "page_html",
    "printable_html",
    "printable_sheets",
    "roster_csv",
    "run_report_html",
    "section_html",
    "summary",
    "table_html",
    "timeline_html",
    "workbook",
]
