"""Answers about a roster's people, and the run that they make of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

import streamlit as st

import store
from pages.components.auth.login import author, may_change
from pages.components.control_room.clock import next_slot
from pages.components.control_room.put_in_force import adopt_in_force
from pages.components.frame.launch import start
from pages.components.frame.shell import open_run
from pages.components.replanning.fields import Fields, row
from pages.components.replanning.real_people import ask_call_in, ask_recall, placeholders_in
from pages.components.ui.dialogs import open_dialog
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.notices import guarded
from solver import InputError, assess
from solver.bundle import Bundle
from solver.bundle.rewrite.events import Event, NeverComes
from solver.bundle.rewrite.worked_past import corrected
from solver.changes import recalls
from solver.text import Text


def answered(run: store.Run, events: Sequence[Event]) -> store.Run:
    """Store and return a run that has the same duties as `run`, under these events.

    If the events make those duties break a rule, a search is started and its page opened instead.
    """
    assert run.roster
    if run.problem.plan and not store.force_record(run_id=run.id):
        bundle, roster = store.retold(run, events), corrected(run.roster, events)
        made = store.new_run(
            bundle,
            run.settings,
            origin="edited",
            start_from=roster,
            name=run.name,
            author=author(),
            parent=run.id,
        )
        result = assess(bundle.problem, roster, run.settings)
        settled = () if store.unasked_recalls(made.ended(result)) else recalls(made.problem, roster)
        remarks = tuple(text for text in result.remarks if text not in settled)
        made = made.ended(replace(result, remarks=remarks))
    else:
        now = max(next_slot(run) or 0, run.problem.now)
        made = store.judged_replan(run, now, events, author=author())
    if _breaches(made) - _breaches(run):
        _search(run, made.bundle)
    store.save_runs([made])
    return made


def offer_naming(run: store.Run, replaced: store.InForce | None) -> None:
    """Offer to name the call-ins. If the run is in force as `replaced`, the name goes up too."""
    if people := placeholders_in(run):
        names = escape_markdown(", ".join(person.name for person in people))
        label = tr(f"Name {names}", f"Poner nombre a {names}")
        if st.button(label, icon=":material/person_add:"):
            open_dialog(label, lambda: _name(run, replaced), "medium")


def ask_about_released(run: store.Run) -> bool:
    """Ask when the released people whom a replan needs can come. Returns whether it asked."""
    names = store.unasked_recalls(run) if may_change() and not run.unsaved else []
    if not names or any(entry.ended for entry in store.force_record(run_id=run.id)):
        return False
    fields = Fields(f"recall.{run.id}", run.problem, run.problem.now, {}, [])
    with st.container(border=True, key="released"), guarded():
        with row():
            events = [event for name in names for event in ask_recall(fields, name)]
            confirmed = st.button(tr("Confirm", "Confirmar"), type="primary")
            whom = escape_markdown(", ".join(names))
            without = st.button(tr(f"Show it without {whom}", f"Ver cómo queda sin {whom}"))
        if without:
            _search(run, _with_events(run, [NeverComes(name) for name in names]))
        if confirmed and fields.missing:
            raise InputError(*fields.missing)
        if confirmed:
            open_run(answered(run, events).id)
    return True


def _name(run: store.Run, replaced: store.InForce | None) -> None:
    fields = Fields(f"naming.{run.id}", run.problem, run.problem.now, {}, [])
    with guarded():
        events = [e for person in placeholders_in(run) for e in ask_call_in(fields, run, person)]
        label = tr("Save and put in force", "Guardar y poner en vigor")
        if not st.button(label if replaced else tr("Save", "Guardar"), type="primary"):
            return
        fields.need(events, Text("Say who comes.", "Indique quién viene."))
        if fields.missing:
            raise InputError(*fields.missing)
        made = answered(run, events)
        if replaced:
            adopt_in_force(made, replaced, replaced.reason)
        open_run(made.id)


def _with_events(run: store.Run, events: Sequence[Event]) -> Bundle:
    if store.force_record(run_id=run.id):
        return store.replan_of(run, max(next_slot(run) or 0, run.problem.now), events)
    return store.retold(run, events)


def _breaches(run: store.Run) -> set[tuple[str, int]]:
    violations = run.result.violations if run.result else ()
    return {(violation.rule, violation.end) for violation in violations}


def _search(run: store.Run, bundle: Bundle) -> NoReturn:
    """Search a replan. One that only asks `run`'s question again takes its place under its plan."""
    plan = store.plan_of(run) if not store.force_record(run_id=run.id) else None
    settings = run.settings.as_quick_repair()
    start(bundle, settings, run.name, parent=(plan or run).id)
