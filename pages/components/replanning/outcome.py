"""What a replan was told, and what it changes."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.ui.language import escape_markdown, language, tr
from pages.components.ui.layout import link_to_run
from solver.export import table_html
from solver.present import summary
from solver.text import join

_IN_VIEW = 10


def show_what_happened(run: store.Run) -> None:
    """Show a replan's events, with links to its plan and to its filled-in form."""
    plan = store.plan_of(run)
    told = join((event.message(run.problem) for event in store.what_happened(run, plan)), " · ")
    if told.en:
        st.markdown(f"**{escape_markdown(told)}**")
    if plan is None:
        st.caption(tr("Its plan is not in this history.", "Su plan no está en este historial."))
        return
    if may_change() and plan.id == run.parent:
        query = {"id": plan.id, "like": run.id}
        st.page_link(
            "pages/replan.py", label=tr("Correct this →", "Corregirlo →"), query_params=query
        )
    label = tr("The plan before it →", "El plan anterior →")
    link_to_run(label, plan.id)


def show_changes(run: store.Run) -> None:
    """List a replan's changes. A long list folds away its end, between two moments."""
    assert run.result
    assert run.result.roster
    changes = summary.change_list(run.problem, run.result.roster, language())
    if not (rows := changes.rows):
        return
    later = (n for n in range(_IN_VIEW, len(rows)) if rows[n][0] != rows[n - 1][0])
    cut = next(later, len(rows)) if len(rows) > 2 * _IN_VIEW else len(rows)
    st.subheader(f"{changes.title} ({len(rows)})", anchor=False)
    with st.container(key="changes"):
        st.html(table_html(replace(changes, rows=rows[:cut])))
        if rest := rows[cut:]:
            count, when = len(rest), rest[0][0]
            label = tr(f"{count} more, from {when}", f"{count} más, desde las {when}")
            with st.expander(f"**{escape_markdown(label)}**"):
                st.html(table_html(replace(changes, rows=rest, strong=frozenset())))
