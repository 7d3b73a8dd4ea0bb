"""The rows of a centre's sectors and configurations, with each fault under its row."""

from __future__ import annotations

from typing import Any

import streamlit as st

from pages.components.centre_editor.draft import BLANK, CentreDraft
from pages.components.centre_editor.pasted_rows import pasted_configurations, pasted_sectors
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import note_at_row, safe
from solver.bundle.rewrite.centre_faults import CentreTable, RowNote
from solver.text import Text

PAGE_ROWS = 10
TYPES = ("Ruta", "APP")
TITLES = {
    "sectors": Text("Sectors", "Sectores"),
    "configurations": Text("Configurations", "Configuraciones"),
}
FIRST_ROWS = {"sectors": 3, "configurations": 1}
# Each column's heading and width.
COLUMNS: dict[CentreTable, dict[str, tuple[Text, Any]]] = {
    "sectors": {
        "name": (Text("Sector", "Sector"), 130),
        "type": (Text("Type", "Tipo"), 95),
        "cores": (Text("Cores, if several", "Núcleos, si hay varios"), 220),
        "affine": (Text("Affine to", "Afín a"), 280),
        "volumes": (Text("Volumes", "Volúmenes"), 240),
        "elementary": (Text("Elementary sectors", "Sectores elementales"), "stretch"),
    },
    "configurations": {
        "name": (Text("Configuration", "Configuración"), 110),
        "sectors": (Text("Sectors that it opens", "Sectores que abre"), "stretch"),
        "core": (Text("Core", "Núcleo"), 160),
    },
}
OPTIONAL = ("affine", "volumes", "elementary")
PASTING = {
    "sectors": Text(
        "A line for each: sector; Ruta or APP; cores",
        "Una línea por sector: nombre; Ruta o APP; núcleos",
    ),
    "configurations": Text(
        "A line for each: name; sectors", "Una línea por configuración: nombre; sectores"
    ),
}


def take_typing(draft: CentreDraft) -> None:
    """Copy what the widgets hold into the draft."""
    names = {id: row.name for id, row in draft.rows["sectors"].items()}
    for table, rows in draft.rows.items():
        for id, row in rows.items():
            typed = {c: st.session_state.get(_key(id, c), getattr(row, c)) for c in COLUMNS[table]}
            rows[id] = row._replace(**typed)
    for id, row in list(draft.rows["sectors"].items()):
        if row.name != names[id]:
            draft.follow_renaming(names[id], row.name)


def show_table(draft: CentreDraft, table: CentreTable, notes: list[RowNote], whole: bool) -> None:
    """Show a table with its `notes`. Unless it is `whole`, the optional columns are hidden."""
    draft.pad(table, FIRST_ROWS[table])
    ids, filled = list(draft.rows[table]), list(draft.filled(table))
    by_row: dict[str | None, list[RowNote]] = {}
    for note in (note for note in notes if note.table == table):
        by_row.setdefault(None if note.place is None else filled[note.place], []).append(note)
    faulty = {id for id, own in by_row.items() if any(note.stops for note in own)}
    columns = {c: look for c, look in COLUMNS[table].items() if whole or c not in OPTIONAL}
    with inline():
        st.markdown(f"**{say(TITLES[table])}**", width="content")
        _offer_pasting(draft, table)
        page = _chosen_page(draft, table, faulty)
    with st.container(gap="xsmall", key=f"centre-{table}"):
        with inline(gap="xsmall", key=f"headings-{table}"):
            for heading, width in columns.values():
                st.html(f"<small>{safe(heading)}</small>", width=width)
        for place in page:
            with st.container(key=f"row-{ids[place]}", gap="xxsmall"):
                _row(draft, table, ids[place], place + 1, columns)
                for note in by_row.get(ids[place], ()):
                    note_at_row(note.message, note.stops)
        for note in by_row.get(None, ()):
            note_at_row(note.message, note.stops)


def _row(
    draft: CentreDraft,
    table: CentreTable,
    id: str,
    number: int,
    columns: dict[str, tuple[Text, Any]],
) -> None:
    def remove() -> None:
        take_typing(draft)
        draft.remove(table, id)

    row = draft.rows[table][id]
    with inline(gap="xsmall"):
        for column, (heading, width) in columns.items():
            label, value = f"{say(heading)} {number}", getattr(row, column)
            st.session_state.setdefault(key := _key(id, column), value)
            look: dict[str, Any] = {"key": key, "width": width, "label_visibility": "collapsed"}
            if column == "type":
                st.selectbox(label, list(dict.fromkeys([*TYPES, value])), **look)
            else:
                hint = draft.sheet.core_of(row) if column == "core" and not value else ""
                st.text_input(label, placeholder=hint, autocomplete="off", **look)
        st.button(
            f"{tr('Remove', 'Quitar')} {say(columns['name'][0]).lower()} {number}",
            key=f"sheet.{id}.remove",
            icon=":material/close:",
            type="tertiary",
            disabled=row == BLANK[table],
            on_click=remove,
        )


def _chosen_page(draft: CentreDraft, table: CentreTable, faulty: set[str | None]) -> range:
    """The places of the rows to draw. Hundreds at once would make each edit slow."""
    ids, rows = list(draft.rows[table]), list(draft.rows[table].values())
    if len(ids) <= 2 * PAGE_ROWS:
        return range(len(ids))
    pages = [range(n, min(n + PAGE_ROWS, len(ids))) for n in range(0, len(ids), PAGE_ROWS)]
    chosen = st.selectbox(
        tr("Rows", "Filas"),
        range(len(pages)),
        format_func=lambda n: f"{pages[n][0] + 1}–{pages[n][0] + PAGE_ROWS}",
        key=f"centre.{table}.page",
        width=130,
        label_visibility="collapsed",
    )
    elsewhere = (n for n, id in enumerate(ids) if id in faulty and n not in pages[chosen])
    if (first := next(elsewhere, None)) is not None:
        about = f"{first + 1} ({rows[first].name})"
        note_at_row(tr(f"Row {about} has a fault.", f"Hay un error en la fila {about}."), True)
    return pages[chosen]


def _offer_pasting(draft: CentreDraft, table: CentreTable) -> None:
    def paste() -> None:
        take_typing(draft)
        text = st.session_state[f"centre.{table}.pasted"]
        is_sectors = table == "sectors"
        draft.add(
            table, pasted_sectors(text) if is_sectors else pasted_configurations(text, draft.sheet)
        )

    label, key = tr("Paste a list", "Pegar una lista"), f"paste.{table}.{len(draft.filled(table))}"
    with (
        st.popover(label, type="tertiary", key=key),
        st.form(f"centre.{table}.pasting", clear_on_submit=True, border=False, width=440),
    ):
        st.text_area(say(PASTING[table]), key=f"centre.{table}.pasted")
        st.form_submit_button(tr("Add", "Añadir"), on_click=paste)


def _key(id: str, column: str) -> str:
    return f"centre.{id}.{column}"
