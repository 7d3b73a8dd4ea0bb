"""A result as planners read it: the verdict, the roster, and then the detail."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial

import streamlit as st

from pages.components.language import language, number, say, tr
from pages.components.notices import guarded, notice
from solver import Problem, Result, Roster, Settings
from solver.export import summary, table_html, timeline_html
from solver.export.terms import VIEWS, View

_ROWS_IN_VIEW = 10


def show_verdict(problem: Problem, settings: Settings, result: Result) -> None:
    verdict = summary.verdict(result, language(), rules=settings.rules)
    headline = verdict.headline
    if verdict.legal and result.score:
        headline += f" · {tr('score', 'puntuación')} {number(result.score.total, 4)}"
    with st.container(key="verdict"):
        notice("good" if verdict.legal else "bad", headline, [" ".join(verdict.details)])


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


def show_roster(
    problem: Problem,
    result: Result,
    changed: Collection[tuple[str, int]] = (),
    view: View | None = None,
) -> None:
    """The timeline. Unless the page has placed `choose_view` itself, the switch comes with it."""
    if result.roster:
        by = view or choose_view()
        timeline = timeline_html(
            problem, result.roster, language(), by=by, violations=result.violations, changed=changed
        )
        with st.container(key="timeline"):
            st.html(timeline)


def show_details(
    problem: Problem,
    settings: Settings,
    result: Result,
    more: Mapping[str, Callable[[], None]] | None = None,
) -> None:
    """The violations; then tabs for the rules and score, the people, a duty list, and `more`."""
    tabs: dict[str, Callable[[], None]] = {}
    if result.violations:
        violations = summary.violation_list(result.violations, language())
        st.subheader(f"{violations.title} ({len(result.violations)})", anchor=False)
        long = len(violations.rows) > _ROWS_IN_VIEW
        st.container(height=360 if long else "content", border=False).html(table_html(violations))
    if roster := result.roster:
        rules_and_score = partial(_rules_and_score, problem, settings, result)
        tabs[tr("Rules and score", "Reglas y puntuación")] = rules_and_score
        tabs[tr("People", "Personas")] = partial(_people, problem, roster)
        tabs[tr("One person's duties", "Servicio individual")] = partial(
            _duty_list, problem, roster
        )
    show_tabs(tabs | dict(more or {}))


@st.fragment
def show_tabs(tabs: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn, because charts are the slow part of a page."""
    if tabs:
        boxes = st.tabs(list(tabs), key=f"details.{language()}", on_change="rerun")
        for box, draw in zip(boxes, tabs.values(), strict=True):
            if box.open:
                with box, guarded():
                    draw()


def _rules_and_score(problem: Problem, settings: Settings, result: Result) -> None:
    rules, score = st.columns(2, gap="large")
    rules.html(table_html(summary.rule_states(problem, result, language())))
    if result.score:
        score.html(table_html(summary.score_parts(result.score, settings, language())))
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


def _duty_list(problem: Problem, roster: Roster) -> None:
    # In the order of the staff list, where a name is easier to find than in the roster's.
    listed = [person.name for person in problem.controllers if person.name in roster.rows]
    with st.container(key="duties", width=640):
        name = st.selectbox(
            tr("Controller", "Controlador"), list(dict.fromkeys([*listed, *roster.rows]))
        )
        st.html(table_html(summary.duty_list(problem, roster, name, language())))
