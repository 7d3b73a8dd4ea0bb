"""One run, `?id=ID`: live while it searches, and then its verdict, roster and detail."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.language import inert, moment, number, say, tr
from pages.components.notices import Tone, guarded, notice
from pages.components.run_actions import archive_button, delete_button, rename_button
from pages.components.run_record import record_tabs
from pages.components.run_view import (
    choose_view,
    show_details,
    show_roster,
    show_tabs,
    show_verdict,
)
from pages.components.share import share_buttons
from pages.components.shell import page, show_title
from pages.components.shift_view import shift_hours
from pages.components.watch import watch
from solver.errors import InputError
from solver.text import Text
from store import Run
from store.captions import METHOD_NAMES

ENDINGS = {
    "stopped": Text("This run was stopped early.", "Esta ejecución se detuvo antes de tiempo."),
    "interrupted": Text(
        "This run was interrupted: its process ended without warning.",
        "Esta ejecución se interrumpió: su proceso terminó sin avisar.",
    ),
    "failed": Text("This run failed.", "Esta ejecución ha fallado."),
}


def run_page() -> None:
    try:
        if not (run_id := st.query_params.get("id")):
            raise InputError(Text("The link names no run.", "El enlace no indica cuál."))
        run = store.load_run(run_id)
    except InputError as error:
        show_title(tr("This run cannot be opened", "No se puede abrir esta ejecución"))
        notice("bad", error.notes[0].text)
        st.page_link("pages/history.py", label=tr("Go to History →", "Ir al Historial →"))
        return
    st.set_page_config(f"{run.title} · Estadillo")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        show_heading(run)
        if not run.active:
            own_actions(run)
    if run.active:
        watch(run)
        return
    if run.result:
        show_verdict(run.problem, run.settings, run.result)
    show_circumstances(run)
    show_result(run)


def show_heading(run: Run) -> None:
    facts = (
        run.centre if run.name else "",
        shift_hours(run.problem),
        say(METHOD_NAMES[run.method]),
        f"{tr('made', 'creada el')} {moment(run.created)}",
        run.author,
        tr("archived", "archivada") if run.archived else "",
    )
    show_title(run.title, " · ".join(filter(None, facts)))


def own_actions(run: Run) -> None:
    if not run.unsaved:
        rename_button(run)
        archive_button([run])
        delete_button([run])


def show_circumstances(run: Run) -> None:
    if run.unsaved:
        headline = tr(
            "This run could not be saved. Download its roster now.",
            "Esta ejecución no se pudo guardar. Descargue ahora su estadillo.",
        )
        notice("bad", headline, [run.unsaved])
    taken = run.state == "stopped" and run.status == "legal"
    if run.state in ENDINGS and not taken:
        kept = tr("It had no roster yet.", "Aún no tenía estadillo.")
        if run.result and run.result.roster:
            kept = tr("Its best roster until then is kept.", "Se conserva su mejor estadillo.")
        tone: Tone = "bad" if run.failure else "warning"
        notice(tone, f"{say(ENDINGS[run.state])} {kept}", [run.failure] if run.failure else [])
    if run.notes:
        notice("info", tr("Notes", "Notas"), [run.notes])


def show_result(run: Run) -> None:
    roster = run.result.roster if run.result else None
    changed = roster.changes_from(run.start_from) if roster and run.start_from else None
    with guarded():  # it reads the history, which must not keep an unsaved roster from its owner
        show_lineage(run, None if changed is None else len(changed))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        view = choose_view() if roster else None
        st.space("stretch")
        if roster and st.button(tr("Edit or improve", "Editar o mejorar"), icon=":material/edit:"):
            st.switch_page("pages/edit.py", query_params={"id": run.id})
        share_buttons(run)
    if run.result:
        show_roster(run.problem, run.result, changed or (), view)
        show_details(run.problem, run.settings, run.result, record_tabs(run))
    else:
        show_tabs(record_tabs(run))


def show_lineage(run: Run, changed: int | None) -> None:
    if changed is None and not run.parent:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="lineage"):
        if changed is not None and run.result and run.result.roster and run.start_from:
            people = len({*run.result.roster.rows, *run.start_from.rows})
            share = number(100 * changed / (people * run.problem.slots), 1)
            st.text(
                tr(
                    f"Five-minute cells changed: {changed} ({share} %), marked below.",
                    f"Celdas de 5 minutos cambiadas: {changed} ({share} %), marcadas abajo.",
                )
            )
        if parents := store.list_runs(ids=[run.parent], archived=None) if run.parent else []:
            label = tr(f"Made from “{parents[0].title}” →", f"Procede de «{parents[0].title}» →")
            st.page_link("pages/run.py", label=inert(label), query_params={"id": parents[0].id})
        elif run.parent:
            st.caption(
                tr(
                    "Made from a run that is not in this history.",
                    "Procede de una ejecución que no está en este historial.",
                )
            )


page(Text("Run", "Ejecución"), run_page, heading=False)
