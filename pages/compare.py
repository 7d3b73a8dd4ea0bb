"""Runs side by side: `?runs=ID,ID…`, or else every run of the latest shift or those chosen."""

from __future__ import annotations

from functools import partial

import streamlit as st

import store
from pages.components.comparing.details import ChosenRuns, show_details
from pages.components.comparing.rosters import show_rosters
from pages.components.comparing.tables import (
    ids_in_address,
    share_link,
    show_cautions,
    show_sections,
)
from pages.components.comparing.waiting import show_waiting
from pages.components.frame.shell import page, show_title
from pages.components.ui.language import language, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice
from solver import formats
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
MOST_RUNS = 500  # their ids must fit in a link


def compare_page() -> None:
    toolbar = inline(gap="xsmall")
    with toolbar:
        show_title(
            TITLE,
            tr(
                "Two rosters side by side, and which method does best.",
                "Dos estadillos frente a frente, y qué método va mejor.",
            ),
        )
    ids = ids_in_address("runs")
    runs = named_runs(ids) if ids else runs_of_shifts()
    if runs:
        comparison = compare(runs)
        labels = comparison.labels()
        if active := {run.id: say(labels[run.id]) for run in comparison.runs if run.active}:
            show_waiting(active)
        shifts, problems = {run.shift_key for run in runs}, {run.problem_key for run in runs}
        one_shift = len(shifts) == 1 or len(problems) == 1
        rosters = None
        if one_shift and not active:
            rosters = show_rosters(runs, {id: say(label) for id, label in labels.items()})
        if rosters:
            st.subheader(tr("By method", "Por método"), anchor=False)
        show_cautions(comparison.cautions)
        sections = comparison_sections(comparison, language())
        show_sections(sections)
        chosen = None if active else show_details(comparison, rosters)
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
    """Let shifts be chosen and return their runs. The address keeps `shifts=KEY,KEY…`."""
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
    shifts = problems_by_shift(runs)
    known = {key for keys in shifts.values() for key in keys}
    keys = [key for key in ids_in_address("shifts") if key in known]
    if "shifts" not in st.query_params:
        latest = next((run for run in runs if not run.study), runs[0]).problem_key
        keys = next(keys for keys in shifts.values() if latest in keys)
    st.session_state["shifts"] = [name for name, own in shifts.items() if {*own} & {*keys}]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            tr("Shifts", "Turnos"),
            list(shifts),
            key="shifts",
            on_change=lambda: st.query_params.update(
                shifts=",".join(key for name in st.session_state["shifts"] for key in shifts[name])
            ),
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


def problems_by_shift(runs: list[RunSummary]) -> dict[str, list[str]]:
    """Map each shift's name to the problem keys of its versions, the latest first."""
    shifts: dict[str, list[str]] = {}
    seen = set()
    for run in runs:
        if run.problem_key not in seen:
            seen.add(run.problem_key)
            day = formats.day(run.shift_date) if run.shift_date else run.case or run.shift
            name = " · ".join(filter(None, (run.centre, day, run.hours)))
            shifts.setdefault(name, []).append(run.problem_key)
    return shifts


def share(comparison: Comparison, sections: list[Section], chosen: ChosenRuns | None) -> None:
    title = tr("Comparison of runs", "Comparación de ejecuciones")
    details, rosters = (chosen.details, chosen.rosters) if chosen else (None, None)
    parts = (title, comparison.cautions, sections, language(), details)
    st.download_button(
        tr("Report", "Informe"),
        partial(comparison_report, *parts, rosters=rosters),
        tr("Estadillo_comparison.html", "Estadillo_comparacion.html"),
        help=tr("One file that opens offline.", "Un archivo que se abre sin conexión."),
        on_click="ignore",
        icon=":material/download:",
    )
    # One of the two rosters may be a repeat, which the tables leave out.
    shown = [*comparison.runs, *(rosters.runs.values() if rosters else ())]
    ids = ",".join(dict.fromkeys(run.id for run in shown))
    share_link({"runs": ids, **(chosen.query if chosen else {})})


page(TITLE, compare_page, heading=False)
