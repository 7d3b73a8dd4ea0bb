from dataclasses import replace

import pytest

from solver import assess
from solver.errors import Note
from solver.export import roster_csv
from solver.present import summary, terms
from solver.text import Text
from tests.support import tiny
from tests.support.replans import PLAN, RELIEVED, relieved_problem

PROBLEM = tiny.problem([("A", 24)], 3)
LEFT = Text("C1 leaves at 08:00.", "C1 se va a las 08:00.")


def test_only_a_legal_roster_with_no_caution_is_plainly_good():
    harmless = replace(PROBLEM, warnings=(Note(LEFT, harmless=True),))
    verdict = summary.verdict(assess(harmless, PLAN), "en", problem=harmless)
    assert (verdict.tone, verdict.cautions) == ("good", ())

    warned = replace(PROBLEM, warnings=(Note(LEFT, "changes.csv"),))
    verdict = summary.verdict(assess(warned, PLAN), "en", problem=warned)
    assert (verdict.legal, verdict.tone) == (True, "warning")
    assert verdict.headline == "Legal roster with 3 controllers · 1 caution"
    assert verdict.cautions == verdict.details[:1] == ("changes.csv: C1 leaves at 08:00.",)


def test_a_remark_is_a_caution():
    verdict = summary.verdict(replace(assess(PROBLEM, PLAN), remarks=(LEFT,)), "es")
    assert (verdict.tone, verdict.cautions) == ("warning", (LEFT.es,))


def test_a_replan_is_legal_from_now_and_tells_of_its_past_apart():
    problem = relieved_problem()
    result = assess(problem, RELIEVED)
    verdict = summary.verdict(result, "en", problem=problem)
    assert (verdict.tone, verdict.headline) == ("good", "Legal roster from 08:00")
    assert verdict.details == (
        "It changes the plan for 1 controller, by 30 min in all.",
        "The time before 08:00 has 1 violation, which no replan can undo.",
        "Nobody can be spared, so no roster of these people has a reserve: nobody is on call for "
        "30 min (08:00–08:15, 08:30–08:45).",
    )
    past = summary.past_violation_list(problem, result, "en")
    assert [row[2] for row in past.rows] == ["A, 07:55–08:00: no executive for 5 min."]
    assert roster_csv(problem, RELIEVED).decode("utf-8-sig").startswith("Momento Actual;08:00:00")


@pytest.mark.parametrize("status", ["illegal", "infeasible", "not_found"])
@pytest.mark.parametrize("given", [True, False])
def test_a_replan_that_breaks_rules_is_never_legal_nor_about_the_fewest_people(status, given):
    problem = relieved_problem()
    result = replace(assess(problem, PLAN), status=status, remarks=(LEFT,))
    verdict = summary.verdict(result, "en", problem=problem if given else None)
    assert (verdict.tone, verdict.headline[:9]) == ("bad", "Not legal")
    assert ("from 08:00" in verdict.headline) == given
    assert not [line for line in verdict.details if "fewer" in line or "minimum" in line]


def test_two_people_in_one_position_are_one_violation_everywhere():
    problem = tiny.problem([("A", 24)], 4)
    doubled = tiny.roster(
        "AAAAAAaaaaaa......AAAAAA",
        "aaaaaa......AAAAAAaaaaaa",
        "......AAAAAAaaaaaa......",
        "AAA.....................",
    )
    result = assess(problem, doubled)
    assert len(result.violations) == 2
    assert terms.violations(result.violations).en == "1 violation"
    assert "has 1 violation and" in summary.verdict(result, "en").details[0]
    assert len(summary.violation_list(result.violations, "en").rows) == 1
    states = summary.rule_states(problem, result, "en")
    assert [states.rows[line][-1] for line in states.alerts] == ["✕ Broken 1 time"]
