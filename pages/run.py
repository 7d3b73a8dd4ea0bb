"""One run, `?id=ID`: live while it searches, and then its verdict, roster and detail."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.control_room.clock import day_of
from pages.components.control_room.in_force_mark import duty_address, show_in_force
from pages.components.frame.shell import page, show_title
from pages.components.replanning.form import warn_if_late
from pages.components.replanning.outcome import show_changes, show_what_happened
from pages.components.replanning.remedies import show_remedies
from pages.components.run.actions import archive_button, delete_button, rename_button
from pages.components.run.next_steps import show_steps
from pages.components.run.record import record_tabs
from pages.components.run.result_view import (
    asked_run,
    open_at_top,
    show_details,
    show_roster,
    show_style,
    show_tabs,
    show_verdict,
)
from pages.components.run.share import share_buttons
from pages.components.run.watch import watch
from pages.components.ui.dialogs import forget_dialogs
from pages.components.ui.language import escape_markdown, moment, say, tr
from pages.components.ui.layout import inline, link_to_run, show_link
from pages.components.ui.notices import Tone, guarded, notice, safe
from pages.components.ui.terms import run_name
from solver import Result
from solver.changes import Version
from solver.present.captions import METHOD_NAMES
from solver.present.summary import amount_changed
from solver.text import Text
from store import Run

ENDINGS = {
    "stopped": Text("This run was stopped early.", "El cálculo se detuvo antes de tiempo."),
    "interrupted": Text(
        "This run was interrupted: its process ended without warning.",
        "El cálculo se interrumpió: su proceso terminó sin avisar.",
    ),
    "failed": Text("This run failed.", "El cálculo ha fallado."),
}


def run_page() -> None:
    if (run := asked_run()) is None:
        return
    st.set_page_config(f"{run_name(run)} · Estadillo")
    show_heading(run)
    open_at_top(run.id)
    forget_dialogs()
    if run.active:
        show_style()
        watch(run)
        return
    # These read the history, which must not keep an unsaved roster from its owner.
    since = None
    with guarded():
        since = None if run.unsaved else store.told_since(run)
        show_origin(run, since)
    # A failed search's roster gives way to the remedy that breaks the rules least.
    rejected = run.needs_remedies and not was_in_force(run)
    if result := run.result:
        if rejected:
            result = replace(result, roster=None, violations=(), past_violations=())
        show_verdict(run.problem, run.settings, result, since)
    show_circumstances(run)
    show_in_force(run)
    with guarded():
        show_what_next(run, since)
    if run.result is None or rejected:
        with st.container(horizontal=True):
            share_buttons(run, roster=False)
        show_tabs(record_tabs(run))
    else:
        show_result(run, run.result, since)
    if may_change() and not run.unsaved:
        st.divider()
        with st.container(horizontal=True, gap="xsmall"):
            rename_button(run)
            archive_button([run])
            delete_button([run])


def was_in_force(run: Run) -> bool:
    with guarded():
        return bool(store.force_record(run_id=run.id))
    return False


def show_heading(run: Run) -> None:
    replan = tr(f"replan from {run.now}", f"replanificado desde las {run.now}")
    shift = say(store.shift_name(run))
    facts = (
        shift if run.name else "",
        run.hours,
        replan if run.now else say(METHOD_NAMES[run.method]),
        f"{tr('made', 'creado el')} {moment(run.created)}",
        run.author,
        tr("archived", "archivado") if run.archived else "",
    )
    show_title(run.name or shift, " · ".join(filter(None, facts)))


def show_circumstances(run: Run) -> None:
    if run.unsaved:
        headline = tr(
            "This run could not be saved. Download its roster now.",
            "Este estadillo no se pudo guardar. Descárguelo ahora.",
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
        st.html(f'<p class="es-remark">{tr("Notes", "Notas")}: {safe(run.notes)}</p>')


def show_what_next(run: Run, since: Version | None) -> None:
    # Once a version is in force, the gate asks about the time that has gone by.
    if run.problem.plan and not (run.unsaved or store.in_force_for(run, day_of(run))):
        warn_if_late(run, run.problem.now)
    if run.needs_remedies:
        show_remedies(run)
        show_steps(run)
        return
    show_steps(run)
    if run.roster and (since or run.problem.plan):
        show_changes(run, since)


def show_result(run: Run, result: Result, since: Version | None) -> None:
    tools, footer = partial(share_buttons, run), partial(show_phone_link, run)
    show_roster(
        run.problem,
        run.settings,
        result,
        run.start_from,
        since=since,
        tools=tools,
        footer=footer,
    )
    show_details(run.problem, run.settings, result, record_tabs(run), footer)


def show_phone_link(run: Run, person: str) -> None:
    if link := None if run.unsaved else duty_address(run, person):
        st.link_button(tr("Phone view", "Vista para el móvil"), link, icon=":material/smartphone:")
        show_link(link)
    else:
        st.caption(
            tr(
                "While a roster is in force, each person has a link for their phone here.",
                "Mientras un estadillo está en vigor, cada persona tiene aquí un enlace para el "
                "móvil.",
            )
        )


def show_origin(run: Run, since: Version | None) -> None:
    if run.problem.plan or run.start_from or run.parent:
        with inline(key="lineage"):
            if run.problem.plan:
                show_what_happened(run)
            elif since is None:
                show_time_changed(run)
            if run.remedy or not run.problem.plan:
                show_parent(run)


def show_time_changed(run: Run) -> None:
    if run.roster and run.start_from:
        changed = say(amount_changed(run.problem, run.roster.changes_from(run.start_from)))
        st.text(tr(f"Changed: {changed}, marked below.", f"Cambios: {changed}, marcados abajo."))


def show_parent(run: Run) -> None:
    if parents := store.list_runs(ids=[run.parent], archived=None) if run.parent else []:
        label = tr(
            f"Made from “{run_name(parents[0])}” →", f"Procede de «{run_name(parents[0])}» →"
        )
        if run.remedy:
            label = tr("The other remedies →", "Las demás soluciones →")
        link_to_run(escape_markdown(label), parents[0].id)
    elif run.parent:
        st.caption(
            tr(
                "Made from a run that is not in this history.",
                "Procede de un estadillo que no está en este historial.",
            )
        )


page(Text("Run", "Estadillo"), run_page, heading=False)
