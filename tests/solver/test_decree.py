import re
from dataclasses import replace

import pytest

from solver import Roster, assess
from solver.bundle import read_bundle
from solver.bundle.rewrite.amend import with_people
from solver.present.verdicts import verdict
from tests.support import bundles, tiny

MADRID = "Europe/Madrid"


def shift(hours, zone=MADRID):
    start, end = (int(time[:2]) * 60 + int(time[3:]) for time in hours.split("-"))
    slots = (end - start) % 1440 // 5
    problem = bundles.problem()
    return replace(
        problem,
        start_minute=start,
        open_sectors=(frozenset(),) * slots,
        controllers=tuple(tiny.people(3, slots)),
        zone=zone,
    )


@pytest.mark.parametrize(
    ("hours", "zone", "articles"),
    [
        ("08:00-18:00", MADRID, []),
        ("08:00-18:05", MADRID, ["5.1"]),
        ("08:00-22:00", None, ["5.1"]),
        ("22:00-07:30", MADRID, []),
        ("21:55-07:30", MADRID, ["10"]),
        ("23:00-07:35", MADRID, ["10"]),
        ("20:00-08:00", MADRID, ["5.1", "10", "10"]),
        ("20:00-08:00", "UTC", ["5.1"]),
        ("20:00-08:00", "Etc/UTC", ["5.1"]),
        ("20:00-08:00", None, ["5.1"]),
        ("15:30-01:30", MADRID, []),
        ("15:35-01:35", MADRID, ["10"]),
        ("05:25-12:00", MADRID, ["10"]),
        ("05:30-13:30", MADRID, []),
        ("05:30-13:35", MADRID, ["11"]),
        ("06:25-14:30", MADRID, ["11"]),
        ("06:30-15:00", MADRID, []),
        ("06:30-15:05", "Atlantic/Canary", ["12"]),
        ("07:55-16:30", MADRID, ["12"]),
    ],
)
def test_a_crew_gets_one_caution_with_each_article_that_its_duty_breaks(hours, zone, articles):
    said = [note.message.en for note in shift(hours, zone).cautions]
    assert re.findall(r"article ([\d.]+)", " ".join(said)) == articles
    assert len(said) == bool(articles)
    assert all("C1, C2, C3" in line for line in said)


def test_only_those_who_serve_a_long_duty_are_named_and_the_status_stays():
    problem = shift("08:00-22:00")
    first, *others = problem.controllers
    problem = replace(problem, controllers=(replace(first, end=96), *others))
    result = assess(problem, Roster(dict.fromkeys(("C1", "C2"), (None,) * problem.slots)))
    said = verdict(replace(result, status="legal", violations=()), "en", problem=problem)
    assert (said.legal, said.tone) == (True, "warning")
    assert said.cautions == (
        "The duty of C2, 08:00–22:00 (14 h), breaks Real Decreto 1001/2010: a duty may last at "
        "most 10 h (article 5.1).",
    )


def test_a_call_in_is_held_to_the_limits_of_the_centres_zone():
    files = bundles.files(shift=("15:40;24:00", "15:40;01:35"), roster=None)
    bundle = read_bundle(files, zone=MADRID)
    extra = replace(bundle.problem.controllers[2], name="Eva", start=1)
    said = [note.message.en for note in with_people(bundle, [extra]).problem.cautions]
    named = [line.split(",")[0] for line in said if "article 10" in line]
    assert named == ["The duty of C3", "The duty of Eva"]
