"""A result as planners read it: the verdict, the roster, and then the detail."""

from __future__ import annotations

from collections.abc import Collection

import streamlit as st

from pages.components.notices import notice
from pages.components.words import language, number, say, tr
from solver import Problem, Result, Roster, Settings
from solver.export import summary, table_html, timeline_html
from solver.export.words import VIEWS, View


def show_verdict(problem: Problem, settings: Settings, result: Result) -> None:
    verdict = summary.verdict(result, language())
    headline = verdict.headline
    if verdict.legal and result.score:
        headline += f" · {tr('score', 'puntuación')} {number(result.score.total, 4)}"
    details = list(verdict.details)
    if settings.rules != Settings().rules:
        details.append(
            tr(
                "Judged with rule values other than the standard ones.",
                "Evaluado con valores de las reglas distintos de los habituales.",
            )
        )
    with st.container(key="verdict"):
        notice("good" if verdict.legal else "bad", headline, [" ".join(details)])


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


def show_details(problem: Problem, settings: Settings, result: Result) -> None:
    """Violations, the 14 rules, the score's parts, each person's figures and one duty list."""
    if not result.roster:
        return
    if result.violations:
        show_table(summary.violation_list(result.violations, language()), scrolls_after=10)
    rules, score = st.columns(2, gap="large")
    with rules:
        show_table(summary.rule_states(problem, result.violations, language()))
    if result.score:
        with score:
            show_table(summary.score_parts(result.score, settings, language()))
            st.caption(
                tr(
                    "Higher is better, up to 1. Scores compare only between rosters of the same "
                    "shift with as many people: fewer people outranks any score.",
                    "Cuanto más alta, mejor, hasta 1. Solo se comparan estadillos del mismo turno "
                    "y con las mismas personas: usar menos personas vale más que cualquier nota.",
                )
            )
    people, duties = st.columns([2, 1], gap="large")
    with people:
        show_table(summary.people_figures(problem, result.roster, language()))
    with duties:
        _duty_list(problem, result.roster)


def show_table(table: summary.Table, scrolls_after: int | None = None) -> None:
    st.subheader(table.title, anchor=False)
    long = scrolls_after is not None and len(table.rows) > scrolls_after
    st.container(height=360 if long else "content", border=False).html(table_html(table))


@st.fragment
def _duty_list(problem: Problem, roster: Roster) -> None:
    st.subheader(tr("One person's duties", "Servicio de una persona"), anchor=False)
    name = st.selectbox(
        tr("Controller", "Controlador"), list(roster.rows), label_visibility="collapsed"
    )
    with st.container(key="duties"):
        st.html(table_html(summary.duty_list(problem, roster, name, language())))
