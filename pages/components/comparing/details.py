"""Chosen runs of one shift: curves, score parts, settings and two rosters.

The choice is kept in the address, as `show=ID,ID…` and `pair=ID,ID`, so that a link carries it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import altair as alt
import pandas as pd
import streamlit as st

import store
from pages.components.charts import show_chart
from pages.components.comparing.tables import show_cautions, show_sections
from pages.components.language import inert, language, say, tr
from pages.components.run_view import choose_view
from solver.export.palette import COLOURS
from studies.compare import Case, Comparison, Details, Section
from studies.compare.details import CURVES, ROSTERS, SECONDS

MOST_RUNS = 8


@dataclass(frozen=True)
class Chosen:
    details: Details
    pair: tuple[str, str] | None  # by label

    @property
    def query(self) -> dict[str, str]:
        runs = self.details.runs
        return {
            "show": ",".join(run.id for run in runs.values()),
            "pair": ",".join(runs[label].id for label in self.pair or ()),
        }


def ids_in_address(name: str) -> list[str]:
    ids = (each.strip() for each in st.query_params.get(name, "").split(","))
    return list(dict.fromkeys(filter(None, ids)))


def show_details(comparison: Comparison) -> Chosen | None:
    cases = [case for case in comparison.cases if any(c.ended for c in case.cells.values())]
    if not cases:
        return None
    st.subheader(tr("A closer look", "En detalle"), anchor=False)
    labels = {id: say(label) for id, label in comparison.labels().items()}
    ids = _choose_runs(cases, labels)
    if not ids:
        return None
    details = Details({labels[id]: store.load_run(id) for id in ids}, language())
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(tr("Open a run:", "Abrir una ejecución:"), width="content")
        for id in ids:
            st.page_link("pages/run.py", label=inert(f"{labels[id]} →"), query_params={"id": id})
    show_cautions(details.cautions())
    _show_curves(details)
    tables = (details.score_parts(), details.differing_settings())
    show_sections(Section(table) for table in tables if table.rows)
    return Chosen(details, _show_rosters(details))


def _choose_runs(cases: list[Case], labels: Mapping[str, str]) -> list[str]:
    asked = ids_in_address("show")
    case = next((c for c in cases if any(run.id in asked[:1] for run in c.runs)), cases[0])
    box = st.container(horizontal=True)
    if len(cases) > 1:
        titles = [say(each.title) for each in cases]

        def follow_shift() -> None:
            _put("show", _typical(cases[titles.index(st.session_state["detail_shift"])]))

        st.session_state["detail_shift"] = say(case.title)
        label = tr("Shift", "Turno")
        box.selectbox(label, titles, key="detail_shift", on_change=follow_shift, width=320)
    kin = (run for other in cases if other.same_shift(case) for run in other.runs)
    offered = {labels[run.id]: run.id for run in kin if not run.active}
    ids = [id for id in asked if id in offered.values()][:MOST_RUNS]
    if not ids and st.query_params.get("show") != "":
        ids = _typical(case)
    st.session_state["detail_runs"] = [labels[id] for id in ids]
    box.multiselect(
        tr("Runs", "Ejecuciones"),
        list(offered),
        key="detail_runs",
        on_change=lambda: _put("show", [offered[n] for n in st.session_state["detail_runs"]]),
        max_selections=MOST_RUNS,
        placeholder=tr("Choose runs", "Elija ejecuciones"),
        select_all=False,
    )
    return ids


def _typical(case: Case) -> list[str]:
    return [cell.typical.id for cell in case.cells.values() if cell.ended][:MOST_RUNS]


def _put(name: str, ids: list[str]) -> None:
    st.query_params[name] = ",".join(ids)


def _show_curves(details: Details) -> None:
    if not (curves := details.curves()):
        return
    points = [(label, *point) for label, curve in curves.items() for point in curve]
    legend = alt.Legend(title=None, orient="top", labelLimit=400, symbolType="stroke", columns=4)
    score = tr("Score", "Puntuación")
    chart = (
        alt.Chart(pd.DataFrame(points, columns=["run", "seconds", "score"]).reset_index())
        .mark_line(interpolate="step-after", strokeWidth=2.5)
        .encode(
            x=alt.X("seconds:Q", title=say(SECONDS), axis=alt.Axis(tickCount=10)),
            y=alt.Y("score:Q", title=None, scale=alt.Scale(zero=False)),
            order="index:Q",
            color=alt.Color(
                "run:N", scale=alt.Scale(domain=list(curves), range=COLOURS), legend=legend
            ),
            strokeDash=alt.StrokeDash("run:N", scale=alt.Scale(domain=list(curves)), legend=legend),
            tooltip=[
                alt.Tooltip("run:N", title=tr("Run", "Ejecución")),
                alt.Tooltip("score:Q", title=score, format=".4f"),
            ],
        )
    )
    with st.container(gap="xsmall"):
        st.markdown(f"##### {inert(CURVES)}")
        show_chart(chart, 320)
        st.caption(
            tr(
                "A line begins when its search became legal; a run that never did has none. A "
                "template or a plan is a level line.",
                "Cada línea empieza cuando la búsqueda logra un estadillo legal; si no lo logra, "
                "no hay línea. Una plantilla o un plan es una línea horizontal.",
            )
        )


def _show_rosters(details: Details) -> tuple[str, str] | None:
    ids = {label: details.runs[label].id for label in details.with_rosters()}
    if len(ids) < 2:
        return None
    labels = {id: label for label, id in ids.items()}
    asked = [labels[id] for id in ids_in_address("pair") if id in labels]
    first, second, *_ = dict.fromkeys([*asked, *ids])
    keys = {"first_roster": first, "second_roster": second}
    st.session_state.update(keys)
    st.markdown(f"##### {inert(ROSTERS)}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label in zip(keys, (tr("Above", "Arriba"), tr("Below", "Abajo")), strict=True):
            st.selectbox(
                label,
                list(ids),
                key=key,
                on_change=lambda: _put("pair", [ids[st.session_state[each]] for each in keys]),
                width=320,
            )
        view = choose_view()
    sentence, timelines = details.two_rosters(first, second, view)
    st.text(say(sentence))
    for heading, timeline in timelines:
        with st.container(gap="xsmall"):
            st.markdown(f"**{inert(heading)}**")
            st.html(timeline)
    return first, second
