"""Runs side by side, as plain data that the page, the report and the study command all show."""

from studies.compare.cells import SeedRuns, Spread
from studies.compare.comparison import Case, Comparison, MethodColumn, compare
from studies.compare.details import Details
from studies.compare.published import published_sections
from studies.compare.report import Section, comparison_report
from studies.compare.tables import comparison_sections

__all__ = [
    "Case",
    "Comparison",
    "Details",
    "MethodColumn",
    "Section",
    "SeedRuns",
    "Spread",
    "compare",
    "comparison_report",
    "comparison_sections",
    "published_sections",
]
