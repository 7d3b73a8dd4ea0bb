"""Choosing a change: hand a position over, or swap two people."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from pages.components.editor.draft import Draft
from pages.components.editor.effect import signed
from pages.components.language import inert, language, say, tr
from solver import Position, formats
from solver.editing import Edit, HandOver, StandIn, Swap, stand_ins
from solver.export import terms
from solver.export.timeline_layout import Block, uncovered
from solver.roster import positions, workload

_NOBODY = ""  # no controller has an empty name
_UNSCROLLED = 6


@dataclass(frozen=True)
class Choice:
    edit: Edit | None = None  # None until it is complete
    framed: tuple[tuple[str, int, int], ...] = ()  # (person, start, end) to frame on the timeline


class _Held(NamedTuple):
    holder: str | None
    position: Position
    start: int
    end: int


class HandOverForm:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.problem = draft, draft.run.problem
        self.blocks = [_Held(None, *gap) for gap in uncovered(self.problem, draft.roster)]
        for name, row in draft.roster.rows.items():
            self.blocks += [_Held(name, *held) for held in positions(row)]

    def pick(self, clicked: Block) -> None:
        # The timeline may be showing a preview, in which someone else holds the block.
        matches = [
            (block.holder not in clicked.holders, index)
            for index, block in enumerate(self.blocks)
            if block.position == clicked.position and block.start <= clicked.start < block.end
        ]
        if matches:
            st.session_state[self.draft.key("block")] = min(matches)[1]

    def show(self) -> Choice:
        index = st.selectbox(
            tr("Block", "Bloque"),
            range(len(self.blocks)),
            index=None,
            format_func=lambda index: self._block_name(self.blocks[index]),
            placeholder=tr("Click one, or search here", "Pulse uno o búsquelo aquí"),
            key=self.draft.key("block"),
        )
        if index is None:
            st.caption(
                tr(
                    "Click a block on the timeline to see who can stand in for it.",
                    "Pulse un bloque del estadillo para ver quién puede cubrirlo.",
                )
            )
            return Choice()
        holder, position, first, last = self.blocks[index]
        start, end = _period(self.draft, f"block.{index}", first, last)
        edit = self._taker(position, start, end, self.draft.key(f"taker.{index}.{start}.{end}"))
        return Choice(edit, ((holder, start, end),) if holder else ())

    def _taker(self, position: Position, start: int, end: int, key: str) -> Edit | None:
        roster, settings = self.draft.roster, self.draft.run.settings
        if key not in st.session_state:
            with st.spinner(tr("Looking for stand-ins…", "Buscando sustitutos…")):
                found = stand_ins(self.problem, roster, position, start, end, settings)
            st.session_state[key] = {stand_in.name: stand_in for stand_in in found}
        legal: dict[str, StandIn] = st.session_state[key]
        name = None
        if legal:
            with st.container(height=165 if len(legal) > _UNSCROLLED else "content", border=False):
                name = st.radio(
                    tr(
                        f"Legal stand-ins ({len(legal)}), best first",
                        f"Sustitutos legales ({len(legal)}), el mejor primero",
                    ),
                    list(legal),
                    index=None,
                    format_func=lambda name: _stand_in_name(legal[name]),
                    key=f"{key}.legal",
                    on_change=lambda: st.session_state.update({f"{key}.other": None}),
                )
        else:
            st.caption(
                tr(
                    "Nobody can stand in without breaking a rule. Try part of the block.",
                    "Nadie puede cubrirlo sin incumplir una regla. Pruebe con parte del bloque.",
                )
            )
        other = st.selectbox(
            tr("Or hand it to anyone", "O asígnelo a cualquiera"),
            [*self.draft.people, _NOBODY],
            index=None,
            format_func=lambda name: self._taker_name(name, start, end),
            placeholder=tr("Choose a person", "Elija una persona"),
            key=f"{key}.other",
            on_change=lambda: st.session_state.update({f"{key}.legal": None}),
        )
        if other is not None:
            return HandOver(position, other or None, start, end)
        return legal[name].edit if name else None

    def _block_name(self, block: _Held) -> str:
        when = formats.hours(self.problem, block.start, block.end)
        who = block.holder or say(terms.UNCOVERED)
        return f"{who} · {when} · {terms.post(block.position, language())}"

    def _taker_name(self, name: str, start: int, end: int) -> str:
        if name == _NOBODY:
            return tr("Nobody: leave it empty", "Nadie: dejarlo vacío")
        if workload(self.draft.roster.rows.get(name, ())[start:end]):
            return tr(f"{name} (leaves their own position)", f"{name} (deja su puesto)")
        return _person_name(self.draft, name)


class SwapForm:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft

    def pick(self, clicked: Block) -> None:
        """One click chooses a person and a period, and the next one the other person."""
        state, key = st.session_state, self.draft.key
        if not clicked.holders:
            return
        name, first = clicked.holders[0], state.get(key("first"))
        if first not in (None, name) and state.get(key("second")) is None:
            state[key("second")] = name
            return
        state[key("first")], state[key("second")] = name, None
        state[key("swap.from")], state[key("swap.to")] = clicked.start, clicked.end

    def show(self) -> Choice:
        left, right = st.columns(2)
        with left:
            first = self._person("first", tr("Swap", "Intercambiar a"))
        with right:
            second = self._person("second", tr("With", "Con"))
        start, end = _period(self.draft, "swap", 0, self.draft.run.problem.slots)
        framed = tuple((name, start, end) for name in (first, second) if name)
        if first and second:
            return Choice(Swap(first, second, start, end), framed)
        st.caption(
            tr(
                "Or click a block on the timeline, and then the other person's row.",
                "O pulse un bloque del estadillo y, después, la fila de la otra persona.",
            )
        )
        return Choice(framed=framed)

    def _person(self, key: str, label: str) -> str | None:
        return st.selectbox(
            label,
            self.draft.people,
            index=None,
            format_func=lambda name: _person_name(self.draft, name),
            placeholder=tr("Person", "Persona"),
            key=self.draft.key(key),
        )


def _period(draft: Draft, name: str, first: int, last: int) -> tuple[int, int]:
    """All of the time from `first` to `last`, or a part of it."""
    clock, (left, right) = draft.run.problem.clock, st.columns(2)
    from_key, to_key = draft.key(f"{name}.from"), draft.key(f"{name}.to")
    start = left.selectbox(tr("From", "Desde"), range(first, last), format_func=clock, key=from_key)
    if st.session_state.get(to_key, start) <= start:
        st.session_state[to_key] = last
    ends = range(start + 1, last + 1)
    return start, right.selectbox(tr("To", "Hasta"), ends, format_func=clock, key=to_key)


def _person_name(draft: Draft, name: str) -> str:
    return name if name in draft.roster.rows else tr(f"{name} (released)", f"{name} (liberado)")


def _stand_in_name(stand_in: StandIn) -> str:
    how = tr("is resting", "descansa")
    if isinstance(stand_in.edit, Swap):
        how = tr("swaps", "intercambia")
    elif stand_in.effect.people_change > 0:
        how = tr("one more person", "una persona más")
    score = tr("score", "puntuación")
    return f"**{inert(stand_in.name)}** · {how} · {score} {signed(stand_in.effect.score_change)}"
