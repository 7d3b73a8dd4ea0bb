"""Plan a shift: drop its files or type it in, see what it needs, and go.

`?from=ID` begins from a run, and with `&day=next` copies it to the next day. `?draft=KEY` goes on
with a draft.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import store
from pages.components.auth.login import may_change
from pages.components.control_room.zone import settle_zone
from pages.components.frame.launch import start, start_all_methods
from pages.components.frame.shell import page, show_title
from pages.components.replanning.offer import offer_replan
from pages.components.run.fewer_people import choose_fewer
from pages.components.shift_editor import answer, draft, draft_list
from pages.components.shift_editor.editor_state import (
    EditorState,
    open_state,
    redraw_on_reconnecting,
    show_address,
)
from pages.components.shift_editor.edits import unchanged
from pages.components.shift_editor.hours import offer_start
from pages.components.shift_editor.staff_edits import learnt
from pages.components.shift_editor.view import SheetReading, open_tab, read_for_editing, show_editor
from pages.components.ui.language import language, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice, safe
from pages.components.upload.centre_choice import show_centre_changes
from pages.components.upload.checklist import blank_files_button
from pages.components.upload.drop_zone import choose_files
from pages.components.widgets.settings_form import settings_form
from pages.components.widgets.shift_view import (
    StaffCheck,
    show_staffing,
    show_warnings,
    staffing_of,
)
from solver import Settings
from solver.bundle import CENTRE_ROLES, CHANGE_ROLES, SHIFT_ROLES, Bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.settings import to_dict, with_values
from solver.text import Text

TITLE = Text("Plan a shift", "Planificar un turno")


def plan() -> None:
    state = open_state()
    demo = state.shown.demo
    if state.catch_up() and demo:
        st.session_state["plan.source"] = "files"
    show_address(state)
    heading, remarks = inline(), st.container()
    reading = show_files(state)
    with heading:
        centre = reading.editor.centre if reading else ""
        show_title(" · ".join(filter(None, (say(TITLE), centre))))
        if reading:
            draft_list.show_tools(state)
    with remarks:
        if state.unsaved:
            notice(
                "bad",
                tr("This draft is not saved", "Este borrador no se ha guardado"),
                [state.unsaved],
            )
        show_centre_changes(state.shown.files)
        if state.remark:
            st.html(f'<p class="es-remark" role="status">{safe(state.remark)}</p>')
    if reading:
        show_shift(state, reading)
    else:
        offer_typing(state)
        draft_list.show_drafts(state)
    redraw_on_reconnecting()
    show_address(state)


def show_files(state: EditorState) -> SheetReading | None:
    """Show the upload area, which folds away once there is a shift to work on."""
    if state.refold or "plan.files_open" not in st.session_state:
        st.session_state["plan.files_open"], state.refold = not state.editing, False
    label = tr("The files", "Los archivos")
    with st.expander(label, key="plan.files_open", on_change="rerun"):
        gathered = state.draft.gathered
        state.show(gathered, choose_files("plan", gathered, state.keep_files))
        blank_files_button()
    reading = read_for_editing(state, state.shown)
    editing = reading is not None and not state.shown.demo
    if editing != state.editing:
        state.editing, state.refold = editing, True
        if reading and not reading.bundle and reading.editor.notes:
            open_tab(next(iter(reading.editor.notes))[0])
        st.rerun()
    return reading


def offer_typing(state: EditorState) -> None:
    files = state.shown.files
    if set(CENTRE_ROLES) <= set(files) and not set(SHIFT_ROLES) <= set(files):
        with guarded(), inline():
            cores = list(airspace_of(files).sectors)
            words = tr("Or type the shift in:", "O escriba el turno aquí:")
            st.markdown(f"**{words}**", width="content")
            if "shift" in files:
                st.button(tr("Go on", "Continuar"), on_click=state.edit, args=(unchanged,))
            else:
                offer_start(state.edit, cores)


def show_shift(state: EditorState, reading: SheetReading) -> None:
    bundle, editor = reading.bundle, reading.editor
    sheet, side = st.columns([2, 1], gap="medium")
    with st.bottom, inline(key="bar"):
        line = st.container()
        with st.popover(tr("Method and settings", "Método y ajustes"), icon=":material/tune:"):
            options = st.container(key="options", width=1100, gap="xsmall")
        buttons = inline(width="content")
    with options:
        settings = choose_settings(state, len(editor.sheet.staff), editor.centre)
    staffing = bundle and staffing_of(bundle.problem, settings or Settings())
    bars = answer.missing_bars(editor)
    with side, st.container(key="answer", gap="xsmall"):
        if bars:
            answer.ask_about_bars(editor, bars)
        if bundle and staffing:
            show_answer(state, reading, bundle, staffing, None if bars else settings)
        else:
            answer.show_what_is_left(reading)
    if bars:
        status = tr("Say whether the barred sectors apply.", "Indique si los vetos se aplican.")
    elif settings is None:
        status = tr("The settings contradict each other.", "Los ajustes se contradicen.")
    else:
        status = say(staffing.in_a_line if staffing else answer.what_is_left(reading))
    line.html(f'<b role="status">{safe(status)}</b>')
    offer_to_start(state, bundle, None if bars else settings, buttons, options)
    with sheet:  # last, so that the answer does not wait for hundreds of cells
        show_editor(reading)


def show_answer(
    state: EditorState,
    reading: SheetReading,
    bundle: Bundle,
    staffing: StaffCheck,
    settings: Settings | None,
) -> None:
    changed = bool(bundle.files.keys() & set(CHANGE_ROLES))
    if changed:  # then a replan is the likelier wish, and the warning says why
        offer_replan(bundle, settings, primary=True)
        show_warnings(bundle.problem)
    show_staffing(bundle.problem, staffing)
    if staffing.bound.shortage:
        answer.offer_more_people(reading.editor, bundle.problem)
        if (
            st.button(tr("Find other remedies", "Buscar otras soluciones"), disabled=not settings)
            and settings
        ):
            launch(state, bundle, settings)
    elif settings and (fewer := choose_fewer(bundle, settings, staffing.bound.people, "plan")):
        launch(state, *fewer)
    if not changed:
        show_warnings(bundle.problem)
    settle_zone(bundle.problem)
    if "roster" in bundle.files and not changed:
        st.caption(
            tr(
                "The planned roster is not used here. To start from it, go to Check a roster.",
                "El estadillo previsto no se usa aquí. Para partir de él, vaya a Comprobar.",
            )
        )


def choose_settings(state: EditorState, listed: int, centre: str) -> Settings | None:
    """Ask for the settings. If they contradict each other, say so and return None."""
    # A closed popover's widgets hold their choices by the old labels, so they are made anew.
    if state.form_language not in ("", language()):
        state.form = store.new_id()
    state.form_language = language()
    with guarded():
        first = state.last_settings or state.draft.settings
        settings = settings_form(f"plan.{state.form}", first, listed, centre)
        # A draft holds only its own choices, as its centre or the centre's choices may change.
        values, defaults = to_dict(settings), to_dict(Settings())
        chosen: Mapping[str, object] = {}
        with suppress(store.StorageError):  # the form has told of it
            chosen = store.centre_choices(centre)
        own = with_values(settings, {n: defaults[n] for n in chosen if values[n] == chosen[n]})
        state.last_settings = own
        # The form fills in defaults, and that is no change of the planner's.
        if state.first_settings is None:
            state.first_settings = own
        changed = state.stored or own != state.first_settings
        if changed and own != state.draft.settings and not state.shown.demo:
            state.keep(settings=own)
        return settings
    return None


def offer_to_start(
    state: EditorState,
    bundle: Bundle | None,
    settings: Settings | None,
    bar: DeltaGenerator,
    options: DeltaGenerator,
) -> None:
    """Show the name and the main button in the `bar`, and the comparison among the `options`."""
    with bar:
        label = tr("Name (optional)", "Nombre (opcional)")
        name = st.text_input(
            label,
            state.draft.name,
            max_chars=120,
            key=f"plan.{state.form}.name",
            placeholder=label,
            width=220,
            label_visibility="collapsed",
        ).strip()
        if name != state.draft.name:
            state.keep(name=name)
        blocked = bundle is None or settings is None or not may_change()
        one = st.button(
            tr("Make the roster", "Hacer el estadillo"),
            type="primary",
            icon=":material/play_arrow:",
            disabled=blocked,
        )
    every = options.button(
        tr("Compare all methods", "Comparar todos los métodos"), disabled=blocked
    )
    if bundle and settings and (one or every):
        launch(state, bundle, settings, every=every)


def launch(state: EditorState, bundle: Bundle, settings: Settings, *, every: bool = False) -> None:
    with guarded():
        centre = bundle.problem.centre
        known = store.centre_people(centre)
        if centre and (people := learnt(known, bundle)) != known:
            store.set_centre_people(centre, people)
        if state.stored:
            draft.mark_rostered(state.user, state.key, state.draft)
    st.session_state.pop("editor_state")
    with guarded():
        (start_all_methods if every else start)(bundle, settings, state.draft.name)
    # It could not start, so the draft is still wanted.
    st.session_state["editor_state"] = state
    state.keep()


page(TITLE, plan, heading=False)
