"""Ways into a replan for files that already tell what happened."""

from __future__ import annotations

from typing import NoReturn

import streamlit as st

import data
import store
from pages.components.auth.login import author, may_change
from pages.components.replanning.events import has_filed_changes
from pages.components.ui.language import say, tr
from pages.components.ui.notices import guarded
from solver import InputError, Settings, assess
from solver.bundle import Bundle, read_bundle
from solver.text import Text

_NO_PLAN = Text(
    "A replan needs the roster that was planned. Add the DistribucionInicial file.",
    "Para replanificar hace falta el estadillo previsto. Añada el archivo DistribucionInicial.",
)


def offer_replan(
    bundle: Bundle, settings: Settings | None = None, *, primary: bool = False
) -> None:
    """Offer a button that opens the replan filled in, if there are Modificacion files."""
    if has_filed_changes(bundle) and may_change():
        label = tr("Replan with these changes", "Replanificar con estos cambios")
        if st.button(label, icon=":material/update:", type="primary" if primary else "secondary"):
            with guarded():
                _keep_and_replan(bundle, settings or Settings())


def open_demo_incident() -> NoReturn:
    demo = next(demo for demo in data.demos() if demo.replan)
    _keep_and_replan(read_bundle(demo.files), Settings(), say(demo.title))


def open_replan(run_id: str, **query: str) -> NoReturn:
    st.switch_page("pages/replan.py", query_params={"id": run_id, **query})


def keep_plan(bundle: Bundle, settings: Settings, name: str = "") -> store.Run:
    """Store the roster among the files as the centre's own plan."""
    bundle = bundle.fitting_roster()
    if (roster := bundle.planned_roster()) is None:
        raise InputError(_NO_PLAN)
    run = store.new_run(bundle, settings, origin="own", name=name, author=author())
    run = run.ended(assess(bundle.problem, roster, settings))
    store.save_runs([run])
    return run


def _keep_and_replan(bundle: Bundle, settings: Settings, name: str = "") -> NoReturn:
    """Store the bundle's own plan, to which a replan must link, and open the form."""
    open_replan(keep_plan(bundle, settings, name).id)
