"""The one action that puts a run in force."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field
from typing import Literal, NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import store
from pages.components.auth.login import author, may_change
from pages.components.control_room.clock import day_of, time_by_hand
from pages.components.control_room.in_force_mark import OUT_OF_DATE, describe_version
from pages.components.control_room.zone import ask_zone
from pages.components.frame.shell import open_run
from pages.components.ui.dialogs import open_dialog
from pages.components.ui.language import language, say, tr
from pages.components.ui.notices import guarded, notice, show_error
from solver import InputError, formats
from solver.changes import Version, list_changes
from solver.present import summary
from solver.text import Text
from store import InForce, Review, Run

_TO_ASK = "in_force.to_ask"
_SO_WORKED = Text("It was worked this way", "Se trabajó así")


@dataclass
class _Seen:
    """What an open dialog has shown. Reading it afresh on a click would hide a colleague's act."""

    in_force: dict[datetime.date, InForce | None] = field(default_factory=dict)
    overtaken: store.Overtaken | None = None


def in_force_button(run: Run, *, primary: bool = False) -> None:
    """Offer a planner to put a run's roster in force, unless it already is."""
    if run.active or run.unsaved or not (run.result and run.result.roster and may_change()):
        return
    with guarded():
        # A roster without a date may serve on other days too.
        if run.shift_date and any(not entry.ended for entry in store.force_record(run_id=run.id)):
            return
        label = tr("Put in force", "Poner en vigor")
        key, icon = f"in_force.{run.id}", ":material/publish:"
        pressed = st.button(label, key, icon=icon, type="primary" if primary else "secondary")
        if st.session_state.pop(_TO_ASK, None) == run.id or pressed:
            seen = _Seen()
            open_dialog(label, lambda: _confirm(run, seen), "medium")


def adopt_in_force(run: Run, replaced: InForce, reason: str) -> None:
    """Put a run in force at once. If the gate has a question, the run's page opens with it."""
    try:
        store.put_in_force(
            run.id, author(), replaces=replaced.run.id, reason=reason, day=replaced.day
        )
    except (store.Refused, store.Overtaken):
        st.session_state[_TO_ASK] = run.id


def _confirm(run: Run, seen: _Seen) -> None:
    assert run.result
    with guarded():
        day = _choose_day(run)
        if day and day not in seen.in_force:
            seen.in_force[day] = store.in_force_for(run, day)
        old = seen.in_force[day] if day else None
        by_hand = time_by_hand(run.centre, st.query_params)
        at = by_hand.time() if by_hand else None
        review = store.review_for_force(run, day, at)
        # Whether a yes can put it in force. Otherwise it must be redone, or changed.
        passes = not review.obstacles(reason="given", already_made=True)
        with st.container():
            if seen.overtaken:
                show_error(seen.overtaken)
            if passes:
                _show_verdict(run, review)
            _show_findings(review)
            if old and passes:
                _show_replaced(run, old)
        known_zone = store.centre_zone(run.centre)
        zone = ask_zone(run.centre) if run.centre and not known_zone else None
        reason = st.text_input(_reason_label(run, review), max_chars=300) if passes else ""
        buttons = st.container(horizontal=True, horizontal_alignment="right")
        if buttons.button(tr("Cancel", "Cancelar")):
            st.rerun()
        _offer_redo(buttons, run, review, passes)
        first = review.asks_if_made or not review.needs_redoing
        look: Literal["primary", "secondary"] = "primary" if first else "secondary"
        if not (passes and buttons.button(_yes_label(review, old), type=look)):
            return
        if zone:  # first, so that the gate knows the centre's clock
            store.set_centre_zone(run.centre, zone)
        try:
            store.put_in_force(
                run.id,
                author(),
                replaces=old.run.id if old else None,
                reason=reason,
                day=day,
                at=at,
                already_made=bool(review.rewritten),
            )
        except store.Overtaken as error:
            seen.in_force.clear()
            seen.overtaken = error
            st.rerun(scope="fragment")
        except store.Refused as error:
            if error.review != review:
                st.rerun(scope="fragment")
            raise InputError(error.notes[-1].text) from error  # the rest is shown above
        st.rerun()


def _show_verdict(run: Run, review: Review) -> None:
    assert run.result
    verdict = summary.verdict(run.result, language(), run.settings.rules, run.problem)
    lines = verdict.cautions if verdict.legal else verdict.details
    others = [say(text) for text in (*review.short_rests, *review.cautions)]
    tone = "warning" if verdict.legal and others else verdict.tone
    notice(tone, verdict.headline, [*others, *lines], stressed=others)


def _show_findings(review: Review) -> None:
    if review.two_positions:
        headline = tr("Nobody can hold two positions", "Nadie puede ocupar dos puestos")
        notice("bad", headline, review.two_positions)
    if review.asks_if_made:
        began = review.changes_began
        question = tr(
            f"Its changes began at {began}. Were they already made?",
            f"Sus cambios empezaban a las {began}. ¿Ya se han hecho?",
        )
        notice("warning", question)
    elif review.forgotten:
        notice("bad", OUT_OF_DATE, review.forgotten)
    elif review.rewritten:
        headline = tr("It changes what has been worked", "Cambia lo que ya se ha trabajado")
        notice("bad", headline, review.rewritten)


def _offer_redo(buttons: DeltaGenerator, run: Run, review: Review, passes: bool) -> None:
    if not review.needs_redoing:
        return
    if not (passes or review.forgotten or review.two_positions) and buttons.button(say(_SO_WORKED)):
        _redo(run, review, as_worked=True)
    label = tr("Redo it from the version in force", "Rehacerlo desde la versión en vigor")
    if review.asks_if_made:
        label = tr("No, redo it from now", "No, rehacerlo desde ahora")
    if buttons.button(label, type="secondary" if review.asks_if_made else "primary"):
        _redo(run, review, as_worked=False)


def _redo(run: Run, review: Review, *, as_worked: bool) -> NoReturn:
    again = store.redone(run, review, author(), as_worked=as_worked)
    if again.active:
        store.start_runs([again])
    else:
        store.save_runs([again])
    open_run(again.id)


def _reason_label(run: Run, review: Review) -> str:
    if run.status != "legal":
        return tr(
            "Reason for working a roster that is not legal",
            "Motivo para usar un estadillo no legal",
        )
    if review.short_rests:
        return tr("Reason for the short rest", "Motivo del descanso corto")
    return tr("Note for the record (optional)", "Nota para el registro (opcional)")


def _yes_label(review: Review, old: InForce | None) -> str:
    if review.asks_if_made:
        return tr("Yes, already made", "Sí, ya se han hecho")
    if review.rewritten:
        return say(_SO_WORKED)
    if old:
        return tr("Yes, replace it", "Sí, sustituirlo")
    return tr("Yes, put it in force", "Sí, ponerlo en vigor")


def _choose_day(run: Run) -> datetime.date | None:
    if run.shift_date:
        st.text(f"{run.centre} · {formats.day(run.shift_date)} {run.hours}")
        return run.shift_date
    st.text(f"{run.centre} · {run.hours}")
    label = tr(
        "The files give no date. The shift begins on",
        "Los archivos no dan fecha. El turno empieza el",
    )
    # A replan belongs to its plan's day. For any other roster that would be a guess.
    day = day_of(run) if run.now else None
    return st.date_input(label, day, format="DD/MM/YYYY", width=360)


def _show_replaced(run: Run, old: InForce) -> None:
    if old.run.id == run.id:
        notice("info", tr("It is in force on that day already.", "Ya está en vigor ese día."))
        return
    before = store.load_run(old.run.id)
    assert before.roster and run.roster
    changes = list_changes(run.problem, run.roster, Version(before.problem, before.roster))
    lines = [change.message for change in changes]
    if before.hours != run.hours:
        hours = before.hours
        lines.insert(0, Text(f"Its hours were {hours}", f"Su horario era {hours}"))
    version = describe_version(old)
    headline = tr(f"It replaces {version}", f"Sustituye a la {version}")
    if told := [say(event.message(run.problem)) for event in store.what_happened(run, before)]:
        headline += ": " + " · ".join(told)
    notice("info", headline, lines)
