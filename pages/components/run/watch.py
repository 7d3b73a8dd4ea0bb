"""A run that is under way. All of it is read from the store, so any tab can watch any run."""

from __future__ import annotations

import time
from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import language, say, tr
from pages.components.ui.notices import guarded, notice
from solver import Result, Roster, formats, solving
from solver.changes import called_in, disruption
from solver.export import timeline_html
from solver.present import summary, terms
from solver.present.captions import COMPILING
from solver.score import Score
from solver.text import Text, join

_FEWER_CHANGES = Text("Looking for fewer changes", "Buscando menos cambios")
_REDRAW_SECONDS = 1.0
_GLANCE_SECONDS = 0.025
# Charts are slow to load, in the server and in the browser, and must not hold the roster up.
_CHARTS_AFTER_SECONDS = 2.0


@st.fragment(run_every=_REDRAW_SECONDS)
def watch(run: store.Run) -> None:
    with guarded():
        if live := store.watch(run.id):
            live = _await_news(run.id, live)
        if live is None:
            if not store.load_run(run.id).active:
                st.rerun()
            return
        _show_best(run, live)
        if live.state == "queued" and live.ahead:
            _queued(live.ahead)
        elif live.points and live.points[-1].phase == "compiling":
            notice("info", COMPILING)
        st.caption(
            tr(
                "You can reload or close this tab. The run carries on, and waits in History.",
                "Puede recargar o cerrar esta pestaña. El cálculo sigue y queda en el Historial.",
            )
        )


def _await_news(run_id: str, live: store.Live) -> store.Live | None:
    """Poll briefly for the first legal roster, or the end of a stopped run."""
    latest: store.Live | None = live
    until = time.monotonic() + 0.8 * _REDRAW_SECONDS
    while latest and time.monotonic() < until:
        if latest.ahead or (_has_legal(latest) and not latest.stopping):
            break
        time.sleep(_GLANCE_SECONDS)
        latest = store.watch(run_id)
    return latest


def _has_legal(live: store.Live) -> bool:
    """Whether the search claims a legal roster. The page checks it before saying so."""
    return bool(live.roster and live.points and live.points[-1].best_score is not None)


def _show_best(run: store.Run, live: store.Live) -> None:
    problem, roster = run.problem, live.roster
    judged = solving.judge(problem, roster, run.settings) if roster else None
    violations = judged.violations if judged else ()
    legal = bool(roster) and not violations
    with st.container(key="so_far"):
        if roster and judged and legal:
            _show_legal(run, roster, judged.score)
        elif roster:
            count = terms.violations(violations)
            notice(
                "bad",
                Text(f"Not legal so far: {count.en}", f"Aún no es legal: {count.es}"),
                [note.text for note in problem.cautions],
            )
    _progress_bar(run, live, legal=legal)
    if roster:
        changed = disruption(problem, roster, run.settings).cells if problem.plan else ()
        # A replan is after few changes, which no chart shows.
        left, right = (st.container(), None) if problem.plan else st.columns([3, 1])
        with left, st.container(key="timeline"):
            st.html(
                timeline_html(
                    problem,
                    roster,
                    language(),
                    violations=violations,
                    changed=changed,
                    rules=run.settings.rules,
                )
            )
        if right:
            with right:
                _show_charts(run, live)


def _show_charts(run: store.Run, live: store.Live) -> None:
    searched = [point for point in live.points if point.phase != "compiling"]
    if searched and searched[-1].seconds >= _CHARTS_AFTER_SECONDS:
        from pages.components.widgets.charts import show_progress

        if run.settings.goal == "repair":  # its score rises and falls by the way
            searched = [replace(point, best_score=None) for point in searched]
        show_progress(searched, run.method)


def _show_legal(run: store.Run, roster: Roster, score: Score | None) -> None:
    problem, people = run.problem, formats.controllers(len(roster.rows))
    headline = Text(f"Best so far: legal, with {people.en}", f"De momento: legal, con {people.es}")
    # Not from `assess`, whose proof of the fewest people would hold the roster up.
    judged = Result("legal", roster, (), None, 0, ())
    lines = [*summary.verdict(judged, language(), run.settings.rules, problem).cautions]
    if problem.plan:
        found = disruption(problem, roster, run.settings)
        told = formats.controllers(found.people)
        length = problem.duration(len(found.cells))
        headline = Text(
            f"Best so far: legal, with {length} of changes for {told.en}",
            f"De momento: legal, con {length} de cambios para {told.es}",
        )
        if names := ", ".join(called_in(problem, roster)):
            lines.append(tr(f"It calls in {names}.", f"Hay que llamar a {names}."))
    elif score:
        total = formats.number(score.total, summary.SCORE)
        headline = join([headline, Text(f"score {total.en}", f"puntuación {total.es}")], " · ")
    notice("warning" if lines else "good", headline, lines)


def _progress_bar(run: store.Run, live: store.Live, *, legal: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if may_change():
            st.button(
                tr("Take this roster", "Usar este estadillo") if legal else tr("Stop", "Detener"),
                key="stop",
                type="primary" if legal else "secondary",
                icon=":material/check:" if legal else ":material/stop_circle:",
                disabled=live.stopping,
                on_click=_stop,
                args=[run.id],
            )
        lessening = legal and run.settings.goal == "repair" and not live.stopping
        caption = _FEWER_CHANGES if lessening else live.caption
        st.progress(min(max(live.done, 0.0), 1.0), f"**{say(caption)}…**")


def _stop(run_id: str) -> None:
    with guarded():
        store.stop_run(run_id)


def _queued(ahead: int) -> None:
    at_once = store.processors()
    notice(
        "info",
        tr("This run is queued.", "Este cálculo está en cola."),
        [
            tr(
                f"This computer runs {at_once} at a time. It starts by itself after {ahead} more "
                f"{'ends' if ahead == 1 else 'end'}.",
                f"Este ordenador hace {at_once} a la vez. Empezará solo cuando "
                f"{'termine' if ahead == 1 else 'terminen'} {ahead} más.",
            )
        ],
    )
