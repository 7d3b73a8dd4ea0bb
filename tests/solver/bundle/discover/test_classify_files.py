"""Which file is which, and which shift and centre it belongs to."""

import pickle

import pytest

from solver.bundle import InputFile, gather, read_bundle, sort_files, split_shifts, unpack
from solver.errors import InputError
from tests.support.bundles import CLEAN, files, problem, understood, zipped


def renamed(rename, given=None):
    return [InputFile(rename(file.name), file.content) for file in given or files()]


@pytest.mark.parametrize(
    "rename",
    [
        lambda name: name.replace(".csv", " (1).CSV"),
        lambda name: name.replace(".csv", " - copia.csv.csv"),
        lambda name: f"Copia de {name}",
        lambda name: f"a\\b\\{name}",
    ],
)
def test_a_copy_keeps_its_role_and_label(rename):
    assert read_bundle(renamed(rename)).problem == problem()


def test_a_name_is_enough_to_place_an_unreadable_file():
    checklist = sort_files([InputFile("Turno (1).CSV", b"\x81"), InputFile("turno.pdf", b"\x81")])
    assert [file.name for file in checklist.candidates["shift"]] == ["Turno (1).CSV"]
    assert [file.name for file in checklist.unused] == ["turno.pdf"]


@pytest.mark.parametrize("name", ["{}.csv", "Turno de tarde {}.txt", "{}.dat"])
def test_content_tells_what_the_name_does_not(name):
    given = [InputFile(name.format(n), file.content) for n, file in enumerate(files())]
    assert understood(given) == understood(files())
    assert sort_files(given).centre == "Peña"  # from the title row


def test_the_checklist_shows_what_is_missing_and_what_is_doubled():
    other = InputFile("hoy.csv", CLEAN["staff"].encode())
    given = [*files(affinity=None, roster=None), other]
    checklist = sort_files(given)
    assert (checklist.missing, checklist.ambiguous) == (["affinity"], ["staff"])
    with pytest.raises(InputError) as raised:
        read_bundle(given)
    missing, doubled = map(str, raised.value.notes)
    assert "MatrizAfinidad" in missing
    assert "RecursosDisponibles_Id1t-02-03-2031.csv, hoy.csv" in doubled


def test_the_very_same_file_twice_is_one_file():
    assert sort_files(files() + renamed(lambda name: f"folder/{name}")).ambiguous == []


def test_unused_files_are_named_and_a_modification_is_never_the_opening():
    extras = [
        InputFile("ModificacionSectorizaciones_1.csv", CLEAN["opening"].encode()),
        InputFile("notas.txt", b"Llamar a las 7:30; sector ALTO"),
    ]
    left_out, notice = read_bundle(files() + extras).problem.warnings
    assert str(left_out).startswith("ModificacionSectorizaciones_1.csv: This result leaves out")
    assert str(notice) == "Files not used: notas.txt."


def test_files_of_two_shifts_are_questioned():
    given = renamed(lambda name: name.replace("Turno_Id1t", "Turno_Id2t"))
    (warning,) = read_bundle(given).problem.warnings
    assert "may not belong together" in str(warning)


def test_files_folders_and_zips_mix(tmp_path):
    loose, in_folder, *others = files()
    (tmp_path / loose.name).write_bytes(loose.content)
    (tmp_path / "sala/.git").mkdir(parents=True)
    (tmp_path / "sala/.git/Turno.csv").write_text("litter")
    (tmp_path / "sala/~$Turno.xlsx").write_text("litter")
    (tmp_path / "sala" / in_folder.name).write_bytes(in_folder.content)
    entries = {f"hoy/{file.name}": file.content for file in others}
    entries |= {f"__MACOSX/hoy/._{file.name}": b"\0\5" for file in others} | {".DS_Store": b""}
    (tmp_path / "resto.zip").write_bytes(zipped({"dentro.ZIP": zipped(entries)}))

    found = gather([tmp_path / loose.name, tmp_path / "sala", tmp_path / "resto.zip"])

    assert [file.name for file in found[:3]] == [
        loose.name,
        f"sala/{in_folder.name}",
        f"resto/dentro/hoy/{others[0].name}",
    ]
    assert read_bundle(found).problem == problem()
    assert unpack(found) == pickle.loads(pickle.dumps(found)) == found


def test_every_missing_path_is_named(tmp_path):
    with pytest.raises(InputError) as raised:
        gather([tmp_path / "a", tmp_path / "b.csv"])
    assert [note.file for note in raised.value.notes] == [str(tmp_path / n) for n in ("a", "b.csv")]


def centre(folder, name="Peña"):
    return [
        InputFile(
            folder + f.name.replace("Peña", name), f.content.replace(b"Pe\xc3\xb1a", name.encode())
        )
        for f in files()[:4]
    ]


def shift(folder, identifier, name="Peña"):
    return [
        InputFile(
            folder + f.name.replace("Id1t-02-03-2031", identifier),
            f.content.replace("Peña".encode(), name.encode()),
        )
        for f in files()[4:]
    ]


def read_all(given):
    bundles = {name: read_bundle(own) for name, own in split_shifts(given).items()}
    assert all(bundle.planned_roster() for bundle in bundles.values())
    return {name: (b.problem.centre, b.problem.shift) for name, b in bundles.items()}


def test_shifts_of_two_centres_in_one_folder():
    given = centre("") + centre("", "Vega") + shift("", "A") + shift("", "B", "Vega")
    assert read_all(given) == {"A": ("Peña", "A"), "B": ("Vega", "B")}


def test_a_shift_takes_the_nearest_of_the_centres_that_fit():
    given = centre("old/") + shift("old/monday/", "A") + centre("new/") + shift("new/monday/", "A")
    folders = {name: {f.path.parts[0] for f in own} for name, own in split_shifts(given).items()}
    assert folders == {"old/monday/A": {"old"}, "new/monday/A": {"new"}}


def test_a_shift_may_be_filed_by_kind_of_file():
    by_kind = renamed(lambda name: f"{name[:5]}/{name}", shift("", "A") + shift("", "B"))
    assert read_all(centre("centre/") + by_kind) == {"A": ("Peña", "A"), "B": ("Peña", "B")}


def test_a_shift_whose_centre_cannot_be_told_fails_when_read():
    revised = [InputFile(file.name, file.content + b"\n") for file in centre("2031/")]
    shifts = split_shifts(centre("2030/") + revised + shift("monday/", "A"))
    with pytest.raises(InputError, match="More than one file"):
        read_bundle(shifts["monday"])


def test_an_incomplete_shift_fails_alone():
    shifts = split_shifts(centre("") + shift("a/", "A") + shift("b/", "B")[1:])
    assert read_bundle(shifts["a"]).problem.shift == "A"
    with pytest.raises(InputError, match="Add Turno"):
        read_bundle(shifts["b"])
