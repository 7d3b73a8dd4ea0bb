import io
import tracemalloc
import zipfile

import openpyxl
import pytest

from solver.bundle import InputFile, gather, unpack
from solver.errors import InputError
from tests.support.bundles import CLEAN, PEOPLE, as_workbook, cells, errors, problem, zipped

MEGABYTE = 2**20


def test_ten_megabytes_a_file(tmp_path):
    path = tmp_path / "Turno.csv"
    path.write_bytes(b" " * 10 * MEGABYTE)
    assert len(gather([path])) == 1
    path.write_bytes(b" " * (10 * MEGABYTE + 1))
    for attempt in (path, tmp_path):
        with pytest.raises(InputError, match=r"Turno\.csv: .* 10 MB"):
            gather([attempt])
    with pytest.raises(InputError, match=r"z/Turno\.csv: .* 10 MB"):
        unpack([InputFile("z.zip", zipped({path.name: path.read_bytes()}))])


def test_a_large_manual_beside_the_bundle_is_no_fault(tmp_path):
    (tmp_path / "manual.pdf").write_bytes(b" " * 11 * MEGABYTE)
    assert [file.path.name for file in gather([tmp_path])] == ["manual.pdf"]


def test_a_hundred_megabytes_unzipped_counting_every_zip():
    half = zipped({f"{n}.csv": b" " * 9 * MEGABYTE for n in range(6)})
    with pytest.raises(InputError, match="100 MB"):
        unpack([InputFile("a.zip", half), InputFile("b.zip", zipped({"c.zip": half}))])


def test_five_thousand_entries():
    entries = {f"{n}.csv": b"" for n in range(5000)}
    full = InputFile("z.zip", zipped(entries, zipfile.ZIP_STORED))
    assert len(unpack([full])) == 5000
    with pytest.raises(InputError, match="5,000"):
        unpack([InputFile("one more.csv", b""), full])


def test_zips_nest_only_so_deep():
    content = b""
    for _ in range(4):
        content = zipped({"z.zip": content})
    with pytest.raises(InputError, match="nested more than 3 deep"):
        unpack([InputFile("z.zip", content)])


@pytest.mark.parametrize("content", [b"PK", zipped({"a.csv": b"a"}, zipfile.ZIP_BZIP2)])
def test_an_unreadable_zip_is_named(content):
    with pytest.raises(InputError, match=r"z\.zip: The zip is damaged"):
        unpack([InputFile("z.zip", content)])


def test_zip_entries_stay_in_memory_under_the_zip(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    archive = tmp_path / "z.zip"
    archive.write_bytes(zipped({"../a.csv": b"1", "/b.csv": b"2", "x\\..\\..\\c.csv": b"3"}))
    assert [file.name for file in gather([archive])] == ["z/a.csv", "z/b.csv", "z/x/c.csv"]
    assert list(tmp_path.iterdir()) == [archive]


def listing(count):
    return PEOPLE + "".join(f"P{n};CON;Peña Ruta;TC\n" for n in range(count - 5))


def test_five_hundred_controllers():
    assert len(problem(staff=("0;2;1", "0;497;1")).controllers) == 500
    assert len(problem(staff=listing(500)).controllers) == 500
    for staff in (("0;2;1", "0;498;1"), listing(501)):
        (note,) = errors(staff=staff)
        assert "limit of 500 controllers" in str(note)


@pytest.mark.parametrize("count", ["1000000000", "1E+09", "9" * 5000], ids=len)
def test_a_huge_head_count_is_refused_before_anything_is_allocated(count):
    tracemalloc.start()
    try:
        (note,) = errors(staff=("0;2;1", f"0;{count};1"))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "limit of 500 controllers" in str(note)
    assert peak < 20 * MEGABYTE


def opening(count):
    """The clean bundle has three sectors open at its peak."""
    extra = range(count - 3)
    return {
        "sectors": CLEAN["sectors"] + "".join(f"S{n};Ruta;X\n" for n in extra),
        "configurations": CLEAN["configurations"] + "".join(f"2A;S{n};;Peña Ruta\n" for n in extra),
    }


def test_two_hundred_sectors_open_at_once():
    assert max(problem(**opening(200)).demand) == 400
    (note,) = errors(**opening(201))
    assert "201 sectors are open at 18:00, over the limit of 200" in str(note)


def test_a_roster_has_a_thousand_rows_at_most():
    (note,) = errors(roster="-;500\n" + "".join(f"X{n};111\n" for n in range(1, 1002)))
    assert (note.line, "limit of 1000" in str(note)) == (1002, True)


def test_a_row_is_no_wider_than_in_excel():
    (note,) = errors(shift=CLEAN["shift"] + "a;" * 16_385)
    assert (note.line, "16,384" in str(note)) == (4, True)


def test_the_opening_has_ten_thousand_rows_at_most():
    (note,) = errors(opening=CLEAN["opening"] + "a;b\n" * 9998)
    assert (note.line, "limit of 10000" in str(note)) == (10002, True)


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("XFD1048576", "x", "2 million cells"),
        ("XFD1048576", " ", "2 million cells"),
        ("C2", "=1+1", "has no result"),  # never calculated, so it would read as nobody
        ("C2", "#REF!", "has no result"),
    ],
)
def test_a_workbook_cell_that_cannot_be_trusted(cell, value, words):
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(cells(CLEAN["staff"]))))
    book.active[cell] = value
    book.save(saved := io.BytesIO())
    (note,) = errors(staff=saved.getvalue())
    assert words in str(note)
    assert note.line == book.active[cell].row
