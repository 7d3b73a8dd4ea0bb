"""Runs for the page tests to look at, made without a search."""

import data
import store
from solver import Settings, assess
from solver.bundle import read_bundle
from solver.methods.template import template_roster


def demo_bundle():
    return read_bundle(data.demos()[0].files)


def finished_run(bundle=None, *, roster=None, method="template", **about):
    """Not yet saved. Its roster is the template's, unless one is given."""
    bundle, settings = bundle or demo_bundle(), Settings(method=method)
    roster = roster or template_roster(bundle.problem, settings)
    return store.new_run(bundle, settings, **about).ended(assess(bundle.problem, roster, settings))


def saved_run(*args, **about):
    run = finished_run(*args, **about)
    store.save_runs([run])
    return run
