"""What a replan was told, and what it changes."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.replanning.real_people import point_to_other_shifts
from pages.components.ui.language import escape_markdown, language, tr
from pages.components.ui.layout import link_to_run
from solver.bundle.rewrite.events import Leaves, NeverComes
from solver.bundle.rewrite.story import story_of
from solver.changes import Version
from solver.export import table_html
from solver.present import summary
from solver.text import join

_IN_VIEW = 10


def show_what_happened(run: store.Run) -> None:
    """Show a replan's events, with links to its plan, its form and whatever else they touch."""
    plan = store.plan_of(run)
    events = store.what_happened(run, plan)
    told = join((event.message(run.problem) for event in events), " · ")
    if told.en:
        st.markdown(f"**{escape_markdown(told)}**")
    if may_change():
        _link_to_form(run, plan, told=bool(events))
        gone = {person.name for person in run.problem.controllers if person.leaves}
        absent = (e.person for e in events if isinstance(e, Leaves | NeverComes))
        point_to_other_shifts(run, [name for name in absent if name in gone])
    if plan is None:
        st.caption(tr("Its plan is not in this history.", "Su plan no está en este historial."))
    else:
        link_to_run(tr("The plan before it →", "El plan anterior →"), plan.id)


def _link_to_form(run: store.Run, plan: store.Run | None, *, told: bool) -> None:
    """What has been in force is corrected by later news, and a mere try by asking again."""
    label, query = tr("Correct this →", "Corregirlo →"), None
    if not store.force_record(run_id=run.id):
        query = {"id": plan.id, "like": run.id} if plan and plan.id == run.parent else None
    elif story_of(run.bundle).open_gaps:
        label = tr("Say who covered →", "Indicar quién cubrió →")
        query = {"id": run.id, "say": "cover"}
    elif told:
        query = {"id": run.id, "say": "takes_back"}
    if query:
        st.page_link("pages/replan.py", label=label, query_params=query)


def show_changes(run: store.Run, since: Version | None) -> None:
    """List a run's changes. A long list folds away its end, between two moments."""
    assert run.roster
    changes = summary.change_list(run.problem, run.roster, language(), since)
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
