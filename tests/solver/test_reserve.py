"""Who is on call, what is said of it, and how the search seeks it."""

from dataclasses import replace

import pytest

from solver import InputError, Limit, Roster, Settings, assess, solve
from solver.changes import disruption
from solver.clock import STEPS
from solver.export.html.timeline import timeline_html
from solver.present.summary import verdict
from solver.reserve import needs_everyone, on_call, on_call_slots, reserve_gaps
from solver.score import score_roster
from solver.settings import RuleSettings, from_dict, to_dict
from tests.support import tiny
from tests.support.markup import Document

RULES = RuleSettings()
TRIO = tiny.roster(
    "AAAAAAaaaaaa......AAAAAA",
    "aaaaaa......AAAAAAaaaaaa",
    "......AAAAAAaaaaaa......",
)
STAGGERED = tiny.roster(
    "AAAAAAAAAAAA............",
    "aaaaaa............aaaaaa",
    "......aaaaaaaaaaaa......",
    "............AAAAAAAAAAAA",
)


def marks(line, step=5, **fields):
    """A mark for each five minutes in which whoever works this row is on call."""
    (person,) = tiny.people(1, len(line))
    problem = tiny.problem([("A", len(line))], [replace(person, **fields)]).refined(step)
    row = tiny.roster(line).refined(problem.grid_slots).rows["C1"]
    slots = on_call_slots(problem, problem.controllers[0], row, RULES)
    return "".join("+" if t in slots else "-" for t in range(0, len(row), problem.grid_slots))


@pytest.mark.parametrize("step", STEPS)
def test_someone_is_on_call_before_their_first_work_and_after_15_min_of_rest(step):
    assert marks("..AAA.....AAA...", step) == "++------++------"


@pytest.mark.parametrize("step", STEPS)
def test_a_call_must_keep_lc7(step):
    assert marks("A" * 24 + "." * 12, step) == "-" * 30 + "+" * 6
    assert marks("A" * 21 + "." * 15, step) == "-" * 24 + "+" * 12


def test_nobody_is_on_call_who_could_not_stay_15_min():
    assert marks("." * 12, start=2, end=10) == "--++++++----"
    assert marks("." * 12, limits=(Limit("other_duty", 4, 6),)) == "++-------+++"
    assert marks("." * 12, limits=(Limit("rest", 4, 6),)) == "++----++++++"
    assert marks("." * 12, away=((4, 6),)) == "++----++++++"


def test_a_gap_names_the_sectors_that_nobody_on_call_may_work():
    people = [*tiny.people(4, 6, rating="PTD"), *tiny.people(1, 6, first=5)]
    problem = tiny.problem([("AB", 6)], people, sectors=[tiny.sector("B", approach=True)])
    roster = tiny.roster("AAAAAA", "aaaaaa", "BBBBBB", "bbbbbb", "......")
    assert reserve_gaps(problem, roster, RULES) == [(0, 6, {"B"})]
    assert on_call(problem, roster, RULES)[0] == people[4:]


def test_a_night_crew_is_on_call_only_for_its_own_group():
    sectors = [tiny.sector("A", night_group="1"), tiny.sector("B", night_group="2")]
    problem = tiny.problem([("AB", 6)], 5, sectors=sectors, night=True)
    roster = tiny.roster("AAA...", "aaaaaa", "BBBBBB", "bbbbbb", "...AAA")
    assert reserve_gaps(problem, roster, RULES) == [(0, 3, {"B"}), (3, 6, {"A", "B"})]


def test_the_released_are_not_on_call_and_a_replans_past_has_no_gaps():
    problem = tiny.problem([("A", 24)], 4)
    assert [gap[:2] for gap in reserve_gaps(problem, TRIO, RULES)] == [(6, 9), (12, 15), (18, 21)]
    later = problem.replanned(TRIO, 13)
    assert [gap[:2] for gap in reserve_gaps(later, TRIO, RULES)] == [(13, 15), (18, 21)]
    assert needs_everyone(problem, TRIO, RULES) and not needs_everyone(problem, STAGGERED, RULES)


@pytest.mark.parametrize(
    ("roster", "sentence"),
    [
        (STAGGERED, "Someone is always on call for every open sector."),
        (
            tiny.roster(
                *["A" * 12 + "." * 12, "a" * 12 + "." * 12], *["." * 12 + c * 12 for c in "Aa"]
            ),
            "Nobody is on call for 15 min (08:00–08:15).",
        ),
        (
            TRIO,
            "Nobody can be spared, so no roster of these people has a reserve: nobody is on call "
            "for 45 min (07:30–07:45, 08:00–08:15, 08:30–08:45).",
        ),
    ],
)
def test_the_verdict_tells_of_the_reserve_and_stays_green(roster, sentence):
    problem = tiny.problem([("A", 24)], len(roster.rows))
    said = verdict(assess(problem, roster), "en", RULES, problem)
    assert (sentence in said.details, said.tone) == (True, "good")


def test_the_strip_shows_each_gap_and_who_is_on_call():
    html = timeline_html(tiny.problem([("A", 24)], 3), TRIO, "en", rules=RULES)
    tips = [e.attributes.get("title", "") for e in Document(html).elements]
    assert [tip for tip in tips if "n call" in tip][:2] == [
        "On call · C3 · 07:00–07:30",
        "Nobody on call · 07:30–07:45",
    ]


def test_the_setting_is_off_by_default_and_is_true_or_false():
    assert to_dict(Settings())["reserve"] is False
    assert [from_dict(Settings, {"reserve": v}).reserve for v in ("true", "False")] == [True, False]
    with pytest.raises(InputError, match="true or false"):
        from_dict(Settings, {"reserve": "2"})


@pytest.mark.slow
@pytest.mark.parametrize("step", [5, 2.5])
def test_the_search_closes_the_gaps_and_reports_the_plain_score(step):
    problem = tiny.problem([("AB", 72)], 6, affine=["AB"]).refined(step)
    plain, kept = (solve(problem, Settings(iterations=600_000, reserve=r)) for r in (False, True))
    assert reserve_gaps(problem, plain.roster, RULES)
    assert kept.status == "legal" and not reserve_gaps(problem, kept.roster, RULES)
    score = score_roster(problem, kept.roster, Settings().score).total
    assert any(point.best_score == pytest.approx(score) for point in kept.trace)


@pytest.mark.slow
def test_a_replan_seeks_the_reserve_only_after_the_least_disruption():
    people = [replace(p, end=15, leaves=True) if p.name == "C4" else p for p in tiny.people(4, 24)]
    problem = tiny.problem([("A", 24)], people).replanned(STAGGERED, 15)
    plain, kept = (Settings(goal="repair", iterations=100_000, reserve=r) for r in (False, True))
    totals = {disruption(problem, solve(problem, s).roster, s).total for s in (plain, kept)}
    assert len(totals) == 1


@pytest.mark.slow
def test_another_method_says_that_it_seeks_no_reserve():
    problem, settings = tiny.problem([("A", 24)], 4), Settings(method="sa", iterations=20_000)
    asked = solve(problem, replace(settings, reserve=True))
    assert asked.roster == solve(problem, settings).roster
    assert "only hybrid seeks one" in asked.remarks[0].en


def test_nobody_is_said_to_be_needed_only_because_rest_is_rounded_up():
    # Eight of these nine can work three sectors for 7 h 30 min, though not on 5-minute slots.
    problem = tiny.problem([("ABC", 90)], 9)
    everyone = Roster({person.name: (None,) * 90 for person in problem.controllers})
    assert not needs_everyone(problem, everyone, RULES)
