"""Seeded small shifts with scaled-down rules, two cores, ratings, mixed hours and night groups."""

import random
from dataclasses import replace

from solver.people import Controller
from solver.roster import Position, Roster
from solver.settings import RuleSettings
from tests.support import tiny
from tests.support.random_limits import as_replan, with_limits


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


def small_incident(seed):
    """A small shift with limits and short duties. Two in three are replans of a careless plan."""
    problem, rules = small_shift(seed)
    rng = random.Random(f"incident {seed}")
    # Longer turns and rests make it matter how they fit together.
    least = rng.choice([rules.min_position_minutes, 10])
    rest = rng.choice([5, rules.min_rest_minutes, 10, 15, 20])
    rules = replace(rules, min_position_minutes=least, min_rest_minutes=rest)
    rules = replace(
        rules, seat_order={1: "planner_first", 2: "executive_first"}.get(seed % 7, "any")
    )
    spare = [
        Controller(f"S{i}", rng.choice(["East", "West"]), "PTD", 0, problem.slots)
        for i in range(rng.randint(1, 5))
    ]
    problem = replace(problem, controllers=(*problem.controllers, *spare))
    problem = with_limits(problem, rng, rng.randint(1, 7))
    return (as_replan(problem, _careless_plan(problem, rng), rng) if seed % 3 else problem), rules


def _careless_plan(problem, rng):
    """Mostly sensible, so that its past leaves a chance, but it may break any rule."""
    rows = {person.name: [None] * problem.slots for person in problem.controllers}
    for slot, names in enumerate(problem.open_sectors):
        for position in (Position(name, role) for name in sorted(names) for role in (True, False)):
            sector = problem.sectors[position.sector]

            def unfit(person, slot=slot, position=position, sector=sector):
                row = rows[person.name]
                groups = {problem.sectors[cell.sector].night_group for cell in row if cell}
                wrong = not (person.may_work(sector) and person.free_at(slot))
                wrong += bool(groups - {sector.night_group})
                return 0.9 * wrong - 0.4 * (row[slot - 1] == position) + rng.random()

            if idle := [person for person in problem.controllers if not rows[person.name][slot]]:
                rows[min(idle, key=unfit).name][slot] = position
    return Roster({name: tuple(row) for name, row in rows.items() if any(row)})
