"""Random days of replans, edits, corrections, remedies and stale runs, all offered to the gate.

The room below keeps its own account of who is away and what was worked. Whatever is in force must
agree with it, and its verdict must be that of the plain rules and of the judge.
"""

import random
from contextlib import contextmanager, suppress

import pytest

import store
from solver import Controller, InputError, Roster, assess
from solver.bundle import plain_files
from solver.bundle.rewrite.amend import with_people
from solver.bundle.rewrite.events import (
    Arrives,
    Leaves,
    NamesCallIn,
    NeverComes,
    OtherDuty,
    Returns,
    Swaps,
    Worked,
)
from solver.export import roster_csv
from solver.placeholders import call_in_names, looks_called_in
from solver.rules import find_violations
from store.db import database, read_cache
from tests.support.incidents import written
from tests.support.mornings import CORE, REPAIR, kept, plan_in_force, put
from tests.support.runs import finished_run


@pytest.fixture(autouse=True)
def history_held_open(home, monkeypatch):
    """Opening and closing the database for each use would take most of these tests' time."""
    kept(finished_run())
    monkeypatch.setattr(read_cache, "stamp_of", lambda _: None)  # an open file hides its changes
    with database.connect(database.database_path()) as db:
        monkeypatch.setattr(database, "connect", lambda *_, **__: borrowed(db))
        yield


@contextmanager
def borrowed(db):
    try:
        yield db
    except InputError:
        db.run("ROLLBACK")  # as closing would
        raise


class Room:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.versions = [plan_in_force()]
        self.slots, self.now = self.current.problem.slots, 0
        self.away = {}  # by name, the slots in which they can hold no position
        self.worked = {}  # by (name, slot), for each position held before now
        self.refusals = 0

    @property
    def current(self):
        return self.versions[-1]

    def someone(self, run, count=1):
        """People of whom nothing is known yet, so that each event has one plain meaning."""
        listed = [p.name for p in run.problem.controllers if p.name.startswith("C")]
        names = [n for n in listed if n not in self.away and n in run.roster.rows]
        return self.random.sample(names, count)

    def pass_time(self):
        later = self.now + self.random.randint(2, 9)
        for name, row in self.current.roster.rows.items():
            self.worked |= {(name, t): row[t] for t in range(self.now, later) if row[t]}
        self.now = later

    def replan(self, run, *events):
        bundle = store.replan_of(run, self.now, events)
        return kept(store.new_run(bundle, REPAIR, parent=run.id))

    def absence(self, run):
        (name,), left = self.someone(run), self.now - self.random.choice([0, 0, 4])
        back = self.random.choice([self.now + 6, self.slots])
        self.away[name] = set(range(left, back))
        self.worked = {k: v for k, v in self.worked.items() if k[0] != name or k[1] < left}
        returns = [Returns(name, back)] if back < self.slots else []
        return self.replan(run, Leaves(name, left), *returns)

    def meeting(self, run):
        (name,) = self.someone(run)
        self.away[name] = set(range(self.now + 2, self.now + 8))
        return self.replan(run, OtherDuty(name, self.now + 2, self.now + 8))

    def relief(self, run):
        name = f"Relief {self.now}"
        self.away[name] = set(range(self.now + 3))
        return self.replan(run, Arrives(name, self.now + 3, "PTD", CORE))

    def cancellation(self, _):
        run = self.current
        if not (came := [p.name for p in run.problem.controllers if p.arrives]):
            return self.relief(run)
        self.away[came[0]] = set(range(self.slots))
        self.worked = {key: cell for key, cell in self.worked.items() if key[0] != came[0]}
        return self.replan(run, NeverComes(came[0]))

    def swap(self, run):
        return self.replan(run, Swaps(*self.someone(run, 2), self.now))

    def correction(self, run):
        (name,), slot = self.someone(run), self.now - 2
        position = self.random.choice(run.problem.positions_at(slot))
        self.worked = {k: v for k, v in self.worked.items() if (k[1], v) != (slot, position)}
        self.worked[name, slot] = position
        return kept(store.judged_replan(run, self.now, [Worked(name, slot, slot + 1, position)]))

    def edit(self, run):
        """Two whole rows change places, as in an editor that knows nothing of the clock."""
        (one, other), rows = self.someone(run, 2), run.roster.rows
        edited = store.new_run(run.bundle, run.settings, origin="edited", parent=run.id)
        roster = Roster({**rows, one: rows[other], other: rows[one]})
        return kept(edited.ended(assess(run.problem, roster)))

    def call_in(self, _):
        run = self.current
        names = [person.name for person in run.problem.controllers]
        if placeholder := next(filter(looks_called_in, names), None):
            name, start = (
                f"Named {self.now}",
                run.problem.controllers[names.index(placeholder)].start,
            )
            self.worked = {
                (name if n == placeholder else n, t): v for (n, t), v in self.worked.items()
            }
            return kept(store.judged_replan(run, self.now, [NamesCallIn(placeholder, name, start)]))
        extra = Controller(next(call_in_names(names)), CORE, "PTD", self.now, self.slots)
        remedy = with_people(store.replan_of(run, self.now), [extra])
        return kept(store.new_run(remedy, REPAIR, parent=run.id))

    def act(self):
        self.pass_time()
        acts = [self.absence, self.meeting, self.relief, self.cancellation, self.swap]
        act = self.random.choice([*acts, self.absence, self.correction, self.edit, self.call_in])
        stale = self.random.random() < 0.4
        run = act(self.random.choice(self.versions) if stale else self.current)
        time = self.current.problem.clock(self.now)
        try:
            put(run, time)
        except store.Refused as refused:
            self.refusals += 1
            run = kept(store.redone(run, refused.review))
            put(run, time)  # what is made from the version in force is never refused
        self.versions.append(run)
        with suppress(InputError):  # an old version may pass only if it agrees with everything
            put(old := self.random.choice(self.versions), time)
            self.versions.append(old)

    def check(self):
        run = store.load_run(store.in_force_for(self.current).run.id)
        people = {person.name: person for person in run.problem.controllers}
        rows = run.roster.rows
        past = {(n, t): row[t] for n, row in rows.items() for t in range(self.now) if row[t]}
        assert past == self.worked
        for name, slots in self.away.items():
            assert name not in people or not any(map(people[name].free_at, slots))
            if run.status == "legal" and name in rows:
                assert not any(rows[name][slot] for slot in slots)
        really = store.replan_of(run, self.now)
        if run.status == "legal":
            assert not find_violations(really.problem, run.roster, run.settings.rules)
        return run


def live(seed, check):
    room = Room(seed)
    room.pass_time()
    room.pass_time()
    for _ in range(7):
        room.act()
        check(room.check())
    assert room.refusals


@pytest.mark.parametrize("seed", [0, 2])
def test_what_is_in_force_never_contradicts_an_event_or_the_past(seed):
    live(seed, lambda _: None)


@pytest.mark.parametrize("seed", [3])
def test_the_judge_gives_each_version_in_force_the_same_verdict(seed, judge, tmp_path):
    def judged(run):
        if run.problem.plan:
            folder, roster = tmp_path / run.id, tmp_path / f"{run.id}.csv"
            roster.write_bytes(roster_csv(run.problem, run.roster))
            rows, problem = judge.load(roster, [written(plain_files(run.bundle), folder)], True)
            judge.amend(problem)
            assert (not judge.violations(rows, problem)) == (run.status == "legal")

    live(seed, judged)
