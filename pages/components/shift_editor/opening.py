"""What each core opens and when, under a chart that names the configurations."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import streamlit as st

from pages.components.shift_editor import edits
from pages.components.shift_editor.cells import CellEdit
from pages.components.shift_editor.rows import FROM, TIME_WIDTH, UNTIL, Editor, as_options
from pages.components.ui.language import say, tr
from pages.components.ui.notices import safe
from solver.bundle.rewrite.sheet import OpeningRow, Sheet
from solver.clock import DAY_MINUTES
from solver.formats import clock
from solver.text import Text

KIND_NAMES = {
    "CONF": Text("Configuration", "Configuración"),
    "SECTOR": Text("Sector", "Sector"),
    "SECTORNOCTURNO": Text("Night sector", "Sector nocturno"),
}


def show_opening(editor: Editor) -> None:
    sheet = editor.sheet
    night = any(row.type == "N" for row in sheet.shift)
    st.html(chart_html(editor))
    # Cores without people go last. Going by what opens would move them under the planner's hand.
    cores = dict.fromkeys([*editor.airspace.sectors, *(row.core for row in sheet.opening)])
    manned = {person.core for person in sheet.staff}
    for core in sorted(
        cores,
        key=lambda core: bool(manned) and core in editor.airspace.sectors and core not in manned,
    ):
        st.html(f'<h3 class="es-core">{safe(core)}</h3>')
        for place, row in enumerate(sheet.opening):
            if row.core == core:
                _row(editor, place, night)
        if core in editor.airspace.sectors:
            _adders(editor, core, night)


def _configurations(editor: Editor, core: str) -> dict[str, str]:
    own = editor.airspace.configurations.get(core, {})
    return {name: f"{name} · {', '.join(sorted(sectors))}" for name, sectors in own.items()}


def _row(editor: Editor, place: int, night: bool) -> None:
    cells = editor.sheet.opening[place]
    row = editor.row("opening", place, f"{cells.name} {cells.core}")
    if cells.kind not in KIND_NAMES:
        kinds = {kind: say(name) for kind, name in KIND_NAMES.items()}
        row.choice("kind", Text("Type", "Tipo"), kinds, 170)
    if cells.kind == "CONF":
        row.choice("name", KIND_NAMES["CONF"], _configurations(editor, cells.core))
    else:
        row.choice(
            "name", KIND_NAMES["SECTOR"], as_options(editor.airspace.sectors.get(cells.core, ()))
        )
        if night or cells.kind == "SECTORNOCTURNO":
            used = len({other.group for other in editor.sheet.opening} - {"0"})
            groups = {
                str(n): tr(f"Night group {n}", f"Grupo nocturno {n}") for n in range(1, used + 2)
            }
            groups = {"0": tr("No night group", "Sin grupo nocturno"), **groups}
            row.choice("group", Text("Group", "Grupo"), groups, 185, partial(_regrouped, place))
    row.text("start", FROM, TIME_WIDTH, _edge(place, "start"))
    row.text("end", UNTIL, TIME_WIDTH, _edge(place, "end"))
    row.close(partial(edits.without_period, place=place))


def _regrouped(place: int, sheet: Sheet, group: str) -> Sheet:
    kind = "SECTOR" if group == "0" else "SECTORNOCTURNO"
    return sheet.with_cells("opening", place, kind=kind, group=group)


def _edge(place: int, column: str) -> CellEdit:
    return lambda sheet, value: edits.with_period_edge(sheet, place, column, value)


def _adders(editor: Editor, core: str, night: bool) -> None:
    sectors = as_options(editor.airspace.sectors[core])
    place = list(editor.airspace.sectors).index(core)
    with st.container(horizontal=True, gap="xsmall", key=f"adders-{place}"):
        editor.adder(
            tr("Configuration", "Configuración"),
            f"add.configuration.{place}",
            _configurations(editor, core),
            lambda sheet, name: edits.with_configuration(sheet, core, name),
        )
        editor.adder(
            tr("Single sector", "Sector suelto"),
            f"add.sector.{place}",
            sectors,
            lambda sheet, name: edits.with_sector(sheet, core, name, night=False),
        )
        if night:
            editor.adder(
                tr("Night group", "Grupo nocturno"),
                f"add.night.{place}",
                sectors,
                lambda sheet, name: edits.with_sector(sheet, core, name, night=True),
            )


def chart_html(editor: Editor) -> str:
    """Draw the opening from the rows as typed, so that overlapping ones show too."""
    start, end = edits.horizon(editor.sheet)
    first, whole = edits.minute(start) or 0, edits.length(start, end)
    lanes: dict[tuple[str, str], list[str]] = {}
    for place, row in enumerate(editor.sheet.opening):
        begins, lasts = edits.minute(row.start), edits.length(row.start, row.end)
        if whole and lasts and begins is not None:
            left = (begins - first) % DAY_MINUTES
            faulty = any(fault for _, fault in editor.notes.get(("opening", place), ()))
            style = "es-faulty" if faulty else ""
            tip = _configurations(editor, row.core).get(row.name, row.name)
            tip = safe(f"{tip} · {row.start}–{row.end}")
            lanes.setdefault((row.core, _lane(row)), []).append(
                f'<span class="{style}" title="{tip}" '
                f'style="left:{left / whole:.2%};width:{lasts / whole:.2%}">{safe(row.name)}</span>'
            )
    rows = "".join(
        f"<small>{safe(lane or core)}</small><div>{''.join(blocks)}</div>"
        for (core, lane), blocks in lanes.items()
    )
    hours = (
        f"<small></small><div class='es-hours'>{''.join(_ticks(first, whole))}</div>"
        if rows
        else ""
    )
    return f'<div class="es-opening">{hours}{rows}</div>'


def _lane(row: OpeningRow) -> str:
    """The name of a row's lane in the chart. It is empty for the core's own lane."""
    if row.kind == "SECTORNOCTURNO":
        return tr(f"Night group {row.group}", f"Grupo nocturno {row.group}") + f" · {row.name}"
    return "" if row.kind == "CONF" else row.name


def _ticks(first: int, whole: int) -> Iterator[str]:
    step = 60 if whole <= 12 * 60 else 120
    for minutes in range(-first % 60, whole - step // 2, step):
        yield f'<small style="left:{minutes / whole:.2%}">{clock(first + minutes)}</small>'
