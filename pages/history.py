"""Every shift and its versions: search, compare, name, copy, archive, delete and import."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.comparing.tables import MOST_COMPARED
from pages.components.frame.shell import open_run, page
from pages.components.run.actions import archive_button, copy_button, delete_button, rename_button
from pages.components.run.listing import lines_of, show_shifts
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice
from solver.bundle import InputFile
from solver.bundle.tabular.spelling import fold
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.text import Text
from store import RunSummary, ShiftRuns
from studies.compare.details import best_first

FOLDED_FILTERS = ("centre", "method", "status", "days", "shift_days")
ORDERS = {
    "newest": Text("Newest first", "Más recientes primero"),
    "oldest": Text("Oldest first", "Más antiguos primero"),
    "date": Text("By the shift's date", "Por fecha del turno"),
    "best": Text("By shift, best first", "Por turno, el mejor primero"),
}
SORT_KEYS: dict[str, Callable[[RunSummary], Any]] = {
    "newest": lambda run: -run.created.timestamp(),
    "oldest": lambda run: run.created,
    "date": lambda run: (-(run.shift_date or datetime.date.min).toordinal(), -run.start_minute),
    # The fingerprint keeps apart runs of different inputs, rules or weights.
    "best": lambda run: (run.centre, run.shift, run.fingerprint, best_first(run)),
}


def history() -> None:
    with inline(gap="xsmall"):
        filters = choose_filters()
        archived = st.toggle(tr("Archived", "Archivados"), key="archived", persist_state="session")
        st.space("stretch")
        if may_change():
            import_button()
    actions = st.container(horizontal=True, gap="xsmall")
    order = SORT_KEYS[st.session_state["order"]]
    runs = sorted(find_runs(archived=archived, **filters), key=order)
    if not runs:
        nothing_to_list(filtered=any(filters.values()), archived=archived)
        return
    studies = {} if st.session_state["unfolded"] else {s.id: s.name for s in store.list_studies()}
    lines = lines_of(runs, studies)
    ticked = show_shifts(lines, opened=len(lines) == 1 and any(filters.values()))
    with actions:
        act_on(ticked, [line for line in lines if isinstance(line, ShiftRuns)])


def find_runs(search: str | None, **filters: Any) -> list[RunSummary]:
    """The runs that a search finds, and those of the shifts whose names have all its words."""
    runs = store.list_runs(**filters)
    if search is None:
        return runs
    found = {run.id for run in store.list_runs(search=search, **filters)}
    # Whole words only, or "Ana" would find every "Mañana".
    words = set(map(fold, search.split()))
    return [
        run
        for run in runs
        if run.id in found or words <= set(map(fold, say(store.shift_name(run)).split()))
    ]


def choose_filters() -> dict[str, Any]:
    """Show the search box, and the other filters folded away. Returns them for `find_runs`."""
    words = st.text_input(
        tr("Search", "Buscar"),
        placeholder=tr(
            "Search for a person, a shift or a note", "Buscar una persona, un turno o una nota"
        ),
        label_visibility="collapsed",
        icon=":material/search:",
        key="search",
        persist_state="session",
        width=420,
    )
    filters: dict[str, Any] = {"search": words.strip() or None}
    in_use = sum(bool(st.session_state.get(key)) for key in FOLDED_FILTERS)
    label = tr("Filters", "Filtros") + (f" ({in_use})" if in_use else "")
    with st.popover(label, icon=":material/filter_list:", key="filters"):
        left, right = st.container(width=560).columns(2)
    with left:
        centres = {name: Text(name, name) for name in store.run_centres()}
        filters["centre"] = one_of(tr("Centre", "Centro"), centres, "centre")
        filters["method"] = one_of(tr("Method", "Método"), METHOD_NAMES, "method")
        chosen = one_of(tr("Status", "Estado"), STATUS_NAMES | STATE_NAMES, "status")
        filters["state" if chosen in STATE_NAMES else "status"] = chosen
        label = tr("Show studies shift by shift", "Ver los estudios turno a turno")
        st.toggle(label, key="unfolded", persist_state="session")
    with right:
        filters |= between(tr("Date of the shift", "Fecha del turno"), "shift_")
        filters |= between(tr("Date made", "Fecha de creación"), "")
        st.selectbox(
            tr("Order", "Orden"),
            list(ORDERS),
            format_func=lambda name: say(ORDERS[name]),
            key="order",
        )
    return filters


def one_of(label: str, names: Mapping[str, Text], key: str) -> str | None:
    return st.selectbox(
        label,
        list(names),
        None,
        lambda name: say(names[name]),
        placeholder=tr("All", "Todos"),
        key=key,
        persist_state="session",
    )


def between(label: str, prefix: str) -> dict[str, Any]:
    days = st.date_input(
        label, [], "2000-01-01", format="DD/MM/YYYY", key=f"{prefix}days", persist_state="session"
    )
    return {f"{prefix}since": days[0], f"{prefix}until": days[-1]} if days else {}


def act_on(ticked: list[RunSummary], shifts: list[ShiftRuns]) -> None:
    comparable = 2 <= len(ticked) <= MOST_COMPARED
    hint = tr(
        f"Tick from 2 to {MOST_COMPARED} rosters.", f"Marque de 2 a {MOST_COMPARED} estadillos."
    )
    if st.button(
        tr("Compare", "Comparar"),
        icon=":material/compare_arrows:",
        disabled=not comparable,
        help=None if comparable else hint,
    ):
        ids = ",".join(run.id for run in ticked)
        st.switch_page("pages/compare.py", query_params={"runs": ids})
    archive_button(ticked)
    delete_button(ticked)
    whole_shift = next((shift.leading for shift in shifts if shift.runs == ticked), None)
    if run := ticked[0] if len(ticked) == 1 else whole_shift:
        rename_button(run)
        copy_button(run)


def import_button() -> None:
    with st.popover(tr("Import", "Importar"), icon=":material/upload:"):
        label = tr(
            "A run archive (.zip) from another installation",
            "El paquete (.zip) de un estadillo de otra instalación",
        )
        if file := st.file_uploader(label, key="archive", width=380):
            with guarded():
                open_run(store.import_archive(InputFile(file.name, file.getvalue())).id)


def nothing_to_list(*, filtered: bool, archived: bool) -> None:
    if filtered:
        notice(
            "info", tr("No shift matches this search.", "Ningún turno coincide con esta búsqueda.")
        )
    elif archived:
        notice("info", tr("Nothing is archived.", "No hay nada archivado."))
    else:
        notice(
            "info",
            tr(
                "Nothing yet. Each shift that you plan or check is kept here.",
                "Aún no hay nada. Aquí se guarda cada turno que planifique o compruebe.",
            ),
        )
        st.page_link("pages/plan.py", label=tr("Plan a shift →", "Planificar un turno →"))


page(Text("History", "Historial"), history)
