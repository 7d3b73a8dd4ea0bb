"""How a run came about: its search, its settings and its files."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.components.charts import show_search
from pages.components.launch import start_again
from pages.components.names import choice_name
from pages.components.notices import figures
from pages.components.settings_form import GROUPS
from pages.components.shift_view import show_warnings
from pages.components.words import inert, language, number, say, tr
from solver import Result
from solver.export import summary, table_html
from solver.result import TracePoint
from solver.settings import describe
from solver.text import Text
from store import Run


def record_tabs(run: Run) -> dict[str, Callable[[], None]]:
    tabs: dict[str, Callable[[], None]] = {}
    if run.result and any(point.phase != "compiling" for point in run.result.trace):
        tabs[tr("The search", "La búsqueda")] = partial(_search, run.result)
    tabs[tr("Settings and run again", "Ajustes y repetir")] = partial(_settings, run)
    tabs[tr("Input files", "Archivos de entrada")] = partial(_files, run)
    return tabs


def _search(result: Result) -> None:
    to_legal = tr("Not reached", "No llegó")
    if result.seconds_to_legal is not None:
        to_legal = f"{number(result.seconds_to_legal, 2)} s"
    moves = f"{result.iterations:,}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    figures(
        [
            (tr("Time to a legal roster", "Tiempo hasta ser legal"), to_legal, ""),
            (tr("Searched for", "Duración"), f"{number(result.seconds, 1)} s", ""),
            (tr("Moves tried", "Movimientos probados"), moves, ""),
        ]
    )
    trace = [point for point in result.trace if point.phase != "compiling"]
    chosen = best = min(trace, key=_worse).search
    if len(searches := sorted({point.search for point in trace})) > 1:
        names = {s: f"{tr('Search', 'Búsqueda')} {n}" for n, s in enumerate(searches, 1)}
        names[best] += tr(" (the best)", " (la mejor)")
        label = tr("Several searches ran side by side", "Hubo varias búsquedas independientes")
        chosen = st.selectbox(label, searches, searches.index(best), names.__getitem__, width=320)
    show_search([point for point in trace if point.search == chosen])


def _worse(point: TracePoint) -> tuple[bool, float, float]:
    if point.best_score is None:
        return True, point.controllers, point.violations
    return False, point.controllers, -point.best_score


def _settings(run: Run) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        again = tr("Run again with these", "Repetir con estos ajustes")
        if run.origin == "solved" and st.button(again, icon=":material/replay:"):
            start_again(run)
        change = tr("Change files or settings", "Cambiar archivos o ajustes")
        if st.button(change, icon=":material/tune:"):
            st.switch_page("pages/plan.py", query_params={"from": run.id})
        st.caption(
            tr(
                f"Made with Estadillo {inert(run.version)}. A dot marks what is not standard.",
                f"Hecha con Estadillo {inert(run.version)}. Un punto marca lo no habitual.",
            )
        )
    # Only the groups that bore on this run.
    searched = ("", run.settings.method) if run.origin == "solved" else ()
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, about, value in describe(run.settings):
        group = name.rpartition(".")[0]
        if value is not None and group in (*searched, "rules", "score"):
            mark = "" if value == about.default else " •"
            groups.setdefault(group, []).append((say(about.label), _in_words(value) + mark))
    columns = st.columns(len(groups), gap="medium")
    for column, (group, rows) in zip(columns, groups.items(), strict=True):
        with column:
            st.html(
                table_html(
                    summary.table(GROUPS[group], [GROUPS[group], Text("", "")], rows, language())
                )
            )


def _in_words(value: object) -> str:
    if isinstance(value, float):
        return tr(f"{value:g}", f"{value:g}".replace(".", ","))
    values = value if isinstance(value, tuple) else (value,)
    return ", ".join(say(choice_name(item)) for item in values)


def _files(run: Run) -> None:
    show_warnings(run.problem)
    for role, file in run.files.items():
        st.download_button(
            inert(file.path.name),
            partial(bytes, file.content),
            file.path.name,
            # Whatever the file holds, a browser must save it and never show it.
            "application/octet-stream",
            key=f"input.{role}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
