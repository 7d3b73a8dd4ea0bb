"""Two rosters of one shift, as a planner weighs them. The address keeps them, as `pair=ID,ID`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import streamlit as st

import store
from pages.components.comparing.tables import ids_in_address, show_sections
from pages.components.run.describing import how_made
from pages.components.run.result_view import choose_view
from pages.components.ui.language import escape_markdown, language, moment, say, tr
from pages.components.ui.layout import link_to_run
from store import RunSummary
from studies.compare import Comparison, Details, Section
from studies.compare.details import best_first


def run_labels(runs: Sequence[RunSummary], comparison: Comparison) -> dict[str, str]:
    """Name runs by id as the history does: by their version, or else by how they were made."""
    labels = {run.id: f"{say(how_made(run))} · {moment(run.created)}" for run in runs}
    labels |= {id: say(label) for id, label in comparison.labels().items()}
    for entry in reversed(store.force_record()):
        if entry.run.id in labels:
            in_force = "" if entry.ended else tr(" · in force", " · en vigor")
            labels[entry.run.id] = tr("Version ", "Versión ") + f"{entry.version}{in_force}"
    return labels


def offer_rosters(runs: Sequence[RunSummary], labels: Mapping[str, str]) -> Details | None:
    """Show a switch that opens `show_rosters`. It begins on if the address names a pair."""
    if len(_offered(runs, labels)) < 2:
        return None
    st.session_state.setdefault("two_rosters", "pair" in st.query_params)
    if st.toggle(tr("Show two rosters", "Ver dos estadillos"), key="two_rosters"):
        return show_rosters(runs, labels)
    st.query_params.pop("pair", None)
    return None


def show_rosters(runs: Sequence[RunSummary], labels: Mapping[str, str]) -> Details | None:
    """Let two of a shift's `runs` be chosen and show them. Returns None if there are not two."""
    offered = _offered(runs, labels)
    if len(offered) < 2:
        return None
    names = {run.id: name for name, run in offered.items()}
    asked = [names[id] for id in ids_in_address("pair") if id in names]
    first, second, *_ = dict.fromkeys([*asked, *offered])
    keys = {"first_roster": first, "second_roster": second}
    st.session_state.update(keys)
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
    """Label the runs to choose from: the latest versions first, and then the best tries."""
    runs = [run for run in runs if run.controllers and not run.active]
    numbers = {entry.run.id: entry.number for entry in reversed(store.force_record())}
    ordered = sorted(runs, key=best_first)
    if any(run.now for run in runs):
        ordered.sort(key=lambda run: run.created, reverse=True)
    ordered.sort(key=lambda run: numbers.get(run.id, 0), reverse=True)
    named = len({run.name for run in runs}) > 1
    offered: dict[str, RunSummary] = {}
    for run in ordered:
        name = " · ".join(filter(None, (labels[run.id], run.name if named else "")))
        offered[f"{name} ({run.id})" if name in offered else name] = run
    return offered
