"""What the second release added to the documented Python. Only ever add to it."""

import dataclasses
import datetime
import inspect
import typing

import pytest

import solver
from solver import Controller, InputError, Limit, Problem, Result, Sector, Settings, assess, solve
from solver.bounds import crews, impossibility, shortage, staffing_bound
from solver.bundle import (
    CENTRE_ROLES,
    FILE_TYPES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    InputFile,
    Role,
    fitting_centres,
    gather,
    read_bundle,
    read_roster,
    split_shifts,
)
from solver.editing import HandOver, MoveHandover, Swap, apply_edit, effect_of, stand_ins
from solver.export import (
    RunReport,
    opening_html,
    printable_html,
    printable_sheets,
    roster_csv,
    run_report_html,
    timeline_html,
    workbook,
)
from solver.remedies import Remedy, find_remedies
from solver.settings import METHODS, RuleSettings, describe, from_dict, to_dict, with_values
from tests.released.test_python import DATA, PATHS, begins_with
from tests.released.test_room_commands import INCIDENT, MORNING

DEFAULTS = {
    **{"person_price": 3, "tabu.sample": 1400, "tabu.tenure": 7, "tabu.patience": 1000},
    **{"tabu.max_block_minutes": 60},
}
# The arguments that may be given by position, in their order.
ARGUMENTS = {
    solve: "problem settings on_progress",
    assess: "problem roster settings",
    InputFile: "name content",
    read_roster: "file problem",
    fitting_centres: "shift_files centres",
    staffing_bound: "problem rules",
    shortage: "problem rules size",
    crews: "problem rules size",
    impossibility: "problem rules pointless",
    find_remedies: "bundle settings cancelled",
    Swap: "first second start end",
    HandOver: "position taker start end",
    MoveHandover: "person at to",
    apply_edit: "problem roster edit",
    effect_of: "problem before after settings",
    stand_ins: "problem roster position start end settings",
    roster_csv: "problem roster",
    workbook: "report language",
    run_report_html: "report language",
    printable_html: "report sheet language",
    timeline_html: "problem roster language",
    opening_html: "problem language",
    describe: "group",
    to_dict: "group",
    from_dict: "kind values",
    with_values: "group values",
}


@pytest.fixture(scope="module")
def incident():
    return read_bundle(gather(INCIDENT), replan=True, zone="UTC")


@pytest.fixture(scope="module")
def replan(incident):
    return solve(incident.problem, Settings(goal="repair", iterations=600_000, seed=2, workers=1))


def test_the_exported_names_and_their_fields():
    assert {"Controller", "Limit", "Sector"} <= set(solver.__all__)
    assert begins_with(
        Controller, "name core rating start end barred limits past away leaves arrives"
    )
    assert begins_with(Sector, "name approach cores volumes elementary night_group")
    assert Limit._fields[:5] == ("kind", "start", "end", "sector", "note")
    assert begins_with(
        Problem,
        """start_minute night open_sectors sectors affine controllers centre shift date warnings
        plan now""",
    )
    assert begins_with(
        Result,
        """status roster violations score lower_bound released reason seconds seconds_to_legal
        iterations stopped trace rules_checked remarks past_violations""",
    )
    assert begins_with(Remedy, "kind message bundle settings result proven_least")


def test_arguments_keep_their_names_and_their_order():
    for function, names in ARGUMENTS.items():
        parameters = inspect.signature(function).parameters.values()
        found = [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD]
        assert found[: len(names.split())] == names.split(), function


def test_settings():
    assert "tabu" in METHODS
    assert to_dict(Settings()).items() >= DEFAULTS.items()
    settings = with_values(Settings(method="tabu", person_price=5), {"tabu.tenure": "9"})
    assert (settings.person_price, settings.tabu.tenure) == (5, 9)


def test_the_kinds_of_file():
    assert CENTRE_ROLES == ("sectors", "configurations", "affinity", "elementary")
    assert SHIFT_ROLES == ("shift", "opening", "staff")
    prefixes = {
        **{"sectors": "SectoresNucleos", "configurations": "SectorizacionesSectoresVolumenes"},
        **{"affinity": "MatrizAfinidad", "elementary": "ListaSectoresElementales"},
        **{"shift": "Turno", "opening": "AperturaSectorizaciones", "staff": "RecursosDisponibles"},
        **{"roster": "DistribucionInicial", "limits": "Restricciones"},
        **{"staff_changes": "ModificacionRecursos"},
        **{"opening_changes": "ModificacionSectorizaciones"},
    }
    assert ROLE_PREFIXES.items() >= prefixes.items()
    assert set(typing.get_args(Role)) >= set(prefixes)
    assert all(ROLE_NAMES[role].en and ROLE_NAMES[role].es for role in prefixes)
    assert set(FILE_TYPES) >= {"csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"}


def test_telling_shifts_and_centres_apart():
    centres = {folder.name: gather([folder]) for folder in (DATA / "centres").iterdir()}
    assert fitting_centres(shift_files=gather(MORNING[:1]), centres=centres) == ["valdemora"]
    shifts = split_shifts(files=gather([*MORNING, *PATHS]))
    found = sorted(read_bundle(shifts[name]).problem.centre for name in shifts)
    assert found == ["Islas Brumas", "Valdemora"]


def test_a_refusal_has_its_file_line_and_both_languages():
    files = [file for file in gather(MORNING) if "Turno_" not in file.name]
    faulty = InputFile("Turno_x.csv", b"NUCLEO;TIPO TURNO;INICIO;FIN\nValdemora Norte;MC;no;13:15")
    with pytest.raises(InputError) as refused:
        read_bundle([*files, faulty])
    note = next(note for note in refused.value.notes if note.line)
    assert (note.file, note.line) == ("Turno_x.csv", 2)
    assert note.message.en != note.message.es


def test_a_problem_built_by_hand():
    one = frozenset({"ALTO"})
    sector = Sector(name="ALTO", approach=False, cores=frozenset("N"), volumes=one, elementary=one)
    people = [Controller(name=name, core="N", rating="CON", start=0, end=24) for name in "ABCD"]
    meeting = Limit(kind="other_duty", start=0, end=6, sector=None, note="Meeting")
    people[0] = dataclasses.replace(people[0], limits=(meeting,))
    problem = Problem(480, False, (one,) * 24, {"ALTO": sector}, frozenset(), tuple(people))
    assert problem.demand == [2] * 24
    result = solve(problem, Settings(iterations=100_000, workers=1))
    assert result.status == "legal" and not any(result.roster.rows["A"][:6])
    assert impossibility(problem=problem, rules=RuleSettings(), pointless=lambda: False) is None

    short = dataclasses.replace(problem, controllers=tuple(people[2:]))
    assert str(impossibility(short, RuleSettings(), lambda: False))
    with pytest.raises(InputError):
        dataclasses.replace(problem, controllers=(Controller("E", "N", "CON", 0, 25),))


def test_replanning(incident, replan):
    problem = incident.problem
    assert (problem.clock(problem.now), replan.status) == ("10:10", "legal")
    assert problem.plan == incident.planned_roster()
    assert replan.roster.rows["C1"][: problem.now] == problem.plan.rows["C1"][: problem.now]
    assert replan.past_violations == assess(problem, replan.roster).past_violations


def test_remedies():
    files = [file for file in gather(INCIDENT) if "Modificacion" not in file.name]
    lines = ["BAJA|ALTA;CONTROLADOR;MOMENTO", *(f"BAJA;C{n};10:10" for n in range(1, 5))]
    absences = InputFile("ModificacionRecursos_Demo1m-04-03-2030.csv", "\n".join(lines).encode())
    bundle, found = read_bundle([*files, absences], replan=True), []
    settings = Settings(goal="repair")
    for remedy in find_remedies(bundle=bundle, settings=settings, cancelled=lambda: bool(found)):
        found.append(remedy)
    (first,) = found
    assert (first.kind, first.result.status) == ("least_breach", "illegal")
    assert str(first.message) and isinstance(first.proven_least, bool)
    assert assess(first.bundle.problem, first.result.roster, first.settings).violations


def test_editing(incident):
    problem, plan = read_bundle(gather(MORNING)).problem, incident.planned_roster()
    name, row = next((name, row) for name, row in plan.rows.items() if row[0])
    at = next(slot for slot, cell in enumerate(row) if cell != row[0])
    moved = apply_edit(problem, plan, MoveHandover(person=name, at=at, to=at - 1))
    assert moved.rows[name][at - 1] != row[0]

    hours = b"CONTROLADOR;TIPO;INICIO;FIN\nC16;HORARIO;07:00;13:15"
    files = [*gather(MORNING), InputFile("Restricciones_Demo1m-04-03-2030.csv", hours)]
    problem = read_bundle(files).problem
    early = HandOver(row[0], "C16", 0, 3)
    after = apply_edit(problem, plan, early)
    assert after.rows["C16"][0] == row[0]
    assert "LC6" in {found.rule for found in assess(problem, after).violations}
    with pytest.raises(InputError):
        apply_edit(problem, plan, early, within_hours=True)


def test_printing(incident, replan):
    problem, made = incident.problem, datetime.datetime(2030, 3, 4, 10, 12, tzinfo=datetime.UTC)
    standing = ROLE_NAMES["roster"]  # any words in both languages
    about = {"version": "v-seven", "made": made, "standing": standing, "stated_reason": "Nobody"}
    report = RunReport("Monday", problem, Settings(), replan, **about)
    assert printable_sheets(report=report)[:3] == ["changes", "reliefs", "slips"]
    for sheet in ("changes", "reliefs", "slips"):
        page = printable_html(report=report, sheet=sheet, language="es")
        assert "v-seven" in page and standing.es in page and "R1" in page
    plain = timeline_html(problem, replan.roster, "en", past_violations=replan.past_violations)
    assert timeline_html(problem, replan.roster, "en", times=True) != plain
