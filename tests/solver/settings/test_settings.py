import json

import pytest

from solver import InputError, Settings
from solver.settings import from_dict, to_dict, with_values


def test_settings_come_back_from_json_unchanged():
    typed = {"staff": "12", "vns.order": "4'-3'-2'-1'", "time_limit": "2.5"}
    settings = with_values(
        Settings(), typed | {"score.ranking": "rests,balance,structure,conditions"}
    )
    assert (settings.staff, settings.vns.order, settings.time_limit) == (12, (4, 3, 2, 1), 2.5)
    assert from_dict(Settings, json.loads(json.dumps(to_dict(settings)))) == settings


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"method": "magic"}, "one of hybrid, .*vns"),
        ({"staff": 10**9}, "from 1 to 500"),
        ({"seed": True}, "whole number"),
        ({"time_limit": "nan"}, "Time limit"),
        ({"rules.min_rest_minutes": 17}, "a multiple of 5"),
        ({"vns.order": "1-1-2-3"}, "each of 1, 2, 3, 4 once"),
        ({"rules.max_work": 100}, "nearest is rules.max_work_minutes"),
        ({"rules.min_work_minutes": 60, "rules.max_work_minutes": 50}, "more than Longest work"),
        ({"rules.window_rest_minutes": 140}, "no room"),
        ({"score.min_executive_share": 0.7}, "above the most"),
        ({"score.rests_weight": 1, "score.ranking": "rests balance structure conditions"}, "both"),
        ({"sa.min_block_minutes": 90}, "longer than the longest"),
        ({"goal": "repair", "method": "sa"}, "Only the hybrid"),
        ({"goal": "repair", "staff": "fewest"}, "not both"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        with_values(Settings(), values)


def test_every_problem_is_reported_at_once():
    with pytest.raises(InputError) as refusal:
        with_values(Settings(), {"seed": -1, "vns.laps": 0, "rules.max_sectors": 0})
    assert len(refusal.value.notes) == 3


def test_ten_seconds_apply_only_without_any_limit():
    assert Settings().seconds_allowed == 10
    assert Settings(iterations=5).seconds_allowed is None
    assert Settings(iterations=5, time_limit=2).seconds_allowed == 2
