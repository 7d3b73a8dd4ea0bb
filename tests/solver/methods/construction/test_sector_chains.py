import random
from itertools import permutations

from solver.methods.construction.matching import match
from solver.methods.construction.sector_chains import chain_lanes
from tests.support.random_shifts import small_shift
from tests.support.tiny import people, problem, sector


def lanes(shift):
    return sorted("".join(name or "." for name in lane) for lane in chain_lanes(shift))


def test_a_sector_follows_the_one_that_it_is_affine_to():
    opening = [("AB", 2), ("CDE", 2), ("C", 1)]
    assert lanes(problem(opening, 9, affine=["AE", "BC"])) == ["..DD.", "AAEE.", "BBCCC"]


def test_a_sector_that_reopens_returns_to_its_lane():
    assert lanes(problem([("ABC", 1), ("A", 1), ("AC", 1)], 9)) == ["AAA", "B..", "C.C"]


def test_a_lane_crosses_neither_cores_nor_night_groups():
    opening = [("A", 1), ("B", 1)]
    staff = people(3, 2) + people(3, 2, core="Other", first=4)
    assert lanes(problem(opening, staff)) == ["AB"]
    assert lanes(problem(opening, staff, sectors=[sector("B", cores=["Other"])])) == [".B", "A."]
    assert lanes(problem(opening, staff, sectors=[sector("B", night_group="1")])) == [".B", "A."]


def test_every_open_sector_is_on_exactly_one_lane():
    for seed in range(100):
        shift, _ = small_shift(seed)
        columns = zip(*chain_lanes(shift), strict=True)
        assert [sorted(filter(None, c)) for c in columns] == list(map(sorted, shift.open_sectors))


def test_matching_moves_others_only_to_make_room():
    assert match([[0, 1], [2, 0]]) == [0, 2]
    assert match([[0, 1], [0], [0]]) == [1, 0, None]


def test_matching_is_as_large_as_any():
    rng = random.Random(1)
    for _ in range(100):
        options = [rng.sample(range(5), rng.randint(0, 3)) for _ in range(5)]
        given = list(zip(match(options), options, strict=True))
        taken = [option for option, own in given if option in own]
        best = max(sum(map(list.__contains__, options, order)) for order in permutations(range(5)))
        assert len(set(taken)) == best == sum(option is not None for option, _ in given)
