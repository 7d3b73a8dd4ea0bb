"""The history's filters, driven without a browser."""

import datetime
from dataclasses import replace

import pytest

import store
from solver import Roster
from tests.support.apps import opened
from tests.support.demo_runs import finished_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]


def test_the_history_filters_by_method_status_and_date():
    today = datetime.date.today()
    legal = finished_run(name="legal")
    short = Roster(dict(list(legal.result.roster.rows.items())[1:]))
    old = replace(finished_run(name="old"), created=legal.created - datetime.timedelta(days=9))
    store.save_runs([legal, old, finished_run(name="illegal", roster=short, method="sa")])
    app = opened("history")

    def names():
        return [box.label.removeprefix("Select ") for box in app.run().checkbox[1:]]

    assert names() == ["illegal", "legal", "old"]
    app.selectbox(key="method").select("sa")
    assert names() == ["illegal"]
    app.selectbox(key="method").select(None)
    app.selectbox(key="status").select("legal")
    assert names() == ["legal", "old"]
    app.date_input(key="days").set_value((today - datetime.timedelta(days=1), today))
    assert names() == ["legal"]
