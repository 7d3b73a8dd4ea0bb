import csv
import sys

import pytest

import store
from tests.support.runs import QUICK, write_bundle
from tests.support.studies import demo_files, spoiled, write_season


@pytest.fixture
def season(tmp_path):
    return write_season(tmp_path / "May", "morning")


@pytest.mark.slow
def test_a_folder_becomes_tables_and_files_and_a_bad_shift_fails_alone(estadillo, season, tmp_path):
    write_bundle(season / "night", spoiled(demo_files("night")))
    (tmp_path / "best.csv").write_text("shift,controllers,score\nmorning,16,1\n")
    flags = ["--method", "hybrid", "--seeds", 2, "--iterations", QUICK.iterations, "--cores", 1]
    flags += ["--reference", "best.csv"]
    files = ["--out", "t.md", "--out", "t.csv", "--out", "t.html", "--runs-csv", "r.csv"]
    outcome = estadillo("study", season, *flags, *files)
    assert outcome.code == 2
    assert "0 of 2 runs" in outcome.err
    assert "night: May/night/Apertura" in outcome.err
    for title in ("time to a legal roster", "score · search time", "listed and needed", "Gap to"):
        for text in (outcome.out, *((tmp_path / n).read_text("utf-8") for n in ("t.md", "t.html"))):
            assert title in text

    def lines(name):
        return list(csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines()))

    (cell, failed), runs = lines("t.csv"), lines("r.csv")[:2]
    assert (cell["legal_runs"], failed["shift"]) == ("2", "night")
    assert float(cell["gap"]) == pytest.approx(float(cell["score"]) - 1)

    again = estadillo("study", season, *flags, "--json")
    assert "already made: 2" in again.err
    assert [run["run_id"] for run in again.json["runs"]] == [run["run_id"] for run in runs]
    assert (again.json["complete"], list(again.json["failures"])) == (True, ["night"])
    assert len(store.list_runs(study=again.json["study_id"])) == 2


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--out", "t.pdf"], "Use one of .md, .csv, .html"),
        (["--runs-csv", "nowhere/r.csv"], "There is no folder"),
        (["--out", "t.csv", "--runs-csv", "t.csv"], "a file each"),
        (["--cores", 1, "--scheduler", "tcp://127.0.0.1:1"], "--cores is for this computer"),
        (["--seeds", 0, "--language", "es"], "debe ser una cantidad"),
        (["--time-limit", "soon"], "Time limit (s) (time_limit) is soon"),
        (["missing.toml"], "either one manifest or folders"),
    ],
)
def test_bad_flags_are_refused_before_any_work(estadillo, season, flags, words):
    outcome = estadillo("study", season, *flags)
    assert (outcome.code, store.list_studies()) == (2, [])
    assert words in outcome.err


@pytest.mark.slow
def test_a_scheduler_without_the_extra_says_what_to_install(estadillo, season, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = estadillo("study", season, "--scheduler", "tcp://127.0.0.1:1")
    assert outcome.code == 2
    assert 'pip install ".[cluster]"' in outcome.err


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "127.0.0.1", "tcp://127.0.0.1:x"])
@pytest.mark.slow
def test_a_mistyped_scheduler_is_refused_with_an_example(estadillo, season, address):
    outcome = estadillo("study", season, "--scheduler", address)
    assert outcome.code == 2
    assert "such as tcp://127.0.0.1:8786" in outcome.err
