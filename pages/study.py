"""Studies: start one from a zip of shifts, or follow one, `?id=ID`."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import VIEWER, may_change
from pages.components.comparing.study_form import new_study
from pages.components.comparing.study_view import show_study
from pages.components.frame.shell import page, show_title
from pages.components.ui.language import escape_markdown, moment, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice, pill, show_error
from solver.errors import InputError
from solver.text import Text
from studies import watch_study
from studies.plan import Plan

TITLE = Text("Studies", "Estudios")


def study_page() -> None:
    if id := st.query_params.get("id"):
        try:
            store.load_study(id)
        except InputError as error:
            show_title(tr("This study cannot be opened", "No se puede abrir este estudio"))
            show_error(error)
            st.page_link("pages/study.py", label=tr("All studies →", "Todos los estudios →"))
        else:
            show_study(id)
        return
    show_title(
        TITLE,
        tr(
            "Many shifts in one go: which method does best, and how many people each shift needs.",
            "Muchos turnos de una vez: qué método va mejor y cuántas personas necesita cada turno.",
        ),
    )
    if may_change():
        with guarded():
            new_study()
    else:
        notice("info", VIEWER)
    if studies := store.list_studies():
        st.subheader(tr("Earlier studies", "Estudios anteriores"), anchor=False)
        list_studies(studies)


def list_studies(studies: list[store.Study]) -> None:
    stored = {run.id for run in store.list_runs(study=[s.id for s in studies], archived=None)}
    with st.container(key="runs", gap=None):
        for study in studies:
            plan = Plan.of(study)
            made = [task.id in stored for task in plan.tasks()]
            facts = (
                moment(study.created),
                tr(f"Shifts: {len(plan.shifts)}", f"Turnos: {len(plan.shifts)}"),
                tr(f"{sum(made)} of {len(made)} runs", f"{sum(made)} de {len(made)} cálculos"),
                study.author,
            )
            with inline(
                wrap=False,
            ):
                with st.container(width=340):
                    # A link to this same page would be painted as the menu's current entry.
                    if st.button(
                        escape_markdown(f"{study.name} →"), f"open.{study.id}", type="tertiary"
                    ):
                        st.switch_page("pages/study.py", query_params={"id": study.id})
                st.html(pill(*standing(study, complete=all(made))), width=160)
                st.text(" · ".join(filter(None, facts)))


def standing(study: store.Study, *, complete: bool) -> tuple[str, str]:
    if watch_study(study.id):
        return "info", tr("Running", "En curso")
    if not complete:
        return "warning", tr("Unfinished", "Sin terminar")
    if study.failures:
        return "warning", tr("Some shifts failed", "Con turnos fallidos")
    return "good", tr("Finished", "Terminado")


page(TITLE, study_page, heading=False)
