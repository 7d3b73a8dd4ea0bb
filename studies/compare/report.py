"""A comparison as one HTML page that opens offline."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from solver.export import line_chart_html, page_html, section_html, table_html
from solver.formats import stamp
from solver.present.palette import method_colour
from solver.present.summary import Table
from solver.text import Language, Text
from store import product_version, shift_name
from studies.compare.details import CURVES, ROSTERS, SECONDS, Details

CAUTIONS = Text("Read with care", "Léase con cuidado")


@dataclass(frozen=True)
class Section:
    table: Table
    notes: tuple[Text, ...] = ()  # shown below it


def comparison_report(
    title: str,
    cautions: Iterable[Text],
    sections: Iterable[Section],
    language: Language,
    details: Details | None = None,
    *,
    rosters: Details | None = None,
) -> str:
    """Write a page with the tables, a closer look at `details`, and the two runs of `rosters`."""
    parts = []
    if lines := [caution.say(language) for caution in cautions]:
        parts.append(section_html(CAUTIONS.say(language), *lines))
    for section in sections:
        notes = (Markup("<small>{}</small>").format(n.say(language)) for n in section.notes)
        parts.append(section_html(section.table.title, table_html(section.table), *notes))
    if details:
        parts += _details(details, language)
    if rosters:
        parts += _rosters(rosters)
    subtitle = f"{stamp(datetime.datetime.now(datetime.UTC))} · Estadillo {product_version()}"
    return page_html(title, subtitle, parts, language)


def _details(details: Details, language: Language) -> Iterator[Markup]:
    shifts = dict.fromkeys(
        run.case or shift_name(run).say(language) for run in details.runs.values()
    )
    heading = Text("Chosen runs", "Estadillos elegidos").say(language)
    cautions = (caution.say(language) for caution in details.cautions())
    colours = {label: method_colour(run.method) for label, run in details.runs.items()}
    titles = SECONDS.say(language), CURVES.say(language)
    chart = line_chart_html(details.curves(), *titles, language, colours=colours)
    yield section_html(f"{heading}: {', '.join(shifts)}", *cautions, chart)
    for table in (details.score_parts(), details.differing_settings()):
        if table.rows:
            yield section_html(table.title, table_html(table))


def _rosters(details: Details) -> Iterator[Markup]:
    (first, second), language = details.runs, details.language
    sentence, timelines = details.two_rosters(first, second)
    weighed = table_html(details.weighed(first, second))
    yield section_html(ROSTERS.say(language), weighed, sentence.say(language))
    for label, timeline in timelines:
        yield section_html(label, timeline)
