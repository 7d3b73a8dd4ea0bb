"""The runs of a comparison that are still queued or running."""

from __future__ import annotations

from collections.abc import Mapping

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, number, say, tr
from pages.components.ui.layout import link_to_run
from pages.components.ui.notices import guarded

_BAR_WIDTH = 190


@st.fragment(run_every=1)
def show_waiting(labels: Mapping[str, str]) -> None:
    """Show a progress bar for each run id, and redraw the page whenever a run ends."""
    with guarded(), st.container(border=True):
        lives = {id: store.watch(id) for id in labels}
        gone = [id for id, live in lives.items() if live is None]
        if gone and sum(run.active for run in store.list_runs(ids=gone, archived=None)) < len(gone):
            st.rerun()
        # Side by side, so that the tables stay in sight below.
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for id, live in lives.items():
                if live:
                    with st.container(width=_BAR_WIDTH, gap=None):
                        link_to_run(escape_markdown(f"{labels[id]} →"), id)
                        st.progress(min(max(live.done, 0.0), 1.0), _standing(live))
            label = tr("Stop all", "Detener todos")
            hint = tr(
                "Each keeps its best roster. Closing this tab stops nothing.",
                "Cada uno conserva su mejor estadillo. Cerrar esta pestaña no detiene nada.",
            )
            if may_change() and st.button(label, icon=":material/stop_circle:", help=hint):
                for id in labels:
                    store.stop_run(id)


def _standing(live: store.Live) -> str:
    score = live.points[-1].best_score if live.points else None
    return say(live.caption) + ("" if score is None else f" · {number(score, 4)}")
