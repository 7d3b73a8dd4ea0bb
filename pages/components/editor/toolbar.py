"""Where the edited roster stands, with undo and save."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.editor.draft import Draft
from pages.components.editor.effect import signed
from pages.components.language import number, say, tr
from pages.components.notices import notice, show_error
from pages.components.shell import open_run
from solver import formats
from solver.editing import Effect
from solver.export import roster_csv, terms
from solver.text import Text


def show_standing(draft: Draft, standing: Effect, *, previewing: bool) -> None:
    facts = " · ".join(_facts(draft, standing))
    with st.container(key="standing"):
        if previewing:  # the timeline below is not the roster that these facts are of
            notice(
                "info", tr(f"Preview. Until now: {facts}", f"Vista previa. Hasta ahora: {facts}")
            )
        else:
            notice("bad" if standing.violations else "good", facts)


def undo_and_save(draft: Draft, standing: Effect) -> None:
    with st.container(horizontal=True):
        st.button(tr("Undo", "Deshacer"), on_click=draft.undo, disabled=not draft.steps)
        if st.button(
            tr("Save as a new run", "Guardar como nueva"),
            type="primary",
            disabled=not draft.steps,
            width="stretch",
        ):
            st.dialog(tr("Save as a new run", "Guardar como ejecución nueva"))(_confirm)(
                draft, standing
            )


def _confirm(draft: Draft, standing: Effect) -> None:
    notice("info", tr("Your edits", "Sus cambios"), draft.descriptions())
    if standing.violations:
        notice("bad", tr("It will be saved as not legal.", "Se guardará como no legal."))
    name = st.text_input(tr("Name (optional)", "Nombre (opcional)"), max_chars=200)
    st.caption(tr("The original run stays as it is.", "La ejecución original queda como está."))
    if st.button(tr("Save", "Guardar"), type="primary") and draft.steps:
        run = draft.as_run(name.strip())
        try:
            store.save_runs([run])
        except store.StorageError as error:
            show_error(error)
            content = roster_csv(run.problem, draft.roster)
            label = tr("Download the roster", "Descargar el estadillo")
            st.download_button(label, content, "DistribucionInicial.csv", on_click="ignore")
            return
        draft.discard()
        open_run(run.id)


def _facts(draft: Draft, standing: Effect) -> list[str]:
    facts = [tr("Legal", "Legal")]
    if standing.violations:
        facts = [tr("Not legal", "No es legal"), say(terms.violations(standing.violations))]
    facts.append(say(formats.controllers(len(draft.roster.rows))))
    score = f"{tr('score', 'puntuación')} {number(standing.score.total, 4)}"
    if not draft.steps:
        return [*facts, score]
    cells = Text("cell changed", "celda cambiada"), Text("cells changed", "celdas cambiadas")
    return [
        *facts,
        f"{score} ({signed(standing.score_change)})",
        say(formats.counted(len(standing.changed), *cells)),
        tr("not saved", "sin guardar"),
    ]
