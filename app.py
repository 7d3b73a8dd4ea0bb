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
from pages.components.run.listing import show_recent
from pages.components.ui.language import say, tr
from pages.components.upload.dropped_files import sorted_files
from solver import Settings
from solver.bundle import read_bundle
from solver.text import Text

RECENT = 6  # shifts
RUNS_READ = 300  # the newest, among which they are looked for
DEMO_SETTINGS = Settings(staff="fewest", time_limit=5.0)


def home() -> None:
    runs, today = store.list_runs(limit=RUNS_READ, in_study=False), days_shifts()
    if any(today):
        show_day(*today)
    elif not in_real_use():
        welcome()
    if may_change():
        ways_to_begin(newcomer=not runs)
    entries, waiting = today
    above = {entry.run.id for entry in entries} | {shift.leading.id for shift in waiting}
    if recent := [shift for shift in store.by_shift(runs) if shift.leading.id not in above]:
        st.subheader(tr("Recent shifts", "Últimos turnos"), anchor=False)
        show_recent(recent[:RECENT])
    if runs:
        st.page_link("pages/history.py", label=tr("The whole history →", "Todo el historial →"))


def in_real_use() -> bool:
    """Whether a roster is in force at any centre but the demos' invented ones."""
    centres = {entry.centre for entry in store.list_in_force()}
    return bool(centres and centres - {sorted_files(tuple(d.files)).centre for d in data.demos()})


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
    demo = not in_real_use()
    cards = st.columns(3 if demo else 2, border=True)
    if demo:
        with cards[0]:
            offer_demo(primary=newcomer)
    with cards[-2]:
        introduce(
            Text("Make a roster", "Haga un estadillo"),
            Text(
                "Drop the shift's files or type it in, and put it in force.",
                "Suelte los archivos o escriba el turno, y póngalo en vigor.",
            ),
        )
        if button(Text("Plan a shift", "Planificar un turno"), primary=not newcomer):
            st.switch_page("pages/plan.py")
    with cards[-1]:
        introduce(
            Text("Start from your own", "Parta del suyo"),
            Text(
                "See which rules it breaks, then edit or improve it.",
                "Vea qué reglas incumple, y edítelo o mejórelo.",
            ),
        )
        if button(Text("Check a roster", "Comprobar un estadillo")):
            st.switch_page("pages/check.py")


def offer_demo(*, primary: bool) -> None:
    introduce(
        Text("See it work", "Véalo funcionar"),
        Text(
            "A morning at an invented centre. No files needed.",
            "Una mañana en un centro inventado. Sin archivos.",
        ),
    )
    with st.container(horizontal=True, gap="xsmall"):
        if button(Text("Solve a demo", "Resolver una demo"), primary=primary):
            demo = data.demos()[0]
            start(read_bundle(demo.files), DEMO_SETTINGS, say(demo.title))
        if button(Text("Someone falls ill", "Alguien enferma")):
            open_demo_incident()


def introduce(title: Text, about: Text) -> None:
    st.markdown(f"#### {say(title)}\n{say(about)}")


def button(action: Text, *, primary: bool = False) -> bool:
    return st.button(say(action), type="primary" if primary else "secondary")


page(Text("Home", "Inicio"), home, heading=False)
