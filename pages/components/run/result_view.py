"""A result as planners read it: the verdict, the roster, and then the detail."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import streamlit as st

import store
from pages.components.frame.shell import show_title
from pages.components.ui.language import escape_markdown, language, number, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice
from pages.components.widgets.duty_view import Footer, choose_duties, open_duties_on_click
from solver import InputError, Problem, Result, Roster, Settings
from solver.changes import Version
from solver.export import table_html, timeline_html
from solver.present import summary
from solver.present.remedies import without_proofs
from solver.present.terms import VIEWS, View
from solver.text import Text

_ROWS_IN_VIEW = 10
_STYLE = Path(__file__).with_suffix(".css")
_TO_TOP = Path(__file__).with_name("to_top.js").read_text(encoding="utf-8")


def asked_run() -> store.Run | None:
    """The run that the address names. If there is none, the page says so."""
    try:
        if not (run_id := st.query_params.get("id")):
            raise InputError(Text("The link names no run.", "El enlace no indica cuál."))
        return store.load_run(run_id)
    except InputError as error:
        show_title(tr("This run cannot be opened", "No se puede abrir este estadillo"))
        notice("bad", error.notes[0].text)
        st.page_link("pages/history.py", label=tr("Go to History →", "Ir al Historial →"))
        return None


def show_style() -> None:
    st.html(_STYLE)


def open_at_top(run_id: str) -> None:
    """Scroll to the verdict when the page turns to another run."""
    st.components.v2.component("to_top", js=_TO_TOP)(key="to_top", data={"runId": run_id})


def show_verdict(
    problem: Problem, settings: Settings, result: Result, since: Version | None = None
) -> None:
    verdict = summary.verdict(result, language(), settings.rules, problem, since)
    headline = verdict.headline
    # A replan is after few changes, and its score would only distract.
    if verdict.legal and result.score and not problem.plan:
        headline += f" · {tr('score', 'puntuación')} {number(result.score.total, 4)}"
    facts = " ".join(line for line in verdict.details if line not in verdict.cautions)
    cautions, proof = without_proofs(verdict.cautions)
    lines = [*cautions, facts] if verdict.legal else [facts, *cautions]
    show_style()
    with st.container(key="verdict"):
        notice(verdict.tone, headline, filter(None, lines), stressed=cautions, proof=proof)


def choose_view() -> View:
    views: list[View] = list(VIEWS)
    chosen = st.segmented_control(
        tr("View", "Vista"),
        views,
        default=views[0],
        required=True,
        format_func=lambda view: say(VIEWS[view]),
        key="roster_view",
        label_visibility="collapsed",
    )
    return chosen or views[0]


@st.fragment
def show_roster(
    problem: Problem,
    settings: Settings,
    result: Result,
    started_from: Roster | None = None,
    *,
    since: Version | None = None,
    tools: Callable[[], None] | None = None,
    footer: Footer | None = None,
) -> None:
    """Show the clickable timeline, under the choice of view and the page's `tools`."""
    with guarded():
        with inline(gap="xsmall"):
            view = choose_view() if result.roster else "controller"
            st.space("stretch")
            if tools:
                tools()
        if roster := result.roster:
            timeline = timeline_html(
                problem,
                roster,
                language(),
                by=view,
                violations=result.violations,
                past_violations=result.past_violations,
                changed=summary.changed_cells(problem, roster, started_from, since),
                rules=settings.rules,
            )
            with st.container(key="timeline"):
                st.html(timeline)
                st.caption(
                    tr(
                        "Click a person for their duties.",
                        "Pulse una persona para ver su servicio.",
                    )
                )
                open_duties_on_click(problem, roster, footer)


def _show_list(table: summary.Table, key: str) -> None:
    """Show a table under its title and count, unless it is empty. A long one scrolls."""
    if table.rows:
        st.subheader(escape_markdown(f"{table.title} ({len(table.rows)})"), anchor=False)
        scrolls = len(table.rows) > _ROWS_IN_VIEW
        box = st.container(height=380 if scrolls else "content", border=scrolls, key=key)
        box.html(table_html(table))


def show_details(
    problem: Problem,
    settings: Settings,
    result: Result,
    more: Mapping[str, Callable[[], None]] | None = None,
    footer: Footer | None = None,
) -> None:
    """Show the violations, then tabs for the rules, the people, the duties and `more`."""
    _show_list(summary.violation_list(result.violations, language()), "violations")
    _show_list(summary.past_violation_list(problem, result, language()), "past_violations")
    tabs: dict[str, Callable[[], None]] = {}
    if roster := result.roster:
        if problem.plan:
            tabs[tr("Rules", "Reglas")] = partial(_rules, problem, settings, result)
        else:
            rules_and_score = partial(_rules_and_score, problem, settings, result)
            tabs[tr("Rules and score", "Reglas y puntuación")] = rules_and_score
        tabs[tr("People", "Personas")] = partial(_people, problem, roster)
        duties = partial(choose_duties, problem, roster, footer)
        tabs[tr("One person's duties", "Servicio individual")] = duties
    show_tabs(tabs | dict(more or {}))


@st.fragment
def show_tabs(tabs: Mapping[str, Callable[[], None]]) -> None:
    """Show tabs and draw only the open one, because charts are slow."""
    if tabs:
        boxes = st.tabs(list(tabs), key=f"details.{language()}", on_change="rerun")
        for box, draw in zip(boxes, tabs.values(), strict=True):
            if box.open:
                with box, guarded():
                    draw()


def _rules(problem: Problem, settings: Settings, result: Result) -> None:
    st.html(table_html(summary.rule_states(problem, result, language(), settings.rules)))


def _rules_and_score(problem: Problem, settings: Settings, result: Result) -> None:
    rules, score = st.columns([3, 2], gap="large")
    with rules:
        _rules(problem, settings, result)
    if result.score:
        score.html(table_html(summary.score_parts(result.score, settings, language())))
        if beside := summary.beside_template(problem, settings, result):
            score.text(say(beside))
        score.caption(
            tr(
                "A higher score is better, up to 1. It compares only rosters of the same shift "
                "with as many people: fewer people outranks any score.",
                "La puntuación llega hasta 1. Solo compara estadillos del mismo turno con tantas "
                "personas: usar menos personas vale más que cualquier puntuación.",
            )
        )


def _people(problem: Problem, roster: Roster) -> None:
    st.html(table_html(summary.people_figures(problem, roster, language())))
