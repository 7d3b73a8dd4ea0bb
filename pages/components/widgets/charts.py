"""Staff against demand, and how a search went."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from pages.components.ui.language import language, tr
from solver.present.palette import method_colour
from solver.problem import Problem
from solver.result import TracePoint

_SPANISH_NUMBERS = {"decimal": ",", "thousands": ".", "grouping": [3], "currency": ["", " €"]}
_MOST_POINTS = 1500
_BLUE, _ORANGE, _GREY = "#2f86bd", "#e08a1e", "#8a94a3"
_DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 4], [12, 6])


def show_chart(chart: Any, height: int) -> None:
    if language() == "es":
        chart = chart.configure(locale={"number": _SPANISH_NUMBERS})
    # The menu that this turns off links to an editor on an outside host.
    st.altair_chart(chart.properties(height=height, usermeta={"embedOptions": {"actions": False}}))


def method_encoding(methods: Mapping[str, str], legend: alt.Legend | None) -> dict[str, Any]:
    """Channels for lines named in the field `run`. Dashes tell apart the runs of one method.

    Args:
        methods: The method of each line, by the line's name.
        legend: Both channels share it.
    """
    names, seen, dashes = list(methods), Counter[str](), []
    for method in methods.values():
        dashes.append(_DASHES[seen[method] % len(_DASHES)])
        seen[method] += 1
    colours = alt.Scale(domain=names, range=[method_colour(each) for each in methods.values()])
    return {
        "color": alt.Color("run:N", scale=colours, legend=legend),
        "strokeDash": alt.StrokeDash(
            "run:N", scale=alt.Scale(domain=names, range=dashes), legend=legend
        ),
    }


def show_demand(problem: Problem, core: str | None = None) -> None:
    """Chart the people on duty against the open positions, of one core or of all."""
    people = [c for c in problem.controllers if core in (None, c.core)]
    on_duty, positions = tr("People on duty", "Personas de servicio"), tr("Positions", "Posiciones")
    rows = []
    for edge in range(problem.slots + 1):
        slot = min(edge, problem.slots - 1)  # the last step needs an end
        sectors = [problem.sectors[position.sector] for position in problem.positions_at(slot)]
        counts = {
            on_duty: sum(c.start <= slot < c.end for c in people),
            positions: sum(core is None or core in s.cores for s in sectors),
        }
        minute = problem.minute_at(edge)
        rows += [(minute, problem.clock(edge), what, count) for what, count in counts.items()]
    first, last = int(rows[0][0]), int(rows[-1][0])
    hours = {int(minute): time for minute, time, *_ in rows if minute % 60 == 0}
    clock = alt.Axis(values=list(hours), labelExpr=f"{json.dumps(hours)}[datum.value]")
    base = alt.Chart(pd.DataFrame(rows, columns=["minute", "clock", "what", "count"])).encode(
        x=alt.X(
            "minute:Q", title=None, axis=clock, scale=alt.Scale(domain=[first, last], nice=False)
        ),
        y=alt.Y("count:Q", title=None, stack=None, axis=alt.Axis(tickMinStep=1, format="d")),
        color=alt.Color(
            "what:N",
            scale=alt.Scale(domain=[on_duty, positions], range=[_ORANGE, _BLUE]),
            legend=alt.Legend(title=None, orient="top", symbolOpacity=1),
        ),
        tooltip=[
            alt.Tooltip("clock:N", title=tr("Time", "Hora")),
            alt.Tooltip("count:Q", title=tr("Number", "Número")),
        ],
    )
    area = base.transform_filter(alt.datum.what == positions).mark_area(
        interpolate="step-after", opacity=0.25
    )
    show_chart(area + base.mark_line(interpolate="step-after"), 260)


def show_progress(trace: Sequence[TracePoint], method: str) -> None:
    """Chart the best roster so far, second by second, in a narrow column. The score comes first."""
    points, colour = _frame(trace), method_colour(method)
    seconds = alt.X("seconds:Q", title=tr("Seconds", "Segundos"), axis=alt.Axis(tickCount=4))
    drawn = (draw(points, seconds, colour) for draw in (_best_score, _violations, _head_count))
    for chart in drawn:
        if chart is not None:
            show_chart(chart, 210)


def show_starts(scores: Mapping[str, float], chosen: str, method: str) -> None:
    """Chart the score that each start reached, with the chosen one picked out."""
    ends = [(name, reached, name == chosen) for name, reached in scores.items()]
    start, score = tr("Start", "Arranque"), tr("Score", "Puntuación")
    title = tr("Score reached by each start", "Puntuación alcanzada en cada arranque")
    chart = (
        alt.Chart(pd.DataFrame(ends, columns=["start", "score", "chosen"]), title=_title(title))
        .mark_circle(size=110, opacity=1)
        .encode(
            x=alt.X("start:O", title=start, sort=None, axis=alt.Axis(labelAngle=0)),
            y=alt.Y("score:Q", title=None, scale=alt.Scale(zero=False, padding=10)),
            color=alt.condition(
                alt.datum.chosen, alt.value(method_colour(method)), alt.value(_GREY)
            ),
            tooltip=[
                alt.Tooltip("start:O", title=start),
                alt.Tooltip("score:Q", title=score, format=".4f"),
            ],
        )
    )
    show_chart(chart, 220)


def show_search(trace: Sequence[TracePoint], method: str) -> None:
    """Chart one search's record, as Figures 15 to 21 of the thesis do."""
    points, colour = _frame(trace), method_colour(method)
    moves = alt.X(
        "iteration:Q",
        title=tr("Moves tried", "Movimientos probados"),
        axis=alt.Axis(format=",d", tickCount=4),
        scale=alt.Scale(zero=False),
    )
    before, legal = points[points["best_score"].isna()], points[points["best_score"].notna()]
    charts = [_best_score(points, moves, colour)]
    # Each phase has an objective of its own, so one line through both would show a false fall.
    removing = before["phase"] == "head_count"
    for part, title in (
        (before[removing], tr("Progress in removing extra rows", "Avance al quitar filas de más")),
        (before[~removing], tr("Progress towards legal", "Avance hacia un estadillo legal")),
    ):
        charts.append(_steps(part, moves, "objective", title, colour))
    if len(before) > 1:
        # The step into legality belongs in the picture of getting there.
        charts.append(_violations(pd.concat([before, legal.head(1)]), moves, colour))
    # Rows go early on: the long level stretch after that would squeeze their steps out of sight.
    people = points["controllers"]
    unsettled = points.index[(people != people.iloc[-1]) | points["best_score"].isna()]
    shown = points.loc[: unsettled[-1] + 1] if people.nunique() > 1 else points
    charts.append(_head_count(shown, moves, colour))
    gains = points[points["neighbourhood"].notna()]
    _in_pairs([chart for chart in charts if chart is not None])
    if len(gains):
        st.caption(
            tr(
                "A neighbourhood is one kind of swap between two people's rows: 1 to 4 remove "
                "extra rows, and 1' to 4' mend violations and raise the score.",
                "Un entorno es un tipo de intercambio entre las filas de dos personas: del 1 al 4 "
                "quitan filas de más, y del 1' al 4' corrigen incumplimientos y mejoran la "
                "puntuación.",
            )
        )
        _in_pairs(_neighbourhood_charts(gains.reset_index(drop=True).reset_index(names="gain")))


def _in_pairs(charts: Sequence[Any]) -> None:
    for first in range(0, len(charts), 2):
        for column, chart in zip(st.columns(2, gap="large"), charts[first:], strict=False):
            with column:
                show_chart(chart, 260)


def _best_score(points: pd.DataFrame, x: alt.X, colour: str) -> Any:
    legal = points[points["best_score"].notna()]
    return _steps(legal, x, "best_score", tr("Best score", "Mejor puntuación"), colour)


def _violations(points: pd.DataFrame, x: alt.X, colour: str) -> Any:
    title = tr("Violations left", "Incumplimientos pendientes")
    return _steps(points, x, "violations", title, colour, counts=True)


def _head_count(points: pd.DataFrame, x: alt.X, colour: str) -> Any:
    title = tr("People on the roster", "Personas en el estadillo")
    return _steps(points, x, "controllers", title, colour, counts=True)


def _steps(
    points: pd.DataFrame, x: alt.X, field: str, title: str, colour: str, *, counts: bool = False
) -> Any:
    """A step chart of one field, or None if the line would be flat."""
    if points[field].nunique() < 2:
        return None
    scale, axis = alt.Scale(zero=False), alt.Axis()
    if counts:
        low, high = points[field].min(), points[field].max()
        scale = alt.Scale(domain=[max(0, int(low) - 1), int(high) + 1], zero=False)
        axis = alt.Axis(tickMinStep=1, format="d")
    return (
        alt.Chart(points[["seconds", "iteration", field]], title=_title(title))
        .mark_line(
            interpolate="step-after",
            color=colour,
            point=alt.OverlayMarkDef(color=colour) if len(points) < 3 else False,
        )
        .encode(
            x=x,
            y=alt.Y(f"{field}:Q", title=None, scale=scale, axis=axis),
            tooltip=[alt.Tooltip(f"{field}:Q", title=title, format=".4~f")],
        )
    )


def _neighbourhood_charts(gains: pd.DataFrame) -> list[Any]:
    neighbourhood = tr("Neighbourhood", "Entorno")
    titles = {
        "neighbourhood:N": tr("Neighbourhood of each gain", "Entorno de cada mejora"),
        "neighbourhood_size:Q": tr("Size of that neighbourhood", "Tamaño de ese entorno"),
        "explored:Q": tr("Share of it explored", "Parte explorada"),
    }
    return [
        alt.Chart(gains, title=_title(title))
        .mark_circle(size=24, opacity=0.65)
        .encode(
            x=alt.X("gain:Q", title=tr("Gains, in order", "Mejoras, por orden")),
            y=alt.Y(
                field, title=None, axis=alt.Axis(format="%") if "explored" in field else alt.Axis()
            ),
            color=alt.Color(
                "neighbourhood:N",
                legend=None if field.endswith("N") else alt.Legend(title=neighbourhood),
            ),
            tooltip=[alt.Tooltip(field, title=title)],
        )
        for field, title in titles.items()
    ]


def _title(text: str) -> alt.Title:
    return alt.Title(text, fontSize=14, fontWeight=600)


def _frame(trace: Sequence[TracePoint]) -> pd.DataFrame:
    """The trace as a data frame, thinned evenly to what a browser can usefully draw."""
    step = math.ceil(len(trace) / _MOST_POINTS)
    return pd.DataFrame([asdict(point) for point in (*trace[:-1:step], trace[-1])])
