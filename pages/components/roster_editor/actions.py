"""What one tab has chosen, and the one way by which it changes the draft."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from pages.components.auth import login
from pages.components.roster_editor.draft import RosterDraft
from pages.components.ui.language import language
from solver import InputError, Position
from solver.text import Text

_CHOSEN, _REFUSAL = "edit.chosen", "edit.refusal"
OVERTAKEN = Text(
    "The roster had changed since it was drawn here. This is how it stands: try again.",
    "El estadillo había cambiado desde que se mostró aquí. Así está ahora: vuelva a intentarlo.",
)


class Selection(NamedTuple):
    """The block or whole row that is selected, without any part that is past."""

    person: str | None  # None if it is uncovered
    position: Position | None
    start: int
    end: int
    row: bool = False


def choose(draft: RosterDraft, chosen: Selection | None) -> None:
    st.session_state[_CHOSEN] = (draft.run.id, draft.roster, chosen)


def chosen_in(draft: RosterDraft) -> Selection | None:
    """What this tab has selected. It lapses on any edit, so none waits for stand-ins."""
    run_id, roster, chosen = st.session_state.get(_CHOSEN, (None, None, None))
    return chosen if run_id == draft.run.id and roster is draft.roster else None


def attempt(draft: RosterDraft, revision: str, change: Callable[[], None]) -> None:
    """Make a change if the draft is still at `revision`, or else note why it was refused."""
    try:
        if refusal := login.refusal_to_change():
            raise InputError(refusal)
        if revision != draft.revision:
            raise InputError(OVERTAKEN)
        change()
    except InputError as error:
        st.session_state[_REFUSAL] = [note.message for note in error.notes]


def take_refusal() -> list[Text]:
    """Why the change that was just asked for was not made, if it was not."""
    refusal: list[Text] = st.session_state.pop(_REFUSAL, [])
    return refusal


def widget_key(draft: RosterDraft, name: str) -> str:
    """A key that changes with each edit, so that a double click makes only one.

    Also with the language, since a select box remembers its choice by the wording.
    """
    return f"edit.{draft.revision}.{language()}.{name}"
