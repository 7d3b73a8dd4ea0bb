"""How a run came about: its search, its settings and its files."""

from __future__ import annotations

from functools import partial

import streamlit as st

from pages.components.charts import show_search
from pages.components.names import choice_name
from pages.components.notices import figures, guarded, table
from pages.components.settings_form import GROUPS
from pages.components.shift_view import show_warnings
from pages.components.words import inert, number, say, tr
from solver.settings import describe
from store import Run


def show_search_record(run: Run) -> None:
    if run.origin != "solved" or not run.result or not run.result.trace:
        return
    result = run.result
    st.subheader(tr("The search", "La búsqueda"), anchor=False)
    to_legal = result.seconds_to_legal
    figures(
        [
            (
                tr("Legal after", "Legal a los"),
                "–" if to_legal is None else f"{number(to_legal, 2)} s",
                "",
            ),
            (tr("Searched for", "Duración"), f"{number(result.seconds, 1)} s", ""),
            (
                tr("Moves tried", "Movimientos probados"),
                f"{result.iterations:,}".replace(",", "\u202f"),
                "",
            ),
        ]
    )
    _search_charts(run)


@st.fragment
def _search_charts(run: Run) -> None:
    # Drawn only once opened: most planners never ask, and charts are the slow part of a page.
    box = st.expander(
        tr("Search charts", "Gráficas de la búsqueda"), key="charts", on_change="rerun"
    )
    trace = [p for p in run.result.trace if p.phase != "compiling"] if run.result else []
    if not box.open or not trace:
        return
    with box, guarded():
        best = max(
            trace,
            key=lambda p: (
                p.best_score is not None,
                -p.controllers if p.best_score else -p.violations,
                p.best_score or 0,
            ),
        ).search
        searches = sorted({point.search for point in trace})
        chosen = best
        if len(searches) > 1:
            mark = tr(" (the best)", " (la mejor)")
            chosen = st.selectbox(
                tr("Several searches ran independently", "Hubo varias búsquedas independientes"),
                searches,
                searches.index(best),
                lambda s: f"{tr('Search', 'Búsqueda')} {searches.index(s) + 1}{mark * (s == best)}",
                width=320,
            )
        show_search([point for point in trace if point.search == chosen])


def show_inputs(run: Run) -> None:
    st.subheader(tr("Settings and files", "Ajustes y archivos"), anchor=False)
    groups = _settings(run)
    unusual = [f"{label}: {value}" for rows in groups.values() for label, value, own in rows if own]
    st.text(" · ".join(unusual) or tr("The standard settings.", "Los ajustes habituales."))
    with st.expander(tr("All the settings", "Todos los ajustes")):
        for column, (group, rows) in zip(
            st.columns(len(groups), gap="medium"), groups.items(), strict=True
        ):
            with column:
                table([GROUPS[group], ""], [row[:2] for row in rows])
        st.caption(inert(f"Estadillo {run.version} · {tr('run', 'ejecución')} {run.id}"))
    with st.expander(tr("The input files", "Los archivos de entrada")):
        show_warnings(run.problem)
        with st.container(horizontal=True):
            for role, file in run.files.items():
                name = file.path.name
                st.download_button(
                    inert(name),
                    partial(bytes, file.content),
                    name,
                    # Whatever the file holds, a browser must save it and never show it.
                    "application/octet-stream",
                    key=f"input.{role}",
                    on_click="ignore",
                    icon=":material/download:",
                )


def _settings(run: Run) -> dict[str, list[tuple[str, str, bool]]]:
    """Label, value and whether it is not the default, for the groups that bore on this run."""
    searched = ("", run.settings.method) if run.origin == "solved" else ()
    groups: dict[str, list[tuple[str, str, bool]]] = {}
    for name, about, value in describe(run.settings):
        group = name.rpartition(".")[0]
        if value is not None and group in (*searched, "rules", "score"):
            groups.setdefault(group, []).append(
                (say(about.label), _shown(value), value != about.default)
            )
    return groups


def _shown(value: object) -> str:
    if isinstance(value, float):
        return tr(f"{value:g}", f"{value:g}".replace(".", ","))
    values = value if isinstance(value, tuple) else (value,)
    return ", ".join(say(choice_name(item)) for item in values)
