"""A run that is under way. All of it is read from the store, so any tab can watch any run."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.charts import show_progress
from pages.components.language import number, say, tr
from pages.components.notices import figures, guarded, notice
from solver.result import TracePoint
from store.captions import COMPILING


@st.fragment(run_every=1)
def watch(run_id: str) -> None:
    with guarded():
        live = store.watch(run_id)
        if live is None:
            if not store.load_run(run_id).active:
                st.rerun()
            return
        _progress_bar(run_id, live)
        if live.state == "queued" and live.ahead:
            _queued(live.ahead)
        elif live.points and live.points[-1].phase == "compiling":
            notice("info", COMPILING)
        elif searched := [point for point in live.points if point.phase != "compiling"]:
            _best_so_far(searched[-1])
            show_progress(searched)
        st.caption(
            tr(
                "You can reload or close this tab. The run carries on, and waits in History.",
                "Puede recargar o cerrar esta pestaña. La ejecución sigue y queda en el Historial.",
            )
        )


def _progress_bar(run_id: str, live: store.Live) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.progress(min(max(live.done, 0.0), 1.0), f"**{say(live.caption)}…**")
        keeps = tr("Stop and keep the best", "Detener y quedarse con el mejor")
        label = keeps if live.roster else tr("Stop", "Detener")
        if st.button(label, key="stop", icon=":material/stop_circle:", disabled=live.stopping):
            store.stop_run(run_id)


def _best_so_far(best: TracePoint) -> None:
    left, remark = "0", ""
    if best.violations:
        left = number(max(best.violations, 1))  # a small one must not be rounded away to none
        remark = tr("a large one counts as several", "uno grande cuenta por varios")
    figures(
        [
            (tr("Seconds", "Segundos"), number(best.seconds), ""),
            (tr("Violations left", "Incumplimientos pendientes"), left, remark),
            (tr("People", "Personas"), str(best.controllers), ""),
            (tr("Best score", "Mejor puntuación"), number(best.best_score, 4), ""),
        ]
    )


def _queued(ahead: int) -> None:
    cores = store.cores()
    notice(
        "info",
        tr("This run is queued.", "Esta ejecución está en cola."),
        [
            tr(
                f"This computer runs {cores} at a time. It starts by itself after {ahead} more "
                f"{'ends' if ahead == 1 else 'end'}.",
                f"Este equipo hace {cores} a la vez. Empezará sola cuando "
                f"{'termine' if ahead == 1 else 'terminen'} {ahead} más.",
            )
        ],
    )
