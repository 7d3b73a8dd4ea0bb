"""Messages and figures. They escape whatever they are given, so any text is safe in them."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st

from pages.components.ui.language import say, tr
from solver.errors import InputError
from solver.text import Text
from store import StorageError

Tone = Literal["good", "bad", "warning", "info"]
_MOST_LINES = 8
_log = logging.getLogger(__name__)


def safe(text: str | Text) -> str:
    """Escape text for HTML, in the reader's language."""
    return escape(text if isinstance(text, str) else say(text))


def notice(
    tone: Tone,
    headline: str | Text,
    lines: Iterable[str | Text] = (),
    *,
    stressed: Collection[str | Text] = (),
    proof: str = "",
) -> None:
    """Show a coloured message. Many `lines` fold away, unless some are `stressed` in bold.

    A `proof` is always folded away.
    """
    items = [
        f"<li><b>{safe(line)}</b></li>" if line in stressed else f"<li>{safe(line)}</li>"
        for line in lines
    ]
    in_view = len(items) if stressed else _MOST_LINES
    body = f"<ul>{''.join(items[:in_view])}</ul>" if items else ""
    if rest := items[in_view:]:
        more = tr(f"{len(rest)} more", f"{len(rest)} más")
        body += f"<details><summary>{more}</summary><ul>{''.join(rest)}</ul></details>"
    body += folded(proof)
    role = "alert" if tone == "bad" else "status"
    st.html(f'<div class="es-notice es-{tone}" role="{role}"><b>{safe(headline)}</b>{body}</div>')


def note_at_row(words: str | Text, is_fault: bool) -> None:
    """Show a fault or a warning in one line, as under a row of an editor."""
    tone, role = ("bad", "alert") if is_fault else ("warning", "status")
    st.html(f'<p class="es-at-row es-{tone}" role="{role}">{safe(words)}</p>', width="content")


def folded(details: str) -> str:
    """The HTML of details that open on a click, or nothing if there are none."""
    if not details:
        return ""
    summary = f"<summary>{tr('Details', 'Detalles')}</summary>"
    return f'<details class="es-folded">{summary}<p>{safe(details)}</p></details>'


def show_error(error: InputError) -> None:
    if len(error.notes) == 1:
        notice("bad", error.notes[0].text)
    else:
        count = len(error.notes)
        headline = tr(f"{count} things need mending", f"Hay {count} cosas que corregir")
        notice("bad", headline, [note.text for note in error.notes])


@contextmanager
def guarded() -> Iterator[None]:
    """Show a failure in words, and go on after the block. Fragments and dialogs need their own."""
    try:
        yield
    except InputError as error:
        if isinstance(error, StorageError):
            _log.error("A page shows: %s", error)
        show_error(error)
    except Exception:
        _log.exception("A page failed")
        notice(
            "bad",
            tr("Something went wrong on this page.", "Algo ha fallado en esta página."),
            [
                tr(
                    "Reload it to try again. The details are in the window that runs Estadillo.",
                    "Recárguela para reintentarlo. Los detalles están en la ventana de Estadillo.",
                )
            ],
        )


def pill(tone: str, words: str | Text, tip: str = "") -> str:
    """The HTML of a small coloured label."""
    return f'<span class="es-pill es-{tone}" title="{safe(tip)}">{safe(words)}</span>'


def confirm_deletion(warning: str, names: Iterable[str]) -> bool:
    """Fill a dialog that asks before deleting. Returns whether the answer is yes."""
    notice("warning", warning, names)
    buttons = st.container(horizontal=True, horizontal_alignment="right")
    if buttons.button(tr("Cancel", "Cancelar")):
        st.rerun()
    return buttons.button(tr("Yes, delete", "Sí, eliminar"), type="primary")


def figures(items: Iterable[tuple[str | Text, str, str | Text]]) -> None:
    """Show a row of large figures, each given as (label, value, remark)."""
    cards = "".join(
        f"<div><small>{safe(label)}</small><b>{safe(value)}</b><small>{safe(remark)}</small></div>"
        for label, value, remark in items
    )
    st.html(f'<div class="es-figures">{cards}</div>')
