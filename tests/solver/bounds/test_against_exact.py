"""The proofs against an exact model of all the rules."""

import random
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from solver.bounds import crews, impossibility, shortage, staffing_bound
from solver.bounds.capacity import Periods
from solver.bounds.cp_sat import Effort
from solver.bounds.quick import integer_system
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.prover import ruled_out
from solver.bounds.steps import holds_at_any_times
from solver.people import Controller
from solver.roster import Position
from solver.rules import row_violations
from solver.settings import RuleSettings
from tests.support import tiny
from tests.support.exact import Exact, mix_of
from tests.support.random_shifts import small_incident, small_shift

pytestmark = pytest.mark.slow


def mix(crew):
    return Counter((seat.controller.kind, seat.night_group) for seat in crew)


def allowed_mixes(problem, rules):
    sizes = range(1, len(problem.controllers) + 1)
    possible = (size for size in sizes if shortage(problem, rules, size) is None)
    return [mix(crew) for size in possible for crew in crews(problem, rules, size)]


def verdict(problem, rules):
    """Checks one shift, and says what it was an example of."""
    bound, exact = staffing_bound(problem, rules), Exact(problem, rules)
    allowed = allowed_mixes(problem, rules)
    # No legal roster has a size that was refused, nor a mix that was not offered.
    assert exact.roster(unlike=allowed) is None
    if bound.shortage:
        assert allowed == []
        return "proven infeasible"
    assert bound.people <= bound.on_step == min(offered.total() for offered in allowed)
    if roster := exact.roster(size=bound.on_step):
        assert mix_of(problem, roster) in allowed
        return "tight"
    return "loose"


def test_no_legal_roster_is_ever_ruled_out():
    seen = Counter()
    for seed in range(200):
        problem, rules = small_shift(seed)
        try:
            outcome = verdict(problem, rules)
        except TimeoutError:
            outcome = "undecided"
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
        seen[outcome] += 1
        seen[outcome, "night"] += bool(problem.night_groups)
        seen[outcome, "mixed hours"] += len({(p.start, p.end) for p in problem.controllers}) > 1
        seen[outcome, "approach"] += any(sector.approach for sector in problem.opened)
    for outcome in ("tight", "proven infeasible"):
        assert seen[outcome] >= 50
        assert min(seen[outcome, trait] for trait in ("night", "mixed hours", "approach")) >= 7
    assert seen["tight"] >= 3 * seen["loose"]
    assert seen["undecided"] <= 6


def incident_verdict(problem, rules):
    bound, exact = staffing_bound(problem, rules), Exact(problem, rules)
    proof, roster = impossibility(problem, rules), exact.roster()
    kept = {person for person in problem.controllers if person.indispensable}
    for size in (1, bound.people, len(problem.controllers)):
        assert kept <= {seat.controller for seat in next(crews(problem, rules, size))}
    if roster is None:
        return "quick proof" if bound.shortage else "slow proof" if proof else "unproven"
    assert proof is None
    assert len(kept) <= bound.people <= len(roster.rows)
    allowed = allowed_mixes(problem, rules)
    assert exact.roster(unlike=allowed) is None
    assert bound.people <= min(offered.total() for offered in allowed)
    return "legal"


def test_no_legal_replan_or_roster_with_limits_is_ever_ruled_out():
    seen = Counter()
    for seed in range(290):
        problem, rules = small_incident(seed)
        if seed % 16 == 1:
            problem = problem.refined(2.5)
        try:
            outcome = incident_verdict(problem, rules)
        except TimeoutError:
            outcome = "undecided"
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
        people = problem.controllers
        traits = {
            "all": True,
            "past": any(any(person.past) for person in people),
            "night": bool(problem.night_groups),
            "absence": any(person.leaves or person.away for person in people),
            "other duty": any(person.other_duty for person in people),
            "pin": any(any(person.pinned.values()) for person in people),
            "veto": any(person.barred for person in people),
            "short duty": any(2 * (p.end - p.start) <= problem.slots for p in people),
        }
        seen.update((outcome, trait) for trait, has in traits.items() if has)
    for outcome in ("legal", "quick proof"):
        assert min(seen[outcome, trait] for trait in traits) >= 8
    assert min(seen["slow proof", trait] for trait in ("past", "absence", "pin")) >= 4
    assert seen["slow proof", "all"] >= seen["unproven", "all"]
    assert seen["undecided", "all"] <= 6


def verdict_on_a_finer_step(problem, rules, step):
    """Check what is claimed of a shift against its rosters on a finer step."""
    finer, proof = problem.refined(step), impossibility(problem, rules)
    bound = staffing_bound(problem, rules)
    if not proof and bound.people == bound.on_step:
        return "nothing claimed"
    exact = Exact(finer, rules)
    if not (roster := exact.roster()):
        return "quick proof" if bound.shortage else "slow proof"
    assert not (proof and holds_at_any_times(problem, proof))
    assert not ruled_out(problem, rules, Effort(1), any_times=True)
    assert not impossibility(finer, rules)
    assert bound.people <= staffing_bound(finer, rules).on_step <= len(roster.rows)
    assert bound.people == 1 or not exact.roster(size=bound.people - 1)
    return "served by it" if proof else "fewer people"


def shifts_one_person_short():
    """Yield those that only their step rules out, and a few of the many others."""
    for seed in range(300):
        problem, rules = small_shift(seed)
        while not (proof := staffing_bound(problem, rules).shortage):
            problem = replace(problem, controllers=problem.controllers[:-1])
        if seed % 30 == 0 or not holds_at_any_times(problem, proof):
            yield problem, rules


def test_what_is_claimed_for_any_times_of_relief_holds_on_a_finer_step():
    seen = Counter()
    for problem, rules in [*shifts_one_person_short(), *map(small_incident, range(0, 120, 5))]:
        with suppress(TimeoutError):
            seen[verdict_on_a_finer_step(problem, rules, 2.5)] += 1
    assert min(seen["served by it"], seen["quick proof"], seen["slow proof"]) >= 2


def with_extra(problem, *people):
    """Each is a core, a start and an end."""
    extra = (
        Controller(f"N{i}", core, "PTD", start, end, past=(None,) * problem.now)
        for i, (core, start, end) in enumerate(people)
    )
    return replace(problem, controllers=(*problem.controllers, *extra))


def any_roster(problem, rules, **wanted):
    """A legal roster, or None if there is proven to be none. A time-out fails the test."""
    return Exact(problem, rules).roster(effort=30, **wanted)


def test_the_exact_model_never_takes_a_time_out_for_a_proof():
    exact = Exact(tiny.problem([("A", 24)], tiny.people(4, 24)), RuleSettings())
    with pytest.raises(TimeoutError):
        exact.roster(effort=0)
    assert exact.roster(effort=30)


def test_what_is_said_of_a_shortage_holds_for_extra_people_of_any_kind():
    seen = Counter()
    for seed in range(90):
        problem, rules = (small_incident if seed % 2 else small_shift)(seed)
        if not (reason := impossibility(problem, rules)):
            continue
        rng, slots = random.Random(seed), problem.slots
        duties = [(0, slots)] * 3 + [(problem.now, slots), (0, slots - 1)]
        for count, cores in re.findall(r"least (\d+) \w+ short, of core (.*?), rated", reason.en):
            named = cores.split(" or ")
            people = rng.choices(named, k=int(count) - 1) + [*{"East", "West"} - {*named}] * 3
            more = with_extra(problem, *((core, *rng.choice(duties)) for core in people))
            assert any_roster(more, rules) is None, seed
            seen["several" if int(count) > 1 else "one"] += 1
        if (bound := staffing_bound(problem, rules)).shortage:
            plenty = with_extra(problem, *[("East", 0, slots), ("West", 0, slots)] * 4)
            assert bound.people == 1 or not any_roster(plenty, rules, size=bound.people - 1), seed
            seen["reached"] += bool(any_roster(plenty, rules, size=bound.people))
    assert min(seen["one"], seen["several"], seen["reached"]) >= 8


def test_a_proof_against_an_arrival_holds_for_every_later_one():
    helped_earlier = 0
    for seed in range(90):
        problem, rules = small_incident(seed)
        core = None
        for person in reversed(problem.controllers):  # release people until one is missed
            if not (person.indispensable or ruled_out(problem, rules, Effort(1))):
                others = tuple(other for other in problem.controllers if other != person)
                problem, core = replace(problem, controllers=others), person.core
        times = range(problem.now, problem.slots) if core else ()
        shifts = [with_extra(problem, (core, at, problem.slots)) for at in times]
        refuted = (
            i for i, shift in enumerate(shifts) if ruled_out(shift, rules, Effort(1), ["N0"])
        )
        if first := next(refuted, None):
            assert not any(any_roster(shift, rules) for shift in shifts[first:]), seed
            helped_earlier += bool(any_roster(shifts[first - 1], rules))
    assert helped_earlier >= 6


@pytest.mark.parametrize("seed", range(25))
def test_nobody_can_work_more_in_a_period_than_the_capacity(seed):
    rules, slots = small_shift(seed)[1], 9
    person = Controller("C1", "Core", "CON", seed % 3, slots - seed % 2)
    problem = tiny.problem([("A", slots)], [person])
    duties = product((0, 1), repeat=person.end - person.start)
    patterns = [[0] * person.start + [*duty] + [0] * (slots - person.end) for duty in duties]
    periods = Periods.of(problem, rules)
    worked = [
        periods.work(busy)
        for busy in patterns
        if not row_violations(
            problem, person, tuple(Position("A", True) if b else None for b in busy), rules
        )
    ]
    assert (np.max(worked, axis=0) <= periods.capacity(person.start, person.end)).all()


def test_crews_are_exactly_the_mixes_that_pass_and_each_comes_once():
    several = 0
    for seed in range(200, 300):
        problem, rules = small_shift(seed)
        staffing = Mixes(problem, rules)
        if staffing.obstacles or np.prod(staffing.most + 1) > 2000:
            continue
        passing = []
        for counts in map(np.array, product(*(range(most + 1) for most in staffing.most))):
            if all((c.gives @ counts[c.posts] >= c.needs).all() for c in staffing.conditions):
                found = Counter()
                for post, count in zip(staffing.posts, counts, strict=True):
                    found[post.people[0].kind, post.night_group] = count
                used = Counter(kind for kind, _ in found.elements())
                if used <= Counter(person.kind for person in problem.controllers):
                    passing.append(found)
        offered = allowed_mixes(problem, rules)
        assert len(offered) == len(passing)
        assert all(found in offered for found in passing)
        several += len(offered) > 3
    assert several >= 10


def test_cp_sat_takes_over_with_the_same_answer_when_the_search_gives_up(monkeypatch):
    def fewest():
        found = (Mixes(*small_shift(seed)).smallest for seed in range(60))
        return [smallest and smallest.people for smallest in found]

    searched = fewest()
    monkeypatch.setattr(integer_system, "MOST_STEPS", 0)
    assert fewest() == searched
    assert 15 <= searched.count(None) <= 45


def test_running_out_of_effort_is_never_taken_for_a_proof(monkeypatch):
    shifts = [small_shift(seed) for seed in range(60)]
    searched = [Mixes(*shift).smallest for shift in shifts]
    monkeypatch.setattr(integer_system, "MOST_STEPS", 0)
    monkeypatch.setattr(integer_system, "CP_SAT_EFFORT", 0.0)
    for shift, smallest in zip(shifts, searched, strict=True):
        if smallest:
            assert Mixes(*shift).smallest.people <= smallest.people
