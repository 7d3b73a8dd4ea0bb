"""What the second release stored and exported opens whole. Only ever add to it.

The stories and drafts of the same history are in tests/pages/test_released_addresses.py.
"""

from pathlib import Path

import pytest

from solver.bundle import InputFile, gather, read_bundle, read_roster
from tests.released.stored_day import BREACH, CALL_IN, FIXTURES, REDUCTION, write_day
from tests.released.test_room_commands import MORNING

CHAIN = "parent now status controllers disruption fingerprint"


@pytest.fixture
def day(home):
    write_day(home)


def test_the_exported_workbook_is_read_back_as_its_roster(ask):
    problem = read_bundle(gather(MORNING)).problem
    from_workbook, from_csv = (
        read_roster(InputFile(name, (FIXTURES / name).read_bytes()), problem)
        for name in ("workbook-1.xlsx", "workbook-1.csv")
    )
    assert from_workbook == from_csv
    checked = ask("check", FIXTURES / "workbook-1.xlsx", *MORNING)
    assert (checked["controllers"], checked["score"]) == (16, pytest.approx(0.92357973))


def test_each_run_of_a_day_keeps_its_place_and_its_figures(ask, day):
    for id, expected in {
        "plan": (None, None, "legal", 16, None, "269cb5583a3c5f22"),
        "absence": ("plan", "07:00", "legal", 16, 109, "f1be77ff076efd79"),
        "relief": ("absence", "08:30", "legal", 16, 54, "1d73adf4d3909219"),
        CALL_IN: ("impossible", "09:30", "legal", 18, 168, "903c4dd751204d7d"),
        "edit": (CALL_IN, "09:30", "legal", 18, 168, "903c4dd751204d7d"),
    }.items():
        run = ask(f"runs show {id}")
        assert tuple(run[field] for field in CHAIN.split()) == expected
    assert (run["method"], run["notes"]) == ("edited", "12:00–13:15: C1 and R1 swap.")
    assert run["score"] == pytest.approx(0.83808538)
    assert run["remarks"][0].startswith("Call in 1 controller")

    impossible = ask("runs show impossible")
    assert (impossible["parent"], impossible["status"]) == ("relief", "infeasible")
    assert [(each["kind"], each["run_id"], each["status"]) for each in impossible["remedies"]] == [
        ("call_in", CALL_IN, "legal"),
        ("reduce_opening", REDUCTION, "legal"),
        ("least_breach", BREACH, "illegal"),
    ]


def test_the_record_of_a_day_keeps_every_version(ask, day):
    record = ask("runs in-force --record")
    assert [(e["version"], e["run_id"], e["replaces"], len(e["changes"])) for e in record] == [
        (5, "edit", CALL_IN, 4),
        (4, CALL_IN, "relief", 40),
        (3, "relief", "absence", 6),
        (2, "absence", "plan", 31),
        (1, "plan", None, 0),
    ]
    assert (record[3]["reason"], record[3]["author"]) == ("C6 is ill", "planner@example.org")
    assert ask("runs in-force") == record[:1]


def test_the_last_run_of_a_day_still_knows_all_that_happened(ask, day):
    ask("runs export edit --inputs inputs --out edit.csv")
    problem = read_bundle(gather([Path("inputs")]), replan=True).problem
    clock, people = problem.clock, problem.controllers
    left = {person.name: clock(person.end) for person in people if person.leaves}
    assert left == {"C6": "07:00", "C2": "09:30", "C9": "09:30", "C11": "09:30"}
    arrived = {person.name: clock(person.start) for person in people if person.arrives}
    assert arrived == {"R1": "09:00", "EXTRA1": "09:45"}
    opened = {clock(slot): len(names) for slot, names in enumerate(problem.open_sectors)}
    assert (opened["10:55"], opened["11:00"]) == (6, 5)
    assert ask("check --replan edit.csv inputs")["disruption"] == 168
