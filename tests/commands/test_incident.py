"""What `estadillo replan` makes of its flags, and of a plan that is itself a replan."""

import shutil
from dataclasses import replace

import pytest

import store
from commands import incident
from commands.news_flags import NewsFlags
from solver import InputError, Roster
from tests.support.mornings import CORE, kept, on_position
from tests.support.runs import finished_run

pytestmark = pytest.mark.usefixtures("home")
BRIEFLY = ("--iterations", 200_000, "--workers", 1)


def said(**flags):
    given = {"--" + name.replace("_", "-"): [value] for name, value in flags.items()}
    bundle = incident.from_run(finished_run(), None, NewsFlags("10:00", given))
    return [item.event.message(bundle.problem).en for item in bundle.story.news]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ({"off": "c3@10:12-10:41"}, ["C3 leaves at 10:10", "C3 returns at 10:45"]),
        ({"back": "C3@11:00", "off": "C3"}, ["C3 leaves at 10:00", "C3 returns at 11:00"]),
        ({"never_comes": "C3"}, ["C3 does not come"]),
        ({"arrives": "eva@x.es=ptd@10:21"}, [f"eva@x.es (PTD, {CORE}) arrives at 10:25"]),
        ({"other_duty": "C3@11:00-11:30"}, ["C3 has other duty, 11:00–11:30"]),
        ({"swap": "C3=C4@10:40"}, ["C3 and C4 swap, 10:40–13:15"]),
        ({"worked": "C3=rest@09:00-09:20"}, ["C3 rested, 09:00–09:20"]),
        ({"worked": "C3=e-haya@05:30-05:40"}, ["C3 worked HAYA as executive, 05:30–05:40"]),
        ({"open": "4A@10:00-10:30"}, [f"{CORE} opens 4A, 10:00–10:30"]),
    ],
)
def test_each_flag_is_an_event(flags, told):
    assert said(**flags) == told


@pytest.mark.parametrize(
    "flags",
    [{"swap": "C3"}, {"other_duty": "C3@11:00"}, {"back": "C3@11:00-12:00"}, {"arrives": "Eva=x"}],
)
def test_a_malformed_flag_is_shown_its_form(flags):
    with pytest.raises(InputError, match="is not understood"):
        said(**flags)


def test_who_covered_a_late_absence():
    (gone, *_), (cover, *_) = on_position(kept(finished_run()), "09:00")
    told = said(off=f"{gone}@09:00", covered=f"{gone}={cover}@09:00-09:05")
    assert told[1].startswith(f"{cover} worked") and told[1].endswith("09:00–09:05")


@pytest.fixture
def misread(shared):
    return lambda name: shared / "misreads" / name


@pytest.mark.parametrize("export", ["a.csv", "a.xlsx"])
def test_an_exported_replan_keeps_its_absence(estadillo, misread, export, tmp_path, monkeypatch):
    folder = misread("exported-replan-forgets-absence")
    estadillo("replan", folder, "--at", "09:00", "--off", "Ana", "--out", export, *BRIEFLY)
    again = ("replan", folder, "--plan", export, *BRIEFLY, "--json", "--at")
    run = store.load_run(estadillo(*again, "10:30").json["run_id"])
    assert [person.name for person in run.problem.controllers if person.leaves] == ["Ana"]
    assert estadillo(*again, "08:30").code == 2

    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    assert "Ana (09:00–13:00)" in estadillo(*again, "10:30").json["warnings"][0]
    assert estadillo(*again, "08:30").code == 2


def test_a_new_opening_holds_from_the_plans_own_now(estadillo, misread):
    folder = misread("second-replan-false-past")
    estadillo("replan", folder, "--out", "a.csv", *BRIEFLY)
    flags = ("--plan", "a.csv", "--at", "11:30", "--off", "Ana", "--json")
    assert estadillo("replan", folder, *flags, *BRIEFLY).json["past_violations"] == []


@pytest.mark.parametrize(
    ("name", "at", "off", "words"),
    [
        ("other-days-plan-with-at", "10:00", [], ["another day"]),
        ("misspelt-return-is-new-person", None, [], ["If it is Beto"]),
        ("opening-change-drops-airspace", None, [], ["airspace of PICO, VALLE"]),
        ("next-day-name-at-night", None, [], []),
        ("off-before-files-baja", None, ["Ana"], []),
    ],
)
def test_the_cautions_of_a_replans_files(misread, name, at, off, words):
    bundle = incident.from_files([misread(name)], None, NewsFlags(at, {"--off": off}), None)
    cautions = list(map(str, bundle.problem.cautions))
    assert len(cautions) == len(words)
    assert all(part in caution for part, caution in zip(words, cautions, strict=True))


def test_a_workbook_of_another_day_is_a_caution(estadillo, misread, tmp_path):
    folder = misread("exported-replan-forgets-absence")
    estadillo("replan", folder, "--out", "a.xlsx", *BRIEFLY)
    (tmp_path / "next").mkdir()
    for file in folder.iterdir():
        (tmp_path / "next" / file.name.replace("04-03", "05-03")).write_bytes(file.read_bytes())
    (warning,) = estadillo("check", "a.xlsx", "next", "--json").json["warnings"]
    assert "This workbook is of 04/03/2030" in warning


@pytest.mark.parametrize("export", ["a.csv", "a.xlsx"])
def test_a_replan_saved_beside_the_files_is_not_the_centres_plan(
    estadillo, misread, export, tmp_path, monkeypatch
):
    folder = shutil.copytree(misread("exported-replan-forgets-absence"), tmp_path / "day")
    folder.chmod(0o755)
    plan = folder / export
    estadillo("replan", folder, "--at", "09:00", "--off", "Ana", "--out", plan, *BRIEFLY)

    def read(plan, at):
        return incident.from_files([folder], plan, NewsFlags(at, {}), None).problem

    assert not read(plan, "10:30").warnings
    next(folder.glob("Distribucion*")).unlink()
    assert [person.name for person in read(None, None).controllers if person.leaves] == ["Ana"]
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    for problem in read(plan, "10:30"), read(None, None):
        (caution,) = problem.cautions
        assert "Ana (09:00–13:00)" in str(caution)


def test_an_unknown_replans_arrival_and_opening_are_asked_for(
    estadillo, shift, tmp_path, monkeypatch
):
    news = {"--arrives": ["Luz=CON@12:00"], "--open": ["3A@12:00-13:15"]}
    flags = [f"{flag}={value}" for flag, (value,) in news.items()]
    flags += ["--at=12:30", "--worked=Luz=E-HAYA@12:00-12:30"]
    estadillo("replan", "--run", kept(finished_run()).id, *flags, "--out", "a.csv", *BRIEFLY)
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))

    def cautions(*told):
        flags = NewsFlags("12:45", {flag: news[flag] for flag in told})
        return str(incident.from_files([shift], tmp_path / "a.csv", flags, None).problem.cautions)

    with pytest.raises(InputError, match="add --arrives"):
        cautions()
    assert "other sectors than the files open, 12:00–13:15" in cautions("--arrives")
    assert "other sectors" not in cautions("--arrives", "--open")


def test_the_past_is_corrected_after_the_shift(estadillo):
    plan = kept(finished_run())
    (who, *_), _ = on_position(plan, "06:00")
    flags = ("--run", plan.id, "--at", "15:00", "--json")
    told = estadillo("replan", *flags, "--worked", f"{who}=rest@06:00-06:05").json
    assert (told["now"], told["changed_cells"]) == ("13:10", 0)
    assert who not in on_position(store.load_run(told["run_id"]), "06:00")[0]
    assert estadillo("replan", *flags, "--off", who).code == 2


def test_a_roster_to_start_from_of_another_day_is_a_caution(estadillo, misread):
    folder = misread("other-days-plan-with-at")
    plan = next(folder.glob("Distribucion*"))
    told = estadillo("solve", folder, "--start-from", plan, "--iterations", 100, "--json").json
    assert "another day" in told["warnings"][0]


def test_it_asks_from_when_a_released_person_can_come(estadillo):
    plan = finished_run()
    (free, *_), (gone, *_) = on_position(plan, "09:30")[::-1]
    rows = {name: row for name, row in plan.roster.rows.items() if name != free}
    plan = kept(plan.ended(replace(plan.result, roster=Roster(rows))))
    replan = ("replan", "--run", plan.id, "--at", "09:30", "--off", gone, *BRIEFLY)
    assert f"--recall {free}@HH:MM" in estadillo(*replan).err
    assert "--recall" not in estadillo(*replan, "--recall", f"{free}@09:45").err
