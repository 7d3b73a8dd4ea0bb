"""The list of runs, one to a line. Ticks go by id, so they stay right if the list moves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import streamlit as st

import store
from pages.components.control_room.in_force_mark import force_pill
from pages.components.ui.language import escape_markdown, moment, number, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import pill, safe
from pages.components.ui.terms import outcome
from solver import formats
from solver.present.captions import METHOD_NAMES, STATE_NAMES
from solver.text import Text
from store import InForce, RunSummary

_TICK_WIDTH, _NAME_WIDTH = 24, 280
_REMEDIES = {
    "call_in": Text("Remedy: call in", "Solución: llamar"),
    "reduce_opening": Text("Remedy: open less", "Solución: abrir menos"),
    "least_breach": Text("Remedy: least breach", "Solución: mal menor"),
}


@dataclass(frozen=True)
class StudyLine:
    """One line of the list that stands for all of a study's runs."""

    id: str
    name: str
    runs: Sequence[RunSummary]


def by_shift(
    runs: Sequence[RunSummary], studies: Mapping[str, str] | None = None
) -> list[RunSummary | StudyLine]:
    """Group the versions of each shift together, where its first run stood.

    Args:
        runs: In the order wanted.
        studies: Names by id. Each of these is one line, but for its runs that have been in force.
    """
    studies, worked = studies or {}, {entry.run.id for entry in store.force_record()}
    groups: dict[Hashable, list[RunSummary]] = {}
    for run in runs:
        folded = run.study in studies and run.id not in worked
        groups.setdefault(run.study if folded else run.shift_key, []).append(run)
    lines: list[RunSummary | StudyLine] = []
    for key, members in groups.items():
        lines += [StudyLine(key, studies[key], members)] if isinstance(key, str) else members
    return lines


def show_runs(lines: Sequence[RunSummary | StudyLine], *, ticks: bool = False) -> list[RunSummary]:
    """Show what `by_shift` gives, or a page of it. Returns the runs that are ticked."""
    ticked, shift = [], None
    # A run may have been in force several times: what holds now comes last, and so stays.
    record = sorted(store.force_record(), key=lambda entry: entry.ended is None)
    marks = {entry.run.id: entry for entry in record}
    with st.container(key="runs", gap=None):
        with _line():
            if ticks:
                _tick_all([line for line in lines if isinstance(line, RunSummary)])
            st.html(f'<div class="es-heads">{tr("Run", "Ejecución")}</div>', width=_NAME_WIDTH)
            st.html(f'<div class="es-run es-heads">{_cells(_headings())}</div>')
        for run in lines:
            if isinstance(run, StudyLine):
                _show_study(run)
                continue
            if run.shift_key != shift:
                shift = run.shift_key
                st.html(f'<div class="es-shift">{_shift_heading(run)}</div>')
            with _line():
                if ticks and _tick(
                    tr("Select ", "Seleccionar ") + escape_markdown(run.title), _key(run)
                ):
                    ticked.append(run)
                link_to_run(
                    escape_markdown(run.title),
                    run.id,
                    help=escape_markdown(run.notes) or None,
                    icon=":material/sticky_note_2:" if run.notes else None,
                    icon_position="right",
                    width=_NAME_WIDTH,
                )
                st.html(f'<div class="es-run">{_cells(_facts(run, marks.get(run.id)))}</div>')
    return ticked


def _shift_heading(run: RunSummary) -> str:
    day = formats.day(run.shift_date) if run.shift_date else tr("No date", "Sin fecha")
    title = " · ".join(filter(None, (f"{day} {run.hours}", run.centre)))
    return f"<b>{safe(title)}</b> <small>{safe(run.shift)}</small>"


def _show_study(study: StudyLine) -> None:
    shifts, legal = {run.case for run in study.runs}, sum(r.status == "legal" for r in study.runs)
    facts = tr(
        f"Shifts: {len(shifts)} · runs: {len(study.runs)} · legal: {legal}",
        f"Turnos: {len(shifts)} · ejecuciones: {len(study.runs)} · legales: {legal}",
    )
    with _line():
        label = tr("Study: ", "Estudio: ") + escape_markdown(study.name)
        st.page_link("pages/study.py", label=label, query_params={"id": study.id})
        made = moment(min(run.created for run in study.runs))
        st.html(f'<div class="es-shift"><small>{made} · {facts}</small></div>')


def _version(run: RunSummary) -> str:
    if run.remedy:
        words = safe(_REMEDIES[run.remedy])
        return f'<span title="{safe(run.remedy_message or "")}">{words}</span>'
    if run.now:
        return tr(f"Replan from {run.now}", f"Replanificado desde {run.now}")
    return tr("Plan", "Plan")


def _line() -> st.delta_generator.DeltaGenerator:
    return inline(wrap=False, gap="xsmall")


def _key(run: RunSummary) -> str:
    return f"tick.{run.id}"


def _tick(label: str, key: str) -> bool:
    return st.checkbox(label, key=key, label_visibility="collapsed", width=_TICK_WIDTH)


def _tick_all(runs: Sequence[RunSummary]) -> None:
    keys = [_key(run) for run in runs]
    st.session_state["tick_all"] = all(st.session_state.get(key) for key in keys)
    st.checkbox(
        tr("Select all on this page", "Seleccionar toda esta página"),
        key="tick_all",
        on_change=lambda: st.session_state.update(
            dict.fromkeys(keys, st.session_state["tick_all"])
        ),
        label_visibility="collapsed",
        width=_TICK_WIDTH,
    )


def _headings() -> list[str]:
    return [
        tr("Version", "Versión"),
        tr("Made", "Creada"),
        tr("Method", "Método"),
        tr("Status", "Estado"),
        tr("People", "Personas"),
        tr("Score", "Puntuación"),
    ]


def _facts(run: RunSummary, mark: InForce | None) -> list[str]:
    status = pill(*outcome(run))
    if mark and not mark.ended and run.status != "legal":
        status = force_pill(mark)
    elif mark:
        status += f" {force_pill(mark)}"
    if run.status and run.state != "finished":
        status += f" <small>{safe(STATE_NAMES[run.state])}</small>"
    people = number(run.controllers)
    if run.proven_minimum:
        people += f" <small>{tr('minimum', 'mínimo')}</small>"
    return [
        _version(run),
        moment(run.created),
        safe(METHOD_NAMES[run.method]),
        status,
        people,
        # The score of a roster that cannot be worked would only tempt.
        number(run.score if run.status == "legal" else None, 4),
    ]


def _cells(cells: Sequence[str]) -> str:
    return "".join(f"<div>{cell}</div>" for cell in cells)
