"""Trying a shift with as few people as the proof allows, and choosing who is released."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

import store
from pages.components.auth.login import may_change
from pages.components.frame.launch import start
from pages.components.ui.language import tr
from pages.components.ui.layout import inline
from pages.components.ui.notices import guarded, notice
from pages.components.widgets.shift_view import staffing_of
from solver import Settings
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import without_people
from solver.settings.methods import REGISTRY


def offer_fewer(run: store.Run) -> None:
    """Offer to try with fewer people, if the run is legal and fewer might do."""
    least = run.lower_bound or 0
    if run.status != "legal" or run.problem.plan or not 0 < least < (run.controllers or 0):
        return
    with guarded():
        if chosen := choose_fewer(run.bundle, run.settings, least, run.id):
            start(*chosen, run.name)


def choose_fewer(
    bundle: Bundle, settings: Settings, size: int, key: str
) -> tuple[Bundle, Settings] | None:
    """The shift and settings for a roster of `size` people, once its button is pressed.

    `key` tells this offer from any other on the page.
    """
    people = bundle.problem.controllers
    if size >= len(people) or not may_change():
        return None
    with inline(gap="xsmall"):
        button = st.container(width="content")
        released = st.multiselect(
            tr("Who is released", "A quién se libera"),
            [person.name for person in people if not person.indispensable],
            max_selections=len(people) - size,
            placeholder=tr("Release anyone, or choose", "Liberar a cualquiera, o elegir"),
            select_all=False,
            key=f"released.{key}.{size}.{len(people)}",
            label_visibility="collapsed",
            width=250,
        )
    left = tuple(person for person in people if person.name not in released)
    method = settings.method if REGISTRY[settings.method].searches else Settings().method
    fewer = replace(settings, staff=size, goal="best", method=method)
    short = released and staffing_of(replace(bundle.problem, controllers=left), fewer).short
    if short:
        names = ", ".join(released)
        notice("bad", tr(f"It cannot be done without {names}", f"Sin {names} no se puede"), [short])
    if not button.button(
        tr(f"Try with {size}", f"Probar con {size}"), key=f"fewer.{key}", disabled=bool(short)
    ):
        return None
    return without_people(bundle, released) if released else bundle, fewer
