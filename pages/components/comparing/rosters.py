"""Two rosters of one shift, as a planner weighs them. The address keeps them, as `pair=ID,ID`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import streamlit as st

import store
from pages.components.comparing.tables import ids_in_address, show_sections
from pages.components.run.result_view import choose_view
from pages.components.ui.language import escape_markdown, language, moment, say, tr
from pages.components.ui.layout import link_to_run
from solver.present.captions import METHOD_NAMES
from store import RunSummary
from studies.compare import Details, Section
from studies.compare.details import ROSTERS, best_first


def show_rosters(runs: Sequence[RunSummary], labels: Mapping[str, str]) -> Details | None:
    """Let two of `runs` be chosen and show them. Returns those two, or None if there are not two.

    Args:
        runs: Of one shift.
        labels: By id. A run that the tables leave out, as a repeat, has none.
    """
    offered = _offered([run for run in runs if run.controllers and not run.active], labels)
    if len(offered) < 2:
        return None
    names = {run.id: name for name, run in offered.items()}
    asked = [names[id] for id in ids_in_address("pair") if id in names]
    first, second, *_ = dict.fromkeys([*asked, *offered])
    keys = {"first_roster": first, "second_roster": second}
    st.session_state.update(keys)
    st.subheader(say(ROSTERS), anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label in zip(keys, (tr("Above", "Arriba"), tr("Below", "Abajo")), strict=True):
            st.selectbox(
                label,
                list(offered),
                key=key,
                on_change=lambda: st.query_params.update(
                    pair=",".join(offered[st.session_state[each]].id for each in keys)
                ),
                width=400,
            )
        view = choose_view()
    two = Details({name: store.load_run(offered[name].id) for name in (first, second)}, language())
    show_sections([Section(two.weighed(first, second))])
    sentence, timelines = two.two_rosters(first, second, view)
    st.text(say(sentence))
    for (heading, timeline), run in zip(timelines, two.runs.values(), strict=True):
        with st.container(gap="xsmall"):
            label = f"**{escape_markdown(heading)}** →"
            link_to_run(label, run.id)
            st.html(timeline)
    return two


def _offered(runs: Sequence[RunSummary], labels: Mapping[str, str]) -> dict[str, RunSummary]:
    """Label the runs to choose from: the best first or, after a replan, the newest."""
    ordered = sorted(runs, key=best_first)
    if any(run.now for run in runs):
        ordered.sort(key=lambda run: run.created, reverse=True)
    in_force = {entry.run.id for entry in store.list_in_force()}
    offered: dict[str, RunSummary] = {}
    for run in ordered:
        parts = [
            run.name if len({other.name for other in runs}) > 1 else "",
            labels.get(run.id) or f"{say(METHOD_NAMES[run.method])} · {moment(run.created)}",
            tr("in force", "en vigor") if run.id in in_force else "",
        ]
        name = " · ".join(filter(None, parts))
        offered[f"{name} ({run.id})" if name in offered else name] = run
    return offered
