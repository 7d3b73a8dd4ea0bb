"""The one action that puts a run in force."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field

import streamlit as st

import store
from pages.components.auth.login import author, may_change
from pages.components.control_room.clock import day_of, lineage
from pages.components.control_room.in_force_mark import describe_version
from pages.components.control_room.zone import ask_zone
from pages.components.ui.language import language, tr
from pages.components.ui.notices import guarded, notice, show_error
from solver import formats
from solver.present import summary
from store import InForce, Run, differences_between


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
        if st.button(label, key, icon=icon, type="primary" if primary else "secondary"):
            st.dialog(label, width="medium")(_confirm)(run, _Seen())


def _confirm(run: Run, seen: _Seen) -> None:
    assert run.result
    with guarded():
        day = _choose_day(run)
        verdict = summary.verdict(run.result, language(), run.settings.rules, run.problem)
        notice(
            verdict.tone, verdict.headline, verdict.cautions if verdict.legal else verdict.details
        )
        if day and day not in seen.in_force:
            seen.in_force[day] = store.in_force_for(run, day)
        old = seen.in_force[day] if day else None
        with st.container():
            if seen.overtaken:
                show_error(seen.overtaken)
            if old:
                _show_replaced(run, old)
        known_zone = store.centre_zone(run.centre)
        zone = ask_zone(run.centre) if run.centre and not known_zone else None
        reason = st.text_input(
            tr("Note for the record (optional)", "Nota para el registro (opcional)")
            if verdict.legal
            else tr(
                "Reason for working a roster that is not legal",
                "Motivo para usar un estadillo no legal",
            ),
            max_chars=300,
        )
        buttons = st.container(horizontal=True, horizontal_alignment="right")
        if buttons.button(tr("Cancel", "Cancelar")):
            st.rerun()
        yes = (
            tr("Yes, replace it", "Sí, sustituirlo")
            if old
            else tr("Yes, put it in force", "Sí, ponerlo en vigor")
        )
        if not buttons.button(yes, type="primary"):
            return
        try:
            replaces = old.run.id if old else None
            store.put_in_force(run.id, author(), replaces=replaces, reason=reason, day=day)
        except store.Overtaken as error:
            seen.in_force.clear()
            seen.overtaken = error
            st.rerun(scope="fragment")
        if zone:
            store.set_centre_zone(run.centre, zone)
        st.rerun()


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
    if old.run.id not in lineage(run):
        notice(
            "warning",
            tr(
                "This roster was not made from the one in force, and may undo its changes.",
                "Este estadillo no procede del que está en vigor, y puede deshacer sus cambios.",
            ),
        )
    version = describe_version(old)
    people, changes = differences_between(store.load_run(old.run.id), run)
    headline = tr(
        f"It replaces {version}. People whose duties change: {len(people)}",
        f"Sustituye a la {version}. Personas a las que cambia el servicio: {len(people)}",
    )
    notice("info", headline, changes)
