"""What `solve` promises, whatever the method."""

from dataclasses import replace

import pytest

from solver import Controller, InputError, Limit, Roster, Settings, assess, solve
from solver.bundle import gather, read_bundle
from solver.editing import Swap, apply_edit
from solver.settings import RuleSettings, ScoreSettings
from solver.settings.methods import REGISTRY
from tests.support import tiny
from tests.support.shared import case_paths, judge_rows, reference

SEARCHES = [name for name, entry in REGISTRY.items() if entry.searches]
SHIFT = tiny.problem([("AB", 24), ("ABC", 12), ("AD", 24)], 9, affine=["BD"])
QUICK = Settings(iterations=400_000)


def real(case):
    return read_bundle(gather(case_paths(case)))


@pytest.fixture(scope="module")
def solved():
    return solve(SHIFT, QUICK)


@pytest.mark.parametrize("method", SEARCHES)
def test_a_seed_and_an_iteration_limit_fix_the_roster(method):
    settings = replace(QUICK, method=method, workers=2)
    first = solve(SHIFT, settings)
    assert (first.status, first.controllers, first.released) == ("legal", 9, ())
    assert list(first.roster.rows) == [person.name for person in SHIFT.controllers]
    assert 0 < first.seconds_to_legal <= first.seconds
    assert solve(SHIFT, replace(settings, workers=1)).roster == first.roster
    assert solve(SHIFT, replace(settings, seed=2)).roster != first.roster


@pytest.mark.parametrize("method", SEARCHES)
def test_a_cancel_keeps_the_best_roster(method):
    reports = []
    result = solve(
        SHIFT,
        Settings(method=method, time_limit=3600),
        reports.append,
        cancelled=lambda: any(report.point.best_score for report in reports),
    )
    assert (result.status, result.stopped) == ("legal", True)
    reported = [report for report in reports if report.roster][-1]
    assert assess(SHIFT, reported.roster).score.total == pytest.approx(reported.point.best_score)
    assert result.score.total >= reported.point.best_score - 1e-9


@pytest.mark.parametrize("method", SEARCHES)
def test_the_shortest_limits_still_give_a_roster(method):
    for limit in ({"iterations": 1}, {"time_limit": 0.01}):
        reports = []
        result = solve(SHIFT, Settings(method=method, **limit), reports.append)
        assert not result.stopped
        # Counted here, and not by the rules, which are what `solve` itself asks.
        for slot, names in enumerate(SHIFT.open_sectors):
            held = sorted(row[slot] for row in result.roster.rows.values() if row[slot])
            assert held == sorted((name, role) for name in names for role in (False, True))
        # The kernels' own verdict on the roster that they chose.
        assert (result.status == "legal") == (reports[-1].point.violations == 0)


def test_a_search_that_merely_fails_says_not_found():
    result = solve(SHIFT, Settings(iterations=1))
    assert (result.status, result.seconds_to_legal) == ("not_found", None)
    assert result.violations
    assert "may exist" in result.reason.en


@pytest.mark.parametrize("method", SEARCHES)
def test_a_head_count_is_used_exactly(method):
    result = solve(SHIFT, replace(QUICK, method=method, staff=8))
    assert (result.status, result.controllers, result.released) == ("legal", 8, ("C9",))
    assert not result.proven_minimum


def test_the_fewest_meet_the_bound():
    result = solve(SHIFT, replace(QUICK, staff="fewest"))
    assert (result.status, result.controllers, result.proven_minimum) == ("legal", 6, True)
    assert len(result.released) == 3


def test_the_fewest_are_not_called_proven_above_the_bound():
    # Each person may work one sector, so the two sectors cannot share a relief.
    rules = RuleSettings(max_sectors=1)
    result = solve(tiny.problem([("AB", 60)], 8), replace(QUICK, staff="fewest", rules=rules))
    assert (result.status, result.controllers) == ("legal", 6)
    result = solve(tiny.problem([("ABC", 60)], 10), replace(QUICK, staff="fewest", rules=rules))
    assert (result.controllers, result.lower_bound, result.proven_minimum) == (9, 8, False)


@pytest.mark.parametrize("staff", [5, 3, 1])
def test_too_few_people_are_infeasible_with_a_least_bad_roster(staff):
    result = solve(SHIFT, replace(QUICK, staff=staff))
    assert result.status == "infeasible"
    assert result.reason
    assert result.violations
    assert sum(name.startswith("C") for name in result.roster.rows) == staff


def test_a_template_says_when_the_head_count_cannot_do():
    result = solve(SHIFT, Settings(method="template", staff=5))
    assert result.status == "illegal"
    assert result.reason
    assert result.reason == solve(SHIFT, Settings(staff=5, iterations=1)).reason


@pytest.mark.parametrize(
    ("settings", "start", "cause"),
    [
        (Settings(staff=10), None, "only 9 are listed"),
        (Settings(goal="repair"), None, "needs a roster"),
        (Settings(method="template"), tiny.roster("." * 60), "cannot start"),
        (Settings(), tiny.roster("AAA"), "3 slots"),
    ],
)
def test_a_contradictory_request_is_refused(settings, start, cause):
    with pytest.raises(InputError, match=cause):
        solve(SHIFT, settings, start_from=start)


def test_the_search_follows_the_weights(solved):
    weights = ScoreSettings(structure_weight=0, currency_weight=1)
    varied = solve(SHIFT, replace(QUICK, score=weights))
    assert varied.score.currency > solved.score.currency
    assert varied.score.structure < solved.score.structure


@pytest.mark.parametrize("method", SEARCHES)
def test_a_legal_start_never_comes_back_worse(solved, method):
    result = solve(SHIFT, Settings(method=method, iterations=3000), start_from=solved.roster)
    assert result.status == "legal"
    assert result.score.total >= solved.score.total


def test_a_start_keeps_its_own_people():
    start = solve(SHIFT, replace(QUICK, staff=7)).roster
    start = Roster({name.replace("C1", "C9"): row for name, row in start.rows.items()})
    assert set(solve(SHIFT, QUICK, start_from=start).roster.rows) == set(start.rows)


def test_the_fewest_are_chosen_among_the_people_of_a_start():
    start = solve(SHIFT, replace(QUICK, staff=7)).roster
    start = Roster({name.replace("C1", "C9"): row for name, row in start.rows.items()})
    start = Roster({name.replace("C2", "C8"): row for name, row in start.rows.items()})
    result = solve(SHIFT, replace(QUICK, staff="fewest"), start_from=start)
    assert (result.status, result.controllers) == ("legal", 6)
    assert set(result.roster.rows) < set(start.rows)


@pytest.mark.parametrize("goal", ["best", "repair"])
def test_a_short_handed_start_calls_in_no_more_than_can_work(goal):
    # All the work is one night group's, so only four of the six may be on the roster.
    sectors = [tiny.sector("A", night_group="1")]
    night = tiny.problem([("A", 36)], 6, sectors=sectors, night=True)
    start = Roster({"C5": tiny.row("A" * 36), "C6": tiny.row("a" * 36)})
    result = solve(night, replace(QUICK, goal=goal), start_from=start)
    assert (result.status, result.controllers) == ("legal", 4)
    assert set(start.rows) < set(result.roster.rows)


def test_a_repair_leaves_a_legal_roster_alone(solved):
    assert (
        solve(SHIFT, replace(QUICK, goal="repair"), start_from=solved.roster).roster
        == solved.roster
    )


def test_a_repair_undoes_a_slip_and_no_more(solved):
    swaps = (Swap("C1", name, slot, slot + 2) for name in ("C4", "C7") for slot in range(5, 50, 9))
    slips = [apply_edit(SHIFT, solved.roster, swap) for swap in swaps]
    slips = [slip for slip in slips if assess(SHIFT, slip).status == "illegal"]
    assert len(slips) >= 3
    for slip in slips[:3]:
        result = solve(SHIFT, replace(QUICK, goal="repair"), start_from=slip)
        assert result.status == "legal"
        assert len(result.roster.changes_from(slip)) <= 4
        assert list(result.roster.rows) == list(slip.rows)


def test_a_repair_fills_gaps_and_replaces_imaginary_people(solved):
    rows = {name.replace("C2", "X1"): row for name, row in solved.roster.rows.items()}
    rows["C1"] = (None,) * SHIFT.slots
    result = solve(SHIFT, replace(QUICK, goal="repair"), start_from=Roster(rows))
    assert result.status == "legal"


@pytest.mark.parametrize(
    "case", [c for c, row in reference().items() if row["expected"] == "legal"] or ["none"]
)
def test_every_real_shift_is_staffed_at_its_bound(case, judge):
    problem = real(case).problem
    reports = []
    bound = assess(problem, solve(problem, Settings(iterations=1)).roster).lower_bound
    settings = Settings(staff=bound, iterations=10**9)
    result = solve(
        problem,
        settings,
        reports.append,
        cancelled=lambda: any(r.point.best_score for r in reports),
    )
    rows = judge_rows(result.roster)
    assert result.proven_minimum
    assert judge.violations(rows, judge.load_problem(case_paths(case))) == []
    assert result.score.total == pytest.approx(judge.score(rows)["score"], abs=1e-9)


@pytest.mark.parametrize("case", ["planned-barcelona", "planned-madrid-tma"])
def test_the_centres_own_rosters_are_repaired_with_few_changes(case, shared):
    bundle = real(case)
    planned = bundle.planned_roster()
    result = solve(
        bundle.problem, Settings(goal="repair", iterations=2_000_000), start_from=planned
    )
    assert result.status == "legal"
    assert (
        len(result.roster.changes_from(planned)) <= 0.15 * len(planned.rows) * bundle.problem.slots
    )


def test_someone_who_has_no_place_is_released_and_it_is_said():
    night = tiny.problem([("A", 36)], 5, sectors=[tiny.sector("A", night_group="1")], night=True)
    result = solve(night, QUICK)
    assert (result.status, result.released) == ("legal", ("C5",))
    assert "no legal roster has a place for everyone listed: C5" in result.remarks[0].en
    assert solve(night, replace(QUICK, staff=5)).status == "infeasible"


def test_a_repair_keeps_a_crew_that_is_far_from_the_most_promising():
    # Everyone differs, so there are 3,003 crews of eight, and this is among the last of them.
    staff = [Controller(f"C{i}", "Core", "CON", 0, 60 - i) for i in range(14)]
    shift = tiny.problem([("AB", 40), ("", 20)], staff)
    start = solve(replace(shift, controllers=tuple(staff[6:])), QUICK).roster
    first, *_ = start.rows
    slip = Roster({**start.rows, first: (None,) * 60})
    result = solve(shift, replace(QUICK, goal="repair"), start_from=slip)
    assert (result.status, set(result.roster.rows)) == ("legal", set(start.rows))


@pytest.mark.parametrize("method", SEARCHES)
def test_personal_limits_hold_in_every_search(method):
    people = list(SHIFT.controllers)
    people[0] = replace(people[0], barred=frozenset("A"))
    people[1] = replace(people[1], limits=(Limit("other_duty", 10, 20), Limit("rest", 40, 46)))
    people[8] = replace(people[8], limits=(Limit("planner", 24, 30, "C"),))
    shift = replace(SHIFT, controllers=tuple(people))
    result = solve(shift, Settings(method=method, iterations=1_500_000))
    rows = result.roster.rows
    assert result.status == "legal"
    assert all(cell.sector != "A" for cell in rows["C1"] if cell)
    assert not any(rows["C2"][10:20] + rows["C2"][40:46])
    assert set(rows["C9"][24:30]) == {("C", False)}


def test_a_template_shows_the_limits_that_it_breaks():
    people = [replace(person, limits=(Limit("rest", 0, 9),)) for person in SHIFT.controllers]
    result = solve(replace(SHIFT, controllers=tuple(people)), Settings(method="template"))
    assert result.status == "illegal"
    assert "PIN" in {violation.rule for violation in result.violations}
    assert set(result.roster.rows) <= {person.name for person in people}
