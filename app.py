"""The dashboard's home page."""

import streamlit as st

from pages.components.shell import page
from pages.components.words import tr
from solver.text import Text


def home() -> None:
    st.write(tr("Rosters for air traffic controllers.", "Estadillos para controladores aéreos."))


page(Text("Home", "Inicio"), home)
