"""A run as one HTML page that opens offline."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from itertools import accumulate

from solver import formats
from solver.export import summary, terms
from solver.export.chart import line_chart_html
from solver.export.markup import page_html, render, section_html, table_html
from solver.export.timeline import opening_html, timeline_html
from solver.problem import Problem
from solver.result import Result, TracePoint
from solver.roster import Roster
from solver.settings import Settings
from solver.text import Language, Text


@dataclass(frozen=True)
class RunReport:
    """What the workbook and the HTML report tell of a run."""

    title: str
    problem: Problem
    settings: Settings
    result: Result
    note: str = ""
    facts: tuple[tuple[Text, Text | str], ...] = ()  # from the history: author, version, date…
    started_from: Roster | None = None  # the cells that differ from it are marked
    setting_names: frozenset[str] | None = None  # those that the run had, if not all of today's
    version: str = ""  # what tells this roster from the others of its shift, such as the run's id
    made: datetime.datetime | None = None
    standing: Text | None = None  # such as "In force since 07:02" or "Replaced at 10:12"
    stated_reason: str = ""  # why it was put in force although it is not legal

    @property
    def subtitle(self) -> str:
        problem = self.problem
        date = problem.date.isoformat() if problem.date else ""
        parts = (problem.centre, problem.shift, date, formats.hours(problem, 0, problem.slots))
        return " · ".join(filter(None, parts))

    @property
    def changed(self) -> frozenset[tuple[str, int]]:
        roster = self.result.roster
        return (
            summary.changed_cells(self.problem, roster, self.started_from)
            if roster
            else frozenset()
        )

    def verdict(self, language: Language) -> summary.Verdict:
        return summary.verdict(self.result, language, self.settings.rules, self.problem)

    def overview(self, language: Language) -> summary.Table:
        result = self.result
        rows: list[tuple[Text, Text | summary.Value]] = [
            (
                Text("Controllers listed", "Controladores disponibles"),
                len(self.problem.controllers),
            ),
            (Text("On the roster", "En el estadillo"), result.controllers),
            (Text("Needed, at least", "Necesarios, como mínimo"), result.lower_bound),
        ]
        if result.seconds_to_legal is not None:
            label = Text("Time to a legal roster", "Tiempo hasta un estadillo legal")
            rows.append((label, formats.number(result.seconds_to_legal, ".2f", " s")))
        if result.seconds:
            rows.append(
                (
                    Text("Search time", "Tiempo de búsqueda"),
                    formats.number(result.seconds, ".2f", " s"),
                )
            )
        if self.started_from:
            rows.append((Text("Cells changed", "Celdas cambiadas"), len(self.changed)))
        columns = [Text("Item", "Dato"), Text("Value", "Valor")]
        return summary.table(
            Text("The run", "La ejecución"), columns, [*rows, *self.facts], language
        )


def run_report_html(report: RunReport, language: Language) -> str:
    problem, result, roster = report.problem, report.result, report.result.roster

    def titled(table: summary.Table) -> str:
        return section_html(table.title, table_html(table))

    groups: list[list[str]] = []  # the sections of a group stand side by side
    folded = []
    if roster:
        for by, heading in terms.VIEWS.items():
            timeline = timeline_html(
                problem,
                roster,
                language,
                by=by,
                violations=result.violations,
                changed=report.changed,
                past_violations=result.past_violations,
                times=True,
            )
            groups.append([section_html(heading.say(language), timeline)])
        if result.violations:
            groups.insert(1, [titled(summary.violation_list(result.violations, language))])
        groups.append([titled(summary.rule_states(problem, result, language))])
        if result.score:
            groups[-1].append(titled(summary.score_parts(result.score, report.settings, language)))
        groups.append([titled(summary.people_figures(problem, roster, language))])
        duties = [titled(summary.duty_list(problem, roster, n, language)) for n in roster.rows]
        folded.append(
            (Text("Each person's duties", "Servicio de cada persona").say(language), duties)
        )
    groups.append([section_html(terms.OPENING.say(language), opening_html(problem, language))])
    groups.append([titled(report.overview(language)), *_search_chart(report, language)])
    if problem.warnings:
        warnings = (warning.text.say(language) for warning in problem.warnings)
        groups.append([section_html(Text("Warnings", "Avisos").say(language), *warnings)])
    settings = summary.settings_used(report.settings, language, report.setting_names)
    folded.append((settings.title, [table_html(settings)]))
    body = render(
        "run.html",
        verdict=report.verdict(language),
        note=report.note,
        groups=groups,
        folded=folded,
    )
    return page_html(report.title, report.subtitle, [body], language)


def kept_search(result: Result) -> int:
    """The line of the trace that found the run's roster: in a repair, not the highest scoring."""
    total = result.score.total if result.score else 0.0

    def distance(point: TracePoint) -> tuple[bool, int, float]:
        if point.best_score is None:
            return True, point.controllers, point.violations
        return False, point.controllers, abs(point.best_score - total)

    return min((p for p in result.trace if p.phase != "compiling"), key=distance).search


def _search_chart(report: RunReport, language: Language) -> list[str]:
    """The best score over time or, if no roster was legal, the violations left."""
    result = report.result
    # Independent searches report in turn, so the best of all of them is carried forward.
    trace = sorted((p for p in result.trace if p.phase != "compiling"), key=lambda p: p.seconds)
    legal = [p for p in trace if p.best_score is not None]
    if legal and report.settings.goal == "repair":  # which gives up score to change fewer cells
        measure, kept = Text("Score", "Puntuación"), kept_search(result)
        points = [(p.seconds, p.best_score or 0.0) for p in legal if p.search == kept]
    elif legal:
        measure = Text("Best score", "Mejor puntuación")
        ranks = accumulate(((-p.controllers, p.best_score or 0.0) for p in legal), max)
        points = [(p.seconds, score) for p, (_, score) in zip(legal, ranks, strict=True)]
    elif trace:
        measure = Text("Violations left", "Incumplimientos pendientes")
        fewest = accumulate((p.violations for p in trace), min)
        points = [(p.seconds, left) for p, left in zip(trace, fewest, strict=True)]
    else:
        return []
    name, seconds = measure.say(language), Text("Seconds", "Segundos").say(language)
    chart = line_chart_html({name: points}, seconds, name, language)
    return [section_html(Text("The search", "La búsqueda").say(language), chart)]
