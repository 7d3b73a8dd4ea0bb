"""The remembered centres: which one a shift belongs to, and remembering a new one."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.notices import guarded, notice
from pages.components.upload.dropped_files import Files, sorted_files
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, Bundle, Checklist, fitting_centres


def choose_centre(key: str, checklist: Checklist, given: Files) -> Files:
    """Ask which remembered centre goes with the `given` files, and return its files."""
    names = [centre.name for centre in store.list_centres()]
    if not names:
        _offer_new_centre()
        return {}
    fitting = _fitting(names, checklist, given)
    likely = fitting[0] if len(fitting) == 1 else None
    name = st.selectbox(
        tr("Remembered centre", "Centro recordado"),
        names,
        None if likely is None else names.index(likely),
        placeholder=tr("Choose one, or drop its files", "Elija uno o suelte sus archivos"),
        # What was chosen for one shift must not stand for the next.
        key=f"{key}.centre.{hash(tuple(fitting))}",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        _offer_new_centre()
        if name and may_change():
            label = tr("Change it", "Modificarlo")
            st.page_link("pages/centre.py", label=label, query_params={"centre": name})
            with st.popover(tr("Forget it", "Olvidarlo"), type="tertiary"):
                if st.button(tr("Forget its files and people", "Olvidar sus archivos y personal")):
                    store.forget_centre(name)
                    st.session_state.pop("centre_remembered", None)
                    st.rerun()
    if name is None and given.keys() & set(SHIFT_ROLES):
        doubt = tr(
            "No remembered centre has this shift's cores.",
            "Ningún centro recordado tiene los núcleos de este turno.",
        )
        if fitting:
            several = ", ".join(fitting)
            doubt = tr(
                f"Which centre is it? These fit: {several}.", f"¿Qué centro es? Encajan: {several}."
            )
        st.caption(escape_markdown(doubt))
    return remembered_files(name) if name else {}


def _offer_new_centre() -> None:
    if may_change():
        label = tr("New centre, without files", "Nuevo centro, sin archivos")
        st.page_link("pages/centre.py", label=label, icon=":material/add:")


def remember(bundle: Bundle) -> None:
    """Remember a bundle's centre, and note which configurations that has changed."""
    mark = _mark(bundle.files)
    centre = bundle.problem.centre
    if centre and may_change() and st.session_state.get("centre_remembered") != mark:
        # A history that cannot be written must not stand between a planner and a roster.
        with guarded():
            st.session_state["centre_changes"] = centre, store.remember_centre(bundle)
            st.session_state["centre_remembered"] = mark
            words = tr(
                f"{centre} is remembered. Next time, type the shift in or drop its three files.",
                f"Se recuerda {centre}. Otro día basta escribir el turno o soltar sus archivos.",
            )
            st.toast(escape_markdown(words))


def show_centre_changes(files: Files) -> None:
    """Say which configurations changed, if `files` have replaced a remembered centre's."""
    centre, changes = st.session_state.get("centre_changes", ("", []))
    if changes and st.session_state.get("centre_remembered") == _mark(files):
        headline = tr(
            f"These files replace the ones remembered for {centre}, and its configurations differ. "
            "If they are an older revision, drop the current ones again.",
            f"Estos archivos sustituyen a los que se recordaban de {centre}, y sus configuraciones "
            "cambian. Si son una revisión anterior, vuelva a soltar los vigentes.",
        )
        notice("warning", headline, changes)


def _mark(files: Files) -> int:
    return hash(tuple(files.get(role) for role in CENTRE_ROLES))


def _fitting(names: list[str], checklist: Checklist, given: Files) -> list[str]:
    """The centre that the files name, or those that the shift's cores point to, or the latest."""
    if given.keys() & set(CENTRE_ROLES):
        return [checklist.centre] if checklist.centre in names else []
    if shift := [file for role in SHIFT_ROLES for file in checklist.candidates[role]]:
        return fitting_centres(shift, {name: store.centre_files(name) for name in names})
    return names[:1]


def remembered_files(name: str) -> Files:
    """A remembered centre's files by role. Empty if there is no such centre."""
    candidates = sorted_files(tuple(store.centre_files(name))).candidates
    return {role: files[0] for role, files in candidates.items() if files}
