"""What is above the wall's screen: the time, the phones' links, the time zone and Replan."""

from __future__ import annotations

import datetime
from collections.abc import Sequence

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.control_room.clock import GRID_STEP, as_query, nearest
from pages.components.control_room.in_force_mark import phone_address
from pages.components.control_room.live import screen_now
from pages.components.control_room.screens import Screen
from pages.components.control_room.shift import Shift, on_screen, when
from pages.components.control_room.zone import zone_form
from pages.components.ui.language import tr
from pages.components.ui.layout import inline, show_link


def show_controls(screen: Screen, shifts: Sequence[Shift]) -> None:
    """Draw the controls for the `shifts` that are on the screen."""
    with inline(gap="xsmall"):
        _time_controls(screen)
        st.space("stretch")
        for shift in shifts:
            hours = f" {shift.entry.run.hours}" if len(shifts) > 1 else ""
            link = {"id": shift.run.id}
            st.page_link("pages/run.py", label=tr("Roster", "Estadillo") + hours, query_params=link)
            if may_change():
                link |= as_query(screen.moment) if screen.by_hand and screen.moment else {}
                label = tr("Replan", "Replanificar") + hours
                st.page_link("pages/replan.py", label=label, query_params=link)
        if shifts:
            with st.popover(tr("Phones", "Móviles"), icon=":material/smartphone:"):
                _phone_links(shifts)
        if may_change() and screen.moment:
            with st.popover(tr("Time zone", "Zona horaria")), st.container(width=320):
                zone_form(screen.centre)
    if may_change() and not screen.moment:
        with st.container(border=True, width=420):
            zone_form(screen.centre)


def _time_controls(screen: Screen) -> None:
    centre = screen.centre

    def move_to(moment: datetime.datetime) -> None:
        st.query_params.update(as_query(moment))

    def step(steps: int) -> None:
        move_to(_starting_point(centre) + steps * GRID_STEP)

    def to_time() -> None:
        start = _starting_point(centre)
        if (time := st.session_state["room_time"]) is not None:
            move_to(nearest(time, start, _under_way(centre, start)))

    def to_day() -> None:
        if day := st.session_state["room_day"]:
            move_to(datetime.datetime.combine(day, _starting_point(centre).time()))

    set_to = screen.moment if screen.by_hand else None
    st.button("−5 min", on_click=step, args=(-1,))
    st.button("+5 min", on_click=step, args=(1,))
    st.session_state.update(room_time=set_to and set_to.time(), room_day=set_to and set_to.date())
    st.time_input(
        tr("Time", "Hora"),
        None,
        "room_time",
        on_change=to_time,
        step=GRID_STEP,
        label_visibility="collapsed",
        width=110,
    )
    if set_to:
        st.date_input(
            tr("Day", "Día"),
            None,
            datetime.date(2, 1, 1),
            datetime.date(9998, 12, 31),
            "room_day",
            on_change=to_day,
            format="DD/MM/YYYY",
            label_visibility="collapsed",
            width=160,
        )
        back = tr("Back to now", "Volver a ahora")
        st.button(
            back, type="primary", on_click=st.query_params.from_dict, args=({"centre": centre},)
        )
    elif not (screen.moment and _under_way(centre, screen.moment)) and store.list_in_force(centre):
        st.button(tr("See the nearest shift", "Ver el turno más cercano"), on_click=step, args=(0,))


def _under_way(centre: str, moment: datetime.datetime) -> list[store.InForce]:
    return [shift.entry for shift in on_screen(centre, moment)[0]]


def _starting_point(centre: str) -> datetime.datetime:
    """The time on the screen or, outside every shift, the start of the nearest."""
    screen = screen_now(centre)
    now = screen.moment or datetime.datetime.now()
    entries = store.list_in_force(centre)
    within = screen.moment and _under_way(centre, now)
    if screen.by_hand or within or not entries:
        return now - (now - datetime.datetime.min) % GRID_STEP
    return next((entry for entry in entries if entry.ends > now), entries[-1]).begins


def _phone_links(shifts: Sequence[Shift]) -> None:
    people = {
        f"{name} · {when(shift.entry)}" if len(shifts) > 1 else name: (shift.entry, name)
        for shift in shifts
        for name in shift.names
    }
    with st.container(width=420):
        chosen = st.selectbox(tr("Whose duties", "Servicio de"), list(people))
        link = phone_address(*people[chosen])
        show_link(link)
        st.link_button(tr("Open", "Abrir"), link)
