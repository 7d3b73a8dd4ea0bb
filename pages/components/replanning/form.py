"""The form that asks when to replan from, and what happened."""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

import store
from pages.components.control_room.clock import is_over, next_slot, slot_now
from pages.components.replanning.cards import KINDS, boxes_for, kinds_for
from pages.components.replanning.cover import ask_who_covered
from pages.components.replanning.events import filed_events
from pages.components.replanning.fields import TIME_WIDTH, Fields
from pages.components.replanning.scene import Scene
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice, show_error
from solver import InputError, Roster
from solver.bundle.rewrite.events import Event, TakesBack, times_in
from solver.bundle.rewrite.story import ToldBundle
from solver.text import Text

_LATE_MINUTES = 10
_ON_THE_CLOCK = Text(
    "The next five minutes on the centre's clock.",
    "Los próximos cinco minutos según el reloj del centro.",
)
Card = dict[str, Any] | Event  # the values of its boxes, or an event that no boxes can tell of


@dataclass(frozen=True)
class Incident:
    events: tuple[Event, ...]
    replan: ToldBundle | None  # None while there are `faults`
    faults: tuple[Text, ...]  # what is still to be said, or makes no sense
    complete: bool  # whether all has been said


@dataclass
class _Form:
    """What the boxes begin as."""

    cards: dict[int, Card] = field(default_factory=dict)  # by number
    made: int = 0
    preset: tuple[int, Text] | None = None  # the time, and where it comes from
    covers: dict[str, Any] = field(default_factory=dict)
    fault: InputError | None = None  # in the files that should have filled it in


def ask_incident(run: store.Run, plan: Roster, like: store.Run | None) -> Incident:
    """Draw the form. It starts as it was before a reload, as `like` was, or as the files say."""
    key = f"replan.{run.id}.{like.id if like else ''}"
    # Streamlit drops the boxes' values when the page is left, and so the cards go too.
    if f"{key}.now" not in st.session_state:
        kept = _kept(key, st.query_params.get("form", "")).get("form")
        st.session_state[key] = _resumed(run, kept) if kept else _begin(run, like)
        st.session_state[f"{key}.last"] = None
    form: _Form = st.session_state[key]
    if form.fault:
        headline = Text(
            "The changes in this run's files cannot be read. Enter them below.",
            "No se pueden leer los cambios de los archivos de este estadillo. Indíquelos abajo.",
        )
        notice("warning", headline)
        show_error(form.fault)
    now = _ask_time(key, run, form)
    missing = [Text("Choose the time.", "Elija la hora.")] if now is None else []
    events: list[Event] = []
    filled = replace(form, cards={}, covers={}, preset=_time_to_keep(form, now))
    for number, card in list(form.cards.items()):
        fields = Fields(f"{key}.{number}", run.problem, now, {}, missing)
        with st.container(border=True, key=f"card_{number}"):
            events += _card(form, number, fields, Scene(run, plan, events))
        filled.cards[number] = fields.said or card
    incident = _read(run, now, events, missing)
    with st.container(key="cover"):
        if incident.replan:
            fields = Fields(f"{key}.cover", run.problem, now, form.covers, [], filled.covers)
            if covers := ask_who_covered(fields, incident.replan):
                incident = _read(run, now, [*events, *covers], missing)
        st.button(
            tr("Something else happened too", "Ha pasado algo más"),
            icon=":material/add:",
            type="tertiary",
            on_click=_add,
            args=(form,),
        )
    _keep(key, filled)
    return incident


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


def _read(run: store.Run, now: int | None, events: list[Event], missing: list[Text]) -> Incident:
    """Build the replan at once, so that its faults show before the click."""
    if missing or now is None:
        return Incident(tuple(events), None, tuple(dict.fromkeys(missing)), complete=False)
    try:
        return Incident(tuple(events), _replan(run.id, now, repr(events), run, events), (), True)
    except InputError as error:
        return Incident(tuple(events), None, tuple(note.message for note in error.notes), True)


@st.cache_resource(max_entries=16, ttl=60, show_spinner=False)
def _replan(run_id: str, now: int, told: str, _run: store.Run, _events: list[Event]) -> ToldBundle:
    return store.replan_of(_run, now, _events)


@st.cache_resource(max_entries=256, show_spinner=False)
def _kept(key: str, token: str) -> dict[str, _Form]:
    """The server's place for the form whose address has this token."""
    return {}


def _keep(key: str, filled: _Form) -> None:
    """Keep a form that has been touched, and name it in the address, which outlives a reload."""
    last, st.session_state[f"{key}.last"] = st.session_state[f"{key}.last"], filled
    if last and last != filled:
        if not st.query_params.get("form"):
            st.query_params["form"] = secrets.token_hex(6)
        _kept(key, st.query_params["form"])["form"] = filled


def _time_to_keep(form: _Form, now: int | None) -> tuple[int, Text] | None:
    if form.preset and form.preset[0] == now:
        return form.preset
    return None if now is None else (now, Text("", ""))


def _resumed(run: store.Run, kept: _Form) -> _Form:
    """A kept form again. A time that came from the clock moves on with it."""
    by_clock = kept.preset is None or kept.preset[1] == _ON_THE_CLOCK
    preset = _by_the_clock(run) if by_clock else kept.preset
    return replace(kept, cards=dict(kept.cards), preset=preset)


def _begin(run: store.Run, like: store.Run | None) -> _Form:
    form = _Form()
    events: Sequence[Event] = ()
    try:
        if like and like.problem.now >= run.problem.now:
            factor = (
                like.problem.slots // run.problem.slots
            )  # its search may have needed a finer step
            events = [_coarser(event, factor) for event in store.what_happened(like, run)]
            form.preset = like.problem.now // factor, Text("As it was asked for.", "Como se pidió.")
        elif filed := filed_events(run.bundle):
            now, events = filed
            form.preset = now, Text("As the files say.", "Según los archivos.")
    except InputError as error:
        form.fault = error
    form.preset = form.preset or _by_the_clock(run)
    for event in events:
        _add(form, boxes_for(event) or event)
    asked = st.query_params.get("say", "")
    if not events and asked != "cover":
        _add(form, {"kind": asked} if asked in KINDS else None)
    return form


def _coarser(event: Event, factor: int) -> Event:
    if isinstance(event, TakesBack):
        return TakesBack(_coarser(event.event, factor))
    times: dict[str, Any] = {name: at // factor for name, at in times_in(event).items()}
    return replace(event, **times)


def _by_the_clock(run: store.Run) -> tuple[int, Text] | None:
    problem, source = run.problem, _ON_THE_CLOCK
    if "at" in st.query_params:
        source = Text("As set by hand in the room view.", "La fijada a mano en la vista de sala.")
    if (slot := next_slot(run)) is not None:
        return (slot, source) if problem.now <= slot < problem.slots else None
    if is_over(run) and store.force_record(run_id=run.id):  # all that is left is to correct it
        over = Text("The shift is over.", "El turno ha terminado.")
        return problem.slots - problem.grid_slots, over
    return None


def _add(form: _Form, card: Card | None = None) -> None:
    form.made += 1
    form.cards[form.made] = card or {"kind": "leaves"}


def _remove(form: _Form, number: int) -> None:
    form.cards.pop(number, None)


def _ask_time(key: str, run: store.Run, form: _Form) -> int | None:
    problem = run.problem
    slots = range(problem.now, problem.slots, problem.grid_slots)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        now = st.selectbox(
            tr("Replan from", "Replanificar desde"),
            slots,
            slots.index(form.preset[0]) if form.preset and form.preset[0] in slots else None,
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
    card, kinds = form.cards[number], kinds_for(scene)
    with inline():
        if isinstance(card, dict):
            kind = st.segmented_control(
                tr("What happened", "Qué ha pasado"),
                kinds,
                default=card["kind"] if card["kind"] in kinds else kinds[0],
                required=True,
                format_func=lambda kind: say(KINDS[kind][0]),
                key=fields.named("kind"),
                label_visibility="collapsed",
                wrap=True,
            )
            st.space("stretch")
        else:
            st.text(say(card.message(fields.problem)), width="stretch")
        st.button(
            tr("Remove", "Quitar"),
            fields.named("remove"),
            icon=":material/close:",
            type="tertiary",
            on_click=_remove,
            args=(form, number),
        )
    if not isinstance(card, dict):
        return [card]
    fields.said["kind"] = kind
    own = card if kind == card["kind"] else {}
    return KINDS[kind][1](replace(fields, key=fields.named(kind), preset=own), scene)
