"""Every run: filter, compare, name, archive, delete, and import from another installation."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.frame.shell import open_run, page
from pages.components.run.actions import archive_button, delete_button, rename_button
from pages.components.run.listing import by_shift, show_runs
from pages.components.ui.language import say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice
from solver.bundle import InputFile
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.text import Text
from store import RunSummary
from studies.compare.details import best_first

PAGE_LENGTH = 20
ORDERS = {
    "newest": Text("Newest first", "Más recientes primero"),
    "oldest": Text("Oldest first", "Más antiguas primero"),
    "date": Text("By the shift's date", "Por fecha del turno"),
    "best": Text("By shift, best first", "Por turno, la mejor primero"),
}
SORT_KEYS: dict[str, Callable[[RunSummary], Any]] = {
    "newest": lambda run: -run.created.timestamp(),
    "oldest": lambda run: run.created,
    "date": lambda run: (-(run.shift_date or datetime.date.min).toordinal(), -run.start_minute),
    # The fingerprint keeps apart runs of different inputs, rules or weights.
    "best": lambda run: (run.centre, run.shift, run.fingerprint, best_first(run)),
}


def history() -> None:
    filters = choose_filters()
    toolbar = inline()
    actions = toolbar.container(horizontal=True, gap="xsmall")
    with toolbar:
        archived = st.toggle(tr("Archived", "Archivadas"), key="archived", persist_state="session")
        studies = {study.id: study.name for study in store.list_studies()}
        label = tr("Each run of a study", "Cada ejecución de un estudio")
        if studies and st.toggle(label, key="unfolded", persist_state="session"):
            studies = {}
        order = st.selectbox(
            tr("Order", "Orden"),
            list(ORDERS),
            format_func=lambda name: say(ORDERS[name]),
            key="order",
            label_visibility="collapsed",
            width=220,
        )
        if may_change():
            import_button()
    runs = sorted(store.list_runs(archived=archived, **filters), key=SORT_KEYS[order])
    if not runs:
        nothing_to_list(filtered=any(filters.values()), archived=archived)
        return
    lines, listing = by_shift(runs, studies), st.container()
    with inline():
        st.caption(tr(f"Runs: {len(runs)}", f"Ejecuciones: {len(runs)}"))
        pages = math.ceil(len(lines) / PAGE_LENGTH)
        first = (st.pagination(pages, width=380) - 1) * PAGE_LENGTH if pages > 1 else 0
    with listing:
        ticked = show_runs(lines[first : first + PAGE_LENGTH], ticks=True)
    with actions:
        act_on(ticked)


def choose_filters() -> dict[str, Any]:
    search, centre, method, status, made, shift = st.columns([3, 3, 3, 3, 4, 4])
    filters: dict[str, Any] = {}
    words = search.text_input(
        tr("Search", "Buscar"),
        placeholder=tr("Name, note, author", "Nombre, nota, autor"),
        key="search",
        persist_state="session",
    )
    filters["search"] = words.strip() or None
    with centre:
        centres = {name: Text(name, name) for name in store.run_centres()}
        filters["centre"] = one_of(tr("Centre", "Centro"), centres, "centre")
    with method:
        filters["method"] = one_of(tr("Method", "Método"), METHOD_NAMES, "method")
    with status:
        chosen = one_of(tr("Status", "Estado"), STATUS_NAMES | STATE_NAMES, "status")
        filters["state" if chosen in STATE_NAMES else "status"] = chosen
    with made:
        filters |= between(tr("Date made", "Fecha de creación"), "")
    with shift:
        filters |= between(tr("Date of the shift", "Fecha del turno"), "shift_")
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


def act_on(ticked: list[RunSummary]) -> None:
    if st.button(
        tr("Compare", "Comparar"),
        icon=":material/compare_arrows:",
        disabled=len(ticked) < 2,
        help=tr("Tick two runs or more.", "Marque dos ejecuciones o más.")
        if len(ticked) < 2
        else None,
    ):
        ids = ",".join(run.id for run in ticked)
        st.switch_page("pages/compare.py", query_params={"runs": ids})
    archive_button(ticked)
    delete_button(ticked)
    if len(ticked) == 1:
        rename_button(ticked[0])


def import_button() -> None:
    with st.popover(tr("Import", "Importar"), icon=":material/upload:"):
        label = tr(
            "A run archive (.zip) from another installation",
            "Un paquete de ejecución (.zip) de otra instalación",
        )
        if file := st.file_uploader(label, key="archive", width=380):
            with guarded():
                open_run(store.import_archive(InputFile(file.name, file.getvalue())).id)


def nothing_to_list(*, filtered: bool, archived: bool) -> None:
    if filtered:
        notice(
            "info", tr("No run matches these filters.", "Ninguna ejecución cumple estos filtros.")
        )
    elif archived:
        notice("info", tr("No run is archived.", "No hay ejecuciones archivadas."))
    else:
        notice(
            "info",
            tr(
                "No runs yet. Each shift that you plan or check is kept here.",
                "Aún no hay ejecuciones. Aquí se guarda cada turno que planifique o compruebe.",
            ),
        )
        st.page_link("pages/plan.py", label=tr("Plan a shift →", "Planificar un turno →"))


page(Text("History", "Historial"), history)
