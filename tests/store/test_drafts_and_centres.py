import pytest

import store
from solver import InputError
from solver.bundle import InputFile
from store.centres import read_shift
from tests.support.studies import demo_files

pytestmark = pytest.mark.usefixtures("home")


def test_each_user_has_their_own_drafts():
    store.save_draft("ana", "shift", "new", b"first")
    store.save_draft("ana", "roster", "new", b"\x00\xff")
    store.save_draft("ana", "shift", "new", b"second", "Tomorrow")
    assert store.load_draft("ana", "shift", "new") == b"second"
    assert [(d.kind, d.title) for d in store.list_drafts("ana")] == [
        ("shift", "Tomorrow"),
        ("roster", ""),
    ]
    assert (store.load_draft("", "shift", "new"), store.list_drafts("luis")) == (None, [])

    store.drop_draft("luis", "roster", "new")
    store.drop_draft("ana", "shift", "new")
    assert store.list_drafts("ana", "shift") == []
    assert store.load_draft("ana", "roster", "new") == b"\x00\xff"


def test_a_centre_remembers_its_people_until_it_is_forgotten():
    people = [store.Person("Zoe", "PTD", "Mar", frozenset("AB")), store.Person("Ana", "CON", "Sur")]
    store.set_centre_people("Norte", people[:1])
    store.set_centre_people("Norte", people)
    with pytest.raises(InputError, match="more than once: Zoe"):
        store.set_centre_people("Norte", [*people, people[0]])
    assert (store.centre_people("Norte"), store.centre_people("Sur")) == (people, [])
    store.forget_centre("Norte")
    assert store.centre_people("Norte") == []


def test_a_centre_has_no_time_zone_until_it_names_a_real_one():
    with pytest.raises(InputError, match="not a time zone"):
        store.set_centre_zone("Norte", "Europe/Madird")
    assert store.centre_zone("Norte") is None
    for zone in ("UTC", "Atlantic/Canary"):
        store.set_centre_zone("Norte", zone)
        assert store.centre_zone("Norte") == zone


def test_a_centre_that_works_in_utc_is_not_warned_of_a_clock_change():
    files = [
        InputFile(file.name.replace("07-03-2030", "30-03-2030"), file.content)
        for file in demo_files("night")
    ]
    problem = read_shift(files).problem
    assert any("clocks go forward" in str(note) for note in problem.cautions)
    store.set_centre_zone(problem.centre, "UTC")
    assert read_shift(files).problem.cautions == ()
