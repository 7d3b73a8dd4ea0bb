"""Whatever is in a file, reading gives a sound problem or an InputError."""

import io
import random
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.bundle import InputFile, read_bundle
from solver.errors import InputError
from tests.support.bundles import CLEAN, PEOPLE, as_workbook, cells, files, zipped

SAMPLES = [*CLEAN.items(), ("staff", PEOPLE)]
WORDS = sorted({cell for _, text in SAMPLES for row in cells(text) for cell in row})
ODD = ['"', "'", "''", "-", "=", ",", "\t", "\n", "sep=,", "²", "٣", "1e999", "0.5", "99/99/9999 1"]


def read_or_refuse(given):
    try:
        bundle = read_bundle(given)
        read = bundle.problem
        assert 0 < read.slots <= 288
        assert read.opened
        assert len({c.name for c in read.controllers}) == len(read.controllers) > 0
        assert all(0 <= c.start < c.end <= read.slots for c in read.controllers)
        assert all(s.volumes and s.elementary and s.name.isupper() for s in read.sectors.values())
        assert {name for pair in read.affine for name in pair} <= set(read.sectors)
        if roster := bundle.planned_roster():
            assert {len(row) for row in roster.rows.values()} == {read.slots}
    except InputError as error:
        assert error.notes
        assert all(note.message.en and note.message.es for note in error.notes)


def mangled(text, rng):
    rows = cells(text)
    for _ in range(rng.randint(1, 3)):
        row = rng.choice(rows)
        place, word = rng.randrange(len(row) + 1), rng.choice(rng.choice([WORDS, ODD]))
        match rng.randrange(7):
            case 0 | 1:
                row[place : place + 1] = [word]
            case 2:
                row.insert(place, word)
            case 3:
                del row[place : place + rng.choice([1, 9])]
            case 4:
                rows.insert(rng.randrange(len(rows)), list(row))
            case 5:
                rows = rng.sample(rows, rng.randint(1, len(rows)))
            case 6:
                rows = [other[:place] + other[place + 1 :] for other in rows]
    return "\n".join(map(";".join, rows))


def corrupted(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        data[rng.randrange(len(data))] = rng.choice([rng.randrange(256), *b'019"<>A'])
    return bytes(data)


@pytest.mark.parametrize("number", range(len(SAMPLES)))
def test_mangled_cells_and_rows(number):
    role, text = SAMPLES[number]
    rng = random.Random(number)
    for _ in range(60):
        read_or_refuse(files(**{role: mangled(text, rng)}))


@settings(max_examples=50)
@given(st.sampled_from(list(CLEAN)), st.binary(max_size=60) | st.text(max_size=60).map(str.encode))
def test_arbitrary_content(role, content):
    read_or_refuse(files(**{role: content}))


def test_corrupted_zips():
    rng = random.Random(1)
    whole = zipped({file.name: file.content for file in files()})
    for _ in range(150):
        read_or_refuse([InputFile("z.zip", corrupted(whole, rng))])


def test_corrupted_workbooks():
    rng = random.Random(2)
    whole = as_workbook(cells(CLEAN["staff"]))
    with zipfile.ZipFile(io.BytesIO(whole)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(30):
        name = rng.choice([name for name in parts if "sheet" in name or "Strings" in name])
        read_or_refuse(files(staff=zipped(parts | {name: corrupted(parts[name], rng)})))
        read_or_refuse(files(staff=corrupted(whole, rng)))
