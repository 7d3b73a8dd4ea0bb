"""Asks whether a rating that Estadillo does not know works approach sectors."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import streamlit as st

from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice
from pages.components.upload.dropped_files import Files, GatheredFiles
from solver.bundle import InputFile
from solver.bundle.rewrite.ratings import with_rating
from solver.bundle.tabular.fixes import Fix, fixes_of
from solver.bundle.tabular.table import InputTable
from solver.errors import Note


def ask_about_ratings(
    faults: Iterable[Note],
    files: Files,
    gathered: GatheredFiles,
    keep: Callable[[GatheredFiles], None],
) -> list[Note]:
    """Put each fault about a rating as a question with its answers. Returns the other faults."""
    by_name: dict[str | None, InputFile] = {file.name: file for file in files.values()}
    others = []
    for note in faults:
        fixes = [fix for fix in fixes_of(note) if fix.column == "rating"]
        if not (fixes and (file := by_name.get(note.file))):
            others.append(note)
            continue
        rating = fixes[0].wrong
        question = tr(
            f"Does the rating {rating} work approach sectors?",
            f"¿La acreditación {rating} permite trabajar sectores de aproximación?",
        )
        scope = tr(
            f"The answer holds for everyone who has it in {file.path.name}.",
            f"La respuesta vale para todos los que la tienen en {file.path.name}.",
        )
        # An answer tidies the file, so this is the last chance to tell how it was saved.
        notice("warning", question, [scope, *(each.text for each in InputTable(file).warnings)])
        with inline():
            for fix in fixes:
                key = f"rating.{file.name}.{rating}.{fix.right}"
                if st.button(escape_markdown(answer(fix)), key=key):
                    keep(gathered.replacing(file, with_rating(file, fix)))
                    st.rerun()
    return others


def answer(fix: Fix) -> str:
    """The label of the button that gives an unknown rating a known one."""
    if fix.right == "PTD":
        return tr("Yes, like PTD", "Sí, como PTD")
    return tr("No, like CON", "No, como CON")
