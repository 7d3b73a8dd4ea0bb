"""How a run came about: its search, its settings and its files."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.components.auth.login import may_change
from pages.components.frame.launch import start_again
from pages.components.run.share import inputs_button
from pages.components.ui.language import escape_markdown, language, number, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import figures, guarded, notice
from pages.components.ui.terms import choice_name
from pages.components.widgets.settings_form import GROUPS
from pages.components.widgets.shift_view import show_warnings
from solver import Result, Settings, formats
from solver.bundle.rewrite.revisions import revision_of
from solver.export import table_html
from solver.export.html.report import kept_search
from solver.present import summary
from solver.result import TracePoint
from solver.settings import describe
from solver.text import Text
from store import Run, compare_with_remembered


def record_tabs(run: Run) -> dict[str, Callable[[], None]]:
    tabs: dict[str, Callable[[], None]] = {}
    searched = run.result and any(point.phase != "compiling" for point in run.result.trace)
    if run.result and searched and not run.problem.plan:
        tabs[tr("The search", "La búsqueda")] = partial(_search, run.result, run.settings)
    tabs[tr("Settings and run again", "Ajustes y repetir")] = partial(_settings, run)
    tabs[tr("Input files", "Archivos de entrada")] = partial(_files, run)
    return tabs


def _search(result: Result, settings: Settings) -> None:
    from pages.components.widgets.charts import show_search  # slow to import

    to_legal = tr("Not reached", "No llegó")
    if result.seconds_to_legal is not None:
        to_legal = f"{number(result.seconds_to_legal, 2)} s"
    moves = f"{result.iterations:,}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    figures(
        [
            (tr("Time to a legal roster", "Tiempo hasta ser legal"), to_legal, ""),
            (tr("Searched for", "Duración"), f"{number(result.seconds, 1)} s", ""),
            (tr("Moves tried", "Movimientos probados"), moves, ""),
        ]
    )
    trace = [point for point in result.trace if point.phase != "compiling"]
    lines: dict[str, list[TracePoint]] = {}
    for point in sorted(trace, key=lambda point: point.search):
        lines.setdefault(str(point.search + 1), []).append(point)
    if settings.goal == "repair":
        st.caption(
            tr(
                "A repair seeks the fewest changes, so its score may fall as well as rise.",
                "Una reparación busca los mínimos cambios: su puntuación puede subir o bajar.",
            )
        )
    best, vns = str(kept_search(result) + 1), settings.method == "vns"
    points = lines[_choose_line(lines, best, settings.method) if len(lines) > 1 else best]
    # Starts follow one another on a processor, whose count of moves runs on through them all.
    earlier = min(point.iteration for point in points) if vns else 0
    points = [replace(point, iteration=point.iteration - earlier) for point in points]
    show_search(points, settings.method)


def _choose_line(lines: dict[str, list[TracePoint]], best: str, method: str) -> str:
    from pages.components.widgets.charts import show_starts

    word, vns = tr("Search", "Búsqueda"), method == "vns"
    label = tr("Several searches ran side by side", "Hubo varias búsquedas independientes")
    mark = tr(" (the best)", " (la mejor)")
    if vns:
        word, mark = tr("Start", "Arranque"), tr(" (the best)", " (el mejor)")
        label = tr("VNS made several starts", "VNS hizo varios arranques")
    names = {line: f"{word} {line}{mark if line == best else ''}" for line in lines}
    choice, overview = st.columns([1, 3], gap="large")
    chosen = choice.selectbox(label, list(lines), list(lines).index(best), names.__getitem__)
    # A score at another head count is on another scale.
    people = min(lines[best], key=_best_first).controllers
    ends = {line: min(points, key=_best_first) for line, points in lines.items()}
    scores = {
        line: end.best_score
        for line, end in ends.items()
        if end.best_score is not None and end.controllers == people
    }
    if vns and len(scores) > 1:
        choice.caption(
            tr(
                "The charts below follow this start. After the tenth, a start is listed only if "
                "it beat the earlier ones on its processor.",
                "Los gráficos de abajo siguen este arranque. Tras el décimo, solo figuran los que "
                "superaron a los anteriores de su procesador.",
            )
        )
        with overview:
            show_starts(scores, chosen, method)
    return chosen


def _best_first(point: TracePoint) -> tuple[bool, float, float]:
    if point.best_score is None:
        return True, point.controllers, point.violations
    return False, point.controllers, -point.best_score


def _settings(run: Run) -> None:
    with inline():
        again = tr("Run again with these", "Repetir con estos ajustes")
        # A remedy is found for its parent, which is the run to make again.
        repeatable = run.origin == "solved" and not run.remedy
        if may_change() and repeatable and st.button(again, icon=":material/replay:"):
            start_again(run)
        change = tr("Change files or settings", "Cambiar archivos o ajustes")
        if may_change() and not run.problem.plan and st.button(change, icon=":material/tune:"):
            st.switch_page("pages/plan.py", query_params={"from": run.id})
        version = escape_markdown(run.version)
        st.caption(
            tr(
                f"Made with Estadillo {version}. A dot marks what is not standard.",
                f"Hecho con Estadillo {version}. Un punto marca lo no habitual.",
            )
        )
    # Only the groups that bore on this run.
    searched = ("", run.settings.method) if run.origin == "solved" else ()
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, about, value in describe(run.settings):
        group = name.rpartition(".")[0]
        if (
            value is not None
            and name in run.setting_names
            and group in (*searched, "rules", "score")
        ):
            mark = "" if value == about.default else " •"
            groups.setdefault(group, []).append((say(about.label), _in_words(value) + mark))
    columns = st.columns(len(groups), gap="medium")
    for column, (group, rows) in zip(columns, groups.items(), strict=True):
        with column:
            st.html(
                table_html(
                    summary.table(GROUPS[group], [GROUPS[group], Text("", "")], rows, language())
                )
            )


def _in_words(value: object) -> str:
    if isinstance(value, float):
        return say(formats.number(value, "g"))
    values = value if isinstance(value, tuple) else (value,)
    return ", ".join(say(choice_name(item)) for item in values)


def _revision(run: Run) -> None:
    """Say which revision of its centre's files a run used, and if another is remembered now."""
    if code := revision_of(run.files):
        used = tr(
            f"This run used revision {code} of the centre's files.",
            f"Este estadillo usó la revisión {code} de los archivos del centro.",
        )
        differences = []
        with guarded():
            differences = compare_with_remembered(run.problem.centre, run.files)
        if differences:
            notice("warning", used, differences)
        else:
            st.caption(used)


def _files(run: Run) -> None:
    show_warnings(run.problem)
    _revision(run)
    inputs_button(run)
    for role, file in run.files.items():
        st.download_button(
            escape_markdown(file.path.name),
            partial(bytes, file.content),
            file.path.name,
            # Whatever the file holds, a browser must save it and never show it.
            "application/octet-stream",
            key=f"input.{role}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
