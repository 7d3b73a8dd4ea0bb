"""A shift before it is solved: what opens, who is on hand, and whether that can be enough."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from pages.components.ui.language import language, tr
from pages.components.ui.notices import figures, notice, safe
from solver import Problem, Settings
from solver.bounds import Bound, staffing_bound
from solver.export import opening_html
from solver.formats import day
from solver.request import proof_of_shortage
from solver.text import Text

IMPOSSIBLE = Text(
    "No legal roster is possible with this staff",
    "Con este personal no hay estadillo legal posible",
)


def shift_hours(problem: Problem) -> str:
    date = day(problem.date) if problem.date else ""
    return " ".join(filter(None, (date, problem.hours(0, problem.slots))))


@dataclass(frozen=True)
class StaffCheck:
    listed: int
    bound: Bound
    short: Text | None  # why the staffing that is asked for cannot do it

    @property
    def in_a_line(self) -> Text:
        if self.short:
            return IMPOSSIBLE
        return Text(
            f"{self.listed} listed; it takes at least {self.bound.people}",
            f"{self.listed} en la lista; hacen falta al menos {self.bound.people}",
        )


def staffing_of(problem: Problem, settings: Settings) -> StaffCheck:
    bound = staffing_bound(problem, settings.rules)
    return StaffCheck(len(problem.controllers), bound, proof_of_shortage(problem, settings))


def show_staffing(problem: Problem, staffing: StaffCheck) -> None:
    """Show the shift in figures, with the proof if the staff asked for cannot do it."""
    bound, peak = staffing.bound, max(map(len, problem.open_sectors))
    least = tr("proven: no fewer can do it", "demostrado: con menos no se puede")
    if bound.shortage:
        least = tr("given the right shifts and ratings", "con los turnos y habilitaciones idóneos")
    load = tr(f"for up to {peak} sectors at once", f"para hasta {peak} sectores a la vez")
    figures(
        [
            (tr("People listed", "Personas en la lista"), str(staffing.listed), load),
            (tr("Fewest people needed", "Mínimo de personas"), str(bound.people), least),
        ]
    )
    if staffing.short:
        notice("bad", IMPOSSIBLE, [staffing.short])
    else:
        st.html(f'<p class="es-remark">{safe(bound.why)}</p>')


def show_warnings(problem: Problem) -> None:
    if problem.warnings:
        headline = tr("Worth a look in the files", "Conviene revisar en los archivos")
        notice("warning", headline, [note.text for note in problem.warnings])


def show_charts(problem: Problem) -> None:
    from pages.components.widgets.charts import show_demand  # slow to import

    opening, demand = st.container(), st.container()
    with opening:
        st.markdown(f"**{tr('Sector opening', 'Apertura de sectores')}**")
        st.html(opening_html(problem, language()))
    with demand:
        st.markdown(f"**{tr('Staff against demand', 'Personal frente a demanda')}**")
        cores = sorted({person.core for person in problem.controllers})
        core = None
        if len(cores) > 1:
            core = st.selectbox(
                tr("Core", "Núcleo"),
                cores,
                None,
                placeholder=tr("All cores", "Todos los núcleos"),
                label_visibility="collapsed",
            )
        show_demand(problem, core)
        st.caption(
            tr(
                "Each open sector has two positions. The gap above them is the room for rest.",
                "Cada sector abierto tiene dos posiciones. Lo que sobra es el margen de descanso.",
            )
        )
