"""A run's downloads, its papers and its link."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import streamlit as st

import store
from pages.components.ui.addresses import address
from pages.components.ui.language import language, say, tr
from pages.components.ui.layout import show_link
from pages.components.ui.notices import guarded
from pages.components.upload.checklist import zipped
from solver import export
from solver.bundle import plain_files
from solver.text import Language

_PRINTER = Path(__file__).with_name("printing.js").read_text(encoding="utf-8")


def share_buttons(run: store.Run, *, roster: bool = True) -> None:
    """Offer the run's link and archive, and with `roster` the files and papers of its roster."""
    if roster and run.roster:
        _export(run, ".xlsx", "Excel")
        _export(run, ".csv", tr("Roster CSV", "CSV del estadillo"))
        with st.popover(tr("Papers", "Impresos"), icon=":material/print:"):
            _papers(run)
    with st.popover(tr("Share", "Compartir"), icon=":material/share:"), st.container(width=420):
        show_link(address("run", id=run.id))
        if run.result:
            st.text(tr("One file that opens offline:", "Un solo archivo que se abre sin conexión:"))
            _export(run, ".html", tr("Report", "Informe"))
        st.text(tr("For another installation to import:", "Para importarlo en otra instalación:"))
        _export(run, ".zip", tr("Run archive", "Paquete del estadillo"))


@st.fragment
def print_button(
    run: store.Run, sheet: str, label: str, key: str, *, primary: bool = False
) -> None:
    """Show a button that opens the print dialog on one of `export.PRINTABLE`."""
    if st.button(label, key, icon=":material/print:", type="primary" if primary else "secondary"):
        with guarded():
            page = {"html": _sheet(run, sheet, language()), "press": store.new_id()}
            st.components.v2.component("printing", js=_PRINTER)(key=f"printing_{key}", data=page)


def inputs_button(run: store.Run) -> None:
    label = tr("All of them, as plain CSV", "Todos, como CSV")
    name = _file_name(run, tr("Files", "Archivos"), ".zip", warn=False)
    _download(label, lambda: zipped(plain_files(run.bundle)), name)


def _papers(run: store.Run) -> None:
    for sheet, title in sorted(export.PRINTABLE.items(), key=lambda item: item[0] != "roster"):
        if sheet != "changes" or run.problem.plan or store.told_since(run):
            with st.container(horizontal=True, horizontal_alignment="distribute", width=320):
                name = _file_name(run, say(title), ".html")
                _download(say(title), partial(_sheet, run, sheet, language()), name)
                print_button(run, sheet, tr("Print", "Imprimir"), f"print_{sheet}")


def _sheet(run: store.Run, sheet: str, language: Language) -> str:
    return export.printable_html(store.run_report(run), sheet, language)


def _export(run: store.Run, extension: str, label: str) -> None:
    # With this prefix the file is picked up by itself when dropped with its bundle.
    lead = "DistribucionInicial" if extension == ".csv" else "Estadillo"
    content = partial(store.export_run, run, extension, language())
    _download(label, content, _file_name(run, lead, extension))


def _download(label: str, content: Callable[[], bytes | str], name: str) -> None:
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:")


def _file_name(run: store.Run, lead: str, extension: str, *, warn: bool = True) -> str:
    """Name a download. The name warns of an illegal roster, which a CSV cannot."""
    warning = tr("NOT-LEGAL", "NO-LEGAL") if warn and run.status not in ("legal", None) else ""
    lead, title = (re.sub(r"\W+", "-", words).strip("-")[:60] for words in (lead, run.title))
    return "_".join(filter(None, (lead, warning, title, run.id))) + extension
