"""Runs, one to a line. A tick belongs to a run's id, so a list that shifts cannot mislead it."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pages.components.language import inert, moment, number, tr
from pages.components.names import outcome
from pages.components.notices import safe
from store import RunSummary
from store.captions import METHOD_NAMES, STATE_NAMES

_TICK_WIDTH, _NAME_WIDTH = 24, 340


def show_runs(runs: Sequence[RunSummary], *, ticks: bool = False) -> list[RunSummary]:
    """Returns the runs that are ticked."""
    ticked = []
    with st.container(key="runs", gap=None):
        with _line():
            if ticks:
                _tick_all(runs)
            st.html(f'<div class="es-heads">{tr("Run", "Ejecución")}</div>', width=_NAME_WIDTH)
            st.html(f'<div class="es-run es-heads">{_cells(_headings())}</div>')
        for run in runs:
            with _line():
                if ticks and _tick(tr("Select ", "Seleccionar ") + inert(run.title), _key(run)):
                    ticked.append(run)
                st.page_link(
                    "pages/run.py",
                    label=inert(run.title),
                    query_params={"id": run.id},
                    help=inert(run.notes) or None,
                    icon=":material/sticky_note_2:" if run.notes else None,
                    icon_position="right",
                    width=_NAME_WIDTH,
                )
                st.html(f'<div class="es-run">{_cells(_facts(run))}</div>')
    return ticked


def _line() -> st.delta_generator.DeltaGenerator:
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall")


def _key(run: RunSummary) -> str:
    return f"tick.{run.id}"


def _tick(label: str, key: str) -> bool:
    return st.checkbox(label, key=key, label_visibility="collapsed", width=_TICK_WIDTH)


def _tick_all(runs: Sequence[RunSummary]) -> None:
    keys = [_key(run) for run in runs]
    st.session_state["tick_all"] = all(st.session_state.get(key) for key in keys)
    st.checkbox(
        tr("Select all on this page", "Seleccionar toda esta página"),
        key="tick_all",
        on_change=lambda: st.session_state.update(
            dict.fromkeys(keys, st.session_state["tick_all"])
        ),
        label_visibility="collapsed",
        width=_TICK_WIDTH,
    )


def _headings() -> list[str]:
    return [
        tr("Centre", "Centro"),
        tr("Made", "Creada"),
        tr("Method", "Método"),
        tr("Status", "Estado"),
        tr("People", "Personas"),
        tr("Score", "Puntuación"),
    ]


def _facts(run: RunSummary) -> list[str]:
    tone, word = outcome(run)
    status = f'<span class="es-pill es-{tone}">{safe(word)}</span>'
    if run.status and run.state != "finished":
        status += f" <small>{safe(STATE_NAMES[run.state])}</small>"
    people = number(run.controllers)
    if run.proven_minimum:
        people += f" <small>{tr('minimum', 'mínimo')}</small>"
    return [
        safe(run.centre),
        moment(run.created),
        safe(METHOD_NAMES[run.method]),
        status,
        people,
        # The score of a roster that cannot be worked would only tempt.
        number(run.score if run.status == "legal" else None, 4),
    ]


def _cells(cells: Sequence[str]) -> str:
    return "".join(f"<div>{cell}</div>" for cell in cells)
