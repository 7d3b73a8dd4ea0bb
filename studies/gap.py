"""How far a study's scores lie from reference scores."""

from __future__ import annotations

import statistics
from collections.abc import Mapping

from solver.formats import number
from solver.present import summary
from solver.text import Language, Text, join
from studies.compare import Comparison, Section, SeedRuns, Spread
from studies.compare.tables import SHIFT, shift_heading, span, two_lines

References = Mapping[str, Mapping[int, float]]  # by shift, then by head count
SIGNED = "+z.4f"
BLANK = Text("", "")


def reference_of(cell: SeedRuns, references: References) -> float | None:
    """The reference score at the head count of these runs, if there is one."""
    run = cell.typical
    scores = references.get(run.case, {})
    return scores.get(run.controllers or 0) if cell.legal else None


def gap_of(cell: SeedRuns, references: References) -> Spread | None:
    reference = reference_of(cell, references)
    if reference is None:
        return None
    return Spread.of(run.score - reference for run in cell.scored if run.score is not None)


def gap_section(comparison: Comparison, references: References, language: Language) -> Section:
    columns = comparison.columns
    rows: list[list[Text | None]] = []
    medians: list[list[float]] = [[] for _ in columns]
    for case in comparison.cases:
        scores = references.get(case.name, {})
        used = {cell.typical.controllers for cell in case.cells.values() if cell.legal}
        shown = [people for people in scores if people in used] or scores
        known = [join([number(n, "d"), number(scores[n], ".4f")], " · ") for n in shown]
        row = [shift_heading(case), join(known, "; ") if known else None]
        for column, gaps in zip(columns, medians, strict=True):
            cell = case.cells.get(column)
            gap = gap_of(cell, references) if cell else None
            row.append(_gap_text(gap) if gap else None)
            if gap:
                gaps.append(gap.median)
        rows.append(row)
    if len(rows) > 1:
        means = (_mean_text(gaps, len(rows)) if gaps else None for gaps in medians)
        worst = (number(min(gaps), SIGNED) if gaps else None for gaps in medians)
        rows += [[Text("Mean", "Media"), BLANK, *means], [Text("Worst", "Peor"), BLANK, *worst]]
    title = Text("Gap to the reference score", "Diferencia con la puntuación de referencia")
    headings = [SHIFT, Text("Reference", "Referencia"), *(column.title for column in columns)]
    note = Text(
        "Above zero is better than the reference. There is a gap only for a legal roster with "
        "the reference's head count.",
        "Por encima de cero es mejor que la referencia. Solo hay diferencia para un estadillo "
        "legal con los mismos controladores que ella.",
    )
    return Section(summary.table(title, headings, rows, language), (note,))


def _gap_text(gap: Spread) -> Text:
    return two_lines([number(gap.median, SIGNED)], [span(gap, lambda x: format(x, SIGNED))])


def _mean_text(gaps: list[float], shifts: int) -> Text:
    over = Text(f"{len(gaps)}/{shifts} shifts", f"{len(gaps)}/{shifts} turnos")
    return two_lines(
        [number(statistics.fmean(gaps), SIGNED)], [over if len(gaps) < shifts else None]
    )
