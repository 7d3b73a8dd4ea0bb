"""Each rule has a roster that just breaks it and one that just passes."""

from dataclasses import replace

import pytest

from solver import InputError, Limit, Roster, assess
from solver.people import Controller
from solver.rules import RULE_NAMES, find_violations
from solver.rules.measures import volumes_suffice
from solver.settings import RuleSettings
from tests.support import tiny


def breaks(rule, *lines, staff=None, rules=None, plan=None, now=0, **shift):
    """The violations of one rule, on a shift that opens exactly what the rows work."""
    opening = [({c.upper() for c in column} - {"."}, 1) for column in zip(*lines, strict=True)]
    problem = tiny.problem(opening, staff or len(lines), **shift)
    if now:
        problem = problem.replanned(tiny.roster(*plan or lines), now)
    found = find_violations(problem, tiny.roster(*lines), rules or RuleSettings())
    return [violation for violation in found if violation.rule == rule]


def one(start, end, **details):
    return [replace(Controller("C1", "Core", "CON", start, end), **details)]


def limited(slots, *limits, barred=(), **details):
    limits = tuple(Limit(*limit) for limit in limits)
    return {"staff": one(0, slots, limits=limits, barred=frozenset(barred), **details)}


ELSEWHERE = [tiny.sector("A", cores=["Other"])]
APPROACH = [tiny.sector("A", approach=True)]
GROUP = {"night": True, "sectors": [tiny.sector("N", night_group="1")]}
OVERLAPPING = [tiny.sector("A", volumes="xy"), tiny.sector("D", volumes="yz")]
PLANNER_FIRST = {"rules": RuleSettings(seat_order="planner_first")}
EXECUTIVE_FIRST = {"rules": RuleSettings(seat_order="executive_first")}
LEFT = {"staff": [*one(0, 3, leaves=True), *tiny.people(2, 5)[1:]]}
RETURN = ["N...N.", ".N....", "..N...", "...N..", ".....N"]
AWAY = GROUP | {"staff": [*one(0, 6, away=((1, 3),)), *tiny.people(5, 6)[1:]]}

# The rule, then the rows and the shift that just break it, and those that just pass.
EDGES = [
    (
        "LC1",
        ["AAA"],
        {"sectors": ELSEWHERE},
        ["AAA"],
        {"sectors": [tiny.sector("A", cores=["Other", "Core"])]},
    ),
    (
        "LC2",
        ["AAA"],
        {"sectors": APPROACH},
        ["AAA"],
        {"sectors": APPROACH, "staff": one(0, 3, rating="PTD")},
    ),
    ("LC3", ["A" * 10 + "..."], {}, ["A" * 9 + "...."], {}),
    ("LC3", ["A" * 9 + "...."], {"night": True}, ["A" * 8 + "....."], {"night": True}),
    ("LC3", ["....AAAAAAA."], {"staff": one(4, 12)}, ["....AAAAAA.."], {"staff": one(4, 12)}),
    ("LC4", ["N...", ".N..", "..NN"], GROUP, ["N...", ".N..", "..N.", "...N"], GROUP),
    ("LC4", ["N..", "n..", ".N.", ".n.", "..N"], GROUP, ["N..", "n..", ".NN", ".n.", "..A"], GROUP),
    (
        "LC4",
        ["N..A", ".N..", "..N.", "...N"],
        GROUP,
        ["N...", ".N..", "..N.", "...N", "...A"],
        GROUP,
    ),
    ("LC5", ["A" * 13 + "b" * 12], {}, ["A" * 12 + "b" * 12 + "."], {}),
    ("LC6", [".AAA."], {"staff": one(2, 5)}, [".AAA."], {"staff": one(1, 5)}),
    ("LC6", [".AAA."], {"staff": one(0, 3)}, [".AAA."], {"staff": one(0, 4)}),
    (
        "LC7",
        ["A" * 12 + "....." + "A" * 13 + "..."],
        {},
        ["A" * 12 + "....." + "A" * 12 + "...."],
        {},
    ),
    (
        "LC7",
        ["..." + "A" * 13 + "....." + "A" * 12],
        {},
        ["...." + "A" * 12 + "....." + "A" * 12],
        {},
    ),
    ("LC8", ["AAABBB"], {}, ["AAABBB"], {"affine": ["AB"]}),
    ("LC8", ["AAABBB"], {}, ["AAAbbbAAA.BBB"], {}),
    ("LC9", ["...AA..."], {}, ["...AAb.."], {}),
    ("LC10", ["AAA..AAA"], {}, ["AAA...AAA"], {}),
    ("LC10", ["..AAA"], {}, ["...AAA"], {}),
    ("LC10", ["AAA.."], {}, ["AAA..."], {}),
    ("LC10", [".....AAA"], {"staff": one(3, 8)}, ["..AAA"], {"staff": one(2, 5)}),
    ("LC11", ["AAAaa"], {}, ["AAAaaa"], {}),
    ("LC12", ["ABCD"], {}, ["ABCD"], {"sectors": OVERLAPPING}),
    ("LC13", ["AAA", "aa."], {}, ["AAA", "aaa"], {}),
    ("LC13", ["AAA", "aaa", "..A"], {}, ["AA.", "aaa", "..A"], {}),
    ("LC14", ["AA......"], {}, ["AAA....."], {}),
    ("VETO", ["AAAB"], limited(4, barred={"B"}), ["BAAA"], limited(4, barred={"B"}) | {"now": 1}),
    ("PIN", ["AAA..."], limited(6, ("rest", 2, 4)), ["AAA..."], limited(6, ("rest", 3, 4))),
    ("PIN", ["AAA."], limited(4, ("other_duty", 2, 4)), ["AAA."], limited(4, ("other_duty", 3, 4))),
    (
        "PIN",
        ["AAa"],
        limited(3, ("executive", 1, 3, "A")),
        ["AAa"],
        limited(3, ("planner", 2, 3, "A")),
    ),
    ("PIN", ["AAA..."], limited(6, away=((2, 5),)), ["AAA..."], limited(6, away=((3, 5),))),
    ("PAST", ["AAaa"], {"plan": ["AAAA"], "now": 3}, ["AAaa"], {"plan": ["AAAA"], "now": 2}),
    # Other duty is not rest, but is no breach by itself.
    (
        "LC3",
        ["AAAAAA.."],
        limited(8, ("other_duty", 7, 8)),
        ["........"],
        limited(8, ("other_duty", 0, 8)),
    ),
    (
        "LC5",
        ["A" + "." * 30],
        limited(31, ("other_duty", 1, 25)),
        ["A" + "." * 30],
        limited(31, ("other_duty", 2, 31)),
    ),
    (
        "LC10",
        ["AAA....."],
        limited(8, ("other_duty", 5, 6)),
        ["AAA....."],
        limited(8, ("other_duty", 3, 7)),
    ),
    # In a replan, only what the slots from now on have a part in.
    ("LC5", ["A" * 26 + "..."], {"now": 25}, ["A" * 26 + "..."], {"now": 26}),
    ("LC8", ["AAABBB"], {"now": 3}, ["AAABBB"], {"now": 4}),
    ("LC11", ["AAaaa"], {"now": 2}, ["AAaaa"], {"now": 3}),
    ("LC11", ["AAaaa"], {"now": 1}, ["AAbbb"], {"now": 1}),  # excused, as the sector closes
    ("LC12", ["ABCDD"], {"now": 3}, ["ABCDD"], {"now": 4}),
    ("LC14", ["..A..."], {"now": 2}, ["..A..."], {"now": 3}),
    # An orphaned position may be held briefly, but only from now and to the last.
    ("LC9", ["AAA..", "...AA"], {"now": 3}, ["AAA..", "...AA"], LEFT | {"now": 3}),
    ("LC11", ["AAA..", "...A."], {"now": 3}, ["AAA..", "...A."], LEFT | {"now": 3}),
    ("LC11", ["AAA..", "....A"], LEFT | {"now": 3}, ["AAA..", "...AA"], LEFT | {"now": 3}),
    ("LC10", ["..AAA"], {}, ["..AAA"], {"now": 1}),
    ("LC4", RETURN, AWAY | {"now": 4}, RETURN, AWAY | {"now": 5}),
    ("SEAT", ["AAA...", "...AAA"], PLANNER_FIRST, ["AAA...", "aaaAAA", "...aaa"], PLANNER_FIRST),
    ("SEAT", ["aaa...", "...aaa"], EXECUTIVE_FIRST, ["AAA...", "...bbb"], EXECUTIVE_FIRST),
    (
        "SEAT",
        ["AAA...", "...AAA"],
        PLANNER_FIRST | {"now": 2},
        ["AAA...", "...AAA"],
        PLANNER_FIRST | {"now": 3, "staff": [*one(0, 3, leaves=True), *tiny.people(2, 6)[1:]]},
    ),
]


@pytest.mark.parametrize(("rule", "bad", "bad_shift", "good", "good_shift"), EDGES)
def test_a_rule_breaks_at_its_edge(rule, bad, bad_shift, good, good_shift):
    assert breaks(rule, *bad, **bad_shift)
    assert not breaks(rule, *good, **good_shift)


def test_every_rule_has_an_edge():
    assert {edge[0] for edge in EDGES} == set(RULE_NAMES)


@pytest.mark.parametrize(
    ("rule", "line", "setting", "value"),
    [
        ("LC3", "AAAAAA....", "day_rest_percent", 41),
        ("LC5", "AAAAAA....", "max_work_minutes", 25),
        ("LC7", "A" * 24 + "......", "window_rest_minutes", 35),
        ("LC7", "A" * 24 + "......", "window_minutes", 145),
        ("LC9", "AAA...", "min_work_minutes", 20),
        ("LC10", "AAA...", "min_rest_minutes", 20),
        ("LC11", "AAA...", "min_position_minutes", 20),
        ("LC12", "ABC", "max_sectors", 2),
        ("LC14", "AAA...", "min_total_work_minutes", 20),
    ],
)
def test_each_number_is_a_setting(rule, line, setting, value):
    assert not breaks(rule, line)
    assert breaks(rule, line, rules=RuleSettings(**{setting: value}))


def test_a_violation_says_who_when_and_by_how_much():
    (found,) = breaks("LC5", "..." + "A" * 26)
    assert (found.controller, found.start, found.end) == ("C1", 3, 29)
    assert found.message.en == (
        "C1, 07:15–09:25: works 130 min without a rest, 10 over the limit of 120."
    )
    assert "130 min sin descanso" in found.message.es


def test_work_on_a_closed_sector_and_an_imaginary_row_break_coverage():
    problem = tiny.problem([("A", 3), ("", 1)], 2)
    roster = Roster({"C1": tiny.row("AAAA"), "X1": tiny.row("aaa.")})
    found = [v for v in find_violations(problem, roster, RuleSettings()) if v.rule == "LC13"]
    assert [(v.controller, v.start, v.end) for v in found] == [("X1", 0, 4), ("C1", 3, 4)]


def test_sectors_are_counted_exactly_where_a_greedy_choice_fails():
    # The volume "m" touches the most sectors, but only "l" and "r" together touch all.
    sectors = [frozenset(s) for s in ("lm", "lm1", "l", "rm", "rm2", "r")]
    assert volumes_suffice(sectors, 2)
    assert not volumes_suffice(sectors, 1)


def test_a_roster_of_another_shift_is_refused():
    with pytest.raises(InputError, match=r"(?s)C1's row has 2 slots.*C2 works Z"):
        find_violations(tiny.problem([("A", 3)], 2), tiny.roster("AA", "zzz"), RuleSettings())


def test_what_the_past_alone_broke_is_listed_apart():
    plan = tiny.roster("AAaaaa...", "aaAAAA...", "......AAA", "......aaa")
    result = assess(tiny.problem([("A", 9)], 4).replanned(plan, 3), plan)
    assert (result.status, result.rules_checked[-1]) == ("legal", "PAST")
    assert [(v.rule, v.controller) for v in result.past_violations] == [
        ("LC11", "C1"),
        ("LC11", "C2"),
    ]


def test_releasing_someone_does_not_undo_their_pin():
    staff = [
        *tiny.people(2, 3),
        Controller("C3", "Core", "CON", 0, 3, limits=(Limit("planner", 0, 3, "A"),)),
    ]
    result = assess(tiny.problem([("A", 3)], staff), tiny.roster("AAA", "aaa"))
    assert [v.controller for v in result.violations if v.rule == "PIN"] == ["C3"]


def test_a_breach_on_a_finer_step_gives_its_exact_minutes():
    problem = tiny.problem([("A", 6)], 1).refined(1.25)
    found = find_violations(problem, tiny.roster("A" * 11 + "." * 13), RuleSettings())
    (message,) = (violation.message for violation in found if violation.rule == "LC9")
    assert message.en == "C1, 07:00–07:13: works only 13.75 min in a row, 1.25 short of 15."
    assert "solo 13,75 min seguidos, y el mínimo es 15." in message.es


def test_a_pin_lapses_with_a_caution_while_a_replan_has_its_sector_closed():
    staff = [*one(0, 9, limits=(Limit("executive", 0, 9, "A"),)), *tiny.people(2, 9)[1:]]
    shift, plan = tiny.problem([("A", 9)], staff), tiny.roster("A" * 9, "a" * 9)
    opening = tiny.problem([("A", 3), ("", 3), ("A", 3)], 2).open_sectors
    replan = shift.replanned(plan, 2, open_sectors=opening)
    assert set(replan.controllers[0].pinned) == {0, 1, 2, 6, 7, 8}
    assert assess(replan, tiny.roster("AAA...AAA", "aaa...aaa")).status == "legal"
    for step in (5, 1.25):
        (caution,) = replan.refined(step).cautions
        assert "C1's pinned position on A lapses at 07:15–07:30" in caution.message.en
    reopened = replace(replan, open_sectors=shift.open_sectors)
    assert len(reopened.controllers[0].pinned) == 9
    with pytest.raises(InputError, match="closed at 07:15"):
        replace(shift, open_sectors=opening)
