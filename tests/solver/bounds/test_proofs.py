import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path

import pytest

from solver.bounds import crews, impossibility, shortage, staffing_bound
from solver.bounds.steps import holds_at_any_times
from solver.bundle import gather, read_bundle
from solver.settings import RuleSettings
from tests.support.shared import case_paths, reference
from tests.support.tiny import people, problem, sector

RULES = RuleSettings()
DAY = 96


def names(crew):
    return [seat.controller.name for seat in crew]


def two_cores(east, west):
    """Each core has two sectors of its own, and they share two more."""
    sectors = [
        *(sector(name, cores=["East"]) for name in "AB"),
        *(sector(name, cores=["West"]) for name in "CD"),
        *(sector(name, cores=["East", "West"]) for name in "EF"),
    ]
    staff = people(east, DAY, core="East") + people(west, DAY, core="West", first=east + 1)
    return problem([("ABCDEF", DAY)], staff, sectors=sectors)


def night(con, ptd):
    sectors = [sector("A", approach=True, night_group="1"), sector("B", night_group="2")]
    staff = people(con, DAY) + people(ptd, DAY, rating="PTD", first=con + 1)
    return problem([("ABC", DAY)], staff, sectors=sectors, night=True)


def test_the_workload_binds_on_an_even_day():
    bound = staffing_bound(problem([("ABC", DAY)], 10), RULES)
    assert (bound.people, bound.shortage) == (8, None)
    assert bound.why.en == (
        "From 07:00 to 15:00 there is 48 h of work on the open sectors, and nobody may work more "
        "than 6 h of it: that takes 8 controllers of core Core, rated CON or PTD."
    )


def test_the_busiest_window_binds_on_a_peaked_day():
    peaked = [("A", 24), ("ABCD", 30), ("A", 42)]
    assert staffing_bound(problem(peaked, 12), RULES).people == 10
    assert shortage(problem(peaked, 10), RULES) is None
    reason = shortage(problem(peaked, 8), RULES)
    assert reason.en == (
        "From 09:00 to 11:30 there is 20 h of work on the open sectors, but with their rests the "
        "8 controllers available can give only 16 h: at least 2 controllers short, of core Core, "
        "rated CON or PTD."
    )
    assert reason.es == (
        "De 09:00 a 11:30 hay 20 h de trabajo en los sectores abiertos, pero con 8 controladores "
        "y sus descansos solo se cubren 16 h: faltan al menos 2 controladores del núcleo Core, "
        "con habilitación CON o PTD."
    )


def test_a_proof_that_rests_on_rounding_the_rest_up_says_so():
    shift = problem([("ABC", 90)], 8)
    bound = staffing_bound(shift, RULES)
    assert (bound.people, bound.on_step) == (8, 9)
    assert bound.why.en.endswith("With reliefs on multiples of 5 min it takes 9.")
    for proof in (bound.shortage, shortage(shift, RULES), impossibility(shift, RULES)):
        assert proof.en.startswith("This is proven only for reliefs on multiples of 5 min")
    finer = staffing_bound(shift.refined(2.5), RULES)
    assert (finer.people, finer.on_step, finer.shortage) == (8, 8, None)


def test_a_shortage_counts_the_people_who_are_lacking_at_any_times_of_relief():
    reason = shortage(problem([("ABC", 90)], 7), RULES).en
    assert reason.startswith("From 07:00 to 14:30 there is 45 h of work")
    assert "can give only 39 h 22 min: at least 1 controller short" in reason


def test_the_bound_follows_the_rule_values():
    shift = problem([("ABC", DAY)], 20)
    assert staffing_bound(shift, RuleSettings(day_rest_percent=50)).people == 12
    assert staffing_bound(shift, RuleSettings(max_work_minutes=30)).people == 9
    assert staffing_bound(shift, RuleSettings(window_rest_minutes=60)).people == 10


def test_a_shift_shorter_than_the_rest_window_owes_it_nothing():
    rules = RuleSettings(day_rest_percent=0, max_work_minutes=150)
    assert staffing_bound(problem([("A", 29)], 4), rules).people == 2
    assert staffing_bound(problem([("A", 30)], 4), rules).people == 3


def test_shared_sectors_may_be_worked_by_either_core():
    assert staffing_bound(two_cores(6, 12), RULES).people == 16
    assert shortage(two_cores(6, 10), RULES) is None


def test_a_short_core_is_named_however_many_the_other_has():
    bound = staffing_bound(two_cores(5, 14), RULES)
    assert "on A, B," in bound.shortage.en
    assert "at least 1 controller short, of core East, rated CON or PTD" in bound.shortage.en
    assert "West" not in bound.shortage.en
    assert bound.people == 16
    assert "not with the cores, ratings or hours" in bound.why.en


def test_a_missing_rating_is_named():
    staff = people(6, DAY) + people(2, DAY, rating="PTD", first=7)
    shift = problem([("AB", DAY)], staff, sectors=[sector("A", approach=True)])
    assert shortage(shift, RULES).en.endswith("1 controller short, of core Core, rated PTD.")


def test_the_rating_is_named_even_where_everyone_listed_has_it():
    shift = problem(
        [("AB", DAY)], people(2, DAY, rating="PTD"), sectors=[sector("A", approach=True)]
    )
    reason = shortage(shift, RULES).en
    assert "4 controllers short, of core Core, rated CON or PTD." in reason
    assert "1 controller short, of core Core, rated PTD." in reason


def test_enough_heads_may_not_be_enough_hours():
    def shift(long):
        staff = people(long, DAY) + people(8 - long, DAY, start=6, first=long + 1)
        return problem([("A", 6), ("ABC", DAY - 6)], staff)

    assert shortage(shift(4), RULES) is None
    assert "can give only 45 h 55 min" in shortage(shift(3), RULES).en


def test_early_hours_need_people_on_the_long_shift():
    staff = people(1, DAY) + people(9, DAY, start=12, first=2)
    assert shortage(problem([("A", DAY)], staff), RULES).en.startswith("From 07:00 to 08:00")


def test_one_whole_shift_may_make_up_for_two_halves():
    staff = people(2, DAY // 2) + people(2, DAY, start=DAY // 2, first=3)
    bound = staffing_bound(problem([("A", DAY)], staff), RULES)
    assert "at least 1 controller short" in bound.shortage.en
    assert bound.people == 3
    assert shortage(problem([("A", DAY)], staff + people(1, DAY, first=5)), RULES) is None


def test_a_bound_that_only_holds_for_those_listed_says_so():
    staff = people(3, DAY // 2) + people(3, DAY, start=DAY // 2, first=4)
    bound = staffing_bound(problem([("A", DAY)], staff), RULES)
    assert bound.people == 6
    assert "from this list, that takes 6 controllers" in bound.why.en


def test_every_core_that_could_help_is_named():
    sectors = [sector("A", cores=["East"]), sector("B", cores=["East", "West"])]
    shift = problem([("AB", DAY)], people(5, DAY, core="East"), sectors=sectors)
    assert "1 controller short, of core East or West" in shortage(shift, RULES).en


def test_night_crews_work_nothing_else():
    bound = staffing_bound(night(8, 5), RULES)
    assert bound.people == 4 + 4 + 3
    assert "Night crews take 8 people" in bound.why.en
    assert "on C," in shortage(night(6, 4), RULES).en


def test_a_night_crew_that_cannot_be_filled():
    bound = staffing_bound(night(10, 3), RULES)
    assert "Night group 1 needs its own 4 people from 07:00 to 15:00" in bound.shortage.en
    assert "1 controller short, of core Core, rated PTD" in bound.shortage.en
    assert bound.people == 11


def test_a_night_group_with_more_work_than_a_crew_can_do():
    sectors = [sector(name, night_group="1") for name in "AB"]
    bound = staffing_bound(problem([("AB", DAY)], 4, sectors=sectors, night=True), RULES)
    assert "fixed at 4 people (Night crews, LC4)" in bound.shortage.en
    assert "short" not in bound.shortage.en  # a fifth could not join
    assert bound.people == 6


def test_too_many_people_for_the_night_crews():
    shift = problem([("A", DAY)], 5, sectors=[sector("A", night_group="1")], night=True)
    assert "outside the night crews" in shortage(shift, RULES).en
    assert shortage(shift, RULES, 4) is None
    assert staffing_bound(shift, RULES).shortage is None


def test_too_many_people_for_each_to_work_the_least():
    shift = problem([("A", 6), ("", 18)], 5)
    assert shortage(shift, RULES).en.endswith("there is enough work for 4: 1 too many.")
    assert shortage(shift, RULES, 4) is None


@pytest.mark.parametrize(
    ("shift", "words"),
    [
        (
            problem([("A", DAY)], 5, sectors=[sector("A", approach=True)]),
            "nobody listed may work it: at least 3 controllers short, of core Core, rated PTD",
        ),
        (problem([("A", DAY)], []), "nobody listed may work it"),
        (problem([("A", DAY)], 5, sectors=[sector("A", cores=[])]), "belongs to no core"),
        (
            problem([("A", DAY)], people(5, DAY, start=6)),
            "A is open from 07:00 to 07:30, but nobody who may work it is on duty",
        ),
        (
            problem([("A", 12), ("B", 2), ("A", 82)], 5),
            "B opens for only 10 min, from 08:00 to 08:10",
        ),
    ],
)
def test_simple_impossibilities(shift, words):
    bound = staffing_bound(shift, RULES)
    assert words in bound.shortage.en
    assert shortage(shift, RULES) == bound.shortage
    assert bound.people == 3
    assert [len(crew) for crew in crews(shift, RULES, 9)] == [len(shift.controllers)]


def test_sizes_below_the_bound_or_beyond_the_list_are_refused():
    shift = problem([("ABC", DAY)], 10)
    assert shortage(shift, RULES, 7).en.startswith("No choice of 7 of the 10 people listed")
    assert shortage(shift, RULES, 8) is None
    assert "the list has 10" in shortage(shift, RULES, 11).en


def test_crews_release_the_last_listed_and_spread_the_slack_first():
    offered = list(crews(two_cores(10, 10), RULES, 16))
    assert names(offered[0]) == [f"C{i}" for i in (*range(1, 9), *range(11, 19))]
    east = [sum(seat.controller.core == "East" for seat in crew) for crew in offered]
    assert [abs(count - 8) for count in east] == [0, 1, 1, 2, 2]


def test_crews_keep_a_scarce_rating_for_the_night_group_that_needs_it():
    (crew,) = crews(night(7, 4), RULES, 11)
    seats = Counter((seat.controller.rating, seat.night_group) for seat in crew)
    assert seats == {("PTD", "1"): 4, ("CON", "2"): 4, ("CON", None): 3}


def test_where_no_crew_passes_the_least_bad_is_offered():
    (crew,) = crews(two_cores(10, 10), RULES, 14)
    assert Counter(seat.controller.core for seat in crew) == {"East": 7, "West": 7}


def test_ten_cores_in_a_ring_of_shared_sectors():
    sectors, staff = [], []
    for i in range(10):
        core, neighbour = f"K{i}", f"K{(i + 1) % 10}"
        sectors += [sector(f"OWN{i}", cores=[core]), sector(f"BOTH{i}", cores=[core, neighbour])]
        staff += people(4, DAY, core=core, first=8 * i)
        staff += people(4, DAY, core=core, rating="PTD", first=8 * i + 4)
    ring = problem([([s.name for s in sectors], DAY)], staff, sectors=sectors)
    assert staffing_bound(ring, RULES).people == 54
    assert len(set(islice(crews(ring, RULES, 54), 20))) == 20
    # Two neighbours with three people each cannot also cover the sector that only they share.
    thin = [p for p in staff if p.core not in ("K3", "K4") or int(p.name[1:]) % 8 < 3]
    reason = shortage(replace(ring, controllers=tuple(thin)), RULES)
    assert "on BOTH3, OWN3, OWN4," in reason.en
    assert reason.en.endswith("2 controllers short, of core K3 or K4, rated CON or PTD.")


def test_everyday_questions_load_no_heavy_library():
    code = (
        "import sys; from solver.bounds import *; from solver.settings import RuleSettings\n"
        "from tests.support.tiny import problem\n"
        "asked = problem([('AB', 96)], 7), RuleSettings()\n"
        "staffing_bound(*asked), shortage(*asked), next(crews(*asked, 6))\n"
        "print(sorted({'ortools', 'numba', 'pandas'} & sys.modules.keys()))"
    )
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root).strip() == b"[]"


def test_the_real_shifts(shared):
    found = {}
    for case, row in reference().items():
        if row["expected"] == "bad_input":
            continue
        shift = read_bundle(gather(case_paths(case))).problem
        bound = staffing_bound(shift, RULES)
        found[case] = bound.people
        assert bound.people >= int(row["workload_bound"]), case
        if row["expected"] == "legal":
            assert bound.people <= int(row["fewest_known"]), case
            assert (bound.shortage, shortage(shift, RULES)) == (None, None), case
        else:
            assert "at least 1 controller short" in bound.shortage.en, case
            always = case == "short-staffed"
            assert holds_at_any_times(shift, bound.shortage) == always, case
            assert bool(shortage(shift.refined(1.25), RULES)) == always, case
    assert [found[f"thesis-{i}"] for i in range(1, 6)] == [15, 14, 15, 11, 14]
