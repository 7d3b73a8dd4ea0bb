"""Limits and changes are read as the independent judge reads them, and written so that it can."""

import random
from dataclasses import replace

import pytest

from solver import Position, Roster, Settings, assess
from solver.bundle import CHANGE_ROLES, gather, plain_files, read_bundle
from solver.bundle.rewrite.replan_files import events_in, replan_bundle
from solver.changes import disruption
from tests.support.incidents import incidents, written
from tests.support.shared import case_paths, judge_problem, judge_rows, reference

INCIDENTS = incidents()
REPLANS = [case for case, (_, replan) in INCIDENTS.items() if replan] or ["absent"]
SHIFTS = {
    case: (case_paths(case), False)
    for case, row in reference().items()
    if row["expected"] != "bad_input"
}


def assert_read_alike(judge, problem, theirs):
    ours = judge_problem(judge, problem)
    people = {name: replace(p, core=p.core.lower()) for name, p in ours.controllers.items()}
    assert list(people.items()) == list(theirs.controllers.items())
    assert (ours.slots, ours.night, ours.now) == (theirs.slots, theirs.night, theirs.now)
    assert ours.open_at[ours.now :] == theirs.open_at[ours.now :]
    assert (ours.plan, ours.night_groups) == (theirs.plan, theirs.night_groups)
    assert (ours.affine, ours.approach) == (theirs.affine, theirs.approach)
    assert all(own == theirs.core_sectors[core.lower()] for core, own in ours.core_sectors.items())
    assert all(own == theirs.volumes.get(name, {name}) for name, own in ours.volumes.items())


def disturbed(problem, chance):
    """The plan as it was served, with a few blocks swapped or overwritten from now on."""
    rows = {p.name: list(p.as_served(problem.planned(p.name))) for p in problem.controllers}
    for _ in range(chance.randrange(4)):
        one, other = (rows[name] for name in chance.sample(sorted(rows), 2))
        start = chance.randrange(max(0, problem.now - 1), problem.slots)
        block = slice(start, start + chance.randint(1, 12))
        one[block], other[block] = other[block], one[block]
        if chance.random() < 0.2:
            one[start] = Position(chance.choice(problem.opened).name, True)
    return Roster({name: tuple(row) for name, row in rows.items()})


@pytest.mark.parametrize("case", list(INCIDENTS | SHIFTS) or ["absent"])
def test_files_and_their_plain_form_read_as_the_judge_reads_them(judge, case, tmp_path):
    paths, replan = (INCIDENTS | SHIFTS)[case]
    bundle = read_bundle(gather(paths), replan=replan)
    assert_read_alike(judge, bundle.problem, judge.load_problem(paths, replan))

    plain = plain_files(bundle)
    assert_read_alike(judge, bundle.problem, judge.load_problem([written(plain, tmp_path)], replan))
    again = read_bundle(plain, replan=replan)
    assert replace(again.problem, warnings=()) == replace(bundle.problem, warnings=())
    assert plain_files(again) == plain


@pytest.mark.parametrize("case", REPLANS)
def test_verdict_and_disruption_agree_with_the_judge(judge, case):
    paths, _ = INCIDENTS[case]
    problem = read_bundle(gather(paths), replan=True).problem
    theirs, chance = judge.load_problem(paths, True), random.Random(case)
    for roster in (problem.plan, *(disturbed(problem, chance) for _ in range(5))):
        found = judge.violations(judge_rows(roster), theirs)
        result = assess(problem, roster, Settings())
        assert {v.rule for v in result.violations} == {words.split()[0] for words in found}
        total = judge.disruption(judge_rows(roster), theirs)["disruption"]
        assert disruption(problem, roster, Settings()).total == total


@pytest.mark.parametrize("case", REPLANS)
def test_an_incident_told_as_events_is_the_same_incident(shared, case):
    files = gather(INCIDENTS[case][0])
    replan, plain = read_bundle(files, replan=True), read_bundle(files)
    told = replan_bundle(plain, replan.problem.plan, replan.problem.now, events_in(replan))
    assert replace(told.problem, warnings=()) == replace(replan.problem, warnings=())
    assert not any("leaves out" in str(note) for note in told.problem.cautions)
    has_changes = bool(plain.files.keys() & set(CHANGE_ROLES))
    assert any("leaves out" in str(note) for note in plain.problem.cautions) == has_changes
