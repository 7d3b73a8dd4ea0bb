"""What a release without finer steps proved is told as far as it still holds."""

import json
from dataclasses import replace

import pytest

import data
import store
from solver import Result, Settings
from solver.bounds.steps import holds_at_any_times
from solver.bundle import read_bundle
from solver.text import Text
from store.db.database import writing
from store.db.earlier_proofs import lower_minimums

pytestmark = pytest.mark.usefixtures("home")
SHORT = Text("One short.", "Falta uno.")


@pytest.mark.parametrize(("staff", "holds"), [("all", False), (6, True)])
def test_a_team_of_eight_is_no_longer_said_to_need_nine(staff, holds):
    files = next(demo.files for demo in data.demos() if "Demo6m" in str(demo.files))
    run = store.new_run(read_bundle(files), Settings(staff=staff))
    known = {name: value for name, value in run.own_settings.items() if name != "step_minutes"}
    result = replace(Result("infeasible", None, (), None, 9, ()), reason=SHORT)
    store.save_runs([replace(run, settings_json=json.dumps(known)).ended(result)])
    with writing() as db:
        lower_minimums(db)
    stored = store.load_run(run.id)
    assert (store.list_runs()[0].lower_bound, stored.result.lower_bound) == (8, 8)
    assert holds_at_any_times(stored.problem, stored.result.reason) == holds
    assert stored.result.reason.en.endswith(SHORT.en)
