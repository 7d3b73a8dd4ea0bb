import pytest

import store
from solver import InputError
from store.db.connection import connect
from store.db.database import writing
from store.db.location import database_path
from tests.store.db.test_database import snapshot
from tests.support.runs import bundle, finished_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("home")]
BLOCK, HEADERS = 2**18, 3 * 4096  # DuckDB's layout


def test_backup_and_restore_and_undo(tmp_path):
    old, new, copy = finished_run(), finished_run(), tmp_path / "it's a copy.duckdb"
    store.save_runs([old])
    store.remember_centre(bundle())
    assert store.back_up(copy) == 1
    store.save_runs([new])
    store.forget_centre(old.centre)

    count, previous, _ = store.restore_backup(copy)
    assert (count, len(store.list_runs()), len(store.list_centres())) == (1, 1, 1)
    assert store.load_run(old.id) == old
    store.restore_backup(previous)
    assert store.load_run(new.id) == new


def test_a_damaged_history_says_so_and_can_be_restored(tmp_path):
    store.save_runs([finished_run()])
    store.back_up(tmp_path / "copy")
    database_path().write_bytes(b"rubbish" * 5000)
    with pytest.raises(store.StorageError, match="restore a backup"):
        store.list_runs()
    store.restore_backup(tmp_path / "copy")
    assert len(store.list_runs()) == 1


@pytest.mark.parametrize("damage", ["empty", "text", "cut short", "another database", "missing"])
def test_a_bad_backup_changes_nothing(home, tmp_path, damage):
    store.save_runs([finished_run()])
    before, bad = snapshot(home), tmp_path / "bad.duckdb"
    whole = before["history.duckdb"]
    if damage == "another database":
        with connect(bad) as db:
            db.run("CREATE TABLE other (x INTEGER)")
    elif damage != "missing":
        bad.write_bytes(
            {"empty": b"", "text": b"a;b", "cut short": whole[: len(whole) // 2]}[damage]
        )
    with pytest.raises(InputError, match=r"bad\.duckdb"):
        store.restore_backup(bad)
    assert snapshot(home) == before


def test_a_backup_never_overwrites_another_kind_of_file(tmp_path):
    precious = tmp_path / "roster.csv"
    precious.write_text("C1;111")
    store.save_runs([finished_run()])
    for target in (precious, database_path()):
        with pytest.raises(InputError, match="Choose another"):
            store.back_up(target)
    assert precious.read_text() == "C1;111"


def with_each_block_spoiled(content):
    for start in range(HEADERS, len(content), BLOCK):
        spoiled = bytearray(content)
        spoiled[start + 100] ^= 0xFF
        yield bytes(spoiled)


def assert_whole_and_writable(run):
    assert store.load_run(run.id) == run
    store.save_runs([later := finished_run()])
    store.delete_runs([run.id, later.id])


def test_a_backup_or_restore_of_a_damaged_file_works_or_is_refused(tmp_path):
    run, backup, bad = finished_run(), tmp_path / "backup", tmp_path / "bad"
    store.save_runs([run])
    store.back_up(backup)
    refused = []
    for spoiled in with_each_block_spoiled(database_path().read_bytes()):
        good = backup.read_bytes()
        database_path().write_bytes(spoiled)
        try:
            store.back_up(backup)
            refused.append(False)
        except InputError:
            refused.append(True)
            assert backup.read_bytes() == good
        bad.write_bytes(spoiled)
        try:
            store.restore_backup(bad)
            assert_whole_and_writable(run)
        except InputError as error:
            assert "Nothing has been changed" in str(error)
        store.restore_backup(backup)
        assert_whole_and_writable(run)
    assert set(refused) == {False, True}  # an index is made anew, but rows cannot be


@pytest.mark.parametrize(
    "harm",
    [
        "DELETE FROM contents WHERE rowid = 0",
        "DELETE FROM attachments WHERE role = 'result'",
        "UPDATE contents SET compressed = 'rubbish'",
        "DROP TABLE drafts",
    ],
)
def test_a_history_with_a_part_missing_replaces_no_backup(tmp_path, harm):
    store.save_runs([finished_run()])
    store.back_up(tmp_path / "backup")
    good = (tmp_path / "backup").read_bytes()
    with writing() as db:
        db.run(harm)
    with pytest.raises(InputError, match="No backup was made"):
        store.back_up(tmp_path / "backup")
    database_path().unlink()
    with pytest.raises(InputError, match="no history"):
        store.back_up(tmp_path / "backup")
    assert (tmp_path / "backup").read_bytes() == good


def test_what_was_deleted_is_not_in_the_next_backup(tmp_path):
    secret = "Off sick, see the doctor's note"
    kept, gone = finished_run(notes="Nothing to hide"), finished_run(notes=secret)
    store.save_runs([kept, gone])
    store.delete_runs([gone.id])
    store.back_up(tmp_path / "backup")
    content = (tmp_path / "backup").read_bytes()
    assert kept.notes.encode() in content
    assert secret[:8].encode() not in content
