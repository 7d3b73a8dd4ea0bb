from dataclasses import replace

import pytest

import store
from solver import InputError
from solver.settings import METHODS
from studies import Overrides, create_study, read_manifest
from studies.plan import Plan
from tests.support.runs import write_bundle
from tests.support.shared import reference
from tests.support.studies import demo_files, spoiled, write_season


@pytest.fixture
def manifest(home, tmp_path):
    """Reads TOML that lies beside a folder of two shifts."""
    write_season(tmp_path / "season", "morning", "two-cores")

    def read(text, **overrides):
        (tmp_path / "study.toml").write_text(text, encoding="utf-8")
        return read_manifest([tmp_path / "study.toml"], Overrides(**overrides))

    return read


def tasks(manifest):
    return list(Plan.of(create_study(manifest)).tasks())


def test_a_folder_is_every_method_and_each_plan_that_came_with_a_shift(home, tmp_path):
    found = tasks(read_manifest([write_season(tmp_path / "May", "morning", "two-cores")]))
    methods = METHODS[::-1]
    assert [(task.shift.name, task.variant) for task in found] == [
        *(("morning", method) for method in methods),
        *(("two-cores", method) for method in [*methods, "own"]),
    ]


def test_flags_win_over_a_variant_over_a_shift_over_the_common_settings(manifest):
    text = """
        folder = "season"
        seeds = [7]
        methods = "sa"
        settings = { staff = 12, time_limit = 3, rules.max_sectors = 4 }
        shifts.morning.staff = 15
        variants.Lean = { method = "vns", staff = "fewest", time_limit = 5, "vns.laps" = 2 }
    """
    found = {(t.shift.name, t.variant): t.settings for t in tasks(manifest(text))}
    assert {key: (settings.staff, settings.time_limit) for key, settings in found.items()} == {
        ("morning", "sa"): (15, 3),
        ("morning", "Lean"): ("fewest", 5),
        ("two-cores", "sa"): (12, 3),
        ("two-cores", "Lean"): ("fewest", 5),
    }
    lean = found["morning", "Lean"]
    assert (lean.method, lean.seed, lean.vns.laps, lean.rules.max_sectors) == ("vns", 7, 2, 4)
    forced = tasks(manifest(text, settings={"time_limit": "1"}, seeds=2))
    assert {(t.settings.time_limit, t.settings.seed) for t in forced} == {(1, 1), (1, 2)}


def test_a_run_keeps_its_id_until_its_settings_or_files_change(manifest, tmp_path):
    def ids(text="seeds = 1\nsettings.time_limit = 3", **overrides):
        return {t.id for t in tasks(manifest(f'folder = "season"\n{text}', **overrides))}

    first = ids()
    assert ids("", settings={"time_limit": "3.0"}) == first
    assert ids("seeds = 2\nsettings.time_limit = 3") > first
    assert ids("settings.time_limit = 4").isdisjoint(first)
    assert ids(name="Again").isdisjoint(first)
    (staff,) = (tmp_path / "season" / "morning").glob("Recursos*")
    other = next(file for file in demo_files("evening") if file.name.startswith("Recursos"))
    staff.write_bytes(other.content)
    assert len(ids() & first) == len(METHODS) + 1  # those of the other shift, with its own plan


def test_every_mistake_is_told_at_once(manifest):
    with pytest.raises(InputError) as caught:
        manifest("""
            folder = "season"
            seed = 3
            seeds = 0
            methods = ["hybird"]
            settings = { time_limt = 3, seed = 2 }
            variants.own = { method = "vns" }
            variants.Odd = 3
        """)
    told = str(caught.value)
    for words in (
        "study.toml: seed: there is no entry seed. Try seeds.",
        "seeds: it is 0, but must be a count",
        "there is no method hybird. Try hybrid.",
        "The nearest is time_limit",
        "settings.seed: list the seeds at the top",
        "variants.own: give it a name of its own",
        "variants.Odd: it is 3, but must be a table",
    ):
        assert words in told


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("seeds = ", "not TOML"),
        ("", "No shift was found"),
        ('folder = "nowhere"', "no such file or folder"),
        ("folder = 3", "must be a list"),
        ('folder = "season"\nseeds = [1, "x"]', "Seed (seed) is x"),
        ('folder = "season"\nshifts.mornig.staff = 3', "shifts.mornig.paths: say where"),
        ('folder = "season"\nshifts.morning.staff = -1', "Staffing (staff) is -1"),
        ('folder = "season"\nreference.shift = "case"', "reference.file: give"),
        ('folder = "season"\nreference.file = "season"', "not a CSV"),
    ],
)
def test_a_bad_manifest_is_refused_in_words(manifest, text, words):
    with pytest.raises(InputError) as caught:
        manifest(text)
    assert words in str(caught.value)


def test_a_shift_whose_files_are_bad_or_absent_fails_alone(manifest, tmp_path):
    write_bundle(tmp_path / "bad", spoiled(demo_files("night")))
    text = (
        'shifts.bad.paths = "bad"\nshifts.gone.paths = "gone"\nshifts.good.paths = "season/morning"'
    )
    study = create_study(manifest(text))
    assert {task.shift.name for task in Plan.of(study).tasks()} == {"good"}
    assert "CONFUSO" in study.failures["bad"].en
    assert "No existe" in study.failures["gone"].es


def test_a_reference_file_gives_scores_by_head_count_and_may_list_the_shifts(manifest, tmp_path):
    (tmp_path / "best.csv").write_text(
        "turno;mes;n;nota;min;nota_min\nmorning;5;16;0,91;15;0,89\n;;;;;\ntwo-cores;6;15;;;\n"
    )
    text = """
        [reference]
        file = "best.csv"
        shift = "turno"
        scores = { nota = "n", nota_min = "min" }
        paths = "season/{turno}"
    """
    shifts = manifest(text).shifts
    assert {name: shift.reference for name, shift in shifts.items()} == {
        "morning": {16: 0.91, 15: 0.89},
        "two-cores": {},
    }
    assert list(manifest(text + "where.mes = 6").shifts) == ["two-cores"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("shift,controlers,score\n", "line 1: there is no column controllers. Try controlers."),
        ("shift,controllers,score\nmorning,16,nan\n", "line 2: A head count and a score"),
    ],
)
def test_a_bad_reference_names_its_line(manifest, tmp_path, content, words):
    (tmp_path / "best.csv").write_text(content)
    with pytest.raises(InputError) as caught:
        manifest('folder = "season"', reference=tmp_path / "best.csv")
    assert words in str(caught.value)


def test_the_real_reference_file_serves_as_it_is(manifest, shared):
    found = manifest(f"""
        [reference]
        file = '{shared / "cases" / "reference.csv"}'
        shift = "case"
        scores = {{ score_all = "listed", score_fewest = "fewest_known" }}
        paths = ["shifts/{{case}}", "units/{{unit}}"]
        where = {{ expected = "legal" }}
    """)
    legal = {case: row for case, row in reference().items() if row["expected"] == "legal"}
    assert list(found.shifts) == list(legal)
    for case, row in legal.items():
        assert found.shifts[case].reference[int(row["listed"])] == float(row["score_all"])
        assert found.shifts[case].sources[1] == shared / "cases" / "units" / row["unit"]


@pytest.mark.parametrize("recorded", [True, False])
def test_a_study_resumes_with_the_methods_that_it_was_made_with(home, tmp_path, recorded):
    season = [write_season(tmp_path / "May", "morning")]
    study = create_study(read_manifest(season))
    methods = list(METHODS[::-1])
    if not recorded:  # as release 0.1.0 stored it
        methods = ["template", "sa", "vns", "hybrid"]
        store.save_study(
            replace(study, manifest={k: study.manifest[k] for k in ("seeds", "shifts")})
        )
    later = read_manifest(season)
    later = replace(later, variants={**later.variants, "newer": {"method": "sa"}})
    for _ in range(2):
        assert [task.variant for task in tasks(later)] == methods
    asked = read_manifest(season, Overrides(methods=METHODS))
    assert [task.variant for task in tasks(asked)] == list(METHODS)
