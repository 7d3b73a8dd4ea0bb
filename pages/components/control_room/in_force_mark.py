"""Whether a run is the one in force, and the record of its shift."""

from __future__ import annotations

import datetime
import re

import streamlit as st

import store
from pages.components.auth.login import author, may_change
from pages.components.control_room.clock import day_of
from pages.components.control_room.shift import Shift, naming_moment, room_query, when
from pages.components.frame.shell import open_run
from pages.components.ui.addresses import address
from pages.components.ui.dialogs import open_dialog
from pages.components.ui.language import language, moment, say, tr
from pages.components.ui.layout import inline, link_to_room
from pages.components.ui.notices import Tone, guarded, notice, pill
from solver.placeholders import is_placeholder
from solver.text import Text
from store import InForce

_ROW_NUMBER = re.compile(r"[A-Z]?\d+")  # a name such as 7 may be someone else's next time
OUT_OF_DATE = Text("Out of date", "Desactualizado")


def show_in_force(run: store.Run) -> None:
    """Say what is in force in a run's shift. Nothing is drawn if nothing ever was."""
    if run.unsaved:
        return
    with guarded():
        own, current = store.force_record(run_id=run.id), store.in_force_for(run, day_of(run))
        if not (own or current):
            return
        tone, words, lines = _standing(run, own[0] if own else None, current)
        if current and current.run.id == run.parent and not own and tone == "info":
            _show_not_yet(run, current)
            return
        with inline(key="in_force"):
            notice(tone, words, lines)
            if current and current.run.id != run.id:
                if st.button(tr("Open the one in force", "Abrir el que está en vigor")):
                    open_run(current.run.id)
            elif current:
                link_to_room(room_query(current))
            if st.button(title := tr("Record", "Registro"), icon=":material/history:"):
                open_dialog(title, lambda: _show_record(current or own[0]), "medium")


def force_pill(entry: InForce) -> str:
    """The HTML label that says a run is, or was, in force."""
    legal = entry.run.status == "legal"
    if entry.ended:
        tone, words = "info", tr("Was in force", "Estuvo en vigor")
    elif legal:
        tone, words = "info es-solid", tr("In force", "En vigor")
    else:
        tone, words = "bad es-solid", tr("In force, NOT LEGAL", "En vigor, NO LEGAL")
    return pill(tone, words, entry.reason)


def describe_version(entry: InForce) -> str:
    """Say which version an entry is, since when, and who put it in force."""
    by = tr(", by ", ", por ") + entry.author if entry.author else ""
    version, since = entry.version, moment(entry.since)
    return tr(f"version {version}, since {since}{by}", f"versión {version}, desde {since}{by}")


def phone_address(entry: InForce, person: str) -> str:
    """The link to someone's duties. It names the shift if their name lasts only for it."""
    query = {"centre": entry.centre, "person": person}
    if is_placeholder(person) or _ROW_NUMBER.fullmatch(person):
        query["shift"] = naming_moment(entry)
    return address("duty", **query)


def duty_address(run: store.RunSummary, person: str) -> str | None:
    """The link to someone's duties, or None unless this run is in force."""
    entries = (entry for entry in store.force_record(run_id=run.id) if not entry.ended)
    return next((phone_address(entry, person) for entry in entries), None)


def _standing(
    run: store.Run, own: InForce | None, current: InForce | None
) -> tuple[Tone, str, list[str]]:
    if current and current.run.id == run.id:
        facts = f"{when(current)} · {describe_version(current)}"
        if run.status != "legal":
            return (
                "bad",
                tr("In force, and NOT LEGAL: ", "En vigor, y NO ES LEGAL: ") + facts,
                _why(current),
            )
        return "info", tr("In force: ", "En vigor: ") + facts, _why(current)
    if current and run.roster and not own:
        forgotten = store.review_for_force(run, current.day).forgotten
        if forgotten:
            return "bad", say(OUT_OF_DATE), [say(text) for text in forgotten]
    if current:
        lead = (
            tr("No longer in force.", "Ya no está en vigor.")
            if own
            else tr("Not in force.", "No está en vigor.")
        )
        other = tr("The room works from another roster", "La sala trabaja con otro estadillo")
        return "warning" if own else "info", f"{lead} {other}: {describe_version(current)}", []
    words = tr(
        "No longer in force. Nothing is in force for this shift.",
        "Ya no está en vigor. No hay ningún estadillo en vigor en este turno.",
    )
    return "warning", words, []


def _show_not_yet(run: store.Run, current: InForce) -> None:
    """Remark that a run just made from the version in force has not replaced it."""
    if not run.needs_remedies:
        words = tr(
            f"Not in force yet: the room is still on version {current.version}.",
            f"Aún no está en vigor: la sala sigue con la versión {current.version}.",
        )
        st.container(key="in_force").markdown(f"**{words}**")


def _why(entry: InForce) -> list[str]:
    return [tr("Reason: ", "Motivo: ") + entry.reason] if entry.reason else []


def _show_record(latest: InForce) -> None:
    with guarded():
        st.text(f"{latest.centre} · {when(latest)}")
        for entry in store.force_record(latest.centre, latest.day):
            if entry.begins <= _middle(latest) < entry.ends:
                _show_entry(entry)
        if not latest.ended and may_change():
            with st.expander(tr("Withdraw it", "Retirarlo")):
                st.text(
                    tr(
                        "The room and the phones will have no roster for this shift.",
                        "La sala y los móviles se quedarán sin estadillo en este turno.",
                    )
                )
                if st.button(tr("Yes, withdraw", "Sí, retirar")):
                    store.withdraw(latest.number, author())
                    st.rerun()


def _show_entry(entry: InForce) -> None:
    happened = [say(text) for text in entry.happened]
    lines = [*_why(entry), *map(say, entry.cautions), *Shift.of(entry).cautions(language())]
    if entry.withdrawn_by is not None and entry.ended:
        who = f" ({entry.withdrawn_by})" if entry.withdrawn_by else ""
        lines.append(tr("Withdrawn on ", "Retirado el ") + moment(entry.ended) + who)
    if entry.replaces:
        lines += map(say, entry.changes)
    told = ": " + " · ".join(happened) if happened else ""
    legal, facts = entry.run.status == "legal", describe_version(entry)
    mark = "" if legal else tr(" · NOT LEGAL", " · NO ES LEGAL")
    notice("info" if legal else "bad", facts[0].upper() + facts[1:] + mark + told, lines)
    if st.button(
        tr("Open this version", "Abrir esta versión"), f"entry.{entry.number}", type="tertiary"
    ):
        open_run(entry.run.id)


def _middle(entry: InForce) -> datetime.datetime:
    return entry.begins + (entry.ends - entry.begins) / 2
