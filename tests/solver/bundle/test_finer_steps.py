"""Rosters and pins between the 5-minute marks, in the files that are read and written."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from solver import InputError, Limit, Roster, Settings, assess, solve
from solver.bundle import InputFile, plain_files, read_bundle, read_roster, read_roster_refining
from solver.bundle.rewrite.amend import with_limits
from solver.export import RunReport, roster_csv, run_report_html, workbook
from solver.present import summary
from tests.support import incidents
from tests.support.bundles import files

FIXTURES = Path(__file__).parents[2] / "fixtures"
BUNDLE = read_bundle(files())
PROBLEM = BUNDLE.problem
# The bundle's own roster with every relief 1.25 min later.
FINE = Roster({n: (r[0], *r[:-1]) for n, r in BUNDLE.planned_roster().refined(4).rows.items()})
FINE_PROBLEM = PROBLEM.refined(1.25)
WRITTEN = roster_csv(FINE_PROBLEM, FINE).decode("utf-8-sig")


def report():
    return RunReport("Tarde", FINE_PROBLEM, Settings(), assess(FINE_PROBLEM, FINE))


@pytest.mark.parametrize("mark", ",.")
def test_a_roster_is_written_with_a_comma_and_read_with_either_mark(mark):
    assert ",25;" in WRITTEN
    file = InputFile("r.csv", WRITTEN.replace(",", mark).encode())
    problem, roster = read_roster_refining(file, PROBLEM)
    assert (problem.step_minutes, roster) == (1.25, FINE)
    assert "1.25 min, because the given roster" in problem.step_reason.en
    with pytest.raises(InputError, match=r"need a step of 1\.25 min"):
        read_roster(file, PROBLEM)


def test_a_column_that_no_step_holds_is_refused():
    with pytest.raises(InputError, match=r"multiples of 1\.25"):
        read_roster_refining(InputFile("r.csv", WRITTEN.replace(",25;", ",3;").encode()), PROBLEM)


def test_only_a_replan_takes_the_step_of_the_roster_among_its_files():
    bundle = read_bundle(files(roster=WRITTEN))
    assert bundle.problem.step_minutes == 5
    assert bundle.fitting_roster().planned_roster() == FINE
    changes = ["BAJA;C1;19:00"]
    replan = incidents.read(
        "19:00", roster=WRITTEN.replace("15:40", "19:00"), staff_changes=changes
    )
    problem = replan.problem
    assert (problem.plan, problem.clock(problem.now)) == (FINE, "19:00")
    assert incidents.person(replan, "C1").end == problem.now
    assert read_bundle(plain_files(replan), replan=True).problem.plan == FINE


def test_a_pin_may_lie_on_the_step_and_is_written_back_whole():
    bundle = incidents.read(limits=["C1;EJECUTIVO;18:07:30;19:00;ALTO"])
    problem, (pin,) = bundle.problem, incidents.person(bundle, "C1").limits
    assert (problem.step_minutes, problem.exact_clock(pin.start)) == (2.5, "18:07:30")
    rest = Limit("rest", 1, 9)
    more = with_limits(bundle, add={"C1": [rest]})
    assert set(incidents.person(more, "C1").limits) == {pin, rest}
    assert with_limits(more, remove={"C1": [pin, rest]}).problem.step_minutes == 2.5


@pytest.mark.parametrize("line", ["C1;OTRA;18:07:30;19:00", "C1;DESCANSO;18:07:30;19:01"])
def test_other_times_stay_on_the_grid(line):
    assert "off the 5-minute grid" in str(incidents.refusal(limits=[line]))


def test_a_workbook_reads_back_on_its_own_step():
    stored = (FIXTURES / "workbook-2.xlsx").read_bytes()
    for content in (workbook(report(), "es"), stored):
        assert read_roster_refining(InputFile("r.xlsx", content), PROBLEM)[1] == FINE


def test_lengths_beside_a_limit_are_exact():
    margins = summary.rule_states(FINE_PROBLEM, report().result, "es", Settings().rules)
    assert any(re.search(r",[27]5 min", row[3]) for row in margins.rows)
    assert "Reliefs fall on steps of 1.25 min" in run_report_html(report(), "en")


def test_solve_keeps_its_problems_step_and_says_so():
    settings = Settings(method="template", step_minutes=2.5)
    result = solve(PROBLEM, settings)
    assert {len(row) for row in result.roster.rows.values()} == {PROBLEM.slots}
    assert "A step of 2.5 min was asked for" in result.remarks[-1].en
    assert not solve(PROBLEM, replace(settings, step_minutes=5)).remarks
