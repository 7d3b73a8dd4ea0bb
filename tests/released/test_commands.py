"""The flags, JSON fields and exit codes of release 0.1.0, as a script uses them. Only add to it."""

import shutil
from pathlib import Path

DATA = Path(__file__).parents[2] / "data"
SHIFT = [DATA / "shifts/two-cores", DATA / "centres/islas-brumas"]
(PLAN,) = SHIFT[0].glob("DistribucionInicial*")
LISTED = """run_id status controllers listed lower_bound proven_minimum score seconds
    seconds_to_legal state method centre shift shift_date name notes author created archived parent
    study fingerprint version"""
SHOWN = f"{LISTED} released score_parts iterations reason violations changed_cells saved settings"
PARTS = """total conditions position_length work_length executive_share structure rests balance
    currency"""
CELLS = """shift variant method status runs legal_runs winner controllers controllers_min
    controllers_max seconds_to_legal seconds_to_legal_min seconds_to_legal_max score score_min
    score_max seconds seconds_min seconds_max listed lower_bound reference gap gap_min gap_max
    failure"""
RUNS = """shift variant method seed run_id status controllers listed lower_bound score
    seconds_to_legal seconds cores reference gap failure"""


def has(record, names):
    return set(names.split()) <= set(record)


def test_the_dashboard_and_version_flags(estadillo):
    assert estadillo("--version").out.startswith("estadillo ")
    assert estadillo("--host", "127.0.0.1", "--port", 8599, "--no-login", "--version").code == 0


def test_inspect_settings_and_bad_input(ask, monkeypatch):
    seen = ask("inspect --language en", *SHIFT)
    assert has(seen, "start end slots controllers open_sectors warnings staff lower_bound shortage")
    assert has(seen, "centre shift shift_date night files")
    assert has(seen["staff"][0], "name core rating start end")
    assert has(ask("settings")[0], "name default label help allowed")
    english = ask("inspect", SHIFT[0], code=2)["errors"][0]
    assert has(english, "file line message")
    monkeypatch.setenv("ESTADILLO_LANGUAGE", "es")
    assert ask("inspect", SHIFT[0], code=2)["errors"][0]["message"] != english["message"]


def test_solve(ask):
    outs = " ".join(f"--out roster.{kind}" for kind in ("csv", "xlsx", "html", "zip"))
    flags = "--staff fewest --iterations 400000 --seed 2 --workers 1 --name Monday --goal best"
    solved = ask(f"solve --method hybrid {flags} --set rules.max_sectors=3 {outs}", *SHIFT)
    assert has(solved, f"{SHOWN} errors") and has(solved["score_parts"], PARTS)
    assert (solved["status"], solved["state"], solved["name"]) == ("legal", "finished", "Monday")
    assert solved["fingerprint"] == "1790d26390f966a5"
    assert len(list(Path().glob("roster.*"))) == 4
    repaired = ask("solve --start-from roster.csv --goal repair --time-limit 1", *SHIFT)
    assert repaired["changed_cells"] == 0
    short = ask("solve --staff 3 --iterations 1000", *SHIFT, code=1)
    assert (short["status"], bool(short["reason"])) == ("infeasible", True)
    for method in ("vns --variant A", "sa"):
        mended = ask(f"solve --start-from roster.csv --iterations 9 --method {method}", *SHIFT)
        assert mended["method"] == method.split()[0]


def test_check(ask):
    flags = "--save --name Own --set rules.max_work_minutes=30 --out findings.html"
    checked = ask(f"check {flags}", PLAN, *SHIFT, code=1)
    assert has(checked, "legal score score_parts violations controllers lower_bound released")
    assert has(
        checked["violations"][0], "rule controller sector start end start_slot end_slot message"
    )
    assert (checked["legal"], Path("findings.html").exists()) == (False, True)
    assert ask(f"runs show {checked['run_id']}")["method"] == "own"


def test_runs_backup_and_restore(ask, estadillo):
    morning = DATA / "shifts/morning", DATA / "centres/valdemora"
    id = ask("solve --method template", *morning)["run_id"]
    assert ask(f"runs annotate {id} --name Monday --notes Quiet")["run_ids"] == [id]
    filters = """--centre Valdemora --method template --status legal --state finished
        --since 2020-01-01 --until 2999-01-01 --search quiet --limit 5"""
    (listed,) = ask(f"runs list {filters}")
    assert has(listed, LISTED) and has(ask(f"runs show {id}"), SHOWN)
    assert ask("runs list --study none") == []
    assert has(ask(f"runs export {id} --out run.zip"), "run_id status files")
    assert ask(f"runs archive {id}")["run_ids"] == [id]
    assert len(ask("runs list --archived")) == 1
    assert ask(f"runs restore {id}")["run_ids"] == [id]
    assert ask(f"runs stop {id}", code=2)["errors"]
    assert ask("backup copy.duckdb") == {"file": "copy.duckdb", "runs": 1}
    assert ask(f"runs delete {id} --yes")["run_ids"] == [id]
    assert has(ask("runs import run.zip"), SHOWN)
    restored = ask("restore copy.duckdb")
    assert restored["runs"] == 1 and Path(restored["previous"]).exists()


def test_study_and_its_manifest(ask):
    shutil.copytree(DATA / "shifts/morning", "shifts/morning")
    shutil.copytree(DATA / "centres/valdemora", "shifts/valdemora")
    Path("best.csv").write_text("shift,controllers,score,expected\nmorning,14,0.9,legal\n")
    Path("may.toml").write_text("""
        name = "May"
        seeds = [3]
        methods = ["template"]
        folder = "shifts"
        [settings]
        rules.max_work_minutes = 120
        [variants."By hand"]
        method = "template"
        rules.max_sectors = 4
        [shifts.morning]
        staff = "all"
        [shifts.again]
        paths = ["shifts/morning", "shifts/valdemora"]
        [reference]
        file = "best.csv"
        shift = "shift"
        scores = { score = "controllers" }
        where = { expected = "legal" }
    """)
    flags = """--seeds 1 --staff all --time-limit 1 --iterations 1000 --workers 1 --cores 1
        --name June --set rules.night_crew=4 --out t.md --out t.csv --out t.html --runs-csv r.csv"""
    study = ask(f"study may.toml {flags}")
    assert has(study, "study_id name complete total failures cells runs")
    assert (study["name"], study["complete"], study["total"]) == ("June", True, 4)
    assert has(study["cells"][0], CELLS)
    assert has(study["runs"][0], RUNS)
    words = "study shifts --method template --method own --reference best.csv"
    refused = ask(f"{words} --cores 1 --scheduler tcp://127.0.0.1:1", code=2)
    assert "--scheduler" in refused["errors"][0]["message"]
