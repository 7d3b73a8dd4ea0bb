"""The form that asks when to replan from, and what happened."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import streamlit as st

import store
from pages.components.control_room.clock import slot_now
from pages.components.replanning.cards import KINDS, Scene, boxes_for
from pages.components.replanning.events import filed_events
from pages.components.replanning.fields import TIME_WIDTH, Fields
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice, show_error
from solver import InputError, Roster
from solver.bundle.rewrite.events import Event
from solver.clock import GRID_MINUTES
from solver.text import Text

_LATE_MINUTES = 10


@dataclass(frozen=True)
class Incident:
    now: int | None
    events: tuple[Event, ...]
    missing: tuple[Text, ...]  # what is still to be said


@dataclass
class _Form:
    cards: dict[int, Event | None] = field(default_factory=dict)  # what each began as, by number
    made: int = 0
    preset: tuple[int, Text] | None = None  # the time, and where it comes from
    fault: InputError | None = None  # in the files that should have filled it in


def ask_incident(run: store.Run, plan: Roster, like: store.Run | None) -> Incident:
    """Draw the form. It starts as the replan `like` was asked for, or as the run's files say."""
    key = f"replan.{run.id}.{like.id if like else ''}"
    # Streamlit drops the boxes' values when the page is left, and so the cards go too.
    if f"{key}.now" not in st.session_state:
        st.session_state[key] = _begin(run, like)
    form: _Form = st.session_state[key]
    if form.fault:
        headline = Text(
            "The changes in this run's files cannot be read. Enter them below.",
            "No se pueden leer los cambios de los archivos de esta ejecución. Indíquelos abajo.",
        )
        notice("warning", headline)
        show_error(form.fault)
    now = _ask_time(key, run, form)
    missing = [Text("Choose the time.", "Elija la hora.")] if now is None else []
    events: list[Event] = []
    for number in list(form.cards):
        fields = Fields(f"{key}.{number}", run.problem, now, {}, missing)
        with st.container(border=True, key=f"card_{number}"):
            events += _card(form, number, fields, Scene(run.bundle, frozenset(plan.rows), events))
    st.button(
        tr("Something else happened too", "Ha pasado algo más"),
        icon=":material/add:",
        type="tertiary",
        on_click=_add,
        args=(form,),
    )
    return Incident(now, tuple(events), tuple(dict.fromkeys(missing)))


def warn_if_late(run: store.Run, now: int) -> None:
    """Warn if the shift is under way, and already well past the slot `now`."""
    if (actual := slot_now(run)) and run.problem.minutes(actual - now) >= _LATE_MINUTES:
        clock, chosen = run.problem.clock(actual), run.problem.clock(now)
        notice(
            "warning",
            tr(
                f"It is already {clock} at the centre. A replan from {chosen} may change what has "
                "been worked since.",
                f"En el centro ya son las {clock}. Replanificar desde las {chosen} puede cambiar "
                "lo que ya se ha trabajado.",
            ),
        )


def _begin(run: store.Run, like: store.Run | None) -> _Form:
    form = _Form()
    events: Sequence[Event] = ()
    try:
        if like and like.problem.now >= run.problem.now:
            events = store.what_happened(like, run)
            form.preset = like.problem.now, Text("As it was asked for.", "Como se pidió.")
        elif filed := filed_events(run.bundle):
            now, events = filed
            form.preset = now, Text("As the files say.", "Según los archivos.")
    except InputError as error:
        form.fault = error
    form.preset = form.preset or _by_the_clock(run)
    for event in events:
        _add(form, event)
    if not events:
        _add(form)
    return form


def _by_the_clock(run: store.Run) -> tuple[int, Text] | None:
    if (slot := slot_now(run)) is None:
        return None
    source = Text("As set by hand in the room view.", "La fijada a mano en la vista de sala.")
    if "at" not in st.query_params:
        slot += run.problem.slots_in(GRID_MINUTES)  # those under way are worked as planned
        source = Text(
            "The next five minutes on the centre's clock.",
            "Los próximos cinco minutos según el reloj del centro.",
        )
    return (slot, source) if run.problem.now <= slot < run.problem.slots else None


def _add(form: _Form, event: Event | None = None) -> None:
    form.made += 1
    form.cards[form.made] = event


def _remove(form: _Form, number: int) -> None:
    form.cards.pop(number, None)


def _ask_time(key: str, run: store.Run, form: _Form) -> int | None:
    problem = run.problem
    slots = range(problem.now, problem.slots, problem.slots_in(GRID_MINUTES))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        now = st.selectbox(
            tr("Replan from", "Replanificar desde"),
            slots,
            slots.index(form.preset[0]) if form.preset else None,
            problem.clock,
            f"{key}.now",
            placeholder=tr("Choose the time", "Elija la hora"),
            width=TIME_WIDTH,
        )
        source = say(form.preset[1]) if form.preset and form.preset[0] == now else ""
        frozen = tr("Everything before it stays as planned.", "Lo anterior queda como estaba.")
        st.caption(f"{source} {frozen}")
    if now is not None:
        warn_if_late(run, now)
    return now


def _card(form: _Form, number: int, fields: Fields, scene: Scene) -> list[Event]:
    first = form.cards[number]
    preset = boxes_for(first) if first else {"kind": "leaves"}
    with inline():
        if preset:
            kind = st.segmented_control(
                tr("What happened", "Qué ha pasado"),
                list(KINDS),
                default=str(preset["kind"]),
                required=True,
                format_func=lambda kind: say(KINDS[kind][0]),
                key=fields.named("kind"),
                label_visibility="collapsed",
                wrap=True,
            )
            st.space("stretch")
        elif first:  # no boxes can tell of it, so it is kept or removed whole
            st.text(say(first.message(fields.problem)), width="stretch")
        st.button(
            tr("Remove", "Quitar"),
            fields.named("remove"),
            icon=":material/close:",
            type="tertiary",
            on_click=_remove,
            args=(form, number),
        )
    if not preset:
        return [first] if first else []
    own = preset if kind == preset["kind"] else {}
    return KINDS[kind][1](replace(fields, key=fields.named(kind), preset=own), scene)
