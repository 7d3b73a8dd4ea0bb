"""What the second release added to the commands, as a script uses it. Only ever add to it."""

import shutil
from pathlib import Path

import pytest

from tests.released.stored_day import BREACH, CALL_IN, write_day
from tests.released.test_commands import DATA, LISTED, PLAN, RUNS, SHIFT, SHOWN, has

MORNING = [DATA / "shifts/morning", DATA / "centres/valdemora"]
INCIDENT = [*MORNING, DATA / "incidents/sick-morning"]
REPLANNED = "now changed_cells changed_people disruption changes past_violations"
SOLVED = f"{SHOWN} {REPLANNED} warnings remarks remedies remedy"
CHECKED = f"""legal score score_parts violations controllers lower_bound released warnings remarks
    {REPLANNED} run_id"""
VIOLATION = "rule controller sector start end start_slot end_slot message"
CHANGE = "controller sector role relieves start end start_slot end_slot message"
ENTRY = """run_id status centre day start end version author since reason replaces changes ended
    withdrawn_by"""
EXPORTED = "run_id status files warnings remarks"


@pytest.fixture
def day(home):
    write_day(home)


def test_inspect_gives_limits_and_cautions(ask):
    Path("Restricciones_Demo1m-04-03-2030.csv").write_text(
        "CONTROLADOR;TIPO;INICIO;FIN;SECTOR;NOTA\nC4;OTRA;11:00;11:45;;Medical\nC4;VETO;;;HAYA;\n"
    )
    seen = ask("inspect Restricciones_Demo1m-04-03-2030.csv", *INCIDENT)
    (person,) = (person for person in seen["staff"] if person["name"] == "C4")
    assert person["barred"] == ["HAYA"]
    limit = [person["limits"][0][field] for field in ("kind", "start", "end", "sector", "note")]
    assert limit == ["other_duty", "11:00", "11:45", None, "Medical"]
    assert seen["cautions"] and set(seen["cautions"]) <= set(seen["warnings"])
    assert has(seen["files"], "sectors configurations affinity elementary shift opening staff")
    assert has(seen["files"], "roster limits staff_changes")


def test_the_zone_settles_a_change_of_the_clocks(ask):
    Path("night").mkdir()
    for file in (DATA / "shifts/night").iterdir():
        shutil.copy(file, Path("night", file.name.replace("07-03-2030", "30-03-2030")))
    night = "night", DATA / "centres/islas-brumas"
    assert ask("inspect --zone Europe/Madrid", *night)["cautions"]
    assert not ask("inspect --zone UTC", *night)["cautions"]
    assert ask("inspect --zone Nowhere", *night, code=2)["errors"]


def test_solve_and_check_have_the_fields_of_a_replan_but_empty(ask):
    flags = "--zone UTC --remedies --method tabu --iterations 9 --set tabu.tenure=5"
    solved = ask(f"solve {flags} --start-from", PLAN, *SHIFT)
    checked = ask("check --zone UTC", PLAN, *SHIFT)
    assert has(solved, SOLVED) and has(checked, CHECKED)
    assert (solved["method"], solved["settings"]["tabu.tenure"]) == ("tabu", 5)
    assert (solved["remedies"], solved["remedy"], checked["run_id"]) == ([], None, None)
    for found in (solved, checked):
        assert (found["now"], found["changed_people"], found["disruption"]) == (None, None, None)
        assert found["changes"] == found["past_violations"] == []


def test_replan_from_files_and_check_it(ask):
    flags = "--iterations 600000 --seed 2 --workers 1 --name Ill --zone UTC --goal repair"
    replan = ask(f"replan {flags} --set person_price=5 --out replan.csv", *INCIDENT)
    assert has(replan, f"{SOLVED} errors") and has(replan["changes"][0], CHANGE)
    assert (replan["status"], replan["now"], replan["name"]) == ("legal", "10:10", "Ill")
    assert replan["disruption"] == replan["changed_cells"] + 5 * replan["changed_people"] > 0
    assert {change["role"] for change in replan["changes"]} <= {"executive", "planner", None}
    assert "10:10" in Path("replan.csv").read_text("utf-8-sig").splitlines()[0]

    checked = ask("check --replan replan.csv", *INCIDENT)
    assert has(checked, CHECKED) and checked["legal"] is True
    assert checked["changes"] == replan["changes"]
    assert checked["disruption"] == checked["changed_cells"] + 3 * checked["changed_people"]

    later = ask("replan --plan replan.csv --at 12:02 --goal best --iterations 1000", *INCIDENT)
    assert (later["now"], later["settings"]["goal"]) == ("12:05", "best")


@pytest.mark.slow
def test_replan_of_a_run_with_remedies(ask, day):
    off = " ".join(f"--off C{number}" for number in range(1, 9))
    words = f"replan --run plan --at 12:55 {off} --off C9@12:50 --time-limit 0.1 --remedies"
    replan = ask(words, code=1)
    assert (replan["status"], replan["parent"], replan["now"]) == ("infeasible", "plan", "12:55")
    assert replan["reason"] and has(replan["remedies"][0], "kind message run_id status")
    first = replan["remedies"][0]
    remedy = ask(f"runs show {first['run_id']}")
    assert (remedy["remedy"], remedy["parent"]) == (first["kind"], replan["run_id"])


def test_runs_are_listed_shown_and_exported(ask, day):
    assert has(ask("runs list")[0], f"{LISTED} now remedy")
    shown = ask("runs show absence")
    assert has(shown, SOLVED) and has(shown["past_violations"][0], VIOLATION)
    for sheet in ("changes", "reliefs", "slips"):
        assert has(ask(f"runs export absence --out {sheet}.html --sheet {sheet}"), EXPORTED)
    assert len({page.read_bytes() for page in Path().glob("*.html")}) == 3
    assert has(ask("runs export plan --inputs inputs"), EXPORTED)
    assert ask("inspect inputs")["controllers"] == 16
    assert ask("runs export plan --inputs", shutil.copytree(SHIFT[0], "other"), code=2)["errors"]
    ask("runs export absence --out absence.zip")
    assert has(ask("runs import absence.zip"), SOLVED)
    assert ask(f"runs archive {CALL_IN} {BREACH}")["run_ids"] == [CALL_IN, BREACH]
    assert ask(f"runs restore {CALL_IN} {BREACH}")["run_ids"] == [CALL_IN, BREACH]
    assert Path(ask("backup")["file"]).is_file()


def test_runs_are_put_in_force_and_withdrawn(ask, day):
    put = f"runs put-in-force {BREACH} --day 2030-03-04 --author ana"
    assert ask(f"{put} --reason Nobody", code=2)["errors"]
    assert ask(f"{put} --replaces edit", code=2)["errors"]
    entry = ask(f"{put} --reason Nobody --replaces edit")
    assert has(entry, ENTRY)
    expected = {
        **{"run_id": BREACH, "status": "illegal", "centre": "Valdemora", "day": "2030-03-04"},
        **{"start": "05:30", "end": "13:15", "version": 6, "author": "ana", "reason": "Nobody"},
        **{"replaces": "edit", "ended": None, "withdrawn_by": None},
    }
    assert entry.items() >= expected.items()
    assert ask("runs in-force --centre Valdemora --day 2030-03-04") == [entry]
    assert ask("runs in-force --centre Elsewhere") == ask("runs in-force --day 2030-03-05") == []
    assert ask(f"runs delete {BREACH} --yes", code=2)["errors"]

    assert ask(f"runs withdraw {BREACH} --day 2030-03-04 --author luis")["run_ids"] == [BREACH]
    assert ask("runs in-force") == []
    latest = ask("runs in-force --record")[0]
    assert latest["ended"] and latest["withdrawn_by"] == "luis"


def test_what_ends_with_exit_code_2(ask, estadillo, home, monkeypatch):
    monkeypatch.setenv("HOME", str(home))  # where no login is set up
    assert estadillo("--host", "127.0.0.2", "--port", 8599).code == 2
    assert ask("solve --out missing/roster.csv", *SHIFT, code=2)["errors"]
    assert ask("solve --no-such-flag", *SHIFT, code=2)["errors"]
    home.mkdir(exist_ok=True)
    (home / "history.duckdb").write_text("not a database")
    assert ask("runs list", code=2)["errors"]


def test_a_study_of_the_reference_rows_in_spanish_with_a_shift_that_fails(ask):
    shutil.copytree(MORNING[0], "shifts/morning")
    shutil.copytree(MORNING[1], "units/valdemora")
    Path("shifts/empty").mkdir()
    Path("best.csv").write_text(
        "case,unit,listed,best\nmorning,valdemora,16,0.9\nempty,valdemora,16,0.9\n"
    )
    Path("may.toml").write_text("""
        seeds = 1
        methods = ["template"]
        [reference]
        file = "best.csv"
        shift = "case"
        scores = { best = "listed" }
        paths = ["shifts/{case}", "units/{unit}"]
    """)
    study = ask("study may.toml --cores 1 --language es --runs-csv runs.csv", code=2)
    assert len(study["failures"]) == 1
    assert [run["shift"] for run in study["runs"] if run["run_id"]] == ["morning"]
    header = Path("runs.csv").read_text("utf-8-sig").splitlines()[0]
    assert has(header.split(";"), RUNS)
