"""The documented Python of release 0.1.0, used as an outside program would. Only ever add to it."""

import dataclasses
import io
import typing
import zipfile
from pathlib import Path

import pytest

import solver
import solver.settings
from solver import InputError, Position, Problem, Progress, Result, Roster, Settings, assess, solve
from solver.bounds import Bound, Seat, crews, shortage, staffing_bound
from solver.bundle import (
    Bundle,
    Checklist,
    InputFile,
    gather,
    read_bundle,
    read_roster,
    sort_files,
    unpack,
)
from solver.editing import Effect, HandOver, StandIn, Swap, apply_edit, effect_of, stand_ins
from solver.export import (
    RunReport,
    opening_html,
    roster_csv,
    run_report_html,
    timeline_html,
    workbook,
)
from solver.settings import (
    DEFAULT_SECONDS,
    METHODS,
    OBJECTIVES,
    VARIANT_A,
    VARIANT_B,
    Method,
    RuleSettings,
    SaSettings,
    ScoreSettings,
    Setting,
    VnsSettings,
    describe,
    from_dict,
    to_dict,
    with_values,
)

DATA = Path(__file__).parents[2] / "data"
PATHS = [DATA / "shifts/two-cores", DATA / "centres/islas-brumas"]
DEFAULTS = {
    **{"method": "hybrid", "staff": "all", "goal": "best", "time_limit": None, "seed": 1},
    **{"iterations": None, "workers": None, "rules.day_rest_percent": 25},
    **{"rules.night_rest_percent": 33, "rules.night_crew": 4, "rules.max_work_minutes": 120},
    **{"rules.window_minutes": 150, "rules.window_rest_minutes": 30, "rules.max_sectors": 3},
    **{"rules.min_work_minutes": 15, "rules.min_rest_minutes": 15},
    **{"rules.min_position_minutes": 15, "rules.min_total_work_minutes": 15},
    **{"score.conditions_weight": 0.52, "score.structure_weight": 0.27, "score.ranking": None},
    **{"score.rests_weight": 0.15, "score.balance_weight": 0.06, "score.currency_weight": 0.0},
    **{"score.ideal_position_minutes": 45, "score.ideal_work_minutes": 90},
    **{"score.position_scale_minutes": 30, "score.work_scale_minutes": 75},
    **{"score.min_executive_share": 0.4, "score.max_executive_share": 0.6},
    **{"vns.scheme": "descent", "vns.pyramid_order": [1, 2, 3, 4], "vns.order": [2, 1, 3, 4]},
    **{"vns.laps": 4, "vns.seeds": 2, "vns.walk_percent": 25, "vns.starts": 100, "vns.skew": 0.01},
    **{"vns.min_block_minutes": 5, "vns.max_block_minutes": 75, "sa.temperature": 0.0007},
    **{"sa.cooling": 0.925, "sa.moves_per_step": 90_000},
    **{"sa.min_block_minutes": 10, "sa.max_block_minutes": 60},
}


def begins_with(kind, names):
    """Programs may give these by position, so later fields must come after them."""
    names = names.split()
    return [field.name for field in dataclasses.fields(kind)][: len(names)] == names


@pytest.fixture(scope="module")
def bundle():
    return read_bundle(files=gather(paths=PATHS))


def test_the_exported_names_and_their_fields():
    names = "InputError Position Problem Progress Result Roster Settings assess solve"
    assert set(names.split()) <= set(solver.__all__)
    names = """DEFAULT_SECONDS METHODS OBJECTIVES VARIANT_A VARIANT_B Method RuleSettings SaSettings
        ScoreSettings Setting Settings VnsSettings describe from_dict to_dict with_values"""
    assert set(names.split()) <= set(solver.settings.__all__)
    assert begins_with(
        Problem, "start_minute night open_sectors sectors affine controllers centre shift date"
    )
    assert begins_with(
        Result,
        """status roster violations score lower_bound released reason seconds seconds_to_legal
        iterations stopped trace""",
    )
    assert begins_with(Progress, "point done roster")
    assert begins_with(Bound, "people shortage why")
    assert begins_with(Effect, "roster violations broken altered mended score score_change")
    assert begins_with(StandIn, "name edit effect")
    assert begins_with(RunReport, "title problem settings result")
    assert Position._fields == ("sector", "executive")
    assert Seat._fields == ("controller", "night_group")


def test_settings():
    assert to_dict(Settings()).items() >= DEFAULTS.items()
    assert from_dict(Settings, DEFAULTS) == Settings()
    assert {"hybrid", "vns", "sa", "template"} <= set(METHODS) == set(typing.get_args(Method))
    assert list(OBJECTIVES) == ["conditions", "structure", "rests", "balance"]
    assert (DEFAULT_SECONDS, VARIANT_A, VARIANT_B) == (10, (1, 2, 3, 4), (2, 1, 3, 4))
    settings = Settings(
        method="vns",
        rules=RuleSettings(max_work_minutes=110),
        score=ScoreSettings(currency_weight=0.1),
        vns=VnsSettings(order=VARIANT_A),
        sa=SaSettings(cooling=0.9),
    )
    assert with_values(settings, {"vns.laps": "8"}).vns == VnsSettings(order=VARIANT_A, laps=8)
    assert all(isinstance(about, Setting) for _, about, _ in describe(settings))
    with pytest.raises(InputError, match="staff"):
        Settings(staff="some")


def test_reading(bundle):
    assert isinstance(bundle, Bundle)
    problem = bundle.problem
    assert (problem.slots, len(problem.controllers), problem.clock(0)) == (96, 15, "07:15")
    assert all(str(note) for note in problem.warnings)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in bundle.files.values():
            archive.writestr(Path(file.name).name, file.content)
    files = unpack(files=[InputFile(name="shift.zip", content=packed.getvalue())])
    checklist = sort_files(files=files)
    assert isinstance(checklist, Checklist)
    assert not (checklist.unused or checklist.missing or checklist.ambiguous)
    assert checklist.centre == "Islas Brumas"
    (plan,) = checklist.candidates["roster"]
    assert read_roster(file=plan, problem=problem) == bundle.planned_roster()
    with pytest.raises(InputError) as refused:
        read_bundle(files[:2])
    assert refused.value.notes


def test_solving_and_proving(bundle):
    problem, reports = bundle.problem, []
    result = solve(
        problem=problem,
        settings=Settings(staff="fewest", iterations=400_000),
        on_progress=reports.append,
        start_from=None,
        cancelled=lambda: False,
    )
    assert (result.status, result.proven_minimum) == ("legal", True)
    assert 0 < result.score.total < 1
    assert reports and all(isinstance(report, Progress) for report in reports)
    assert isinstance(result.roster, Roster)
    again = assess(problem=problem, roster=Roster(rows=result.roster.rows), settings=Settings())
    assert (again.status, again.violations) == ("legal", ())

    rules = RuleSettings()
    bound = staffing_bound(problem=problem, rules=rules)
    assert (bound.people, bound.shortage) == (result.controllers, None)
    assert str(bound.why)
    assert shortage(problem=problem, rules=rules) is None
    assert "short" in str(shortage(problem, rules, size=bound.people - 1))
    crew = next(crews(problem=problem, rules=rules, size=bound.people))
    assert len({seat.controller.name for seat in crew}) == bound.people


def test_editing(bundle):
    problem, roster, settings = bundle.problem, bundle.planned_roster(), Settings()
    first, second = list(roster.rows)[:2]
    swap = Swap(first=first, second=second, start=0, end=9)
    after = apply_edit(problem=problem, roster=roster, edit=swap)
    assert after.rows[first][:9] == roster.rows[second][:9]
    position = next(row[0] for row in roster.rows.values() if row[0])
    emptied = apply_edit(problem, roster, HandOver(position=position, taker=None, start=0, end=3))
    effect = effect_of(problem=problem, before=roster, after=emptied, settings=settings)
    assert "LC13" in {violation.rule for violation in effect.broken}
    assert isinstance(effect.mended, tuple) and effect.score_change != 0
    found = stand_ins(
        problem=problem, roster=emptied, position=position, start=0, end=3, settings=settings
    )
    assert found and all(isinstance(one, StandIn) for one in found)


def test_exporting(bundle):
    problem, roster = bundle.problem, bundle.planned_roster()
    written = roster_csv(problem=problem, roster=roster)
    assert read_roster(InputFile("roster.csv", written), problem) == roster
    result = assess(problem, roster)
    report = RunReport(title="Monday", problem=problem, settings=Settings(), result=result)
    assert zipfile.is_zipfile(io.BytesIO(workbook(report=report, language="en")))
    assert "Monday" in run_report_html(report=report, language="es")
    name = next(iter(roster.rows))
    for by in ("controller", "sector"):
        drawn = timeline_html(
            problem, roster, "en", by=by, violations=result.violations, changed={(name, 0)}
        )
        assert name in drawn
    assert problem.opened[0].name in opening_html(problem=problem, language="es")
