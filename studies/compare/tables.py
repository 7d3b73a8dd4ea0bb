"""A comparison in the form of the thesis's Tables 5 and 6."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from data import PublishedCase
from data.thesis import METHODS as PUBLISHED_METHODS
from solver.formats import decimal, number
from solver.present import summary
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.text import Language, Text, join
from studies.compare import published
from studies.compare.cells import SeedRuns, Spread
from studies.compare.comparison import METHOD_ORDER, Case, Comparison, MethodColumn
from studies.compare.report import Section
from studies.compare.traits import CUT_SHORT

Lines = tuple[list[Text], list[Text | None]]  # a cell's figures, and the small print below them
SHIFT = Text("Shift", "Turno")
STAR = "★"


def comparison_sections(comparison: Comparison, language: Language) -> list[Section]:
    matches = published.matching(comparison.cases)
    columns = list(comparison.columns)
    if any(matches):  # the published figures need their columns, run here or not
        missing = set(PUBLISHED_METHODS) - {column.method for column in columns}
        columns += [MethodColumn(method, METHOD_NAMES[method]) for method in missing]
        columns.sort(key=lambda column: METHOD_ORDER.index(column.method))
    beside = published.columns_for(columns, comparison.cases)

    def table(
        title: Text, lines: Callable[[SeedRuns], Lines], figures: published.Figures
    ) -> summary.Table:
        rows: list[Sequence[Text | None]] = []
        strong = set()
        for case, match in zip(comparison.cases, matches, strict=True):
            winners = case.winners
            strong |= {(len(rows), 1 + columns.index(winner)) for winner in winners}
            cells = (_cell(case.cells.get(c), lines, c in winners) for c in columns)
            rows.append([shift_heading(case), *cells])
            if match:
                results = (match.results[c.method] if c in beside else None for c in columns)
                shown = (figures(result) if result else None for result in results)
                rows.append([_published_heading(case, match), *shown])
        headings = [SHIFT, *(column.title for column in columns)]
        return replace(summary.table(title, headings, rows, language), strong=frozenset(strong))

    five = Text("Controllers · time to a legal roster", "Controladores · tiempo hasta ser legal")
    six = Text("Controllers · score · search time", "Controladores · puntuación · tiempo")
    legend = [*_legend(comparison), *published.footnotes(filter(None, matches))]
    return [
        Section(table(five, _time_lines, published.time_figures)),
        Section(table(six, _score_lines, published.score_figures), tuple(legend)),
    ]


def shift_heading(case: Case) -> Text:
    return two_lines([case.label], [case.remark])


def two_lines(figures: Sequence[Text], small: Sequence[Text | None]) -> Text:
    lines = [join(figures, " · "), join(filter(None, small), ", ")]
    return join([line for line in lines if line.en], "\n")


def span(spread: Spread | None, form: Callable[[float], str], unit: str = "") -> Text | None:
    """Write a range from lowest to highest, or None if both read the same."""
    if spread is None or form(spread.low) == form(spread.high):
        return None
    low, high = form(spread.low), form(spread.high)
    return decimal(f"{low}{' … ' if low[0] in '+-' else '–'}{high}{unit}")


def _cell(cell: SeedRuns | None, lines: Callable[[SeedRuns], Lines], wins: bool) -> Text | None:
    if cell is None:
        return None
    if not cell.ended:
        return Text("To come…", "Pendiente…")
    figures, small = lines(cell) if cell.legal else _no_legal_roster(cell)
    if waiting := len(cell.runs) - len(cell.ended):
        small.append(Text(f"{waiting} to come", f"{waiting} por llegar"))
    if (state := cell.ended[0].state) in CUT_SHORT:
        small.append(Text(STATE_NAMES[state].en.lower(), STATE_NAMES[state].es.lower()))
    text = two_lines(figures, small)
    return join([Text(STAR, STAR), text]) if wins else text


def _time_lines(cell: SeedRuns) -> Lines:
    time = cell.seconds_to_legal
    return (
        [*_people(cell), *_seconds(time)],
        [_people_span(cell), span(time, _short, " s"), _legal_share(cell)],
    )


def _score_lines(cell: SeedRuns) -> Lines:
    score = [number(cell.score.median, ".4f")] if cell.score else []
    # An iteration limit leaves the time free to vary; under a time limit its range is noise.
    timed = cell.runs[0].settings.iterations is None
    return (
        [*_people(cell), *score, *_seconds(cell.seconds)],
        [
            span(cell.score, "{:.4f}".format),
            None if timed else span(cell.seconds, _short, " s"),
            _scored_share(cell),
        ],
    )


def _no_legal_roster(cell: SeedRuns) -> Lines:
    """The verdict of runs with no legal roster, and the head count of an illegal one."""
    run = cell.typical
    if run.status is None:
        return [STATE_NAMES[run.state]], [_legal_share(cell)]
    people = [number(run.controllers, "d")] if run.status == "illegal" and run.controllers else []
    return [*people, STATUS_NAMES[run.status]], [_legal_share(cell)]


def _people(cell: SeedRuns) -> list[Text]:
    return [number(cell.controllers.median, ".0f")] if cell.controllers else []


def _people_span(cell: SeedRuns) -> Text | None:
    people = span(cell.controllers, "{:.0f}".format)
    return people and join([people, Text("people", "personas")])


def _legal_share(cell: SeedRuns) -> Text | None:
    share = f"{len(cell.legal)}/{len(cell.ended)}"
    return Text(f"{share} legal", f"{share} legales") if len(cell.runs) > 1 else None


def _scored_share(cell: SeedRuns) -> Text | None:
    share = f"{len(cell.scored)}/{len(cell.ended)}"
    return Text(f"{share} seeds", f"{share} semillas") if cell.scored != cell.ended else None


def _seconds(spread: Spread | None) -> list[Text]:
    return [decimal(f"{_short(spread.median)} s")] if spread else []


def _short(seconds: float) -> str:
    """Write seconds to about two figures, which is all that a timing can be trusted for."""
    decimals = len([limit for limit in (9.95, 0.995, 0.0095) if seconds < limit])
    return f"{seconds:.{decimals}f}"


def _published_heading(case: Case, match: PublishedCase) -> Text:
    alike = case.sample.judged_by_defaults
    return two_lines(
        [Text(f"↳ Published, case {match.number}", f"↳ Publicado, caso {match.number}")],
        [None if alike else Text("under other rules or weights", "con otras reglas o pesos")],
    )


def _legend(comparison: Comparison) -> list[Text]:
    lines = []
    if any(case.winners for case in comparison.cases):
        lines.append(
            Text(
                f"{STAR} Best of its row: legal, then fewer controllers, then the higher score.",
                f"{STAR} El mejor de su fila: legal, con menos controladores y, a igualdad, con "
                "más puntuación.",
            )
        )
    if any(len(cell.runs) > 1 for case in comparison.cases for cell in case.cells.values()):
        lines.append(
            Text(
                "Figures are the median of the legal seeds, followed by their range. A score "
                "counts only the seeds with the head count shown.",
                "Las cifras son la mediana de las semillas legales, seguida de su rango. La "
                "puntuación solo cuenta las semillas con los controladores indicados.",
            )
        )
    return lines
