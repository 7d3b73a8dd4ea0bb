"""Runs side by side: `?runs=ID,ID…`, or else every run of the latest or the chosen shifts."""

from __future__ import annotations

from collections import Counter
from functools import partial

import streamlit as st

import store
from pages.components.comparing.details import Chosen, ids_in_address, show_details
from pages.components.comparing.tables import share_link, show_cautions, show_sections
from pages.components.comparing.waiting import show_waiting
from pages.components.language import language, say, tr
from pages.components.notices import notice
from pages.components.shell import page, show_title
from solver.text import Text
from store import RunSummary
from studies.compare import (
    Comparison,
    Section,
    compare,
    comparison_report,
    comparison_sections,
    published_sections,
)

TITLE = Text("Compare", "Comparar")
LATEST_SHIFTS = 5
MOST_RUNS = 500  # their ids must fit in a link


def compare_page() -> None:
    toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with toolbar:
        show_title(
            TITLE,
            tr(
                "Which method gives the best roster, and how soon.",
                "Qué método da el mejor estadillo, y en cuánto tiempo.",
            ),
        )
    ids = ids_in_address("runs")
    runs = named_runs(ids) if ids else runs_of_shifts()
    if runs:
        comparison = compare(runs)
        labels = comparison.labels()
        if active := {run.id: say(labels[run.id]) for run in comparison.runs if run.active}:
            show_waiting(active)
        show_cautions(comparison.cautions)
        sections = comparison_sections(comparison, language())
        show_sections(sections)
        chosen = None if active else show_details(comparison)
        with toolbar:
            share(comparison, sections, chosen)
    title = tr("The thesis's published results", "Resultados publicados en el trabajo original")
    with st.expander(title, expanded=not runs):
        show_sections(published_sections(language()))


def named_runs(ids: list[str]) -> list[RunSummary]:
    found = {run.id: run for run in store.list_runs(ids=ids, archived=None)}
    if missing := [id for id in ids if id not in found]:
        headline = tr(
            "These runs are not in the history. They may have been deleted.",
            "Estas ejecuciones no están en el historial. Puede que se hayan eliminado.",
        )
        notice("warning", headline, [", ".join(missing)])
    return [found[id] for id in ids if id in found]


def runs_of_shifts() -> list[RunSummary]:
    """The choice is kept in the address, as `shifts=KEY,KEY…`."""
    runs = store.list_runs()
    if not runs:
        notice(
            "info",
            tr("There are no runs to compare yet.", "Aún no hay ejecuciones que comparar."),
            [
                tr(
                    "Plan a shift and run all methods: they are compared here.",
                    "Planifique un turno y ejecute todos los métodos: se comparan aquí.",
                )
            ],
        )
        st.page_link("pages/plan.py", label=tr("Plan a shift →", "Planificar un turno →"))
        return []
    names = shift_names(runs)
    keys = [key for key in ids_in_address("shifts") if key in names]
    if "shifts" not in st.query_params:
        keys = list(names)[:LATEST_SHIFTS]
    st.session_state["shifts"] = keys
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            tr("Shifts", "Turnos"),
            list(names),
            format_func=lambda key: names[key],
            key="shifts",
            on_change=lambda: st.query_params.update(shifts=",".join(st.session_state["shifts"])),
            placeholder=tr("Choose shifts", "Elija turnos"),
        )
        label = tr("Or tick runs in History →", "O marque ejecuciones en el Historial →")
        st.page_link("pages/history.py", label=label)
    chosen = [run for run in runs if run.problem_key in keys]
    if len(chosen) > MOST_RUNS:
        notice(
            "warning",
            tr(
                f"Only the newest {MOST_RUNS} of these {len(chosen)} runs are compared.",
                f"Solo se comparan las {MOST_RUNS} más recientes de {len(chosen)} ejecuciones.",
            ),
        )
    return sorted(chosen[:MOST_RUNS], key=lambda run: (keys.index(run.problem_key), run.created))


def shift_names(runs: list[RunSummary]) -> dict[str, str]:
    """By problem, latest first. Files that changed under one name are told apart by a number."""
    names: dict[str, str] = {}
    seen: Counter[str] = Counter()
    for run in runs:
        if run.problem_key not in names:
            name = run.case or " · ".join(filter(None, (run.centre, run.shift))) or run.title
            seen[name] += 1
            names[run.problem_key] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return names


def share(comparison: Comparison, sections: list[Section], chosen: Chosen | None) -> None:
    title = tr("Comparison of runs", "Comparación de ejecuciones")
    more = (chosen.details, chosen.pair) if chosen else (None, None)
    st.download_button(
        tr("Report", "Informe"),
        partial(comparison_report, title, comparison.cautions, sections, language(), *more),
        tr("Estadillo_comparison.html", "Estadillo_comparacion.html"),
        help=tr("One file that opens offline.", "Un archivo que se abre sin conexión."),
        on_click="ignore",
        icon=":material/download:",
    )
    ids = ",".join(run.id for run in comparison.runs)
    share_link({"runs": ids, **(chosen.query if chosen else {})})


page(TITLE, compare_page, heading=False)
