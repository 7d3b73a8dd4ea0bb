"""A roster for people to read: the centres' CSV, timelines, a workbook and a report."""

from solver.export import summary
from solver.export.centre_csv import inert, roster_csv
from solver.export.chart import line_chart_html
from solver.export.markup import page_html, section_html, table_html
from solver.export.printable import PRINTABLE, printable_html, printable_sheets
from solver.export.report import run_report_html
from solver.export.run_report import RunReport
from solver.export.spreadsheet import workbook
from solver.export.timeline import opening_html, timeline_html

__all__ = [
    "PRINTABLE",
    "RunReport",
    "inert",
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
