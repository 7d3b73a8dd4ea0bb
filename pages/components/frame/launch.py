"""Hand runs to the workers, and go to where they can be watched."""

from __future__ import annotations

from dataclasses import replace
from typing import NoReturn

import streamlit as st

import store
from pages.components.auth.login import author
from pages.components.frame.shell import open_run
from solver import Settings
from solver.bundle import Bundle
from solver.settings import METHODS


def start(
    bundle: Bundle, settings: Settings, name: str = "", parent: str | None = None
) -> NoReturn:
    settings = replace(settings, reserve=settings.seeks_reserve)  # a centre's choice may not apply
    run = store.new_run(bundle, settings, name=name, author=author(), parent=parent, remedies=True)
    store.start_runs([run])
    open_run(run.id)


def start_again(run: store.Run, settings: Settings | None = None) -> NoReturn:
    again = store.new_run(
        run.bundle,
        settings or run.settings,
        name=run.name,
        author=author(),
        start_from=run.start_from,
        parent=run.parent,
        remedies=True,
    )
    store.start_runs([again])
    open_run(again.id)


def start_all_methods(bundle: Bundle, settings: Settings, name: str = "") -> NoReturn:
    runs = [
        store.new_run(
            bundle, replace(settings, method=method, reserve=False), name=name, author=author()
        )
        for method in METHODS
    ]
    store.start_runs(runs)
    st.switch_page("pages/compare.py", query_params={"runs": ",".join(run.id for run in runs)})
