"""Events and amendments become files, and come back through the reader."""

import pytest

from solver import Controller, Limit
from solver.bundle import InputFile, read_bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.amend import with_limits, with_opening, with_people
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Leaves,
    OtherDuty,
    ReplacesOpening,
    Returns,
)
from solver.bundle.rewrite.replan_files import events_in, replan_bundle
from solver.errors import InputError
from tests.support.bundles import files
from tests.support.incidents import person, read, slot

PLAN = read().planned_roster()
ROUTE = "Peña Ruta"


def opened(bundle, *times):
    return [sorted(bundle.problem.open_sectors[slot(time)] - {"CAÑADA"}) for time in times]


def test_events_come_back_as_they_were_told():
    events = [
        Leaves("C1", slot("19:00")),
        Arrives("Núñez, Ana", slot("19:30"), "PTD", ROUTE, "TL"),
        Returns("C1", slot("20:00")),
        ChangesConfiguration(ROUTE, "1A", slot("21:00"), slot("22:00")),
    ]
    meeting = OtherDuty("C2", slot("20:00"), slot("20:30"), 'Sala "A"; planta 2')
    bundle = replan_bundle(read(), PLAN, slot("19:00"), [*events, meeting])
    assert events_in(bundle) == [*events, meeting]
    assert person(bundle, "C2").limits[0].note == meeting.note
    assert opened(bundle, "20:55", "21:00", "22:00") == [
        ["ALTO", "BAJO"],
        ["TODO"],
        ["ALTO", "BAJO"],
    ]
    assert read_bundle(bundle.files.values(), replan=True).problem == bundle.problem


def test_a_replan_of_a_replan_keeps_what_happened():
    events = [
        Leaves("C1", slot("19:00")),
        Arrives("R1", slot("19:00"), "CON", ROUTE),
        ChangesConfiguration(ROUTE, "1A", slot("19:00"), slot("21:00")),
    ]
    first = replan_bundle(read(), PLAN, slot("19:00"), events)
    later = [Returns("C1", slot("20:00")), ChangesConfiguration(ROUTE, "1A", slot("23:00"))]
    second = replan_bundle(first, PLAN, slot("20:00"), later)
    assert person(second, "C1").away == ((slot("19:00"), slot("20:00")),)
    assert person(second, "R1").arrives
    assert (
        second.problem.open_sectors[: slot("23:00")] == first.problem.open_sectors[: slot("23:00")]
    )
    assert opened(second, "18:55", "19:00", "23:00") == [["ALTO", "BAJO"], ["TODO"], ["TODO"]]
    with pytest.raises(InputError, match="from 19:55, which was already past"):
        replan_bundle(second, PLAN, slot("19:55"), [])


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (Arrives("c1", 50, "CON", ROUTE), "already on this shift's list"),
        (Leaves("C1", 101), "outside the shift"),
        (Returns("C1", 50), "has not left"),
        (OtherDuty("C1", 50, 50), "must end after it starts"),
        (ChangesConfiguration(ROUTE, "1A", 20, 10), "not a period"),
        (ChangesConfiguration(ROUTE, "9Z", 50), 'no configuration "9Z"'),
    ],
)
def test_an_event_that_makes_no_sense_is_refused(event, words):
    with pytest.raises(InputError, match=words):
        replan_bundle(read(), PLAN, 40, [event])


def test_a_change_of_single_sectors_is_one_event():
    bundle = read("19:00", opening_changes=["Peña Aproximación;SECTOR;0;CAÑADA;16:30;20:00"])
    (event,) = events_in(bundle)
    assert isinstance(event, ReplacesOpening)
    told = replan_bundle(read(), PLAN, slot("19:00"), [event]).problem
    assert told.open_sectors == bundle.problem.open_sectors
    assert [note.text for note in told.cautions] == [n.message for n in bundle.problem.cautions]


def test_a_configuration_closes_the_single_sectors_that_it_covers():
    bundle = read(opening=("CONF;0;1A", "SECTOR;0;TODO"))
    split = with_opening(bundle, [ChangesConfiguration(ROUTE, "2A", slot("17:00"))])
    assert opened(split, "16:55", "17:00") == [["TODO"], ["ALTO", "BAJO"]]
    assert airspace_of(bundle.files).configurations[ROUTE] == {
        "1A": {"TODO"},
        "2A": {"ALTO", "BAJO"},
    }


def test_changes_in_the_files_are_never_dropped_in_silence():
    plain = read(staff_changes=["BAJA;C1;19:00"])
    (caution,) = replan_bundle(plain, PLAN, 40, [Leaves("C2", 40)]).problem.cautions
    assert "C1 19:00" in str(caution)
    assert not replan_bundle(plain, PLAN, 40, [Leaves("C1", 41)]).problem.cautions
    assert with_limits(plain).problem.cautions == plain.problem.cautions


def test_a_doubt_about_the_first_reading_outlives_the_files():
    bundle = read_bundle([*files(), InputFile("bajas.csv", b"a;b;c\n1;2;3")])
    assert bundle.problem.cautions
    assert replan_bundle(bundle, PLAN, 40, []).problem.cautions == bundle.problem.cautions


@pytest.mark.parametrize("now", [None, "19:00"])
def test_amendments_keep_a_bundle_what_it_is(now):
    bundle = read(now)
    extra = [Controller("R1", ROUTE, "PTD", 50, 100), Controller("R2", ROUTE, "CON", 60, 80)]
    rest = Limit("rest", 60, 66)
    more = with_limits(with_people(bundle, extra), {"R1": [rest]})
    more = with_opening(more, [ChangesConfiguration(ROUTE, "1A", slot("21:00"))])
    assert [(p.name, p.rating, p.start, p.end) for p in more.problem.controllers[5:]] == [
        ("R1", "PTD", 50, 100),
        ("R2", "CON", 60, 80),
    ]
    assert person(more, "R1").limits == (rest,)
    assert opened(more, "20:55", "21:00") == [["ALTO", "BAJO"], ["TODO"]]
    assert (more.problem.plan, more.problem.now) == (bundle.problem.plan, bundle.problem.now)
    assert not person(with_limits(more, remove={"R1": [rest]}), "R1").limits
