from dataclasses import replace

import store
from solver.bundle import read_bundle
from solver.bundle.rewrite.revisions import changed_configurations, revision_of
from tests.support.bundles import CLEAN, as_workbook, cells, files

CURRENT = read_bundle(files())
OLDER = read_bundle(files(configurations=("2A;BAJO", "2B;BAJO")))


def test_a_revision_follows_what_the_files_hold_and_not_their_format():
    saved = read_bundle(files(configurations=as_workbook(cells(CLEAN["configurations"]))))
    assert revision_of(saved.files) == revision_of(CURRENT.files) != revision_of(OLDER.files)
    assert revision_of({}) is None


def test_changed_added_and_removed_configurations_are_told():
    assert [line.en for line in changed_configurations(OLDER.files, CURRENT.files)] == [
        "2A (Peña Ruta) opens ALTO, BAJO. Before, it opened ALTO.",
        "Removed: 2B (Peña Ruta).",
    ]


def test_a_renamed_core_does_not_hide_a_change():
    renamed = {
        role: replace(file, content=file.content.replace("Peña Ruta".encode(), b"Norte"))
        for role, file in OLDER.files.items()
    }
    told = changed_configurations(renamed, CURRENT.files)
    assert told[0].en == "2A (Peña Ruta) opens ALTO, BAJO. Before, it opened ALTO."


def test_earlier_files_are_compared_with_those_remembered():
    assert store.remember_centre(OLDER) == []
    assert store.compare_with_remembered("Peña", OLDER.files) == []
    changes = store.remember_centre(CURRENT)
    lead, *lines = store.compare_with_remembered("Peña", OLDER.files)
    assert revision_of(CURRENT.files) in lead.en
    assert lines == changes != []
