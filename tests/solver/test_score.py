from dataclasses import asdict

import pytest

from solver.score import score_roster
from solver.settings import ScoreSettings
from tests.support import tiny

PROBLEM = tiny.problem([("A", 9), ("B", 3)], 3)
ROSTER = tiny.roster("AAAAAAAAA...", "aaaaaa...BBB", "......aaabbb")


def test_every_part_against_a_sum_by_hand():
    parts = {
        "position_length": 1 - (0 + 15 + 30 + 30 + 30) / 3 / 240,
        "work_length": 1 - (45 + 60 + 75 + 60) / 3 / 150,
        "executive_share": 1 - (0.4 + (0.4 - 1 / 3) + 0.4) / 0.4 / 3,
    }
    parts["conditions"] = sum(parts.values()) / 3
    parts["structure"] = (10 + 9 + 9 + 6 + 3) / (2 * 2 * 11)
    parts["rests"] = (6 - 3) / (6 - 3)
    parts["balance"] = 1 - 2**0.5 / 8
    parts["currency"] = (1 / 2 + 1 + 1) / 3
    parts["total"] = (
        0.52 * parts["conditions"] + 0.27 * parts["structure"] + 0.15 + 0.06 * parts["balance"]
    )
    assert asdict(score_roster(PROBLEM, ROSTER, ScoreSettings())) == pytest.approx(parts)


def test_a_ranking_gives_the_rank_order_centroids():
    ranking = ("balance", "rests", "structure", "conditions")
    assert ScoreSettings(ranking=ranking).weights == {
        "balance": 0.52,
        "rests": 0.27,
        "structure": 0.15,
        "conditions": 0.06,
        "currency": 0,
    }


def test_currency_counts_once_it_has_a_weight():
    plain = score_roster(PROBLEM, ROSTER, ScoreSettings())
    weighted = score_roster(PROBLEM, ROSTER, ScoreSettings(currency_weight=0.3))
    assert weighted.total == pytest.approx(plain.total + 0.3 * 5 / 6)


def test_a_lone_idle_row_has_a_score():
    assert score_roster(PROBLEM, tiny.roster("." * 12), ScoreSettings()).balance == 1
