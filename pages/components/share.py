"""A run's downloads and its link."""

from __future__ import annotations

import re
from functools import partial

import streamlit as st

import store
from pages.components.language import language, tr


def share_buttons(run: store.Run) -> None:
    has_roster = bool(run.result and run.result.roster)
    if has_roster:
        _download(run, ".xlsx", "Excel", primary=run.status == "legal")
        _download(run, ".csv", tr("Roster CSV", "CSV del estadillo"))
    with st.popover(tr("Share", "Compartir"), icon=":material/share:"), st.container(width=420):
        st.text(
            tr("A link for whoever uses this server:", "Un enlace para quien use este servidor:")
        )
        st.code(f"{st.context.url}?id={run.id}", None, wrap_lines=True)
        if run.result:
            st.text(tr("One file that opens offline:", "Un solo archivo que se abre sin conexión:"))
            _download(run, ".html", tr("Report", "Informe"))
        st.text(tr("For another installation to import:", "Para importarla en otra instalación:"))
        _download(run, ".zip", tr("Run archive", "Paquete de la ejecución"))


def _download(run: store.Run, extension: str, label: str, *, primary: bool = False) -> None:
    st.download_button(
        label,
        partial(store.export_run, run, extension, language()),
        _file_name(run, extension),
        on_click="ignore",
        type="primary" if primary else "secondary",
        icon=":material/download:",
    )


def _file_name(run: store.Run, extension: str) -> str:
    """A CSV has nowhere else to say that its roster must not be worked."""
    warning = "" if run.status in ("legal", None) else tr("NOT-LEGAL", "NO-LEGAL")
    # With this prefix the file is picked up by itself when dropped with its bundle.
    lead = "DistribucionInicial" if extension == ".csv" else "Estadillo"
    title = re.sub(r"\W+", "-", run.title).strip("-")[:60]
    return "_".join(filter(None, (lead, warning, title, run.id))) + extension
