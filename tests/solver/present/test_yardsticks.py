from solver import Settings, assess, solve
from solver.present import summary
from tests.support import tiny
from tests.support.replans import PLAN, RELIEVED, relieved_problem

PROBLEM = tiny.problem([("A", 24)], 4)
FOUR = tiny.roster(
    "AAAAAAAAAAAA............",
    "aaaaaaaaaaaa............",
    "............AAAAAAAAAaaa",
    "............aaaaaaaaaAAA",
)


def beside(problem, roster):
    return summary.beside_template(problem, Settings(), assess(problem, roster)).en


def test_the_score_stands_beside_the_templates():
    template = solve(PROBLEM, Settings(method="template"))
    assert (template.status, template.controllers) == ("legal", 3)
    assert beside(PROBLEM, PLAN).endswith(f"scores {template.score.total:.4f} with 3 controllers.")
    assert beside(PROBLEM, template.roster) == "This is the template's own roster."


def test_it_says_where_the_two_do_not_compare():
    assert "head counts differ" in beside(PROBLEM, FOUR)
    short = beside(tiny.problem([("A", 24)], 2), tiny.roster("A" * 24, "a" * 24))
    assert "The template is not legal here" in short
    assert "This roster is not legal" in short
    replan = relieved_problem()
    assert summary.beside_template(replan, Settings(), assess(replan, RELIEVED)) is None


def test_what_a_planner_weighs():
    replan = relieved_problem()
    rosters = {"four": (PROBLEM, assess(PROBLEM, FOUR)), "new": (replan, assess(replan, RELIEVED))}
    assert summary.weighed(rosters, "en").rows == (
        ("Legal", "✓ Yes", "✓ Yes"),
        ("Changes of hands", "4", "5"),
        ("Longest stretch of work", "1 h", "1 h"),
        ("Positions held under 30 min", "2", "1"),
        ("Spread of workload", "0 min\n1 h – 1 h", "0 min\n1 h 30 min – 1 h 30 min"),
        ("People whose plan changes", None, "1"),
    )
    assert ("People", "4") in summary.weighed({"four": rosters["four"]}, "en").rows
