"""The day's shifts, and what is in force in each."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.control_room.clock import DAY
from pages.components.control_room.in_force_mark import describe_version, force_pill
from pages.components.control_room.shift import Shift, room_query
from pages.components.ui.language import language, local_today, say, tr
from pages.components.ui.layout import inline, link_to_room, link_to_run
from pages.components.ui.notices import pill, safe
from store import InForce, ShiftRuns


def days_shifts() -> tuple[list[InForce], list[ShiftRuns]]:
    """What is in force today, or else next, at each centre; and today's shifts with nothing."""
    today = local_today()
    entries = store.list_in_force(None, today - 2 * DAY)
    shown = []
    for centre in dict.fromkeys(entry.centre for entry in entries):
        now = store.centre_now(centre)
        day = now.date() if now else today
        own = [entry for entry in entries if entry.centre == centre and entry.ends.date() >= day]
        shown += [entry for entry in own if entry.day <= day]
        shown += [entry for entry in own if entry.day > day][:1]
    runs = store.list_runs(shift_since=today, shift_until=today, in_study=False)
    waiting = [shift for shift in store.by_shift(runs) if not shift.current]
    return shown, sorted(waiting, key=lambda shift: shift.leading.shift_key)


def show_day(entries: list[InForce], waiting: list[ShiftRuns]) -> None:
    st.subheader(tr("Today's shifts, and the next", "Turnos de hoy, y el siguiente"), anchor=False)
    with st.container(key="day", gap="xsmall"):
        for entry in entries:
            with inline(border=True):
                _show_entry(entry)
        for shift in waiting:
            with inline(border=True):
                nothing = pill("warning", tr("Nothing in force", "Nada en vigor"))
                _facts(say(shift.name), nothing, [shift.leading.hours])
                link_to_run(tr("Roster →", "Estadillo →"), shift.leading.id)


def _show_entry(entry: InForce) -> None:
    now, link = store.centre_now(entry.centre), {"id": entry.run.id}
    over = bool(now and now >= entry.ends)
    pills = force_pill(entry)
    if cautions := Shift.of(entry, store.centre_zone(entry.centre)).cautions(language()):
        count = tr("Cautions: ", "Avisos: ") + str(len(cautions))
        pills += " " + pill("warning", count, " ".join(cautions))
    state = ""
    if now and now >= entry.begins:
        state = tr("ended", "terminado") if over else tr("under way", "en curso")
    facts = [entry.run.hours, state, describe_version(entry), entry.reason]
    _facts(say(store.shift_name(entry.run, entry.day)), pills, facts)
    link_to_room(room_query(entry))
    link_to_run(tr("Roster →", "Estadillo →"), entry.run.id)
    if may_change() and not over:
        st.page_link("pages/replan.py", label=tr("Replan →", "Replanificar →"), query_params=link)


def _facts(title: str, pills: str, facts: list[str]) -> None:
    remark = safe(" · ".join(filter(None, facts)))
    st.html(f'<b>{safe(title)}</b> {pills}<p class="es-remark">{remark}</p>')
