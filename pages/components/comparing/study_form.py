"""The form that takes a zip of shifts and starts a study."""

from __future__ import annotations

import functools

import streamlit as st

import data
import store
from pages.components.auth.login import author
from pages.components.ui.language import escape_markdown, language, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import notice
from pages.components.ui.terms import choice_name
from pages.components.upload.drop_zone import uploaded
from pages.components.widgets.settings_form import GROUPS, SettingsForm
from solver import InputError, Problem, Settings
from solver.bundle import CENTRE_ROLES, InputFile, sort_files
from solver.export import table_html
from solver.formats import rough_duration
from solver.present import summary
from solver.present.captions import METHOD_NAMES
from solver.settings import to_dict
from solver.settings.methods import REGISTRY
from solver.text import Text, join
from studies import Overrides, create_study, season_manifest, start_study
from studies.manifest import ALL_METHODS, MAX_SEEDS


def new_study() -> None:
    files, name = _choose_files()
    if not files:
        return
    files += _remembered_centres(files)
    readable = _show_shifts(_read(tuple(files)))
    if not readable:
        return
    overrides = _choose_work(name)
    if not overrides.methods:
        notice("info", tr("Choose at least one method.", "Elija al menos un método."))
        return
    with inline():
        if st.button(tr("Start the study", "Empezar el estudio"), type="primary"):
            with st.spinner(tr("Reading the shifts…", "Leyendo los turnos…")):
                study = create_study(season_manifest(files, overrides), author())
                # In here, because a click elsewhere can end this script as the spinner closes.
                start_study(study.id)
            st.switch_page("pages/study.py", query_params={"id": study.id})
        st.caption(_outlook(readable, overrides))


def _choose_files() -> tuple[list[InputFile], str]:
    """Ask for the shifts, and return their files and a name for the study."""
    sources = {
        "zip": tr("A zip of shifts", "Un zip de turnos"),
        "demo": tr("The demo shifts", "Los turnos de demostración"),
    }
    source = st.segmented_control(
        tr("Where the shifts come from", "De dónde vienen los turnos"),
        list(sources),
        default="zip",
        required=True,
        format_func=lambda name: sources[name],
        key="study.source",
        label_visibility="collapsed",
    )
    if source == "demo":
        files = [
            InputFile(f"{say(demo.title)}/{file.name}", file.content)
            for demo in data.demos()
            if not demo.replan
            for file in demo.files
        ]
        return files, tr("Invented demo shifts", "Turnos inventados de demostración")
    label = tr(
        "Each shift's three files, in a folder of its own or named by shift, and each centre's "
        "four once",
        "Los tres archivos de cada turno, en su carpeta o con su nombre, y una vez los cuatro de "
        "cada centro",
    )
    files = uploaded(st.file_uploader(label, accept_multiple_files=True, key="study.files"))
    return files, files[0].path.stem if len(files) == 1 else tr("Study", "Estudio")


def _remembered_centres(files: list[InputFile]) -> list[InputFile]:
    """The remembered centres' files, if `files` holds no centre of its own."""
    if _has_a_centre(tuple(files)) or not (centres := store.list_centres()):
        return []
    names = ", ".join(centre.name for centre in centres)
    told = Text(
        f"No centre's files are among these, so the remembered ones are used: {names}.",
        f"No hay archivos de ningún centro, así que se usan los recordados: {names}.",
    )
    notice("info", told)
    return [
        InputFile(f"centre {number}/{file.path.name}", file.content)
        for number, centre in enumerate(centres, 1)
        for file in store.centre_files(centre.name)
    ]


# The page runs again at every click, and a season takes seconds to read.
@functools.lru_cache(maxsize=2)
def _has_a_centre(files: tuple[InputFile, ...]) -> bool:
    candidates = sort_files(files).candidates
    return any(candidates.get(role) for role in CENTRE_ROLES)


@functools.lru_cache(maxsize=2)
def _read(files: tuple[InputFile, ...]) -> dict[str, Problem | InputError]:
    manifest = season_manifest(files, Overrides())
    problems: dict[str, Problem | InputError] = {}
    for name, shift in manifest.shifts.items():
        try:
            problems[name] = store.read_shift(shift.files()).problem
        except InputError as error:
            problems[name] = error
    return problems


def _show_shifts(problems: dict[str, Problem | InputError]) -> int:
    """List the shifts and their faults, and return how many can be read."""
    good = {name: each for name, each in problems.items() if isinstance(each, Problem)}
    if good:
        columns = [
            Text("Shift", "Turno"),
            Text("Centre", "Centro"),
            Text("Hours", "Horario"),
            Text("People", "Personas"),
            Text("Warnings", "Avisos"),
        ]
        rows = [
            (
                name,
                problem.centre,
                problem.hours(0, problem.slots),
                str(len(problem.controllers)),
                " ".join(say(warning.text) for warning in problem.warnings) or None,
            )
            for name, problem in good.items()
        ]
        title = Text(f"Shifts ready: {len(good)}", f"Turnos listos: {len(good)}")
        with st.expander(say(title), expanded=len(good) <= 6, icon=":material/check_circle:"):
            st.html(table_html(summary.table(title, columns, rows, language())))
    if reasons := [
        join([Text(name, name), note.text], ": ")
        for name, error in problems.items()
        if isinstance(error, InputError)
        for note in error.notes
    ]:
        count = len(problems) - len(good)
        headline = tr(
            f"Shifts that cannot be read, and will be left out: {count}",
            f"Turnos que no se pueden leer y quedarán fuera: {count}",
        )
        notice("warning" if good else "bad", headline, reasons)
    return len(good)


def _choose_work(name: str) -> Overrides:
    form = SettingsForm("study")
    with st.container(horizontal=True, gap="medium"):
        methods = st.segmented_control(
            tr("Methods", "Métodos"),
            ALL_METHODS,
            selection_mode="multi",
            default=ALL_METHODS,
            format_func=lambda method: escape_markdown(METHOD_NAMES[method]),
            key="study.methods",
        )
        staff = st.segmented_control(
            tr("Staffing", "Personal"),
            ("all", "fewest"),
            default="all",
            required=True,
            format_func=lambda choice: say(choice_name(choice)),
            key="study.staff",
        )
        seeds = st.number_input(
            tr("Tries (seeds)", "Intentos (semillas)"),
            1,
            MAX_SEEDS,
            help=tr(
                "Each method is run this many times on each shift, to show how much luck counts.",
                "Cada método se prueba estas veces en cada turno, para ver cuánto pesa el azar.",
            ),
            key="study.seeds",
            width=160,
        )
        with st.container(width=160):
            form.time_limit()
        typed = st.text_input(tr("Name", "Nombre"), "", 120, placeholder=name, key="study.name")
    form.advanced(group for group in GROUPS if group)
    defaults = to_dict(Settings())
    values = to_dict(form.settings()) | {"staff": staff}
    changed = {setting: value for setting, value in values.items() if value != defaults[setting]}
    ordered = [method for method in ALL_METHODS if method in methods]
    return Overrides(typed.strip() or name, ordered, seeds, changed)


def _outlook(shifts: int, overrides: Overrides) -> str:
    searches = sum(entry.searches for name, entry in REGISTRY.items() if name in overrides.methods)
    limit = Settings(time_limit=overrides.settings.get("time_limit")).seconds_allowed or 0
    left = rough_duration(shifts * searches * (overrides.seeds or 1) * limit / store.processors())
    return tr(
        f"It takes about {left}, and carries on if you close this tab.",
        f"Duración aproximada: {left}. Sigue en marcha aunque cierre esta pestaña.",
    )
