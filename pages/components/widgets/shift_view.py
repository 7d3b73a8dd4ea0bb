"""A shift before it is solved: what opens, who is on hand, and whether that can be enough."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import streamlit as st

from pages.components.ui.language import language, tr
from pages.components.ui.notices import figures, notice, safe
from solver import Problem, Settings
from solver.bounds import Bound, staffing_bound
from solver.bounds.steps import holds_at_any_times
from solver.errors import InputError
from solver.export import opening_html
from solver.request import on_serving_step, proof_of_shortage
from solver.text import Text, join

IMPOSSIBLE = Text(
    "No legal roster is possible with this staff",
    "Con este personal no hay estadillo legal posible",
)
IMPOSSIBLE_ON_STEP = Text(
    "No legal roster is possible with this staff and this step",
    "Con este personal y este paso entre relevos no hay estadillo legal posible",
)


@dataclass(frozen=True)
class StaffCheck:
    listed: int
    bound: Bound
    short: Text | None  # why the staffing that is asked for cannot do it
    headline: Text  # of that proof
    why_finer: Text | None  # if it takes a step below 5 minutes

    @property
    def in_a_line(self) -> Text:
        if self.short:
            return self.headline
        return Text(
            f"{self.listed} listed; it takes at least {self.bound.people}",
            f"{self.listed} en la lista; hacen falta al menos {self.bound.people}",
        )


def staffing_of(problem: Problem, settings: Settings) -> StaffCheck:
    """What the quick bound says of a shift, on the step that a run of it would take."""
    why_finer = None
    with suppress(InputError):  # a step that is too fine is refused when the run starts
        problem, why_finer = on_serving_step(problem, settings)
    bound, short = staffing_bound(problem, settings.rules), proof_of_shortage(problem, settings)
    headline = IMPOSSIBLE if not short or holds_at_any_times(problem, short) else IMPOSSIBLE_ON_STEP
    return StaffCheck(len(problem.controllers), bound, short, headline, why_finer)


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
        notice("bad", staffing.headline, [staffing.short])
    else:
        why = join(filter(None, [bound.why, staffing.why_finer]))
        st.html(f'<p class="es-remark">{safe(why)}</p>')


def show_warnings(problem: Problem) -> None:
    if notes := dict.fromkeys([*problem.warnings, *problem.cautions]):
        headline = tr("Worth a look in the files", "Conviene revisar en los archivos")
        notice("warning", headline, [note.text for note in notes])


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
