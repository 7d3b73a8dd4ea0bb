"""The real cases and the independent judge, which live outside the project."""

import csv
import importlib.util
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"


def reference():
    """The rows of reference.csv by case; empty where the cases are absent."""
    path = SHARED / "cases" / "reference.csv"
    if not path.exists():
        return {}
    return {row["case"]: row for row in csv.DictReader(path.read_text().splitlines())}


def case_paths(case):
    cases = SHARED / "cases"
    return [cases / "shifts" / case, cases / "units" / reference()[case]["unit"]]


def load_judge():
    spec = importlib.util.spec_from_file_location("judge", SHARED / "judge.py")
    module = sys.modules["judge"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def judge_rows(roster):
    """A roster in the judge's own form."""
    return {
        name: [cell and (cell.sector, "E" if cell.executive else "P") for cell in row]
        for name, row in roster.rows.items()
    }


def judge_problem(judge, problem, seat_order="any"):
    """A problem in the judge's own form and with its amendments, for those without files."""

    def cell(position):
        return position and (position.sector, "E" if position.executive else "P")

    people = {
        p.name: judge.Controller(
            p.core,
            p.rating == "PTD",
            p.start,
            p.end,
            p.leaves,
            away={slot for period in p.away for slot in range(*period)},
            pinned={slot: cell(position) for slot, position in p.pinned.items()},
            other_duty=set(p.other_duty),
            barred=set(p.barred),
        )
        for p in problem.controllers
    }
    sectors = problem.sectors.values()
    judged = judge.Problem(
        problem.slots,
        problem.night,
        list(map(set, problem.open_sectors)),
        {group: set(names) for group, names in problem.night_groups.items()},
        people,
        {s.name for s in sectors if s.approach},
        {p.core: {s.name for s in sectors if p.core in s.cores} for p in problem.controllers},
        {s.name: set(s.volumes) for s in sectors},
        set(problem.affine),
        problem.now,
        judge_rows(problem.plan) if problem.plan else {},
        fine=problem.grid_slots,
        first_seat={"planner_first": "P", "executive_first": "E"}.get(seat_order),
    )
    return judge.amend(judged) if problem.plan else judged
