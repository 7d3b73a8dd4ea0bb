"""Seeded small shifts with scaled-down rules, two cores, ratings, mixed hours and night groups."""

import random

from solver.problem import Controller
from solver.settings import RuleSettings
from tests.support import tiny


def small_shift(seed):
    rng = random.Random(seed)
    night, least = rng.random() < 0.3, rng.choice([5, 5, 10])
    window = rng.choice([20, 25, 30, 40, 100])
    rules = RuleSettings(
        day_rest_percent=rng.choice([0, 10, 25, 33]),
        night_rest_percent=rng.choice([0, 20, 33]),
        night_crew=rng.choice([2, 3, 3, 4]),
        max_work_minutes=rng.choice([15, 20, 30, 60]),
        window_minutes=window,
        window_rest_minutes=rng.choice([5, 5, 10]),
        min_work_minutes=rng.choice([5, least]),
        min_rest_minutes=rng.choice([5, 5, 10]),
        min_position_minutes=least,
        max_sectors=rng.choice([1, 2, 3]),
        min_total_work_minutes=rng.choice([5, 5, 10, 20]),
    )
    names = "ABC"[: rng.randint(2, 3)]
    sectors = [
        tiny.sector(
            name,
            approach=rng.random() < 0.2,
            cores=rng.choice([["East"], ["West"], ["East", "West"], ["East", "West"]]),
            volumes=rng.sample("uvwx", rng.randint(1, 2)),
            night_group=rng.choice(["1", "1", "2", None, None]) if night else None,
        )
        for name in names
    ]
    opening = [
        ("".join(rng.sample(names, rng.choice([1, 1, 2]))), rng.randint(2, 3))
        for _ in range(rng.randint(2, 3))
    ]
    slots = sum(length for _, length in opening)
    duties = [(0, slots)] * 4 + [(rng.randint(1, 3), slots), (0, slots - rng.randint(1, 3))]
    kinds = [
        (core, rng.choice(["CON", "PTD", "PTD"]), *rng.choice(duties))
        for core in ["East", "West", *rng.choices(["East", "West"], k=rng.randint(0, 2))]
    ]
    staff = [Controller(f"C{i + 1}", *rng.choice(kinds)) for i in range(rng.randint(5, 9))]
    affine = [pair for pair in ("AB", "AC", "BC") if rng.random() < 0.5]
    return tiny.problem(opening, staff, sectors=sectors, affine=affine, night=night), rules
