import subprocess
import sys

import pytest

import store
from solver import Settings
from solver.settings import METHODS, to_dict
from tests.support.runs import bundle
from tests.support.shared import case_paths, reference


def test_version(estadillo):
    assert estadillo("--version").out == f"estadillo {store.product_version()}\n"


@pytest.mark.slow
def test_starting_imports_nothing_heavy():
    heavy = {"numba", "ortools", "pandas", "streamlit", "duckdb", "distributed", "altair", "jinja2"}
    code = "import sys, cli; cli.run(['--help']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert heavy & set(loaded.stdout.split()) == set()


def test_inspect(estadillo, shift):
    problem, seen = bundle().problem, estadillo("inspect", shift, "--json").json
    assert (seen["start"], seen["slots"]) == (problem.clock(0), problem.slots)
    assert seen["controllers"] == len(seen["staff"]) == len(problem.controllers)
    assert seen["open_sectors"] == [sorted(names) for names in problem.open_sectors]
    assert seen["warnings"] == []

    spoken = estadillo("inspect", shift, "--language", "es")
    assert spoken.code == 0
    assert "Sectores abiertos" in spoken.out
    assert all(sector.name in spoken.out for sector in problem.opened)


def test_settings_lists_every_setting(estadillo):
    listed = estadillo("settings", "--json").json
    assert {item["name"]: item["default"] for item in listed} == to_dict(Settings())
    assert "rules.max_work_minutes=120" in estadillo("settings").out


@pytest.mark.parametrize(
    ("line", "messages"),
    [
        ("solve nowhere", ["nowhere"]),
        ("solve", ["PATH"]),
        ("solve shift --no-such-flag", ["--no-such-flag"]),
        ("solve shift --staff 1000000000 --time-limit nan --method x", ["staff", "nan", "hybrid"]),
        ("solve shift --set rules.max_sector=3", ["rules.max_sectors"]),
        ("solve shift --seed 1 --set seed=2 --set x", ["twice", "has no value"]),
        ("solve shift --goal repair --variant A", ["--method vns", "--start-from"]),
        ("solve shift --out r.pdf --out missing/r.csv", [".xlsx", "no folder missing"]),
        ("solve shift --start-from shift", ["one roster file"]),
        ("check nowhere.csv shift", ["nowhere.csv"]),
        ("runs show nothing", ["no run nothing"]),
        ("runs list --since yesterday", ["--since"]),
        ("runs import nowhere.zip", ["nowhere.zip"]),
        ("restore nowhere", ["nowhere"]),
        ("backup missing/copy", ["no folder missing"]),
    ],
)
def test_bad_input_is_one_json_value_and_exit_2(estadillo, shift, line, messages):
    outcome = estadillo(*line.split(), "--json")
    assert outcome.code == 2
    for error, message in zip(outcome.json["errors"], messages, strict=True):
        assert any(message in each["message"] for each in outcome.json["errors"])
        assert error["message"] in outcome.err
    assert store.list_runs() == []


def test_a_bad_bundle_names_file_and_line(estadillo, shared):
    bad = [case for case, row in reference().items() if "bad_input" in row.values()]
    assert bad
    for case in bad:
        outcome = estadillo("inspect", *case_paths(case), "--json")
        assert outcome.code == 2
        assert all(error["file"] and error["line"] for error in outcome.json["errors"])


@pytest.mark.parametrize("command", ["solve", "study", "runs list"])
def test_every_registered_method_is_a_flag_value(estadillo, command):
    shown = "".join(estadillo(*command.split(), "--help").out.split())
    assert "|".join(METHODS) in shown
