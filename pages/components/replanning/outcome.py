"""What a replan was told, and what it changes."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.language import inert, language, tr
from pages.components.login import may_change
from pages.components.replanning.story import events_since, plan_of
from pages.components.run_view import show_list
from solver.export import summary
from solver.text import join


def show_what_happened(run: store.Run) -> None:
    """With links to the plan, and to the form as it was filled in."""
    plan = plan_of(run)
    told = join((event.message(run.problem) for event in events_since(run, plan)), " · ")
    with st.container(horizontal=True, vertical_alignment="center", key="happened"):
        if told.en:
            st.markdown(f"**{inert(told)}**")
        if plan is None:
            st.caption(tr("Its plan is not in this history.", "Su plan no está en este historial."))
            return
        if may_change() and plan.id == run.parent:
            label = tr("Correct this →", "Corregirlo →")
            query = {"id": plan.id, "like": run.id}
            st.page_link("pages/replan.py", label=label, query_params=query)
        label = tr("The plan before it →", "El plan anterior →")
        st.page_link("pages/run.py", label=label, query_params={"id": plan.id})


def show_changes(run: store.Run) -> None:
    if run.result and run.result.roster:
        changes = summary.change_list(run.problem, run.result.roster, language())
        show_list(changes, "changes", whole=True)  # a line out of sight is someone not told
