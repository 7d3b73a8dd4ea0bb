"""Judge a roster that a centre already has, and keep it as the centre's own plan."""

from __future__ import annotations

import streamlit as st

import data
import store
from pages.components import login
from pages.components.language import inert, tr
from pages.components.notices import guarded, notice
from pages.components.run_view import show_details, show_roster, show_verdict
from pages.components.settings_form import SettingsForm
from pages.components.shell import open_run, page, show_title
from pages.components.shift_view import show_warnings
from pages.components.upload import choose_bundle, uploaded
from solver import Result, Settings, assess
from solver.bundle import ROLE_PREFIXES, Bundle, read_roster
from solver.text import Text

TITLE = Text("Check a roster", "Comprobar un estadillo")


def main() -> None:
    show_title(
        TITLE,
        tr(
            "See which rules your own roster keeps and how it scores. Then edit or improve it.",
            "Vea qué reglas cumple su estadillo y cuánto puntúa. Después, edítelo o mejórelo.",
        ),
    )
    if (bundle := choose_bundle("check")) is None or (bundle := with_roster(bundle)) is None:
        ask_for_roster()
        return
    form = SettingsForm("check.settings")
    form.advanced(["rules", "score"])
    settings, problem = form.settings(), bundle.problem
    result = assess(problem, read_roster(bundle.files["roster"], problem), settings)
    show_verdict(problem, settings, result)
    with guarded():
        offer_to_keep(bundle, settings, result)
    show_roster(problem, result)
    show_warnings(problem)
    show_details(problem, settings, result)


def with_roster(bundle: Bundle) -> Bundle | None:
    """The bundle with the roster to check: one uploaded by itself, or else its own."""
    own, place = bundle.files.get("roster"), st.container()
    if own:
        label = tr("Check another roster file", "Comprobar otro archivo de estadillo")
        place = place.expander(label)
    if file := place.file_uploader(tr("The roster", "El estadillo"), key="check.roster"):
        return Bundle(bundle.problem, {**bundle.files, "roster": uploaded([file])[0]})
    return bundle if own else None


def ask_for_roster() -> None:
    lines = [
        tr(
            "A DistribucionInicial file, or a roster CSV downloaded from Estadillo.",
            "Un archivo DistribucionInicial o un CSV descargado de Estadillo.",
        )
    ]
    for demo in data.demos():
        if any(ROLE_PREFIXES["roster"] in file.name for file in demo.files):
            lines.append(
                tr(
                    f"To try it out, the demo “{demo.title.en}” comes with one.",
                    f"Para probar, la demo «{demo.title.es}» incluye uno.",
                )
            )
    headline = tr(
        "Add your roster with the shift's files", "Añada su estadillo a los archivos del turno"
    )
    notice("info", headline, lines)


def offer_to_keep(bundle: Bundle, settings: Settings, result: Result) -> None:
    why = tr(
        "It goes in the history, and stands beside the solver's rosters in comparisons.",
        "Queda en el historial y figura en las comparaciones.",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        keep = st.button(
            tr("Keep as the centre's plan", "Guardar como plan del centro"),
            type="primary",
            help=why,
        )
        edit = st.button(tr("Keep, then edit or improve", "Guardar y editar o mejorar"))
        name = bundle.files["roster"].name.rpartition("/")[2]
        st.caption(inert(tr(f"Checked: {name}", f"Comprobado: {name}")))
    if keep or edit:
        run = store.new_run(bundle, settings, origin="own", author=login.author())
        store.save_runs([run.ended(result)])
        if edit:
            st.switch_page("pages/edit.py", query_params={"id": run.id})
        open_run(run.id)


page(TITLE, main, heading=False)
