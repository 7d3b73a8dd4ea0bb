"""The list of shifts: one line each, which opens into its versions and its other tries."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import streamlit as st

import store
from pages.components.control_room.in_force_mark import force_pill
from pages.components.run.describing import how_made, standing, what_happened_in
from pages.components.ui.language import escape_markdown, moment, say, tr
from pages.components.ui.layout import inline, link_to_run
from pages.components.ui.notices import pill, safe
from solver import formats
from solver.text import Text
from store import InForce, RunSummary, ShiftRuns

T = TypeVar("T")
PAGE_LENGTH = 20
_TICK_WIDTH, _NAME_WIDTH, _RUN_WIDTH = 24, 380, 190


@dataclass(frozen=True)
class StudyLine:
    """One line of the list that stands for all of a study's runs."""

    id: str
    name: str
    runs: Sequence[RunSummary]


def lines_of(runs: Sequence[RunSummary], studies: Mapping[str, str]) -> list[ShiftRuns | StudyLine]:
    """Make a line of each shift and study, where its first run stood.

    Args:
        runs: In the order wanted.
        studies: Names by id. Each of these is one line, but for its runs that have been in force.
    """
    worked = {entry.run.id for entry in store.force_record()}
    folded: dict[str, list[RunSummary]] = {}
    others = []
    for run in runs:
        if run.study and run.study in studies and run.id not in worked:
            folded.setdefault(run.study, []).append(run)
        else:
            others.append(run)
    lines: list[ShiftRuns | StudyLine] = [*store.by_shift(others)]
    lines += (StudyLine(id, studies[id], members) for id, members in folded.items())
    places = {run.id: place for place, run in enumerate(runs)}
    return sorted(lines, key=lambda line: places[line.runs[0].id])


def show_recent(shifts: Iterable[ShiftRuns]) -> None:
    """Show a line for each shift, which links to the run that stands for it."""
    with st.container(key="runs", gap=None):
        for shift in shifts:
            with _line():
                link_to_run(escape_markdown(shift.name), shift.leading.id, width=_NAME_WIDTH)
                _show_facts(shift)


def show_shifts(lines: Sequence[ShiftRuns | StudyLine], *, opened: bool) -> list[RunSummary]:
    """Show a page of what `lines_of` gives, and return the runs that are ticked and in sight.

    A shift's own tick stands for all its listed runs. With `opened`, the shifts begin open.
    """
    listing, ticked = st.container(key="runs", gap=None), []
    lines = _one_page(lines, "shifts")
    with listing:
        with _line():
            _tick_all([f"tick.{_key(line)}" for line in lines if isinstance(line, ShiftRuns)])
            st.html(f'<div class="es-heads">{tr("Shift", "Turno")}</div>')
        for line in lines:
            if isinstance(line, StudyLine):
                _show_study(line)
            else:
                ticked += _show_shift(line, opened)
    return list({run.id: run for run in ticked}.values())


def _show_shift(shift: ShiftRuns, opened: bool) -> list[RunSummary]:
    key = _key(shift)
    with _line():
        whole = _tick(say(shift.name), key)
        is_open = _fold(f"**{escape_markdown(shift.name)}**", key, opened, width=_NAME_WIDTH)
        _show_facts(shift)
        link_to_run(tr("Roster →", "Estadillo →"), shift.leading.id)
    ticked = []
    if is_open:
        with st.container(key=f"inside-{key}", gap=None):
            ticked = _show_inside(shift, key)
    return shift.runs if whole else ticked


def _show_inside(shift: ShiftRuns, key: str) -> list[RunSummary]:
    listed, ticked = {run.id for run in shift.runs}, []
    versions = [entry for entry in shift.versions if entry.run.id in listed]
    for entry in versions:
        if _show_version(entry):
            ticked.append(entry.run)
    # Until a shift has a version, the run that stands for it is in sight.
    in_sight = [run for run in shift.tries if run.active or run.id == shift.leading.id]
    folded = [run for run in shift.tries if not (run.active or run.id == shift.leading.id)]
    ticked += [run for run in in_sight if _show_try(run, shift)]
    label = tr("Tries and remedies not adopted", "Pruebas y soluciones no adoptadas")
    if folded and _fold(f"{label} ({len(folded)})", f"tries.{key}", not (versions or in_sight)):
        rows = st.container(gap=None)
        page = _one_page(folded, key)
        with rows:
            ticked += [run for run in page if _show_try(run, shift)]
    return ticked


def _show_facts(shift: ShiftRuns) -> None:
    run, current = shift.leading, shift.current
    if current:
        version = tr(f"version {current.version}", f"versión {current.version}")
        status = f"{force_pill(current)} {version}"
    elif shift.versions:
        status = pill("warning", tr("Withdrawn", "Retirado"))
    else:
        status = f"{standing(run)} <small>{tr('not in force', 'sin poner en vigor')}</small>"
    _show_cells("es-shift", run.hours, status, f"<small>{safe(run.name)}</small>")


def _show_version(entry: InForce) -> bool:
    run, status = entry.run, ""
    if not entry.ended:
        status = force_pill(entry)
    elif entry.withdrawn_by is not None:
        status = pill("warning", tr("Withdrawn", "Retirada"))
    elif run.status != "legal":
        status = standing(run)
    reason = entry.reason and tr("Reason: ", "Motivo: ") + entry.reason
    told = [*what_happened_in(run, entry), reason]
    when = f"{moment(entry.since)}\n{entry.author}".strip()
    label = tr(f"Version {entry.version}", f"Versión {entry.version}")
    return _show_run(run, label, f"version.{entry.number}", told, status, when)


def _show_try(run: RunSummary, shift: ShiftRuns) -> bool:
    # Replans and remedies inherit their plan's name, which then tells nothing apart.
    inherited = run.id != shift.leading.id and run.name == shift.leading.name
    label = say(how_made(run)) if inherited or not run.name else run.name
    key, when = f"{_key(shift)}.{run.id}", moment(run.created)
    return _show_run(run, label, key, what_happened_in(run), standing(run), when)


def _show_run(
    run: RunSummary, label: str, key: str, told: Iterable[str], status: str, when: str
) -> bool:
    with _line():
        ticked = _tick(label, key)
        link_to_run(
            escape_markdown(label),
            run.id,
            help=escape_markdown(run.notes) or None,
            icon=":material/sticky_note_2:" if run.notes else None,
            icon_position="right",
            width=_RUN_WIDTH,
        )
        words = " · ".join(part for part in told if part and part != label)
        _show_cells("es-run", safe(words), status, f"<small>{safe(when)}</small>")
    return ticked


def _show_study(study: StudyLine) -> None:
    shifts = len({run.case for run in study.runs})
    count = say(formats.counted(shifts, Text("shift", "turno"), Text("shifts", "turnos")))
    with _line():
        st.space(_TICK_WIDTH)
        label = tr("Study: ", "Estudio: ") + escape_markdown(study.name)
        st.page_link(
            "pages/study.py", label=label, query_params={"id": study.id}, width=_NAME_WIDTH
        )
        made = moment(min(run.created for run in study.runs))
        _show_cells("es-shift", count, f"<small>{made}</small>")


def _one_page(items: Sequence[T], key: str) -> Sequence[T]:
    """Show a page chooser if there are many items, and return those of the chosen page."""
    pages = math.ceil(len(items) / PAGE_LENGTH)
    page = st.pagination(pages, width=380, key=f"page.{key}.{pages}") if pages > 1 else 1
    return items[(page - 1) * PAGE_LENGTH : page * PAGE_LENGTH]


def _key(shift: ShiftRuns) -> str:
    """What a shift's widgets go by, so that they stay with it if the list moves."""
    return store.digest(repr((shift.day, shift.leading.shift_key)).encode())[:12]


def _fold(label: str, key: str, default: bool, width: int | None = None) -> bool:
    """Show a button that opens and closes what follows it, and return whether that is open."""
    states = st.session_state.setdefault("open_lines", {})
    is_open: bool = states.get(key, default)
    st.button(
        label,
        f"fold.{key}",
        on_click=lambda: states.update({key: not is_open}),
        icon=":material/expand_more:" if is_open else ":material/chevron_right:",
        type="tertiary",
        width=width or "content",
    )
    return is_open


def _line() -> st.delta_generator.DeltaGenerator:
    return inline(wrap=False, gap="xsmall")


def _tick(name: str, key: str) -> bool:
    label = tr("Select ", "Seleccionar ") + escape_markdown(name)
    return st.checkbox(label, key=f"tick.{key}", label_visibility="collapsed", width=_TICK_WIDTH)


def _tick_all(keys: Sequence[str]) -> None:
    st.session_state["tick_all"] = bool(keys) and all(st.session_state.get(key) for key in keys)
    st.checkbox(
        tr("Select all on this page", "Seleccionar toda esta página"),
        key="tick_all",
        on_change=lambda: st.session_state.update(
            dict.fromkeys(keys, st.session_state["tick_all"])
        ),
        label_visibility="collapsed",
        width=_TICK_WIDTH,
    )


def _show_cells(kind: str, *cells: str) -> None:
    st.html(f'<div class="{kind}">{"".join(f"<div>{cell}</div>" for cell in cells)}</div>')
