import pytest

import store
from store.db.location import database_path
from tests.support.in_force import put, run_at, version_of

pytestmark = pytest.mark.usefixtures("home")


def outcomes(centre="North"):
    return [each.outcome.en for each in store.restore_notices(centre)]


def test_a_withdrawn_version_keeps_its_number():
    run = run_at("North")
    store.withdraw(put(run).number, "Ana")
    assert put(run).version == 2
    assert put(run_at("South")).version == put(run_at("North", "evening"), "A trial").version == 1


def test_no_number_is_used_again_after_restores_and_the_room_is_told_until_then(tmp_path):
    put(run := run_at("North"))
    put(run_at("South"))
    store.back_up(tmp_path / "copy")
    lost = put(version_of(run, {}))
    assert outcomes() == []
    for _ in range(2):
        store.restore_backup(tmp_path / "copy")
        assert outcomes() == ["Version 2 left force, and version 1 is in force again."]
    assert outcomes("South") == []
    entry = put(version_of(run, {}))
    assert (entry.version, entry.number, outcomes()) == (3, lost.number + 1, [])


def test_a_restore_tells_of_a_shift_left_bare_and_of_a_withdrawal_undone(tmp_path):
    north, south = run_at("North"), put(run_at("South"))
    store.back_up(tmp_path / "copy")
    put(north)
    store.withdraw(south.number, "Ana")
    assert len(store.restore_backup(tmp_path / "copy").shifts) == 2
    assert outcomes() == ["Version 1 left force, and nothing takes its place."]
    assert outcomes("South") == ["Version 1 is in force again."]
    assert put(north).version == 2


def test_a_restore_over_a_damaged_history_says_that_it_cannot_know(tmp_path):
    put(run_at("North"))
    store.back_up(tmp_path / "copy")
    database_path().write_bytes(b"rubbish" * 5000)
    store.restore_backup(tmp_path / "copy")
    assert outcomes() == ["Version 1 is in force. Any later one has been lost."]
