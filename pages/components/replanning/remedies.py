"""What can be done when there is no legal roster, shown as it is found."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import author, may_change
from pages.components.control_room.clock import day_of
from pages.components.control_room.put_in_force import adopt_in_force
from pages.components.frame.launch import start_again
from pages.components.frame.shell import open_run
from pages.components.replanning.fields import Fields, row
from pages.components.replanning.next_version import answered
from pages.components.replanning.real_people import ask_call_in, ask_recall, placeholders_in
from pages.components.ui.dialogs import dialog_may_be_open
from pages.components.ui.language import language, say, tr
from pages.components.ui.layout import link_to_run
from pages.components.ui.notices import folded, guarded, notice, safe
from solver import InputError, formats
from solver.bundle.rewrite.events import Event
from solver.export import table_html, timeline_html
from solver.present import summary
from solver.present.remedies import action_and_proof
from solver.settings import DEFAULT_SECONDS
from solver.text import Text

_LONGEST_SECONDS = 3600.0
_TITLES = {
    "call_in": Text("Call in more people", "Llamar a más personal"),
    "reduce_opening": Text("Change the opening", "Cambiar la apertura"),
    "least_breach": Text("Break the rules least", "Incumplir lo mínimo"),
}
_LEGAL_AFTER_ALL = Text("A legal roster after all", "Sí hay un estadillo legal")
_NO_REASON = Text(
    "This roster is not legal. To adopt it, state the reason.",
    "Este estadillo no es legal. Para adoptarlo, indique el motivo.",
)


def show_remedies(run: store.Run) -> None:
    st.subheader(tr("What can be done", "Qué se puede hacer"), anchor=False)
    with guarded():
        if run.status == "not_found" and may_change():
            _offer_more_time(run)
        searching = store.remedies_of(run.id).searching
        st.fragment(_remedies, run_every=1 if searching else None)(run, searching)


def _offer_more_time(run: store.Run) -> None:
    """Offer a longer search, since a legal roster may still exist."""
    longer = min(3 * max(run.settings.seconds_allowed or 0, DEFAULT_SECONDS), _LONGEST_SECONDS)
    wait = formats.rough_duration(longer)
    if st.button(tr(f"Search again, for {wait}", f"Buscar de nuevo, durante {wait}")):
        store.stop_run(run.id)  # its remedies would take the processors
        start_again(run, replace(run.settings, time_limit=longer, iterations=None))


def _remedies(run: store.Run, was_searching: bool) -> None:
    with guarded():
        found = store.remedies_of(run.id)
        if found.searching != was_searching and not dialog_may_be_open():
            st.rerun()  # only a whole rerun starts or ends the polling
        if found.runs or found.searching:
            _show_kinds(run, found)
        _show_ending(run, found)
        if not (found.searching or any(each.remedy == "least_breach" for each in found.runs)):
            _offer_closest(run)


def _show_kinds(failed: store.Run, found: store.Remedies) -> None:
    """Show a column for each kind of remedy, so that a new one moves no button."""
    replaced = _plan_in_force(failed)
    told = [say(note.text) for note in failed.problem.cautions_beside(None)]
    by_kind = {kind: [run for run in found.runs if run.remedy == kind] for kind in _TITLES}
    legal = (run.id for runs in by_kind.values() for run in runs if run.status == "legal")
    first, places = next(legal, None), st.container(key="remedies").columns([3, 2, 2])
    for place, (kind, runs) in zip(places, by_kind.items(), strict=True):
        with place, st.container(border=True, key=f"remedy_{kind}"):
            # Where nothing was proven, the search for the least breach may end with none.
            none_broken = kind == "least_breach" and any(run.status == "legal" for run in runs)
            st.markdown(f"#### {say(_LEGAL_AFTER_ALL if none_broken else _TITLES[kind])}")
            for run in runs:
                _card(store.load_run(run.id), replaced, told, primary=run.id == first)
            if not runs and found.searching:
                st.caption(tr("Looking…", "Buscando…"))
            elif not runs:
                st.caption(tr("None was found.", "No se ha encontrado."))


def _plan_in_force(run: store.Run) -> store.InForce | None:
    """The entry that a remedy would replace: this run's or its plan's, if in force."""
    current = store.in_force_for(run, day_of(run))
    if current is None:
        return None
    plan = store.plan_of(run)
    return current if current.run.id in (run.id, plan.id if plan else run.parent) else None


def _say_what_to_do(remedy: store.Run, told: Collection[str]) -> None:
    """Show a remedy's line and its cautions, except those `told` above. The rest folds away."""
    assert remedy.result
    verdict = summary.verdict(
        remedy.result, language(), remedy.settings.rules, remedy.problem, store.told_since(remedy)
    )
    message = say(remedy.remedy_message) if remedy.remedy_message else verdict.headline
    action, proof = action_and_proof(message)
    # The form below asks who each placeholder is.
    unnamed = tuple(f"{person.name} " for person in placeholders_in(remedy) if may_change())
    cautions = [
        line
        for line in verdict.cautions
        if line != message and line not in told and not line.startswith(unnamed)
    ]
    facts = [line for line in verdict.details if line not in verdict.cautions]
    role = "" if verdict.legal else ' role="alert"'
    lines = "".join(f"<p><b>{safe(line)}</b></p>" for line in cautions)
    details = folded(" ".join([proof, *facts]).strip())
    st.html(f'<div class="es-remedy"{role}><p>{safe(action)}</p>{lines}{details}</div>')


def _card(
    remedy: store.Run, replaced: store.InForce | None, told: Collection[str], *, primary: bool
) -> None:
    _say_what_to_do(remedy, told)
    if may_change():
        with st.form(f"adopt.{remedy.id}", border=False, enter_to_submit=False):
            fields = Fields(f"adopt.{remedy.id}", remedy.problem, remedy.problem.now, {}, [])
            events, reason = _ask_people(fields, remedy), ""
            if remedy.status != "legal":
                label = tr("Reason for working it anyway", "Motivo para usarlo de todos modos")
                reason = st.text_input(label, max_chars=300, key=f"reason.{remedy.id}").strip()
            label = tr("Adopt", "Adoptar")
            if replaced:
                label = tr("Adopt and put in force", "Adoptar y poner en vigor")
            # Both are kept, since the next look for remedies would wipe a click or its answer.
            state, asked, refused = st.session_state, f"asked.{remedy.id}", f"refused.{remedy.id}"
            st.form_submit_button(
                label,
                type="primary" if primary else "secondary",
                on_click=lambda: state.update({asked: replaced}),
            )
            if asked in state:
                state[refused] = ()
                try:
                    _adopt(remedy, state.pop(asked), reason, events, fields.missing)
                except InputError as error:
                    state[refused] = error.notes
            for note in state.get(refused, ()):
                notice("bad", note.text)
    look = tr("Look at it first →", "Verlo antes →")
    link_to_run(look, remedy.id)


def _ask_people(fields: Fields, remedy: store.Run) -> list[Event]:
    named: list[Event] = []
    for person in placeholders_in(remedy):
        with row():
            named += ask_call_in(fields, remedy, person)
    return [
        *named,
        *(e for name in store.unasked_recalls(remedy) for e in ask_recall(fields, name)),
    ]


def _adopt(
    remedy: store.Run,
    replaced: store.InForce | None,
    reason: str,
    events: list[Event],
    missing: list[Text],
) -> None:
    if remedy.status != "legal" and not reason:
        raise InputError(_NO_REASON, *missing)
    if missing:
        raise InputError(*missing)
    if events:
        remedy = answered(remedy, events)
    if replaced:
        adopt_in_force(remedy, replaced, reason)
    elif reason:
        why = tr("Adopted though not legal: ", "Adoptado aunque no es legal: ") + reason
        store.annotate(remedy.id, notes="\n".join(filter(None, (remedy.notes, why))))
    open_run(remedy.id)


def _offer_closest(run: store.Run) -> None:
    """Where no remedy covers every position, the search's own roster shows where it fails."""
    if run.result and run.roster:
        label = tr("The closest roster, not legal", "El estadillo más cercano, no legal")
        with st.expander(label):
            violations = run.result.violations
            st.html(timeline_html(run.problem, run.roster, language(), violations=violations))
            st.html(table_html(summary.violation_list(violations, language())))


def _show_ending(run: store.Run, found: store.Remedies) -> None:
    if found.searching:
        return
    if found.failure:
        notice("bad", found.failure)
    if found.complete and not found.runs:
        notice(
            "warning",
            tr("No remedy was found.", "No se ha encontrado ninguna solución."),
            [
                tr(
                    "Change the staff, the opening or the personal limits, and try again.",
                    "Cambie el personal, la apertura o las restricciones, y vuelva a intentarlo.",
                )
            ],
        )
    elif not found.complete and may_change():
        label = tr("Look for remedies", "Buscar soluciones")
        if st.button(label, type="secondary" if found.runs else "primary"):
            store.start_remedies(run.id, author())
            st.rerun()
