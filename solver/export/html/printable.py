"""The papers of the control room, each as a page of its own: roster, changes, reliefs and slips."""

from __future__ import annotations

from markupsafe import Markup

from solver.errors import InputError
from solver.export.html.markup import page_html, render, table_html
from solver.export.html.wall_sheet import wall_sheet_html
from solver.export.run_report import RunReport
from solver.present import duty_tables, terms
from solver.text import Language, Text

PRINTABLE = {
    "changes": duty_tables.CHANGES,
    "reliefs": duty_tables.RELIEFS,
    "slips": duty_tables.SLIPS,
    "roster": terms.ROSTER,
}


def printable_sheets(report: RunReport) -> list[str]:
    """The keys of `PRINTABLE` that a run has: none without a roster, and changes in a replan."""
    sheets = (sheet for sheet in PRINTABLE if sheet != "changes" or report.tells_changes)
    return list(sheets) if report.result.roster else []


def printable_html(report: RunReport, sheet: str, language: Language) -> str:
    """One of `printable_sheets(report)` as a whole page. Any other `sheet` is an InputError."""
    if sheet not in (offered := printable_sheets(report)):
        names = ", ".join(offered)
        raise InputError(
            Text(
                f'This run has no sheet "{sheet}" to print. It has {names or "no roster"}.',
                f'Este estadillo no tiene la hoja "{sheet}". '
                + (f"Tiene {names}." if names else "No tiene estadillo."),
            )
        )
    if sheet == "roster":
        return wall_sheet_html(report, language)
    title = report.heading(PRINTABLE[sheet], language)
    body = Markup("<p></p>") + sheet_html(report, sheet, language)
    return run_page_html(report, title, body, language, upright=sheet != "slips")


def run_page_html(
    report: RunReport, title: str, body: Markup, language: Language, *, upright: bool = False
) -> str:
    """A page that opens with the verdict, and names the run on every printed sheet."""
    verdict = report.verdict(language)
    return page_html(
        title,
        f"{report.subtitle} · {report.imprint(language)}",
        [render("verdict.html", verdict=verdict, note=report.note), body],
        language,
        running=verdict.headline,
        upright=upright,
    )


def sheet_html(report: RunReport, sheet: str, language: Language) -> Markup:
    """What the changes, the reliefs or the slips hold below their verdict."""
    problem, roster, since = report.problem, report.result.roster, report.since
    assert roster is not None
    if sheet == "slips":
        slips = duty_tables.slips(problem, roster, language, since)
        return render(
            "slips.html",
            slips=[(t.title, table_html(t)) for t in slips],
            subtitle=report.subtitle,
            headline=report.verdict(language).headline,
            small_print=slip_small_print(report, language),
        )
    if sheet == "changes":
        changes = duty_tables.change_list(problem, roster, language, since)
        nothing = Markup("<p>{}</p>").format(duty_tables.no_changes(since).say(language))
        return table_html(changes) if changes.rows else nothing
    key = Markup("<p>{}</p>").format(duty_tables.change_key(since).say(language))
    reliefs = table_html(duty_tables.relief_list(problem, roster, language, since))
    return key + reliefs if report.tells_changes else reliefs


def slip_small_print(report: RunReport, language: Language) -> str:
    """The line that tells which roster a slip is from, once it is cut off."""
    key = duty_tables.change_key(report.since).say(language)
    return report.imprint(language) + (f" · {key}" if report.tells_changes else "")
