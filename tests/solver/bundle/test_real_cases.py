"""Real bundles are read as the independent judge reads them."""

import pytest

from solver.bundle import gather, read_bundle, split_shifts
from solver.errors import InputError
from tests.support.shared import case_paths, judge_rows, reference

CASES = [case for case, row in reference().items() if row["expected"] != "bad_input"]


@pytest.mark.parametrize("case", CASES or ["absent"])
def test_a_real_case_agrees_with_the_judge(judge, case):
    bundle = read_bundle(gather(case_paths(case)))
    ours, theirs = bundle.problem, judge.load_problem(case_paths(case))
    sectors = ours.sectors.values()

    assert (ours.slots, ours.night) == (theirs.slots, theirs.night)
    assert list(ours.open_sectors) == theirs.open_at
    assert [
        (c.name, c.core.lower(), c.rating == "PTD", c.start, c.end) for c in ours.controllers
    ] == [
        (name, c.core, c.approach_rated, c.start, c.end) for name, c in theirs.controllers.items()
    ]
    assert {(core.lower(), s.name) for s in sectors for core in s.cores} == {
        (core, name) for core, names in theirs.core_sectors.items() for name in names
    }
    assert {s.name for s in sectors if s.approach} == theirs.approach
    assert all(s.volumes == theirs.volumes.get(s.name, {s.name}) for s in sectors)
    assert ours.affine == theirs.affine
    assert ours.night_groups == theirs.night_groups
    assert len(ours.warnings) <= 2
    assert ours.centre.lower() in reference()[case]["unit"]
    assert ours.date.strftime("%d-%m-%Y") in ours.shift

    planned = list(case_paths(case)[0].glob("DistribucionInicial*"))
    assert bool(planned) == case.startswith("planned-") == ("roster" in bundle.files)
    for path in planned:
        rows = judge_rows(bundle.planned_roster())
        assert list(rows.items()) == list(judge.load_roster(path).items())
        assert "Modificacion" in str(ours.warnings[-1])


@pytest.mark.parametrize(
    ("case", "line", "words"),
    [
        ("unknown-configuration", 3, ['"7F"', "7F1, 7F2"]),
        ("overlapping-configurations", 5, ["7A starts at 08:00", "line 4", "Start 7A at 08:40"]),
    ],
)
def test_a_bad_case_names_file_line_value_and_fix(shared, case, line, words):
    with pytest.raises(InputError) as raised:
        read_bundle(gather(case_paths(case)))
    (note,) = raised.value.notes
    assert "AperturaSectorizaciones" in note.file
    assert note.line == line
    assert all(word in str(note) for word in words)


def test_no_real_shift_is_parted_from_its_centre(shared):
    shifts = split_shifts(gather([shared / "cases"]))
    assert set(shifts) == set(reference())
    for case, files in shifts.items():
        assert {case, reference()[case]["unit"]} <= {file.path.parent.name for file in files}
