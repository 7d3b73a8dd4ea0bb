"""Plan a shift: drop its files or type it in, see what it needs, and go.

`?from=ID` begins from a run, and with `&day=next` copies it to the next day. `?draft=KEY` goes on
with a draft.
"""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.frame.launch import start, start_all_methods
from pages.components.frame.shell import page, show_title
from pages.components.replanning.offer import offer_replan
from pages.components.run.fewer_people import choose_fewer
from pages.components.shift_editor import answer, draft, draft_list
from pages.components.shift_editor.editor_state import (
    Desk,
    open_desk,
    redraw_on_reconnecting,
    show_address,
)
from pages.components.shift_editor.hours import offer_start
from pages.components.shift_editor.staff_edits import learnt
from pages.components.shift_editor.view import Reading, open_tab, read_for_editing, show_editor
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice, safe
from pages.components.upload.checklist import blank_files_button
from pages.components.upload.drop_zone import choose_files
from pages.components.widgets.settings_form import settings_form
from pages.components.widgets.shift_view import Staffing, show_staffing, show_warnings, staffing_of
from solver import Settings
from solver.bundle import CENTRE_ROLES, CHANGE_ROLES, SHIFT_ROLES, Bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.text import Text

TITLE = Text("Plan a shift", "Planificar un turno")


def plan() -> None:
    desk = open_desk()
    demo = desk.shown.demo
    if desk.catch_up() and demo:
        st.session_state["plan.source"] = "files"
    show_address(desk)
    heading, remarks = inline(), st.container()
    reading = show_files(desk)
    with heading:
        centre = reading.editor.centre if reading else ""
        show_title(" · ".join(filter(None, (say(TITLE), centre))))
        if reading:
            draft_list.show_tools(desk)
    with remarks:
        if desk.unsaved:
            notice(
                "bad",
                tr("This draft is not saved", "Este borrador no se ha guardado"),
                [desk.unsaved],
            )
        if desk.remark:
            st.html(f'<p class="es-remark" role="status">{safe(desk.remark)}</p>')
    if reading:
        show_shift(desk, reading)
    else:
        offer_typing(desk)
        draft_list.show_drafts(desk)
    redraw_on_reconnecting()
    show_address(desk)


def show_files(desk: Desk) -> Reading | None:
    """Show the upload area, which folds away once there is a shift to work on."""
    if desk.refold or "plan.files_open" not in st.session_state:
        st.session_state["plan.files_open"], desk.refold = not desk.editing, False
    label = tr("The files", "Los archivos")
    with st.expander(label, key="plan.files_open", on_change="rerun"):
        tray = desk.draft.tray
        desk.show(tray, choose_files("plan", tray, desk.keep_files))
        blank_files_button()
    reading = read_for_editing(desk, desk.shown)
    editing = reading is not None and not desk.shown.demo
    if editing != desk.editing:
        desk.editing, desk.refold = editing, True
        if reading and not reading.bundle and reading.editor.notes:
            open_tab(next(iter(reading.editor.notes))[0])
        st.rerun()
    return reading


def offer_typing(desk: Desk) -> None:
    files = desk.shown.files
    if not set(CENTRE_ROLES) <= set(files):
        st.caption(
            tr(
                "A centre's four files are needed once. After that, a shift can be typed in.",
                "Los cuatro archivos del centro hacen falta una vez. Después, el turno se puede "
                "escribir aquí.",
            )
        )
    elif not set(SHIFT_ROLES) <= set(files):
        with guarded(), inline():
            cores = list(airspace_of(files).sectors)
            words = tr("Or type the shift in:", "O escriba el turno aquí:")
            st.markdown(f"**{words}**", width="content")
            if "shift" in files:
                st.button(tr("Go on", "Continuar"), on_click=desk.edit, args=(replace,))
            else:
                offer_start(desk.edit, cores)


def show_shift(desk: Desk, reading: Reading) -> None:
    bundle, editor = reading.bundle, reading.editor
    sheet, side = st.columns([2, 1], gap="medium")
    # What the shift needs depends on the rule values, which are set below it.
    with st.container(border=True):
        st.markdown(f"**{tr('How to roster it', 'Cómo hacer el estadillo')}**")
        settings = choose_settings(desk, len(editor.sheet.staff))
    staffing = bundle and staffing_of(bundle.problem, settings or Settings())
    bars = answer.missing_bars(editor)
    with side, st.container(key="answer", gap="xsmall"):
        if bars:
            answer.ask_about_bars(editor, bars)
        if bundle and staffing:
            show_answer(desk, reading, bundle, staffing, None if bars else settings)
        else:
            answer.show_what_is_left(reading)
    if bars:
        state = tr("Say whether the barred sectors apply.", "Indique si los vetos se aplican.")
    elif settings is None:
        state = tr("The settings contradict each other.", "Los ajustes se contradicen.")
    else:
        state = say(staffing.in_a_line if staffing else answer.what_is_left(reading))
    with st.bottom:
        show_bar(desk, bundle, None if bars else settings, state)
    with sheet:  # last, so that the answer does not wait for hundreds of cells
        show_editor(reading)


def show_answer(
    desk: Desk, reading: Reading, bundle: Bundle, staffing: Staffing, settings: Settings | None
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
            launch(desk, bundle, settings)
    elif settings and (fewer := choose_fewer(bundle, settings, staffing.bound.people, "plan")):
        launch(desk, *fewer)
    if not changed:
        show_warnings(bundle.problem)
    if "roster" in bundle.files and not changed:
        st.caption(
            tr(
                "The planned roster is not used here. To start from it, go to Check a roster.",
                "El estadillo previsto no se usa aquí. Para partir de él, vaya a Comprobar.",
            )
        )


def choose_settings(desk: Desk, listed: int) -> Settings | None:
    """Ask for the settings. If they contradict each other, say so and return None."""
    with guarded():
        settings = settings_form(f"plan.{desk.form}", desk.draft.settings, listed)
        # The form fills in defaults, and that is no change of the planner's.
        if desk.first_settings is None:
            desk.first_settings = settings
        changed = desk.stored or settings != desk.first_settings
        if changed and settings != desk.draft.settings and not desk.shown.demo:
            desk.keep(settings=settings)
        return settings
    return None


def show_bar(desk: Desk, bundle: Bundle | None, settings: Settings | None, state: str) -> None:
    with inline(key="bar"):
        st.html(f'<b role="status">{safe(state)}</b>')
        label = tr("Name (optional)", "Nombre (opcional)")
        name = st.text_input(
            label,
            desk.draft.name,
            max_chars=120,
            key=f"plan.{desk.form}.name",
            placeholder=label,
            width=220,
            label_visibility="collapsed",
        ).strip()
        if name != desk.draft.name:
            desk.keep(name=name)
        blocked = bundle is None or settings is None or not may_change()
        every = st.button(tr("Compare all methods", "Comparar todos los métodos"), disabled=blocked)
        one = st.button(
            tr("Make the roster", "Hacer el estadillo"),
            type="primary",
            icon=":material/play_arrow:",
            disabled=blocked,
        )
    if bundle and settings and (one or every):
        launch(desk, bundle, settings, every=every)


def launch(desk: Desk, bundle: Bundle, settings: Settings, *, every: bool = False) -> None:
    with guarded():
        centre = bundle.problem.centre
        known = store.centre_people(centre)
        if centre and (people := learnt(known, bundle)) != known:
            store.set_centre_people(centre, people)
        if desk.stored:
            draft.shelve(desk.user, desk.key, desk.draft)
    st.session_state.pop("desk")
    with guarded():
        (start_all_methods if every else start)(bundle, settings, desk.draft.name)
    # It could not start, so the draft is still wanted.
    st.session_state["desk"] = desk
    desk.keep()


page(TITLE, plan, heading=False)
