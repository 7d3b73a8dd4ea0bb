"""A run's downloads and its link."""

from __future__ import annotations

import re
from functools import partial

import streamlit as st

import store
from pages.components.words import language, say, tr
from solver.text import Text

_FORMATS = {
    ".xlsx": (
        Text("Excel", "Excel"),
        Text("Coloured, and ready to print.", "En color y listo para imprimir."),
    ),
    ".csv": (
        Text("Roster CSV", "CSV del estadillo"),
        Text("The centres' own layout.", "El formato propio de los centros."),
    ),
    ".html": (
        Text("Report", "Informe"),
        Text("One file that opens offline in any browser.", "Un archivo que se abre sin conexión."),
    ),
    ".zip": (
        Text("Run archive", "Paquete de la ejecución"),
        Text(
            "The whole run, to import in another installation's History.",
            "La ejecución entera, para importarla en el Historial de otra instalación.",
        ),
    ),
}


def share_buttons(run: store.Run) -> None:
    has_roster = bool(run.result and run.result.roster)
    if has_roster:
        _download(run, ".xlsx", primary=run.status == "legal")
        _download(run, ".csv")
    with st.popover(tr("Share", "Compartir"), icon=":material/share:"), st.container(width=420):
        st.caption(
            tr("A link for anyone who uses this server:", "Un enlace para quien use este servidor:")
        )
        st.code(f"{st.context.url}?id={run.id}", None, wrap_lines=True)
        for extension in (".html", ".zip") if has_roster else (".zip",):
            with st.container(gap="xxsmall"):
                _download(run, extension)
                st.caption(say(_FORMATS[extension][1]))


def _download(run: store.Run, extension: str, *, primary: bool = False) -> None:
    st.download_button(
        say(_FORMATS[extension][0]),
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
