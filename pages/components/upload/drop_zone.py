"""From dropped files to a bundle, with a checklist of what is in."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

import data
import store
from pages.components.ui.language import escape_markdown, say, tr
from pages.components.ui.notices import guarded, notice, show_error
from pages.components.upload.centre_choice import choose_centre, remember, show_centre_changes
from pages.components.upload.checklist import show_checklist
from pages.components.upload.dropped_files import Files, GatheredFiles, sorted_files
from pages.components.upload.unknown_ratings import ask_about_ratings
from solver.bundle import (
    CENTRE_ROLES,
    OPTIONAL_ROLES,
    ROLE_NAMES,
    SHIFT_ROLES,
    Bundle,
    Checklist,
    InputFile,
    read_bundle,
)
from solver.errors import InputError, Note
from solver.text import Text

_MOST_REMOVABLE = 30  # a whole season has thousands of files
_SOURCES = {
    "files": Text("Files or a zip", "Archivos o un zip"),
    "folder": Text("A folder", "Una carpeta"),
    "demo": Text("A demo", "Una demo"),
}


@dataclass(frozen=True)
class Intake:
    """What the upload area has made of the files so far."""

    files: Files = field(default_factory=dict)  # none while there is a doubt about one
    bundle: Bundle | None = None
    faults: tuple[Note, ...] = ()
    demo: bool = False


def uploaded(files: Iterable[UploadedFile] | None) -> list[InputFile]:
    return [InputFile(file.name, file.getvalue()) for file in files or ()]


def choose_bundle(key: str) -> Bundle | None:
    """Ask for files, kept for the session. Returns None until all are in and sound."""
    name = f"{key}.gathered"
    gathered = st.session_state.get(name, GatheredFiles())
    intake = choose_files(key, gathered, lambda new: st.session_state.update({name: new}))
    show_centre_changes(intake.files)
    return intake.bundle


def choose_files(
    key: str, gathered: GatheredFiles, keep: Callable[[GatheredFiles], None]
) -> Intake:
    """Show the upload area. `keep` is called with the files whenever they change."""
    st.session_state.setdefault(f"{key}.source", "files")
    drop, checks = st.columns([5, 7], gap="large")
    with drop:
        source = st.segmented_control(
            tr("Where the files come from", "De dónde vienen los archivos"),
            list(_SOURCES),
            required=True,
            format_func=lambda name: say(_SOURCES[name]),
            key=f"{key}.source",
            label_visibility="collapsed",
        )
        if demo := source == "demo":
            gathered = GatheredFiles(tuple(_demo_files(key)))
        else:
            with guarded():
                _drop_zone(key, source == "folder", gathered, keep)
        checklist = sorted_files(gathered.dropped)
        given = _settle_doubts(key, checklist)
        kept = dict(gathered.kept)
        has_centre = bool(kept.keys() & set(CENTRE_ROLES))
        if not has_centre and not all(checklist.candidates[role] for role in CENTRE_ROLES):
            with guarded():
                kept |= choose_centre(key, checklist, given)
        kept = {role: file for role, file in kept.items() if not checklist.candidates[role]}
    doubtful = set(checklist.ambiguous) - set(given)
    files, bundle, faults = {} if doubtful else given | kept, None, tuple[Note, ...]()
    if {*CENTRE_ROLES, *SHIFT_ROLES} <= set(files):
        bundle, faults = read_files(files, checklist.unused)
    with checks:
        show_checklist(given, kept, doubtful, {note.file for note in faults})
        if not demo:
            _offer_removal(key, gathered, keep)
    if unanswered := ask_about_ratings(faults, files, gathered, keep):
        show_error(InputError(*unanswered))
    elif not faults and bundle is None and checklist.unused:
        headline = tr(
            "Not a shift's or a centre's, so not used",
            "No son del turno ni del centro, y no se usan",
        )
        notice("warning", headline, [file.name for file in checklist.unused])
    # An earlier run's files may be out of date, so none of them is ever remembered.
    if bundle and not demo and not has_centre and given.keys() & set(CENTRE_ROLES):
        remember(bundle)
    return Intake(files, bundle, faults, demo)


def read_files(
    files: Files, unused: Iterable[InputFile] = ()
) -> tuple[Bundle | None, tuple[Note, ...]]:
    """The bundle, read in its centre's time zone, or else the faults."""
    every, zone = (*files.values(), *unused), None
    with guarded():
        zone = store.centre_zone(sorted_files(every).centre)
    return _read(every, zone)


@functools.lru_cache(maxsize=16)
def _read(files: tuple[InputFile, ...], zone: str | None) -> tuple[Bundle | None, tuple[Note, ...]]:
    try:
        return read_bundle(files, zone=zone), ()
    except InputError as error:
        return None, error.notes


def _drop_zone(
    key: str, folder: bool, gathered: GatheredFiles, keep: Callable[[GatheredFiles], None]
) -> None:
    """Show the uploader, and pass each drop to `keep`: Streamlit forgets it with the page."""
    drops = st.session_state.get(f"{key}.drops", 0)
    with st.container(key="folder" if folder else "files"):
        files = st.file_uploader(
            tr(
                "CSV, Excel (.xlsx, .xls) or .ods files, in any order",
                "Archivos CSV, Excel (.xlsx, .xls) u .ods, en cualquier orden",
            ),
            accept_multiple_files="directory" if folder else True,
            key=f"{key}.{'folder' if folder else 'files'}.{drops}",
        )
    if files:
        keep(gathered.with_drop(uploaded(files)))
        st.session_state[f"{key}.drops"] = drops + 1
        st.rerun()


def _offer_removal(
    key: str, gathered: GatheredFiles, keep: Callable[[GatheredFiles], None]
) -> None:
    files = [
        *gathered.dropped,
        *(file for role, file in gathered.kept.items() if role in OPTIONAL_ROLES),
    ]
    if not files:
        return
    with st.popover(tr("Remove a file", "Quitar un archivo"), type="tertiary"):
        st.button(tr("Remove all", "Quitar todos"), on_click=keep, args=(GatheredFiles(),))
        for place, file in enumerate(files[:_MOST_REMOVABLE]):
            st.button(
                escape_markdown(file.name),
                key=f"{key}.remove.{place}",
                icon=":material/close:",
                type="tertiary",
                on_click=keep,
                args=(gathered.without(file),),
            )


def _demo_files(key: str) -> list[InputFile]:
    demos = {demo.key: demo for demo in data.demos()}
    chosen = st.selectbox(
        tr("Demo shift", "Turno de demostración"),
        list(demos),
        format_func=lambda name: say(demos[name].title),
        key=f"{key}.demo",
    )
    st.caption(escape_markdown(demos[chosen].description))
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
                escape_markdown(tr(f"{kind}: which file?", f"{kind}: ¿qué archivo?")),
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
