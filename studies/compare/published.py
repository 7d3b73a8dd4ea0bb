"""The thesis's published figures, on their own and beside a shift that is one of its cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from data import PUBLISHED_CREDIT, PublishedCase, PublishedResult, published, published_case
from data.thesis import METHODS
from solver.formats import number
from solver.present import summary
from solver.present.captions import METHOD_NAMES
from solver.settings import VnsSettings
from solver.text import Language, Text, join
from store import Run, load_run
from studies.compare.comparison import Case, MethodColumn
from studies.compare.report import Section

Figures = Callable[[PublishedResult], Text]


def matching(cases: Iterable[Case]) -> list[PublishedCase | None]:
    """The published case of each row, if it is one."""
    identifiers = {case.identifier.casefold() for case in published()}
    found: list[PublishedCase | None] = []
    for case in cases:
        run = case.sample
        if run.shift.casefold() in identifiers:  # only then is the whole run worth loading
            found.append(
                published_case((run if isinstance(run, Run) else load_run(run.id)).problem)
            )
        else:
            found.append(None)
    return found


def columns_for(columns: Sequence[MethodColumn], cases: Sequence[Case]) -> list[MethodColumn]:
    """One column of each published method. The thesis's VNS figures are those of Variant B."""

    def departs(column: MethodColumn) -> bool:
        runs = (case.cells[column].runs[0] for case in cases if column in case.cells)
        return column.method == "vns" and any(run.settings.vns != VnsSettings() for run in runs)

    own = ([column for column in columns if column.method == method] for method in METHODS)
    return [min(candidates, key=departs) for candidates in own if candidates]


def time_figures(result: PublishedResult) -> Text:
    return _figures(result, [], result.minutes_to_legal, marked=not result.comparable)


def score_figures(result: PublishedResult) -> Text:
    return _figures(result, [number(result.score, ".4f")], result.minutes, marked=bool(result.note))


def _figures(
    result: PublishedResult, more: list[Text], minutes: float | None, marked: bool
) -> Text:
    time = [number(minutes, "g", " min")] if minutes is not None else []
    figures = join([number(result.controllers, "d"), *more, *time], " · ")
    return join([figures, _mark(result)]) if marked else figures


def _mark(result: PublishedResult) -> Text:
    return Text("‡", "‡") if result.comparable else Text("†", "†")


def footnotes(cases: Iterable[PublishedCase]) -> list[Text]:
    """The credit and the meaning of each mark, or nothing for no cases."""
    results = [result for case in cases for result in case.results.values()]
    marks = dict.fromkeys(join([_mark(result), result.note]) for result in results if result.note)
    return [PUBLISHED_CREDIT, *marks] if results else []


def published_sections(language: Language) -> list[Section]:
    """Tables 5 and 6 as the thesis gives them."""
    cases = published()

    def table(title: Text, figures: Figures) -> summary.Table:
        rows: list[tuple[Text | str, ...]] = [
            (
                f"{case.number}\n{case.centre} {case.start}–{case.end}",
                *(figures(case.results[method]) for method in METHODS),
            )
            for case in cases
        ]
        columns = [Text("Case", "Caso"), *(METHOD_NAMES[method] for method in METHODS)]
        return summary.table(title, columns, rows, language)

    five = Text(
        "Published Table 5: controllers · time to a legal roster",
        "Tabla 5 publicada: controladores · tiempo hasta ser legal",
    )
    six = Text(
        "Published Table 6: controllers · score · time spent raising it",
        "Tabla 6 publicada: controladores · puntuación · tiempo dedicado a mejorarla",
    )
    return [
        Section(table(five, time_figures)),
        Section(table(six, score_figures), tuple(footnotes(cases))),
    ]
