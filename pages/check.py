"""Judge a roster that a centre already has, and keep it as the centre's own plan."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import data
from pages.components.auth.login import may_change
from pages.components.control_room.zone import settle_zone
from pages.components.frame.shell import open_run, page, show_title
from pages.components.replanning.events import has_filed_changes
from pages.components.replanning.offer import keep_plan, offer_replan
from pages.components.run.result_view import show_details, show_roster, show_verdict
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice
from pages.components.upload.drop_zone import choose_bundle, uploaded
from pages.components.widgets.settings_form import SettingsForm
from solver import InputError, Settings, assess
from solver.bundle import ROLE_PREFIXES, Bundle, InputFile, read_roster_refining
from solver.bundle.resolve.other_days import with_day_checked
from solver.text import Text

TITLE = Text("Check a roster", "Comprobar un estadillo")
FILE_AND_PASTE = Text(
    "There is both a roster file and a pasted roster. Remove the one that you do not mean.",
    "Hay un archivo de estadillo y también uno pegado. Quite el que no quiera comprobar.",
)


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
    settle_zone(bundle.problem)
    form = SettingsForm("check.settings")
    form.centre_choices(bundle.problem.centre)
    form.advanced(["rules", "score"])
    settings = form.settings()
    problem, roster = read_roster_refining(bundle.files["roster"], bundle.problem)
    problem = with_day_checked(problem, bundle.files["roster"])
    bundle, result = replace(bundle, problem=problem), assess(problem, roster, settings)
    show_verdict(problem, settings, result)
    with guarded():
        offer_to_keep(bundle, settings)
    show_roster(problem, settings, result)
    if harmless := [note.text for note in problem.warnings if note.harmless]:
        notice(
            "info", tr("Also noticed in the files", "También se ha visto en los archivos"), harmless
        )
    show_details(problem, settings, result)


def with_roster(bundle: Bundle) -> Bundle | None:
    """Ask for a roster file and return the bundle with it, or None if there is no roster."""
    own, place = bundle.files.get("roster"), st.container()
    if own:
        label = tr("Check another roster", "Comprobar otro estadillo")
        place = place.expander(label)
    drop, paste = place.columns(2, gap="large")
    file = drop.file_uploader(tr("The roster", "El estadillo"), key="check.roster")
    with paste.form("check.paste", border=False):
        text = st.text_area(
            tr("Or paste it from Excel, with its times", "O péguelo desde Excel, con sus horas"),
            placeholder="Nombre\t07:30\t08:07\t08:45\nC1\tP-ASV\tE-ASV",
            help=tr(
                "An empty cell is rest. Merged cells paste as empty ones, so give those as a file.",
                "Una celda vacía es descanso. Las combinadas se pegan vacías: use el archivo.",
            ),
            key="check.pasted",
        )
        st.form_submit_button(tr("Check what is pasted", "Comprobar lo pegado"))
    rosters = uploaded([file] if file else [])
    if text.strip():
        rosters.append(InputFile(tr("Pasted roster.txt", "Estadillo pegado.txt"), text.encode()))
    if len(rosters) > 1:
        raise InputError(FILE_AND_PASTE)
    if rosters:
        return Bundle(bundle.problem, {**bundle.files, "roster": rosters[0]})
    return bundle if own else None


def ask_for_roster() -> None:
    lines = [
        tr(
            "Your sheet as printed, a DistribucionInicial file, or a download from Estadillo.",
            "Su hoja impresa, un archivo DistribucionInicial o una descarga de Estadillo.",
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


def offer_to_keep(bundle: Bundle, settings: Settings) -> None:
    why = tr(
        "It goes in the history, and stands beside the solver's rosters in comparisons.",
        "Queda en el historial y figura en las comparaciones.",
    )
    with inline(gap="xsmall"):
        if may_change():
            offer_replan(bundle, settings, primary=True)
            keep = tr("Keep as the centre's plan", "Guardar como plan del centro")
            if st.button(
                keep, type="secondary" if has_filed_changes(bundle) else "primary", help=why
            ):
                open_run(keep_plan(bundle, settings).id)
            if st.button(tr("Keep, then edit or improve", "Guardar y editar o mejorar")):
                st.switch_page("pages/edit.py", query_params={"id": keep_plan(bundle, settings).id})
        name = bundle.files["roster"].name.rpartition("/")[2]
        st.caption(escape_markdown(tr(f"Checked: {name}", f"Comprobado: {name}")))


page(TITLE, main, heading=False)
