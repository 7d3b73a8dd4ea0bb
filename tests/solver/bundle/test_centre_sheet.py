"""A centre as typed tables: the files that it becomes, and its faults."""

from dataclasses import replace

import pytest

import data
from solver.bundle import CENTRE_ROLES, read_bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.centre_faults import centre_notes
from solver.bundle.rewrite.centre_sheet import (
    CentreSheet,
    TypedConfiguration,
    TypedSector,
    centre_sheet_in,
    files_after,
)
from tests.support.demo_runs import demo_bundle

SECTORS = (TypedSector("alto", cores="Norte"), TypedSector("Bajo Mar", "APP", 'norte, "Sur, TMA"'))
CENTRE = CentreSheet("Sierra", SECTORS, (TypedConfiguration("2A", "Alto, bajo mar"),))


def test_cores_and_a_configurations_core_follow_from_the_sectors():
    assert centre_notes(CENTRE) == []
    airspace = airspace_of(CENTRE.files())
    assert airspace.sectors == {"Norte": ("ALTO", "BAJO MAR"), "Sur, TMA": ("BAJO MAR",)}
    assert airspace.configurations["Norte"] == {"2A": {"ALTO", "BAJO MAR"}}


@pytest.mark.parametrize(
    ("row", "words", "stops"),
    [
        (TypedSector("123", cores="Norte"), "A sector cannot be called", True),
        (TypedSector("", cores="Norte"), "lacks the sector", True),
        (TypedSector("X", "Torre", "Norte"), "not a sector type", True),
        (TypedSector("X"), "Name its core", True),
        (TypedSector("X", cores="Norte", affine="ALTA"), "Did you mean ALTO?", True),
        (TypedSector("X", cores="Norte", affine="ALTO"), "not the other way round", False),
        (TypedSector("X", cores="Norte", volumes="V1"), "only if it is in some", True),
        (TypedConfiguration("", "ALTO"), "lacks the configuration", True),
        (TypedConfiguration("1A", "", "Norte"), "lacks the sector", True),
        (TypedConfiguration("1A", "BAJO MAR"), "Name its core", True),
        (TypedConfiguration("1A", "ALTO", "Sur, TMA"), "ALTO is not a sector of", True),
        (TypedConfiguration("2a", "ALTO"), "in another row too", True),
    ],
)
def test_a_fault_is_told_at_its_row(row, words, stops):
    table = "sectors" if isinstance(row, TypedSector) else "configurations"
    rows = getattr(CENTRE, table)
    sheet = replace(CENTRE, **{table: (*rows, row)})
    note = centre_notes(sheet, CENTRE)[-1]
    assert (note.table, note.place, note.stops) == (table, len(rows), stops)
    assert words in note.message.en
    assert not any(note.stops for note in centre_notes(sheet, sheet))


@pytest.mark.parametrize("demo", data.demos(), ids=lambda demo: demo.key)
def test_a_centre_from_files_loses_nothing_when_it_is_written_again(demo):
    bundle = read_bundle(demo.files)
    written = centre_sheet_in(bundle.problem.centre, bundle.files).files()
    assert read_bundle((bundle.files | written).values()).problem == bundle.problem


def test_files_that_a_change_does_not_touch_stay_as_they_came():
    files = demo_bundle().files
    sheet = centre_sheet_in(demo_bundle().problem.centre, files)
    more = (*sheet.configurations, sheet.configurations[0]._replace(name="Nueva"))
    after = files_after(replace(sheet, configurations=more), files)
    assert [role for role in CENTRE_ROLES if after[role] is not files[role]] == ["configurations"]
