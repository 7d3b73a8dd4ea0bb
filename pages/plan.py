"""Plan a shift: its files, a look at it, the settings, and go. `?from=ID` begins from a run."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.checklist import blank_files_button
from pages.components.language import tr
from pages.components.launch import start, start_all_methods
from pages.components.notices import guarded, notice, safe
from pages.components.settings_form import settings_form
from pages.components.shell import page
from pages.components.shift_view import shift_hours, show_opening, show_staffing
from pages.components.upload import choose_bundle
from solver import Settings
from solver.bundle import Bundle
from solver.text import Text


def plan() -> None:
    earlier = store.load_run(st.query_params["from"]) if "from" in st.query_params else None
    if earlier:
        notice(
            "info",
            tr(
                f"Files and settings from “{earlier.title}”. Drop a file to replace one.",
                f"Archivos y ajustes de «{earlier.title}». Suelte un archivo para cambiarlo.",
            ),
        )
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            step(1, tr("The files", "Los archivos"))
            blank_files_button()
        bundle = choose_bundle("plan", earlier.files if earlier else None)
    if bundle is None:
        st.caption(
            tr(
                "Once all seven have a tick, you will see the shift and choose how to roster it.",
                "Con los siete en verde, verá el turno y elegirá cómo hacer su estadillo.",
            )
        )
        return
    if "roster" in bundle.files:
        st.caption(
            tr(
                "The planned roster is not used here. To start from it, go to Check a roster.",
                "El estadillo previsto no se usa aquí. Para partir de él, vaya a Comprobar.",
            )
        )
    # The shift's figures depend on the rule values, which are set below them.
    shift, form = st.container(border=True), st.container(border=True)
    with form:
        step(3, tr("The roster", "El estadillo"))
        settings = choose_settings(bundle, earlier)
    with shift:
        step(
            2, tr("The shift", "El turno"), f"{bundle.problem.centre} {shift_hours(bundle.problem)}"
        )
        show_staffing(bundle, settings or Settings())
        show_opening(bundle.problem)
    with form:
        go(bundle, settings)


def step(position: int, title: str, remark: str = "") -> None:
    st.html(f'<h2 class="es-step"><span>{position}</span>{title}<small>{safe(remark)}</small></h2>')


def choose_settings(bundle: Bundle, earlier: store.Run | None) -> Settings | None:
    """None while they contradict each other, which is then shown."""
    with guarded():
        return settings_form(
            f"plan.{earlier.id if earlier else 'new'}",
            replace(earlier.settings, goal="best") if earlier else None,
            len(bundle.problem.controllers),
        )
    return None


def go(bundle: Bundle, settings: Settings | None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            tr("Name (optional)", "Nombre (opcional)"), max_chars=120, key="plan.name", width=320
        ).strip()
        one = st.button(
            tr("Make the roster", "Hacer el estadillo"),
            type="primary",
            icon=":material/play_arrow:",
            disabled=settings is None,
        )
        every = st.button(
            tr("Compare all methods", "Comparar todos los métodos"), disabled=settings is None
        )
    if settings and (one or every):
        with guarded():
            (start if one else start_all_methods)(bundle, settings, name)


page(Text("Plan a shift", "Planificar un turno"), plan)
