"""A shift before it is solved: what opens, who is on hand, and whether that can be enough."""

from __future__ import annotations

import streamlit as st

from pages.components.charts import show_demand
from pages.components.language import language, tr
from pages.components.notices import figures, notice, safe
from solver import Problem, Settings
from solver.bounds import Bound, shortage, staffing_bound
from solver.bundle import Bundle
from solver.export import opening_html
from solver.formats import day, duration, hours
from solver.problem import SLOT_MINUTES
from solver.settings import RuleSettings
from solver.text import Text


def shift_hours(problem: Problem) -> str:
    date = day(problem.date) if problem.date else ""
    return " ".join(filter(None, (date, hours(problem, 0, problem.slots))))


def show_staffing(bundle: Bundle, settings: Settings) -> None:
    """The shift in figures, with the proof if the staff asked for cannot do it."""
    problem = bundle.problem
    bound, short = _proofs(
        problem, hash(tuple(bundle.files.values())), settings.rules, settings.staff
    )
    cores = sorted({person.core for person in problem.controllers})
    kind = tr("night shift", "turno de noche") if problem.night else tr("day shift", "turno de día")
    least = tr("proven: no fewer can do it", "demostrado: con menos no se puede")
    if bound.shortage:
        least = tr("given the right shifts and ratings", "con los turnos y habilitaciones idóneos")
    peak = max(problem.demand) // 2
    figures(
        [
            (
                tr("Hours", "Horario"),
                hours(problem, 0, problem.slots),
                f"{duration(problem.slots * SLOT_MINUTES)}, {kind}",
            ),
            (
                tr("Sectors", "Sectores"),
                str(len(problem.opened)),
                tr(f"up to {peak} at once", f"hasta {peak} a la vez"),
            ),
            (
                tr("People listed", "Personas en la lista"),
                str(len(problem.controllers)),
                ", ".join(cores),
            ),
            (tr("Fewest people needed", "Mínimo de personas"), str(bound.people), least),
        ]
    )
    if short:
        least_bad = tr(
            "You can still ask for the least bad roster, with its violations marked.",
            "Aun así puede pedir el estadillo menos malo, con sus incumplimientos marcados.",
        )
        headline = tr(
            "No legal roster is possible with this staff",
            "Con este personal no hay estadillo legal posible",
        )
        notice("bad", headline, [short, least_bad])
    else:
        st.html(f'<p class="es-remark">{safe(bound.why)}</p>')
    show_warnings(problem)


def show_warnings(problem: Problem) -> None:
    if problem.warnings:
        headline = tr("Worth a look in the files", "Conviene revisar en los archivos")
        notice("warning", headline, [note.text for note in problem.warnings])


def show_opening(problem: Problem) -> None:
    opening, demand = st.columns([3, 2], gap="large")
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


@st.cache_data(max_entries=64, show_spinner=False)
def _proofs(
    _problem: Problem, files: int, rules: RuleSettings, staff: str | int
) -> tuple[Bound, Text | None]:
    """Cached by `files`, a hash that stands for the problem."""
    bound = staffing_bound(_problem, rules)
    if bound.shortage or staff == "fewest":
        return bound, bound.shortage
    return bound, shortage(_problem, rules, staff if isinstance(staff, int) else None)
