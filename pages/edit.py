"""Change a run's roster by hand, or have the solver improve it. The run itself never changes."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.editor.board import show_board
from pages.components.editor.draft import Draft
from pages.components.editor.effect import list_violations, show_effect
from pages.components.editor.forms import Choice, HandOverForm, SwapForm
from pages.components.editor.improve import improve_form
from pages.components.editor.toolbar import show_standing, undo_and_save
from pages.components.language import say, tr
from pages.components.notices import guarded, notice
from pages.components.run_view import choose_view
from pages.components.shell import page, show_title
from solver.editing import Effect, apply_edit, effect_of
from solver.text import Text

TITLE = Text("Edit or improve", "Editar o mejorar")
TOOLS = {
    "hand over": Text("Hand over", "Sustituir"),
    "swap": Text("Swap", "Intercambiar"),
    "improve": Text("Improve", "Mejorar"),
}


def main() -> None:
    run = store.load_run(st.query_params["id"]) if st.query_params.get("id") else None
    if run and run.result and run.result.roster:
        show_editor(Draft.of(run, run.result.roster))
        return
    show_title(TITLE, run.title if run else "")
    if run is None:
        notice("info", tr("Open a run to edit it.", "Abra una ejecución para editarla."))
        st.page_link("pages/history.py", label=tr("Go to the history", "Ir al historial"))
    else:
        notice("info", tr("This run has no roster to edit.", "Esta ejecución no tiene estadillo."))
        st.page_link(
            "pages/run.py",
            label=tr("Go to the run", "Ir a la ejecución"),
            query_params={"id": run.id},
        )


def show_editor(draft: Draft) -> None:
    run = draft.run
    standing = effect_of(run.problem, draft.original, draft.roster, run.settings)
    board, panel = st.columns([5, 2], gap="medium")
    with panel, st.container(gap="xsmall", key="panel"):
        undo_and_save(draft, standing)
        tool = st.segmented_control(
            tr("Tool", "Herramienta"),
            list(TOOLS),
            default="hand over",
            format_func=lambda name: say(TOOLS[name]),
            required=True,
            key="edit.tool",
            label_visibility="collapsed",
            width="stretch",
        )
        form = SwapForm(draft) if tool == "swap" else HandOverForm(draft)
        choice, preview = Choice(), None
        with guarded():
            if tool == "improve":
                improve_form(draft, legal=not standing.violations)
            else:
                choice = form.show()
                preview = show_preview(draft, choice)
        if preview is None:
            list_violations("bad", tr("To be mended", "Por corregir"), standing.violations)
    with board:
        with st.container(horizontal=True, vertical_alignment="center"):
            show_title(TITLE, run.title)
            view = choose_view()
        show_standing(draft, standing, previewing=preview is not None)
        shown = preview or standing
        show_board(draft, shown.roster, shown.violations, view, choice.framed, form.pick)


def show_preview(draft: Draft, choice: Choice) -> Effect | None:
    if choice.edit is None:
        return None
    problem = draft.run.problem
    after = apply_edit(problem, draft.roster, choice.edit)
    if after == draft.roster:
        notice("info", tr("That would change nothing.", "Eso no cambiaría nada."))
        return None
    effect = effect_of(problem, draft.roster, after, draft.run.settings)
    with st.container(horizontal=True):
        st.button(
            tr("Apply this change", "Aplicar el cambio"),
            type="primary",
            on_click=draft.apply,
            args=(choice.edit, draft.revision),
            width="stretch",
        )
        st.button(tr("Cancel", "Cancelar"), on_click=draft.cancel)
    show_effect(effect)
    return effect


page(TITLE, main, heading=False)
