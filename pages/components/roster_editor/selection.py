"""What can be done with the chosen block or row: give it away, or pin it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.components.roster_editor.actions import Selection, attempt, widget_key
from pages.components.roster_editor.draft import RosterDraft
from pages.components.roster_editor.wording import signed
from pages.components.ui.language import escape_markdown, language, say, tr
from solver import InputError
from solver.editing import Edit, HandOver, StandIn, Swap, apply_edit, stand_ins
from solver.editing.edits import giving
from solver.editing.pins import pins_for, without_pins
from solver.present import terms

_NOBODY = ""  # no controller has an empty name
_UNSCROLLED = 4


def show_chosen(draft: RosterDraft, chosen: Selection) -> None:
    what = tr("whole row", "toda la fila") if chosen.row else tr("no position", "sin puesto")
    if chosen.position:
        what = terms.post(chosen.position, language())
    st.markdown(
        f"**{escape_markdown(chosen.person or terms.UNCOVERED)} · {escape_markdown(what)}**"
    )
    part = _narrowed(draft, chosen)
    if part.position:
        _show_stand_ins(draft, part)
    _show_takers(draft, part)
    if part.person in {person.name for person in draft.problem.controllers}:
        _show_pins(draft, part)


def _narrowed(draft: RosterDraft, chosen: Selection) -> Selection:
    """Ask for a start and an end within the selection, and return that part."""
    clock, (left, right) = draft.problem.clock, st.columns(2, gap="xsmall")
    # Pinning a part must leave that part chosen, so these outlast a revision.
    key = f"edit.{hash((draft.roster, chosen))}"
    starts = range(chosen.start, chosen.end)
    start = left.selectbox(tr("From", "Desde"), starts, format_func=clock, key=f"{key}.from")
    if st.session_state.get(f"{key}.to", start) <= start:
        st.session_state[f"{key}.to"] = chosen.end
    ends = range(start + 1, chosen.end + 1)
    end = right.selectbox(tr("To", "Hasta"), ends, format_func=clock, key=f"{key}.to")
    return chosen._replace(start=start, end=end)


def _show_stand_ins(draft: RosterDraft, part: Selection) -> None:
    assert part.position
    settings = draft.run.settings
    found = stand_ins(draft.problem, draft.roster, part.position, part.start, part.end, settings)
    if not found:
        st.caption(
            tr(
                "Nobody can stand in without breaking a rule or a limit.",
                "Nadie puede cubrirlo sin incumplir una regla o una restricción.",
            )
        )
        return
    count = len(found)
    st.caption(
        tr(f"Legal stand-ins ({count}), best first", f"Sustitutos legales ({count}), por orden")
    )
    tall = count > _UNSCROLLED
    with st.container(height=150 if tall else "content", border=False, gap=None, key="stand_ins"):
        for stand_in in found:
            st.button(
                _stand_in_name(stand_in, scored=draft.problem.plan is None),
                key=widget_key(draft, f"stand-in.{stand_in.name}"),
                on_click=_callback(draft, partial(draft.apply, stand_in.edit)),
                width="stretch",
            )


def _show_takers(draft: RosterDraft, part: Selection) -> None:
    """Offer the selection to everyone whom no limit bars, even against labour rules."""
    holder, position, start, end, _ = part
    names = dict.fromkeys([*(p.name for p in draft.problem.controllers), *draft.roster.rows])
    edits = {name: giving(draft.roster, holder, position, name, start, end) for name in names}
    if position:
        edits[_NOBODY] = HandOver(position, None, start, end)
    edits = {name: edit for name, edit in edits.items() if _possible(draft, edit)}
    key = widget_key(draft, "taker")

    def give() -> None:
        if edit := edits.get(st.session_state[key]):
            draft.apply(edit)

    st.selectbox(
        tr("Give it to", "Asignarlo a") if position else tr("Swap with", "Intercambiar con"),
        list(edits),
        index=None,
        format_func=lambda name: _taker_name(draft, name, edits[name]),
        placeholder=tr("Choose a person", "Elija una persona"),
        key=key,
        on_change=_callback(draft, give),
        disabled=not edits,
    )


def _show_pins(draft: RosterDraft, part: Selection) -> None:
    assert part.person
    period, pins = (part.person, part.start, part.end), draft.last.pins
    loose = pins_for(draft.problem, draft.roster, *period)
    pinned = without_pins(pins, *period) != pins
    with st.container(horizontal=True, gap="xsmall"):
        if loose:
            st.button(
                tr("Pin", "Fijar"),
                icon=":material/keep:",
                key=widget_key(draft, "pin"),
                on_click=_callback(draft, partial(draft.pin, *period)),
                width="stretch",
            )
        if pinned:
            st.button(
                tr("Unpin", "Soltar"),
                icon=":material/keep_off:",
                key=widget_key(draft, "unpin"),
                on_click=_callback(draft, partial(draft.unpin, *period)),
                width="stretch",
            )
    if not (loose or pinned):
        st.caption(
            tr(
                "The shift itself fixes this time, by the person's hours or limits.",
                "Este periodo lo fija el propio turno, por el horario o las restricciones.",
            )
        )


def _callback(draft: RosterDraft, change: Callable[[], None]) -> Callable[[], None]:
    return partial(attempt, draft, draft.revision, change)


def _possible(draft: RosterDraft, edit: Edit) -> bool:
    try:
        return apply_edit(draft.problem, draft.roster, edit, within_hours=True) != draft.roster
    except InputError:
        return False


def _taker_name(draft: RosterDraft, name: str, edit: Edit) -> str:
    if name == _NOBODY:
        return tr("Nobody: leave it empty", "Nadie: dejarlo vacío")
    if name not in draft.roster.rows:
        return tr(f"{name} (released)", f"{name} (liberado)")
    own = draft.roster.rows[name][edit.start : edit.end]
    doing = ", ".join(dict.fromkeys(cell.sector for cell in own if cell))
    return f"{name} ({doing or say(terms.REST).lower()})"


def _stand_in_name(stand_in: StandIn, *, scored: bool) -> str:
    how = tr("is resting", "descansa")
    if isinstance(stand_in.edit, Swap):
        how = tr("swaps", "intercambia")
    elif stand_in.effect.people_change > 0:
        how = tr("one more person", "una persona más")
    score = f" · {tr('score', 'puntuación')} {signed(stand_in.effect.score_change)}"
    return f"**{escape_markdown(stand_in.name)}** · {how}{score if scored else ''}"
