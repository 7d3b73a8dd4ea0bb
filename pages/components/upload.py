"""From dropped files to a bundle, with a checklist of the seven and the remembered centres."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from contextlib import suppress

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

import data
import store
from pages.components.checklist import show_checklist
from pages.components.language import inert, say, tr
from pages.components.notices import guarded, notice
from solver.bundle import (
    CENTRE_ROLES,
    ROLE_NAMES,
    SHIFT_ROLES,
    Bundle,
    Checklist,
    InputFile,
    Role,
    read_bundle,
    sort_files,
)
from solver.errors import InputError
from solver.text import Text

Files = dict[Role, InputFile]
_SOURCES = {
    "files": Text("Files or a zip", "Archivos o un zip"),
    "folder": Text("A folder", "Una carpeta"),
    "demo": Text("A demo", "Una demo"),
}


def uploaded(files: Iterable[UploadedFile] | None) -> list[InputFile]:
    return [InputFile(file.name, file.getvalue()) for file in files or ()]


def choose_bundle(key: str, earlier: Mapping[Role, InputFile] | None = None) -> Bundle | None:
    """None until the files are all in and read. Dropped files replace those of `earlier`."""
    drop, checks = st.columns([5, 7], gap="large")
    with drop:
        source = st.segmented_control(
            tr("Where the files come from", "De dónde vienen los archivos"),
            list(_SOURCES),
            default="files",
            required=True,
            format_func=lambda name: say(_SOURCES[name]),
            key=f"{key}.source",
            label_visibility="collapsed",
        )
        files = _demo_files(key) if source == "demo" else _drop_zone(key, source == "folder")
    with guarded():
        checklist = _sorted(tuple(files))
        with drop:
            given = _settle_doubts(key, checklist)
            open_roles = [role for role in ROLE_NAMES if not checklist.candidates.get(role)]
            kept = {} if source == "demo" else earlier or _remembered(key, checklist, given)
            kept = {role: file for role, file in kept.items() if role in open_roles}
        doubtful = set(checklist.ambiguous) - set(given)
        with checks:
            bundle = _checked(given, kept, doubtful, checklist.unused)
        if bundle is None:
            _name_unused(checklist)
            return None
        # An earlier run's files may be out of date, so none of them is ever remembered.
        fresh = [role in given for role in CENTRE_ROLES]
        if source != "demo" and (all(fresh) if earlier else any(fresh)):
            _remember(bundle)
        return bundle
    return None


def _checked(
    given: Files, kept: Files, doubtful: set[Role], unused: list[InputFile]
) -> Bundle | None:
    """Read the files if they are all in, and show the checklist however that goes."""
    files, faulty = given | kept, set[str | None]()
    try:
        if doubtful or not {*CENTRE_ROLES, *SHIFT_ROLES} <= set(files):
            return None
        return _read((*files.values(), *unused))
    except InputError as error:
        faulty = {note.file for note in error.notes}
        raise
    finally:
        show_checklist(given, kept, doubtful, faulty)


def _drop_zone(key: str, folder: bool) -> list[InputFile]:
    with st.container(key="folder" if folder else "files"):
        files = st.file_uploader(
            tr("CSV or Excel files, in any order", "Archivos CSV o Excel, en cualquier orden"),
            accept_multiple_files="directory" if folder else True,
            key=f"{key}.folder" if folder else f"{key}.files",
        )
    return uploaded(files)


def _demo_files(key: str) -> list[InputFile]:
    demos = {demo.key: demo for demo in data.demos()}
    chosen = st.selectbox(
        tr("Demo shift", "Turno de demostración"),
        list(demos),
        format_func=lambda name: say(demos[name].title),
        key=f"{key}.demo",
    )
    st.caption(inert(demos[chosen].description))
    return list(demos[chosen].files)


def _settle_doubts(key: str, checklist: Checklist) -> Files:
    """A file for each role, asking wherever two could fill one."""
    given: Files = {}
    for role, candidates in checklist.candidates.items():
        if len(candidates) == 1:
            given[role] = candidates[0]
        elif candidates:
            labels = {f"{n}. {file.name}": file for n, file in enumerate(candidates, 1)}
            kind = say(ROLE_NAMES[role])
            chosen = st.selectbox(
                inert(tr(f"{kind}: which file?", f"{kind}: ¿qué archivo?")),
                list(labels),
                None,
                placeholder=tr("More than one fits. Choose.", "Encaja más de uno. Elija."),
                key=f"{key}.{role}",
            )
            if chosen in labels:
                given[role] = labels[chosen]
    if len(checklist.candidates.get("opening", ())) > 1:
        label = tr("Several shifts? Run them all as a study →", "¿Varios turnos? Haga un estudio →")
        st.page_link("pages/study.py", label=label)
    return given


def _remembered(key: str, checklist: Checklist, given: Files) -> Files:
    """The files of the centre that is shown as chosen."""
    if all(checklist.candidates.get(role) for role in CENTRE_ROLES):
        return {}
    names = [centre.name for centre in store.list_centres()]
    if not names:
        return {}
    likely = _likely_centre(names, checklist.centre, given)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            tr("Remembered centre", "Centro recordado"),
            names,
            None if likely is None else names.index(likely),
            placeholder=tr("None: I will drop its files", "Ninguno: subiré sus archivos"),
            key=f"{key}.centre.{likely}",
        )
        if name and st.button(tr("Forget it", "Olvidarlo"), type="tertiary"):
            store.forget_centre(name)
            st.session_state.pop("centre_remembered", None)
            st.rerun()
    return _centre_files(name) if name else {}


def _likely_centre(names: list[str], named: str, given: Files) -> str | None:
    """The centre that the files name, or the latest that fits the shift, or just the latest."""
    if set(CENTRE_ROLES) & set(given):
        return named if named in names else None
    if set(SHIFT_ROLES) <= set(given):
        for name in names:
            with suppress(InputError):
                _read(tuple((given | _centre_files(name)).values()))
                return name
    return names[0]


def _centre_files(name: str) -> Files:
    candidates = _sorted(tuple(store.centre_files(name))).candidates
    return {role: files[0] for role, files in candidates.items() if files}


def _remember(bundle: Bundle) -> None:
    mark = hash(tuple(bundle.files[role] for role in CENTRE_ROLES))
    if bundle.problem.centre and st.session_state.get("centre_remembered") != mark:
        # A history that cannot be written must not stand between a planner and a roster.
        with guarded():
            store.remember_centre(bundle)
            st.session_state["centre_remembered"] = mark
            centre = bundle.problem.centre
            st.toast(
                inert(
                    tr(
                        f"{centre} is remembered. Next time, drop only the shift's three files.",
                        f"Se recuerda {centre}. La próxima vez bastan los tres archivos del turno.",
                    )
                )
            )


def _name_unused(checklist: Checklist) -> None:
    if checklist.unused:
        headline = tr("Not one of the seven, so not used", "No son de los siete, y no se usan")
        notice("warning", headline, [file.name for file in checklist.unused])


# A page's script runs again at every click, and would read the same files each time.
@functools.lru_cache(maxsize=8)
def _sorted(files: tuple[InputFile, ...]) -> Checklist:
    return sort_files(files)


@functools.lru_cache(maxsize=8)
def _read(files: tuple[InputFile, ...]) -> Bundle:
    return read_bundle(files)
