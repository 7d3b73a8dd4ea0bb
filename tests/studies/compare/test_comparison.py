import pytest

from solver.settings import VARIANT_A
from solver.settings.methods import REGISTRY
from studies.compare import Spread, compare
from tests.support.studies import figures

WAITING = {"controllers": None, "score": None, "status": None, "state": "queued"}


def titles(comparison):
    return [column.title.en for column in comparison.columns]


def winners(*runs):
    (case,) = compare(runs).cases
    return [column.title.en for column in case.winners]


def only_cell(*runs):
    (case,) = compare(runs).cases
    (cell,) = case.cells.values()
    return cell


def test_methods_stand_in_the_order_of_the_thesis():
    runs = [figures(method) for method in ("own", *REGISTRY)]
    labels = [entry.label.en for entry in reversed(REGISTRY.values())]
    assert titles(compare(runs)) == [*labels, "Centre's own plan"]


def test_fewer_controllers_outranks_any_score():
    assert winners(figures("sa", 16, 0.99), figures("vns", 15, 0.5)) == ["VNS"]


def test_the_score_decides_at_equal_head_count():
    assert winners(figures("sa", 16, 0.91), figures("vns", 16, 0.90)) == ["SA"]


def test_scores_that_read_the_same_share_the_win():
    assert winners(figures("sa", 16, 0.90001), figures("vns", 16, 0.90002)) == ["SA", "VNS"]


@pytest.mark.parametrize("status", ["illegal", "not_found", "infeasible"])
def test_a_roster_that_is_not_legal_never_wins(status):
    broken = figures("template", 12, 0.99, status=status)
    assert winners(broken, figures("vns", 16, 0.5)) == ["VNS"]
    assert winners(broken, figures("vns", status=status)) == []


def test_nobody_wins_alone_or_before_the_rivals_have_ended():
    assert winners(figures("sa")) == []
    assert winners(figures("sa"), figures("vns", **WAITING)) == []


def test_one_lucky_seed_does_not_beat_a_method_that_is_mostly_legal():
    lucky = [
        figures("sa", 15, seed=1),
        *(figures("sa", seed=n, status="not_found") for n in (2, 3)),
    ]
    assert winners(*lucky, figures("vns", 16)) == ["VNS"]
    assert winners(*lucky, figures("vns", status="not_found")) == ["SA"]


def test_seeds_give_a_median_and_range_of_the_legal_ones():
    cell = only_cell(
        figures(score=0.80, seed=1, seconds_to_legal=9.0),
        figures(score=0.90, seed=2, seconds_to_legal=1.0),
        figures(score=0.82, seed=3, seconds_to_legal=2.0),
        figures(score=0.99, seed=4, status="not_found", seconds_to_legal=None),
    )
    assert (len(cell.legal), len(cell.runs)) == (3, 4)
    assert cell.score == Spread(0.82, 0.80, 0.90)
    assert cell.seconds_to_legal == Spread(2.0, 1.0, 9.0)
    assert cell.typical.settings.seed == 3


def test_scores_at_another_head_count_stay_out_of_the_median():
    cell = only_cell(
        figures("vns", 15, 0.7, seed=1),
        figures("vns", 15, 0.8, seed=2),
        figures("vns", 16, 0.99, seed=3),
    )
    assert cell.controllers == Spread(15, 15, 16)
    assert cell.score == Spread(0.75, 0.7, 0.8)


def test_a_repeated_seed_counts_once_and_says_so():
    comparison = compare([figures(score=0.5), newer := figures(score=0.6)])
    assert comparison.runs == [newer]
    assert "repeats their settings and seed: 1" in comparison.cautions[0].en


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"settings": {"vns.order": VARIANT_A}}, ["VNS · Variant B", "VNS · Variant A"]),
        ({"settings": {"time_limit": 60}}, ["VNS · 10 s", "VNS · 60 s"]),
        ({"settings": {"staff": 15}}, ["VNS · everyone", "VNS · 15 people"]),
        ({"settings": {"vns.laps": 9}}, ["VNS · Laps 4", "VNS · Laps 9"]),
        ({"state": "stopped"}, ["VNS", "VNS · Stopped"]),
        ({"from_roster": True}, ["VNS", "VNS · from a roster"]),
        ({"variant": "Greedy"}, ["VNS", "Greedy"]),
    ],
)
def test_other_settings_are_not_pooled_as_seeds(change, expected):
    assert titles(compare([figures("vns"), figures("vns", seed=2, **change)])) == expected


@pytest.mark.parametrize("settings", [{"sa.cooling": 0.5}, {"time_limit": 10}])
def test_settings_that_change_nothing_do_not_split_a_column(settings):
    assert len(only_cell(figures("vns"), figures("vns", seed=2, settings=settings)).runs) == 2


def test_each_shift_may_have_its_own_staff_within_one_column():
    other = {"problem_key": "other", "shift": "other", "settings": {"staff": 14}}
    comparison = compare([figures(settings={"staff": 15}), figures(**other)])
    assert (titles(comparison), len(comparison.cases), comparison.cautions) == (["Hybrid"], 2, ())


def test_two_plans_of_a_centre_are_two_columns():
    comparison = compare([figures("own", score=0.8), figures("own", score=0.7)])
    assert titles(comparison) == ["Centre's own plan (1)", "Centre's own plan (2)"]


def test_searches_from_different_rosters_are_not_seeds():
    runs = [figures(seed=n, from_roster=True, parent=f"parent-{n}") for n in (1, 2)]
    assert len(compare(runs).columns) == 2


@pytest.mark.parametrize(
    ("change", "remark"),
    [
        ({"settings": {"rules.max_work_minutes": 90}}, "Longest work (min) 90"),
        ({"settings": {"score.balance_weight": 0.5}}, "Weight of even workloads 0.5"),
        ({"problem_key": "other", "listed": 17}, "files no. 2, 17 listed"),
    ],
)
def test_other_inputs_rules_or_weights_get_their_own_row_and_a_caution(change, remark):
    comparison = compare([figures("sa"), figures("vns", **change)])
    assert [case.winners for case in comparison.cases] == [[], []]
    assert comparison.cases[1].remark.en == remark
    assert "not ranked against the others" in comparison.cautions[0].en
    assert len(set(comparison.labels().values())) == 2


def test_a_ranking_is_ranked_with_the_weights_that_it_stands_for():
    ranked = {"score.ranking": "conditions structure rests balance"}
    assert winners(figures("sa", score=0.8), figures("vns", settings=ranked)) == ["VNS"]


def test_more_processors_against_the_clock_is_told():
    (caution,) = compare([figures("sa", cores=1), figures("vns", cores=2)]).cautions
    assert "more processors" in caution.en
