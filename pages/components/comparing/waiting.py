"""The runs of a comparison that are still queued or running."""

from __future__ import annotations

from collections.abc import Mapping

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, number, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import guarded


@st.fragment(run_every=1)
def show_waiting(labels: Mapping[str, str]) -> None:
    """Show a progress bar for each run id, and redraw the page whenever a run ends."""
    with guarded(), st.container(border=True):
        lives = {id: store.watch(id) for id in labels}
        gone = [id for id, live in lives.items() if live is None]
        if gone and sum(run.active for run in store.list_runs(ids=gone, archived=None)) < len(gone):
            st.rerun()
        with inline():
            st.caption(
                tr(
                    "The tables fill in as each run ends. You can close this tab: they carry on.",
                    "Las tablas se rellenan según acaba cada ejecución. Puede cerrar esta "
                    "pestaña: siguen en marcha.",
                )
            )
            label = tr("Stop all and keep the best", "Detener todas y quedarse con lo mejor")
            if may_change() and st.button(label, icon=":material/stop_circle:"):
                for id in labels:
                    store.stop_run(id)
        for id, live in lives.items():
            if live:
                with inline():
                    name = escape_markdown(f"{labels[id]} →")
                    link_to_run(name, id, width=220)
                    st.progress(min(max(live.done, 0.0), 1.0), _standing(live))


def _standing(live: store.Live) -> str:
    score = live.points[-1].best_score if live.points else None
    return say(live.caption) + ("" if score is None else f" · {number(score, 4)}")
