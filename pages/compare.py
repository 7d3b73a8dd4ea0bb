"""Runs side by side: `?runs=ID,ID…`, or else every run of the latest shift or those chosen."""

from __future__ import annotations

from functools import partial

import streamlit as st

import store
from pages.components.comparing.details import ChosenRuns, show_details
from pages.components.comparing.rosters import offer_rosters, run_labels, show_rosters
from pages.components.comparing.tables import (
    MOST_COMPARED,
    ids_in_address,
    share_link,
    show_cautions,
    show_sections,
)
from pages.components.comparing.waiting import show_waiting
from pages.components.frame.shell import page, show_title
from pages.components.ui.language import escape_markdown, language, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice
from solver.text import Text
from store import RunSummary, ShiftRuns
from studies.compare import (
    Comparison,
    Section,
    compare,
    comparison_report,
    comparison_sections,
    published_sections,
)

TITLE = Text("Compare", "Comparar")


def compare_page() -> None:
    toolbar = inline(gap="xsmall")
    with toolbar:
        show_title(TITLE)
    ids = ids_in_address("runs")
    runs = named_runs(ids) if ids else runs_of_shifts()
    if runs:
        shown = show_runs(runs, ticked=bool(ids))
        with toolbar:
            share(runs, *shown)
    title = tr("The thesis's published results", "Resultados publicados en el trabajo original")
    with st.expander(title, expanded=not runs):
        show_sections(published_sections(language()))


def show_runs(
    runs: list[RunSummary], *, ticked: bool
) -> tuple[Comparison, list[Section], ChosenRuns]:
    """Show the methods' tables, and return what a report needs.

    Two rosters come first only if the runs were `ticked`, and are versions of one shift.
    """
    # A replan aims at few changes and not at the score, so it tells nothing of its method.
    comparison = compare(run for run in runs if not run.now and (ticked or not run.remedy))
    labels = run_labels(runs, comparison)
    if active := {run.id: labels[run.id] for run in runs if run.active}:
        show_waiting(active)
    shifts = store.by_shift(runs)
    one_shift = len(shifts) == 1 or len({run.problem_key for run in runs}) == 1
    versions = any(run.now or run.from_roster for run in runs) if ticked else not comparison.cases
    rosters = None
    if versions and one_shift and not active:
        st.subheader(escape_markdown(shifts[0].name), anchor=False)
        rosters = show_rosters(runs, labels)
    sections = []
    if len(comparison.runs) > (1 if rosters else 0):
        sections = comparison_sections(comparison, language())
        show_sections(sections)
        show_cautions(comparison.cautions)
    if any(run.now for run in runs) and not (one_shift and len(runs) > 1):
        words = tr(
            "A replan is compared only with another version of its shift.",
            "Una replanificación solo se compara con otra versión de su turno.",
        )
        notice("info", words)
    if one_shift and not (rosters or active):
        rosters = offer_rosters(runs, labels)
    chosen = ChosenRuns(None, rosters)
    if sections and not active:
        chosen = show_details(comparison, rosters, with_rosters=not one_shift)
    return comparison, sections, chosen


def named_runs(ids: list[str]) -> list[RunSummary]:
    found = {run.id: run for run in store.list_runs(ids=ids, archived=None)}
    if missing := [id for id in ids if id not in found]:
        headline = tr(
            "These runs are not in the history. They may have been deleted.",
            "Estos estadillos no están en el historial. Puede que se hayan eliminado.",
        )
        notice("warning", headline, [", ".join(missing)])
    return [found[id] for id in ids if id in found]


def runs_of_shifts() -> list[RunSummary]:
    """Let shifts be chosen and return their runs. The address keeps a run of each, as `shifts=`."""
    runs = store.list_runs()
    if not runs:
        notice(
            "info",
            tr("There are no runs to compare yet.", "Aún no hay estadillos que comparar."),
            [
                tr(
                    "Plan a shift and press Compare all methods.",
                    "Planifique un turno y pulse Comparar todos los métodos.",
                )
            ],
        )
        st.page_link("pages/plan.py", label=tr("Plan a shift →", "Planificar un turno →"))
        return []
    shifts = shifts_by_name(runs)
    names = names_in_address(shifts)
    st.session_state["shifts"] = names
    with inline():
        st.multiselect(
            tr("Shifts", "Turnos"),
            list(shifts),
            key="shifts",
            on_change=lambda: st.query_params.update(
                shifts=",".join(shifts[name].leading.id for name in st.session_state["shifts"])
            ),
            placeholder=tr("Choose shifts", "Elija turnos"),
            label_visibility="collapsed",
        )
        label = tr("Or tick runs in History →", "O marque estadillos en el Historial →")
        st.page_link("pages/history.py", label=label)
    ids = {run.id: place for place, name in enumerate(names) for run in shifts[name].runs}
    chosen = [run for run in runs if run.id in ids]
    if len(chosen) > MOST_COMPARED:
        notice(
            "warning",
            tr(
                f"Only the newest {MOST_COMPARED} of these {len(chosen)} runs are compared.",
                f"Solo se comparan los {MOST_COMPARED} más recientes de {len(chosen)}.",
            ),
        )
    return sorted(chosen[:MOST_COMPARED], key=lambda run: (ids[run.id], run.created))


def shifts_by_name(runs: list[RunSummary]) -> dict[str, ShiftRuns]:
    shifts = {}
    for shift in store.by_shift(runs):
        name = say(shift.name)
        shifts[f"{name} · {shift.leading.hours}" if name in shifts else name] = shift
    return shifts


def names_in_address(shifts: dict[str, ShiftRuns]) -> list[str]:
    """The shifts that the address names, by a run's id or problem key, or else the latest one."""
    if "shifts" not in st.query_params:
        planned = (name for name, shift in shifts.items() if not all(r.study for r in shift.runs))
        return [next(planned, next(iter(shifts)))]
    names: dict[str, str] = {}
    for name, shift in shifts.items():
        for run in (shift.leading, *shift.runs):
            names.setdefault(run.id, name)
            names.setdefault(run.problem_key, name)
    return list(dict.fromkeys(names[key] for key in ids_in_address("shifts") if key in names))


def share(
    runs: list[RunSummary], comparison: Comparison, sections: list[Section], chosen: ChosenRuns
) -> None:
    title = tr("Comparison of runs", "Comparación de estadillos")
    parts = (title, comparison.cautions, sections, language(), chosen.details)
    st.download_button(
        tr("Report", "Informe"),
        partial(comparison_report, *parts, rosters=chosen.rosters),
        tr("Estadillo_comparison.html", "Estadillo_comparacion.html"),
        help=tr("One file that opens offline.", "Un archivo que se abre sin conexión."),
        on_click="ignore",
        icon=":material/download:",
    )
    share_link({"runs": ",".join(run.id for run in runs), **chosen.query})


page(TITLE, compare_page, heading=False)
