"""The dashboard's home page."""

from __future__ import annotations

import streamlit as st

import data
import store
from pages.components.auth.login import may_change
from pages.components.control_room.todays_shifts import days_shifts, show_day
from pages.components.frame.launch import start
from pages.components.frame.shell import page, show_title
from pages.components.replanning.offer import open_demo_incident
from pages.components.run.listing import by_shift, show_runs
from pages.components.ui.language import say, tr
from solver import Settings
from solver.bundle import read_bundle
from solver.text import Text

RECENT = 6
DEMO_SETTINGS = Settings(staff="fewest", time_limit=5.0)


def home() -> None:
    runs, shifts = store.list_runs(limit=RECENT, in_study=False), days_shifts()
    if any(shifts):
        show_day(*shifts)
    else:
        welcome()
    if may_change():
        ways_to_begin(newcomer=not runs)
    st.subheader(tr("Recent runs", "Ejecuciones recientes"), anchor=False)
    if runs:
        show_runs(by_shift(runs))
        st.page_link("pages/history.py", label=tr("The whole history →", "Todo el historial →"))
    else:
        st.caption(
            tr(
                "None yet. Each roster that you make or check is kept here as a run.",
                "Aún no hay. Cada estadillo que haga o compruebe queda aquí como una ejecución.",
            )
        )


def welcome() -> None:
    with st.container(key="welcome"):
        show_title(
            tr("A legal roster in seconds", "Un estadillo legal en segundos"),
            tr(
                "Estadillo turns a shift's sector openings and staff into a roster that keeps "
                "every rest rule, and tells you whether anyone can be spared.",
                "Estadillo convierte la apertura de sectores y el personal de un turno en un "
                "estadillo que cumple todas las reglas, y le dice si sobra alguien.",
            ),
        )


def ways_to_begin(*, newcomer: bool) -> None:
    cards = st.columns(3, border=True)
    with cards[0]:
        introduce(
            Text("See it work", "Véalo funcionar"),
            Text(
                "A morning at an invented centre. No files needed.",
                "Una mañana en un centro inventado. Sin archivos.",
            ),
        )
        with st.container(horizontal=True, gap="xsmall"):
            if button(Text("Solve a demo", "Resolver una demo"), primary=newcomer):
                demo = data.demos()[0]
                start(read_bundle(demo.files), DEMO_SETTINGS, say(demo.title))
            if button(Text("Someone falls ill", "Alguien enferma")):
                open_demo_incident()
    with cards[1]:
        introduce(
            Text("Make a roster", "Haga un estadillo"),
            Text(
                "Drop the shift's files or type it in, and put it in force.",
                "Suelte los archivos o escriba el turno, y póngalo en vigor.",
            ),
        )
        if button(Text("Plan a shift", "Planificar un turno"), primary=not newcomer):
            st.switch_page("pages/plan.py")
    with cards[2]:
        introduce(
            Text("Start from your own", "Parta del suyo"),
            Text(
                "See which rules it breaks, then edit or improve it.",
                "Vea qué reglas incumple, y edítelo o mejórelo.",
            ),
        )
        if button(Text("Check a roster", "Comprobar un estadillo")):
            st.switch_page("pages/check.py")


def introduce(title: Text, about: Text) -> None:
    st.markdown(f"#### {say(title)}\n{say(about)}")


def button(action: Text, *, primary: bool = False) -> bool:
    return st.button(say(action), type="primary" if primary else "secondary")


page(Text("Home", "Inicio"), home, heading=False)
