"""One study: how far it has come, what failed, its tables and its downloads."""

from __future__ import annotations

import re
import time
from functools import partial

import streamlit as st

from pages.components.auth.login import may_change
from pages.components.comparing.details import show_details
from pages.components.comparing.tables import share_link, show_cautions, show_sections
from pages.components.frame.shell import show_title
from pages.components.ui.language import escape_markdown, language, moment, say, tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import confirm_deletion, guarded, notice
from store import Study
from studies import (
    StudyResults,
    export_study,
    remove_study,
    runs_csv,
    start_study,
    stop_study,
    study_results,
    watch_study,
)

REFRESH_SECONDS = 10  # for the tables, while runs keep coming


def show_study(id: str) -> None:
    # Asked before the results are read, so that a study which ends in between is not "unfinished".
    under_way = watch_study(id) is not None
    results = study_results(id)
    study = results.study
    st.set_page_config(f"{study.name} · Estadillo")
    toolbar = inline(gap="xsmall")
    with toolbar:
        show_title(study.name, _facts(results))
    if under_way:
        _progress(id, len(results.runs), results.total, time.monotonic())
    elif not results.complete:
        _offer_to_resume(results)
    if failures := results.failures:
        headline = tr(
            "These failed. The rest of the study is not affected.",
            "Esto ha fallado. El resto del estudio no se ve afectado.",
        )
        notice("bad", headline, [line for each in failures for line in say(each).splitlines()])
    show_sections(results.sections(language()))
    show_cautions(results.comparison.cautions)
    chosen = None if under_way else show_details(results.comparison)
    with toolbar:
        if results.runs:
            _downloads(results)
        share_link({"id": id, **(chosen.query if chosen else {})})
        label = tr("Delete", "Eliminar")
        if may_change() and not under_way and st.button(label, icon=":material/delete:"):
            st.dialog(tr("Delete for good?", "¿Eliminar para siempre?"))(_delete)(study)


def _facts(results: StudyResults) -> str:
    study, shifts = results.study, len(results.study.manifest["shifts"])
    facts = (
        tr(f"Shifts: {shifts}", f"Turnos: {shifts}"),
        tr(f"Runs: {results.total}", f"Cálculos: {results.total}"),
        moment(study.created),
        study.author,
    )
    return " · ".join(filter(None, facts))


@st.fragment(run_every=1)
def _progress(id: str, shown: int, total: int, drawn_at: float) -> None:
    with guarded(), st.container(border=True):
        progress = watch_study(id)
        stale = time.monotonic() > drawn_at + REFRESH_SECONDS
        if progress is None or (stale and progress.done > shown):
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            st.progress(
                min(max(progress.done, shown) / max(total, 1), 1.0), escape_markdown(progress.text)
            )
            stopping = progress.phase == "stopping"
            label = tr("Stop", "Detener")
            if may_change() and st.button(label, icon=":material/stop_circle:", disabled=stopping):
                stop_study(id)
        st.caption(
            tr(
                "You can close this tab: the study carries on. If you stop it, it can be resumed.",
                "Puede cerrar esta pestaña: el estudio sigue. Si lo detiene, podrá reanudarlo.",
            )
        )


def _offer_to_resume(results: StudyResults) -> None:
    done, total = len(results.runs), results.total
    with inline():
        headline = tr(
            f"This study stopped with {done} of its {total} runs made. Resuming makes the rest.",
            f"Este estudio se detuvo con {done} de sus {total} cálculos hechos. Al reanudarlo "
            "se hacen los demás.",
        )
        notice("warning", headline, filter(None, [results.halted_by]))
        label = tr("Resume", "Reanudar")
        if may_change() and st.button(label, type="primary", icon=":material/play_arrow:"):
            start_study(results.study.id)
            st.rerun()


def _downloads(results: StudyResults) -> None:
    stem = "Estadillo_" + re.sub(r"\W+", "-", results.study.name).strip("-")[:60]
    tables = partial(export_study, results, language=language())
    files = {
        tr("Report (HTML)", "Informe (HTML)"): (partial(tables, ".html"), ".html"),
        tr("Tables (CSV)", "Tablas (CSV)"): (partial(tables, ".csv"), ".csv"),
        tr("Tables (Markdown)", "Tablas (Markdown)"): (partial(tables, ".md"), ".md"),
        tr("Every run (CSV)", "Cada cálculo (CSV)"): (
            partial(runs_csv, results, language()),
            tr("_runs.csv", "_calculos.csv"),
        ),
    }
    with st.popover(tr("Download", "Descargar"), icon=":material/download:"):
        for label, (content, ending) in files.items():
            st.download_button(label, content, stem + ending, on_click="ignore", width="stretch")


def _delete(study: Study) -> None:
    warning = tr(
        "The study and all its runs will be deleted. This cannot be undone.",
        "Se eliminarán el estudio y todos sus estadillos. No se puede deshacer.",
    )
    if confirm_deletion(warning, [study.name]):
        with guarded():
            remove_study(study.id)
            st.switch_page("pages/study.py")
