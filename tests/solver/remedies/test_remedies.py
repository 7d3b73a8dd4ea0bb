import json
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest

from solver import Limit, Position, Roster, Settings, assess
from solver.bounds import impossibility
from solver.bundle import gather, plain_files, read_bundle
from solver.bundle.rewrite.amend import with_limits, with_opening
from solver.bundle.rewrite.events import ChangesConfiguration, Leaves
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.bundle.rewrite.write_files import plan_file
from solver.cancelling import never_cancelled
from solver.present.remedies import action_and_proof
from solver.remedies import find_remedies, least_breach, trials
from solver.remedies.call_in import find_call_in
from solver.remedies.greedy_cuts import add_cuts
from solver.remedies.least_cuts import LeastCuts
from solver.remedies.openings import Openings
from solver.remedies.remedy import Proven
from solver.remedies.trials import Trials
from solver.solving import solve
from tests.support import tiny
from tests.support.bundles import files
from tests.support.incidents import incidents, written

RULES = Settings().rules
ITERATIONS = 400_000
ROUTE, APPROACH = "Peña Ruta", "Peña Aproximación"


@pytest.fixture(autouse=True)
def counted_searches(monkeypatch):
    """Limit every search by iterations, and stop the clock so that no deadline passes."""

    def counted(search):
        def run(problem, settings, *arguments, **keywords):
            settings = replace(settings, time_limit=None, iterations=ITERATIONS)
            return search(problem, settings, *arguments, **keywords)

        return run

    monkeypatch.setattr(trials, "solve", counted(trials.solve))
    monkeypatch.setattr(least_breach, "least_breach", counted(least_breach.least_breach))
    monkeypatch.setattr(trials, "time", SimpleNamespace(perf_counter=lambda: 0.0))


def shift(opening, route, approach=0, end="22:00", **centre):
    """From 16:00. `opening` has the route core's configurations, with start and end."""
    rows = [f"{ROUTE};CONF;0;{name};{start};{end}" for name, start, end in opening]
    rows += [f"{APPROACH};CONF;0;1A;16:00;22:00"] * bool(approach)
    return read_bundle(
        files(
            shift=f"NÚCLEO;TIPO TURNO;INICIO;FIN\n{ROUTE};TC;16:00;{end}\n",
            opening="\n".join(["NÚCLEO;TIPO;# SECTORNOCTURNO;NOMBRE;INICIO;FIN", *rows]),
            staff=f"NÚCLEO;CON;CONc;CONl;PTD;PTDc;PTDl\n{ROUTE};0;{route};0;0;0;0\n"
            f"{APPROACH};0;0;0;0;{approach};0\n",
            roster=None,
            **centre,
        )
    )


def peak(route=4):
    """Two sectors for 26 slots. Four people give 96 slots in any 30, which is enough for 18."""
    return shift(
        [("1A", "16:00", "18:00"), ("2A", "18:00", "20:10"), ("1A", "20:10", "22:00")], route
    )


def remedies(bundle, **settings):
    found = {remedy.kind: remedy for remedy in find_remedies(bundle, Settings(**settings))}
    for remedy in found.values():
        again = read_bundle(remedy.bundle.files.values(), replan=bundle.problem.plan is not None)
        problem = again.problem.refined(remedy.bundle.problem.step_minutes)
        judged = assess(problem, remedy.result.roster, remedy.settings)
        assert judged.status == ("illegal" if remedy.kind == "least_breach" else "legal")
        assert judged.status == remedy.result.status
        assert remedy.result.remarks[0] == remedy.message
        for message in (remedy.message.en, remedy.message.es):
            action, proof = action_and_proof(message)
            assert proof
            assert message.startswith(action.partition(". ")[0])
            assert "proven" not in action
            assert "demostrado" not in action
            assert "traffic" not in proof
            assert "tráfico" not in proof
    return found


def replanned(bundle, now, leavers):
    plan = solve(bundle.problem, Settings(iterations=300_000))
    assert plan.status == "legal"
    events = [Leaves(name, now) for name in leavers(plan.roster)]
    return replan_bundle(bundle, plan.roster, now, events)


@pytest.mark.slow
def test_a_short_staffed_shift_has_all_three():
    least, call, cut = remedies(peak()).values()
    *_, extra = call.bundle.problem.controllers
    assert (extra.name, extra.core, extra.rating, extra.end) == ("EXTRA1", ROUTE, "CON", 72)
    assert call.message.en.startswith(f"Call in 1 controller of core {ROUTE}, rated CON or PTD")
    assert call.proven_least == ("neither fewer people nor a later" in call.message.en)

    assert sum(peak().problem.demand) - sum(cut.bundle.problem.demand) == 16
    assert "gives up 40 sector-minutes, which is proven the least" in cut.message.en
    assert "knows nothing of traffic" in cut.message.en
    assert cut.proven_least

    assert least.message.en.startswith("Not legal")
    assert not least.proven_least
    assert "LC13" not in {violation.rule for violation in least.result.violations}


@pytest.mark.slow
def test_the_least_breach_is_never_worse_than_the_failed_searchs_roster(monkeypatch):
    bundle, settings = peak(), Settings(iterations=100_000)
    problem = bundle.problem
    good = least_breach.least_breach(problem, settings).roster
    bad = assess(problem, least_breach.fully_covered(problem, Roster({})))
    monkeypatch.setattr(least_breach, "least_breach", lambda *_, **__: bad)
    assert next(find_remedies(bundle)).result.roster == bad.roster
    kept = next(find_remedies(bundle, closest=good)).result.roster
    assert kept == least_breach.fully_covered(problem, good) != bad.roster


@pytest.mark.slow
def test_a_call_in_is_proven_the_fewest_and_the_latest():
    """Two people must each begin a 30 min rest by 18:00, so one relief is needed from 17:30."""
    call = remedies(shift([("1A", "16:00", "22:00")], route=2))["call_in"]
    problem = call.bundle.problem
    *listed, extra = problem.controllers
    assert (len(listed), problem.clock(extra.start)) == (2, "17:30")
    assert call.proven_least
    assert "It is proven that neither fewer people nor a later arrival" in call.message.en
    later = replace(extra, start=extra.start + 1)
    assert impossibility(replace(problem, controllers=(*listed, later)), RULES)


@pytest.mark.slow
def test_without_or_tools_they_are_found_but_less_is_proven(without_or_tools):
    found = remedies(peak())
    assert [*found] == ["least_breach", "call_in", "reduce_opening"]
    assert not found["reduce_opening"].proven_least
    assert "less is not ruled out" in found["reduce_opening"].message.en


@pytest.mark.slow
def test_each_core_gets_the_people_that_it_lacks_and_no_other_remedy_is_made_up():
    found = remedies(shift([("1A", "16:00", "22:00")], route=1, approach=2))
    assert [*found] == ["call_in"]
    extra = sorted((p.core, p.rating) for p in found["call_in"].bundle.problem.controllers[3:])
    assert extra == [(APPROACH, "PTD"), (ROUTE, "CON"), (ROUTE, "CON")]
    assert "fewer people" in found["call_in"].message.en


@pytest.mark.slow
def test_a_replan_keeps_its_past_and_its_absence():
    bundle = replanned(shift([("2A", "16:00", "22:00")], 6), 24, lambda _: ["C1", "C2"])
    found = remedies(bundle, goal="repair")
    assert {"call_in", "reduce_opening"} <= found.keys()
    for remedy in found.values():
        problem = remedy.bundle.problem
        assert (problem.now, problem.plan) == (24, bundle.problem.plan)
        assert problem.open_sectors[:24] == bundle.problem.open_sectors[:24]
        assert not any(remedy.result.roster.rows["C1"][24:])
    assert found["call_in"].bundle.problem.controllers[-1].arrives


@pytest.mark.slow
def test_where_people_cannot_help_a_change_of_configuration_is_brought_forward():
    plan = solve(peak(9).problem, Settings(iterations=300_000)).roster
    leaver = next(name for name, row in plan.rows.items() if row[22])
    bundle = replan_bundle(peak(9), plan, 22, [Leaves(leaver, 23)])
    assert "More people would not help" in impossibility(bundle.problem, RULES).en
    found = remedies(bundle, goal="repair")
    assert "call_in" not in found
    assert found["reduce_opening"].message.en.startswith(
        f"{ROUTE} opens 2A, 17:55–18:00. That gives up no sector-minutes."
    )


@pytest.mark.slow
def test_nothing_is_changed_where_a_further_search_is_enough():
    (remedy,) = find_remedies(peak(7))
    assert remedy.result.status == "legal"
    assert remedy.message.en.startswith("A further search found a legal roster")


def three_sectors(people):
    """For 7 h 30 min, which eight people can work only on a step of 2.5 min."""
    rows = "".join(f"3A;{name};{name};{ROUTE}\n" for name in ("ALTO", "BAJO", "CAÑADA"))
    return shift(
        [("3A", "16:00", "23:30")],
        people,
        end="23:30",
        sectors=("CAÑADA;APP;;X", "CAÑADA;Ruta;X;X"),
        configurations=("1A;CAÑADA", rows + "1A;CAÑADA"),
    )


@pytest.mark.slow
def test_a_finer_step_is_tried_before_anything_is_changed():
    (remedy,) = find_remedies(three_sectors(8))
    assert (remedy.result.status, remedy.bundle.problem.step_minutes) == ("legal", 2.5)
    assert "same people and opening. Reliefs fall on steps of 2.5 min" in remedy.message.en


@pytest.mark.slow
def test_a_call_in_takes_the_step_that_needs_the_fewest_people_and_keeps_the_seat_order():
    settings = Settings(rules=replace(RULES, seat_order="planner_first"))
    remedy = find_call_in(three_sectors(7), Trials(settings, never_cancelled, 5), Proven.ALWAYS)
    problem = remedy.bundle.problem
    assert (len(problem.controllers), problem.step_minutes, remedy.proven_least) == (8, 2.5, True)
    assert assess(problem, remedy.result.roster, settings).status == "legal"


@pytest.mark.slow
def test_a_remedy_that_is_the_least_only_on_its_step_says_so():
    on_five = Trials(Settings(step_minutes=5), never_cancelled, 5)
    remedy = find_call_in(three_sectors(7), on_five, Proven.ALWAYS)
    assert (len(remedy.bundle.problem.controllers), remedy.proven_least) == (9, False)
    assert "but only for reliefs on multiples of 5 min" in remedy.message.en


def test_a_plan_on_a_finer_step_can_have_its_opening_reduced():
    bundle = replace(peak(), problem=peak().problem.refined(2.5))
    row = (Position("TODO", True),) * 15 + (None,) * 129
    replan = replan_bundle(bundle, Roster({"C1": row}), 24, [])
    reduced = with_opening(replan, [ChangesConfiguration(ROUTE, "1A", 48, 56)]).problem
    assert (reduced.step_minutes, reduced.demand[47:57]) == (2.5, [2] * 9 + [4])


def test_cuts_stay_on_the_grid_of_a_finer_step():
    openings = Openings(replace(peak(), problem=peak().problem.refined(2.5)))
    proven, least = LeastCuts(openings, RULES, never_cancelled).below(18)
    assert not proven
    for cuts in (add_cuts(openings, RULES, {}, 0), least):
        assert openings.given_up(cuts) >= 16
        assert {(event.start % 2, event.end % 2) for event in openings.events(cuts)} == {(0, 0)}


def test_there_are_none_once_cancelled_or_where_more_of_the_list_would_do():
    assert not list(find_remedies(peak(), Settings(), lambda: True))
    assert not list(find_remedies(peak(5), Settings(staff=4)))


def test_the_least_breach_never_counts_on_someone_absent_or_unqualified():
    first, second, third, fourth, fifth = tiny.people(5, 4)
    staff = [
        replace(first, limits=(Limit("other_duty", 2, 4),)),
        second,
        third,
        fourth,
        replace(fifth, barred=frozenset("A")),
    ]
    problem = tiny.problem([("AB", 4)], staff)
    searched = tiny.roster("AAAA", "aaaa", "BBBB", "bbbb")
    assert least_breach.fully_covered(problem, searched) == tiny.roster(
        "AA..", "aaaa", "BBAA", "bbbb", "..BB"
    )
    assert (
        least_breach.fully_covered(replace(problem, controllers=tuple(staff[:4])), searched) is None
    )


def test_a_configuration_is_held_for_twenty_minutes():
    openings = Openings(peak())

    def held(start, end):
        return openings.long_enough({(ROUTE, slot): "1A" for slot in range(start, end)})

    assert held(24, 25) and held(30, 34) and held(24, 50)
    assert not held(30, 33)
    assert not held(26, 34)  # it would leave 10 min of 2A before it


def test_a_pinned_sector_stays_open():
    pins = {"C1": [Limit("planner", 24, 30, "BAJO")], "C2": [Limit("planner", 44, 50, "BAJO")]}
    openings = Openings(with_limits(peak(), add=pins))
    cuts = add_cuts(openings, RULES, {}, 0)
    assert len(cuts) >= 4
    assert {slot for _, slot in cuts} <= set(range(30, 44))


def test_the_least_cut_is_proven_exactly():
    least = LeastCuts(Openings(peak()), RULES, never_cancelled)
    proven, cuts = least.below(9)
    assert (proven, len(cuts)) == (False, 8)
    assert least.below(8) == (True, None)


def test_the_judge_agrees_on_a_real_incident(shared, tmp_path):
    bundle = read_bundle(gather(incidents()["real-sick-and-relieved"][0]), replan=True)
    found = remedies(bundle, goal="repair")
    assert len(found) == 3
    for kind, remedy in found.items():
        problem, roster = remedy.bundle.problem, tmp_path / f"{kind}.csv"
        roster.write_bytes(plan_file(problem, remedy.result.roster, problem.now).content)
        folder = written(plain_files(remedy.bundle), tmp_path / kind)
        command = [sys.executable, shared / "judge.py", "--replan", "--amended", roster, folder]
        verdict = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        assert verdict["legal"] == (kind != "least_breach")
