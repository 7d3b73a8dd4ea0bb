"""Runs side by side, as plain data that the page, the report and the study command all show."""

from store.compare.cells import Cell, Spread
from store.compare.comparison import Case, Column, Comparison, compare
from store.compare.details import Details
from store.compare.published import published_sections
from store.compare.report import Section, comparison_report
from store.compare.tables import comparison_sections

__all__ = [
    "Case",
    "Cell",
    "Column",
    "Comparison",
    "Details",
    "Section",
    "Spread",
    "compare",
    "comparison_report",
    "comparison_sections",
    "published_sections",
]
