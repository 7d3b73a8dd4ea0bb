"""One person's duties: from a click on the timeline, or chosen from a list."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from pages.components.ui.dialogs import open_dialog
from pages.components.ui.language import escape_markdown, language, tr
from pages.components.ui.notices import guarded
from solver import Problem, Roster
from solver.export import table_html
from solver.present import summary
from solver.present.duties import in_staff_order

# Draws whatever follows someone's duties, given their name.
Footer = Callable[[str], None]

_LISTENER = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def open_duties_on_click(problem: Problem, roster: Roster, footer: Footer | None) -> None:
    listener = st.components.v2.component("person_clicks", js=_LISTENER)
    name = listener(key="person_clicks", on_person_change=lambda: None).get("person")
    if isinstance(name, str) and name in roster.rows:
        title = escape_markdown(tr(f"Duties of {name}", f"Servicio de {name}"))
        open_dialog(title, lambda: _duties(problem, roster, name, footer), "medium")


def choose_duties(problem: Problem, roster: Roster, footer: Footer | None) -> None:
    with st.container(key="duties", width=640):
        name = st.selectbox(tr("Controller", "Controlador"), in_staff_order(problem, roster))
        _duties(problem, roster, name, footer)


def _duties(problem: Problem, roster: Roster, name: str, footer: Footer | None) -> None:
    with guarded():
        st.html(table_html(summary.duty_list(problem, roster, name, language())))
        if footer:
            footer(name)
