"""Chosen runs of one shift: curves, score parts, settings and two rosters.

The choice is kept in the address, as `show=ID,ID…`, so that a link carries it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import altair as alt
import pandas as pd
import streamlit as st

import store
from pages.components.comparing.rosters import offer_rosters
from pages.components.comparing.tables import ids_in_address, show_cautions, show_sections
from pages.components.ui.language import escape_markdown, language, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.widgets.charts import method_encoding, show_chart
from studies.compare import Case, Comparison, Details, Section
from studies.compare.details import CURVES, SECONDS

MOST_RUNS = 8


@dataclass(frozen=True)
class ChosenRuns:
    details: Details | None = None
    rosters: Details | None = None  # two runs

    @property
    def query(self) -> dict[str, str]:
        parts = {"show": self.details, "pair": self.rosters}
        return {
            name: ",".join(run.id for run in part.runs.values())
            for name, part in parts.items()
            if part
        }


def show_details(
    comparison: Comparison, rosters: Details | None = None, *, with_rosters: bool = True
) -> ChosenRuns:
    """Let runs be chosen and show them closely.

    Args:
        comparison: The runs to choose from.
        rosters: Two that the page shows already.
        with_rosters: Whether to offer two of the chosen runs' rosters.
    """
    cases = [case for case in comparison.cases if any(c.ended for c in case.cells.values())]
    if not cases:
        return ChosenRuns(None, rosters)
    st.subheader(tr("A closer look", "En detalle"), anchor=False)
    labels = {id: say(label) for id, label in comparison.labels().items()}
    ids = _choose_runs(cases, labels)
    if not ids:
        return ChosenRuns(None, rosters)
    details = Details({labels[id]: store.load_run(id) for id in ids}, language())
    with inline(gap="xsmall"):
        st.caption(tr("Open a run:", "Abrir un estadillo:"), width="content")
        for id in ids:
            link_to_run(escape_markdown(f"{labels[id]} →"), id)
    show_cautions(details.cautions())
    _show_curves(details)
    tables = (details.score_parts(), details.differing_settings())
    show_sections(Section(table) for table in tables if table.rows)
    if with_rosters:
        rosters = offer_rosters(list(details.runs.values()), labels)
    return ChosenRuns(details, rosters)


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
        tr("Runs", "Estadillos"),
        list(offered),
        key="detail_runs",
        on_change=lambda: _put("show", [offered[n] for n in st.session_state["detail_runs"]]),
        max_selections=MOST_RUNS,
        placeholder=tr("Choose runs", "Elija estadillos"),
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
            **method_encoding({name: details.runs[name].method for name in curves}, legend),
            tooltip=[
                alt.Tooltip("run:N", title=tr("Run", "Estadillo")),
                alt.Tooltip("score:Q", title=score, format=".4f"),
            ],
        )
    )
    with st.container(gap="xsmall"):
        st.markdown(f"##### {escape_markdown(CURVES)}")
        show_chart(chart, 320)
        st.caption(
            tr(
                "A line begins when its search became legal; a run that never did has none. A "
                "template or a plan is a level line.",
                "Cada línea empieza cuando la búsqueda logra un estadillo legal; si no lo logra, "
                "no hay línea. La rotación fija o un plan es una línea horizontal.",
            )
        )
