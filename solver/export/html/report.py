"""A run as one HTML page that opens offline."""

from __future__ import annotations

from itertools import accumulate

from solver.export.html.chart import line_chart_html
from solver.export.html.markup import render, section_html, table_html
from solver.export.html.printable import PRINTABLE, printable_sheets, run_page_html, sheet_html
from solver.export.html.timeline import opening_html, timeline_html
from solver.export.run_report import RunReport
from solver.present import summary, terms
from solver.result import Result, TracePoint
from solver.text import Language, Text


def run_report_html(report: RunReport, language: Language) -> str:
    """The whole of a run, as a page to read or to print on landscape A4."""
    problem, result, roster = report.problem, report.result, report.result.roster
    settings, sheets = report.settings, printable_sheets(report)

    def titled(table: summary.Table, *more: str) -> str:
        return section_html(table.title, table_html(table), *more)

    groups: list[list[str]] = []  # the sections of a group stand side by side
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
                rules=settings.rules,
            )
            groups.append([section_html(heading.say(language), timeline)])
        groups[1:1] = [[titled(table)] for table in report.violation_tables(language)]
        groups.append([titled(summary.rule_states(problem, result, language, settings.rules))])
        if result.score and (beside := summary.beside_template(problem, settings, result)):
            parts = summary.score_parts(result.score, settings, language)
            groups[-1].append(titled(parts, beside.say(language)))
        groups.append([titled(summary.people_figures(problem, roster, language))])
    if "changes" in sheets:
        changes = sheet_html(report, "changes", language)
        groups.insert(0, [section_html(PRINTABLE["changes"].say(language), changes)])
    groups.append([section_html(terms.OPENING.say(language), opening_html(problem, language))])
    chart = [] if problem.plan else _search_chart(report, language)
    groups.append([titled(report.overview(language)), *chart])
    if notes := [note.text.say(language) for note in problem.warnings if note.harmless]:
        title = Text("Notes on the files", "Notas sobre los archivos")
        groups.append([section_html(title.say(language), *notes)])
    used = summary.settings_used(settings, language, report.setting_names)
    body = render(
        "run.html",
        groups=groups,
        sheets=[
            (PRINTABLE[sheet].say(language), sheet_html(report, sheet, language))
            for sheet in sheets
            if sheet not in ("roster", "changes")
        ],
        folded=[(used.title, table_html(used))],
    )
    return run_page_html(report, report.name or terms.ROSTER.say(language), body, language)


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
        measure = Text("Violations left, weighted by size", "Incumplimientos, según su tamaño")
        fewest = accumulate((p.violations for p in trace), min)
        points = [(p.seconds, left) for p, left in zip(trace, fewest, strict=True)]
    else:
        return []
    name, seconds = measure.say(language), Text("Seconds", "Segundos").say(language)
    chart = line_chart_html({name: points}, seconds, name, language)
    return [section_html(Text("The search", "La búsqueda").say(language), chart)]
