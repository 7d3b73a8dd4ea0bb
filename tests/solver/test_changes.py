"""The changes tell the same story as the reliefs, against the plan or any earlier version."""

import random
import re
from dataclasses import replace

from solver import Limit, Roster, Settings, assess
from solver.changes import Version, differing_cells, list_changes
from solver.export import RunReport, printable_html, printable_sheets
from solver.present.duties import reliefs
from solver.text import Text
from tests.support import tiny
from tests.support.replans import PLAN

SHIFT = tiny.problem([("A", 24)], 3)
LATER = tiny.roster(
    "AAAAAAaaaaaa......AAAAAA",
    "aaaaaa.........AAAaaaaaa",
    "......AAAAAAAAAaaa......",
)


def told(problem, roster, since=None):
    return [change.message.en for change in list_changes(problem, roster, since)]


def dealt(problem, rng):
    """A roster that deals the positions out anew every few slots."""
    columns = []
    while len(columns) < problem.slots:
        cells = [*problem.positions_at(0), None, None]
        columns += [rng.sample(cells, len(cells))] * rng.randint(1, 5)
    rows = zip(*columns[: problem.slots], strict=True)
    return Roster({p.name: row for p, row in zip(problem.controllers, rows, strict=True)})


def test_every_takeover_names_whom_the_relief_list_does():
    shift, rng = tiny.problem([("AB", 40)], 6), random.Random(1)
    problem, roster = shift.replanned(dealt(shift, rng), 0), dealt(shift, rng)
    outgoing = {(r.slot, r.position): r.outgoing for r in reliefs(problem, roster)}
    changes = [change for change in list_changes(problem, roster) if change.position]
    assert sum(bool(change.relieves) for change in changes) > 20
    for change in changes:
        (whom,) = outgoing.get((change.start, change.position)) or (None,)
        assert change.relieves == whom
        assert (f" from {whom}," in change.message.en) == bool(whom)


def test_a_line_ends_where_other_duty_does():
    def first_lines(start, end):
        first, *others = SHIFT.controllers
        first = replace(first, limits=(Limit("other_duty", start, end),))
        problem = SHIFT.replanned(PLAN, 6, controllers=(first, *others))
        return told(problem, Roster({**PLAN.rows, "C1": tiny.row("AAAAAA............AAAAAA")}))

    assert first_lines(6, 9) == [
        "07:30 C1 has other duty instead of working A, until 07:45",
        "07:45 C1 rests instead of working A, until 08:30",
    ]
    assert first_lines(9, 15) == [
        "07:30 C1 rests instead of working A, until 07:45",
        "07:45 C1 has other duty instead of working A, until 08:15",
    ]


def test_changes_are_told_against_a_given_version_in_place_of_the_plan():
    problem = SHIFT.replanned(PLAN, 6)
    assert told(problem, PLAN) == []
    assert told(problem, PLAN, Version(SHIFT, LATER)) == [
        "08:00 C2 takes A as executive from C3, until 08:30",
        "08:00 C3 takes A as planner from C1, until 08:30",
    ]


def test_the_version_may_be_on_another_step_or_have_other_hours():
    fine, expected = SHIFT.refined(1.25), told(SHIFT, PLAN, Version(SHIFT, LATER))
    assert told(fine, PLAN.refined(4), Version(SHIFT, LATER)) == expected
    assert told(SHIFT, PLAN, Version(fine, LATER.refined(4))) == expected
    longer = replace(tiny.problem([("A", 26)], 3), start_minute=SHIFT.start_minute - 10)
    padded = Roster({name: (None, None, *row) for name, row in LATER.rows.items()})
    assert told(SHIFT, PLAN, Version(longer, padded)) == expected


def test_a_difference_of_less_than_a_slot_is_still_a_change():
    rows = dict(PLAN.refined(4).rows)
    rows["C3"] = rows["C3"][:71] + (None,) * 25
    since = Version(SHIFT.refined(1.25), Roster(rows))
    assert differing_cells(SHIFT, PLAN, since) == {("C3", 17)}


def test_someone_whose_hours_have_shrunk_is_told_so():
    first, *others = SHIFT.controllers
    problem = replace(SHIFT, controllers=(replace(first, end=18), *others))
    roster = Roster({**PLAN.rows, "C1": tiny.row("AAAAAAaaaaaa............")})
    assert told(problem, roster, Version(SHIFT, PLAN)) == [
        "08:30 C1 is off duty instead of working A, until 09:00"
    ]


def test_the_papers_follow_the_given_version():
    since = Version(SHIFT, LATER, Text("version 2", "la versión 2"))
    report = RunReport("Morning", SHIFT, Settings(), assess(SHIFT, PLAN), since=since)
    papers = {sheet: printable_html(report, sheet, "en") for sheet in printable_sheets(report)}
    changes, wall, marked = papers.pop("changes"), papers.pop("roster"), list(papers.values())
    assert "differs from version 2" in wall and "08:00►" in re.sub(r"<[^>]*>|\s", "", wall)
    assert len(marked) == 2
    assert "It changes version 2 for 2 controllers, by 30 min in all." in changes
    assert "C2 takes A as executive from C3, until 08:30" in changes
    for paper in marked:
        assert "differs from version 2" in paper
        assert "08:00\N{NO-BREAK SPACE}►" in paper
