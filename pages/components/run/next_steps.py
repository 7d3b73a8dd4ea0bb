"""What can be done next with a finished run. One step is put first, by how the run stands."""

from __future__ import annotations

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.control_room.clock import clock_in_address, day_of
from pages.components.control_room.put_in_force import in_force_button
from pages.components.replanning.events import has_filed_changes
from pages.components.replanning.next_version import ask_about_released, offer_naming
from pages.components.replanning.offer import open_replan
from pages.components.run.actions import copy_button
from pages.components.run.fewer_people import offer_fewer
from pages.components.run.share import print_button
from pages.components.ui.language import tr
from pages.components.ui.layout import inline


def show_steps(run: store.Run) -> None:
    if not (run.result and run.result.roster):
        return
    current = None if run.unsaved else store.in_force_for(run, day_of(run))
    in_force = bool(current and current.run.id == run.id)
    first = _first_step(run, current, in_force)
    if not run.needs_remedies and ask_about_released(run):
        first = None
    with inline(gap="xsmall", key="steps"):
        # The roster of a failed search is nobody's plan, unless it is being worked.
        failed = run.needs_remedies and not in_force
        if not failed:
            in_force_button(run, primary=first == "in_force")
        if run.problem.plan and not failed:
            label = tr("Print the changes", "Imprimir los cambios")
            with st.container(width="content"):
                print_button(run, "changes", label, "print", primary=first == "print")
        if not may_change():
            return
        if not (failed or run.unsaved):
            label = tr("Replan", "Replanificar")
            if _button(label, "update", primary=first == "replan"):
                open_replan(run.id, **clock_in_address())
            offer_naming(run, current if in_force else None)
        label = tr("Edit or improve", "Editar o mejorar")
        if failed:
            label = tr("Work it out by hand", "Resolverlo a mano")
        if _button(label, "edit", primary=first == "edit"):
            st.switch_page("pages/edit.py", query_params={"id": run.id, **clock_in_address()})
        if not failed:
            copy_button(run)
        if run.problem.plan:
            return
        if failed and _button(tr("Change the shift", "Cambiar el turno"), "tune"):
            st.switch_page("pages/plan.py", query_params={"from": run.id})
        if not (in_force or run.unsaved):
            with st.container(horizontal_alignment="right", key="fewer"):
                offer_fewer(run)


def _first_step(run: store.Run, current: store.InForce | None, in_force: bool) -> str | None:
    if run.needs_remedies:
        return None  # it is to adopt one
    if current and not in_force and store.force_record(run_id=run.id):
        return None  # it has been replaced
    if has_filed_changes(run.bundle):
        return "replan"
    if run.problem.plan and (in_force or not current) and (run.status == "legal" or run.remedy):
        return "print"
    if in_force:
        return "replan"
    return "in_force" if run.status == "legal" or run.remedy else "edit"


def _button(label: str, icon: str, *, primary: bool = False) -> bool:
    return st.button(label, icon=f":material/{icon}:", type="primary" if primary else "secondary")
