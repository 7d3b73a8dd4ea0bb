"""The form of a run's settings, driven without a browser."""

import pytest

import store
from solver import Settings
from solver.settings import OBJECTIVES, describe, with_values
from solver.settings.methods import REGISTRY
from tests.support.apps import button, opened, shown, with_files
from tests.support.demo_runs import demo_bundle, saved_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]


def test_too_few_people_and_contradictory_rules_are_told_before_solving():
    app = opened("plan", **{"from": saved_run().id})
    assert "No legal roster is possible" not in shown(app)
    fields = {field.label: field.key for field in app.number_input}
    app.number_input(key=fields["Rest by day (%)"]).set_value(60).run()
    assert "No legal roster is possible" in shown(app)
    app.number_input(key=fields["Longest work (min)"]).set_value(10).run()
    assert "is more than" in shown(app)
    assert button(app, "Make the roster").disabled


def test_the_form_gives_back_every_setting_of_an_earlier_run(started):
    numbers = {
        name: value + about.step
        for name, about, value in describe(Settings())
        if about.kind == "int" and isinstance(value, int)
    }
    others = {"method": "vns", "staff": 12, "iterations": 999, "workers": 1, "sa.cooling": 0.5}
    orders = {"vns.order": (4, 3, 2, 1), "score.ranking": tuple(reversed(OBJECTIVES))}
    settings = with_values(Settings(), numbers | others | orders | {"vns.scheme": "basic"})
    earlier = store.new_run(demo_bundle(), settings).ended(None)
    store.save_runs([earlier])
    button(opened("plan", **{"from": earlier.id}), "Make the roster").click().run()
    assert started[0].settings == settings
    assert started[0].files == earlier.files


def test_every_registered_method_is_in_both_forms():
    labels = [entry.label.en for entry in REGISTRY.values()]
    tuned = {entry.label.en for entry in REGISTRY.values() if entry.settings}
    plan, study = with_files(demo_bundle().files.values()), opened("study")
    study.button_group(key="study.source").set_value("demo").run()
    assert plan.button_group(key="plan.new.method.buttons").options == labels
    assert study.button_group(key="study.methods").options[:-1] == labels[::-1]
    for app in (plan, study):
        assert tuned <= {tab.label for tab in app.tabs}
