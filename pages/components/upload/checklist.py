"""Which files are in, and blank examples of them."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Collection, Iterable, Mapping

import streamlit as st

import data
from pages.components.ui.language import tr
from pages.components.ui.notices import safe
from solver.bundle import (
    CENTRE_ROLES,
    OPTIONAL_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    InputFile,
    Role,
)


def show_checklist(
    given: Mapping[Role, InputFile],
    kept: Mapping[Role, InputFile],
    doubtful: Collection[Role],
    faulty: Collection[str | None],
) -> None:
    """Show which files are in. `kept` ones were remembered; `faulty` holds file names."""

    def item(role: Role) -> str:
        state, word, detail = "missing", tr("missing", "falta"), f"{ROLE_PREFIXES[role]}…"
        if file := given.get(role) or kept.get(role):
            state, word, detail = "in", "", file.path.name
            if file.name in faulty:
                state, word = "faulty", tr("has a fault", "tiene un error")
            elif role in kept and role in CENTRE_ROLES:
                word = tr("remembered", "recordado")
        elif role in doubtful:
            state, word = "doubt", ""
            detail = tr("More than one file fits", "Encaja más de un archivo")
        return (
            f'<li class="es-{state}"><b>{safe(ROLE_NAMES[role])}</b> <i>{word}</i>'
            f'<small title="{safe(detail)}">{safe(detail)}</small></li>'
        )

    optional = [role for role in OPTIONAL_ROLES if role in {*given, *kept, *doubtful}]
    groups = {
        tr("The centre: once", "El centro: una vez"): [*CENTRE_ROLES],
        tr("The shift: each time", "El turno: cada vez"): [*SHIFT_ROLES],
        tr("If there are any", "Si los hay"): optional,
    }
    lists = "".join(
        f"<div><h4>{title}</h4><ul>{''.join(map(item, roles))}</ul></div>"
        for title, roles in groups.items()
        if roles
    )
    st.html(f'<div class="es-checklist">{lists}</div>')


def blank_files_button() -> None:
    st.download_button(
        tr("Blank example files", "Archivos de ejemplo en blanco"),
        lambda: zipped(data.blank_files()),
        tr("estadillo-blank-files.zip", "estadillo-archivos-en-blanco.zip"),
        "application/zip",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def zipped(files: Iterable[InputFile]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.path.name, file.content)
    return packed.getvalue()
