import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import store
from solver import InputError
from store.database import connect, database_path, log_of, reading, writing
from store.run_zip import pack
from store.schema import MIGRATIONS
from tests.support.runs import bundle, finished_run

pytestmark = pytest.mark.usefixtures("home")

# Saves a run, but is killed just before, or just after, a statement that begins with argv[1].
KILLED_SAVER = """
import sys, psutil, store
from store.database import Connection
from store.run_zip import unpack

statement, when = sys.argv[1:]
run_sql = Connection.run

def run_until_killed(self, sql, *values):
    if sql.strip().startswith(statement):
        if when == "after":
            run_sql(self, sql, *values)
        psutil.Process().kill()
    return run_sql(self, sql, *values)

Connection.run = run_until_killed
store.save_runs([unpack(sys.stdin.buffer.read())])
"""


def save_and_be_killed(run, statement, when):
    command = [sys.executable, "-c", KILLED_SAVER, statement, when]
    killed = subprocess.run(command, input=pack(run), capture_output=True)
    assert killed.returncode != 0
    assert killed.stderr == b""


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.duckdb*")}


@pytest.mark.parametrize(
    ("statement", "when", "kept"),
    [("INSERT INTO attachments", "before", False), ("COMMIT", "after", True)],
)
@pytest.mark.slow
def test_killed_while_saving_the_run_is_whole_or_absent(statement, when, kept, tmp_path):
    old, new = finished_run(), finished_run()
    store.save_runs([old])
    save_and_be_killed(new, statement, when)
    expected = [new, old] if kept else [old]

    assert store.back_up(tmp_path / "copy.duckdb") == len(expected)
    assert [store.load_run(run.id) for run in store.list_runs()] == expected
    store.save_runs([new])
    assert store.load_run(new.id) == new


@pytest.mark.slow
def test_killed_while_creating_the_database():
    run = finished_run()
    save_and_be_killed(run, "CREATE TABLE", "after")
    store.save_runs([run])
    assert store.load_run(run.id) == run


def test_threads_may_save_at_once():
    runs = [finished_run() for _ in range(6)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda run: store.save_runs([run]), runs))
    assert len(store.list_runs()) == 6


@pytest.mark.parametrize("with_log", [False, True])
def test_a_newer_database_is_refused_untouched(home, tmp_path, with_log):
    run = finished_run()
    store.save_runs([run])
    store.back_up(tmp_path / "copy.duckdb")
    with connect(database_path()) as db:
        if with_log:
            db.run("PRAGMA disable_checkpoint_on_shutdown")
        db.run("UPDATE schema_version SET version = version + 1")
    assert log_of(database_path()).exists() == with_log
    before = snapshot(home)

    for attempt in (
        store.list_runs,
        lambda: store.save_runs([finished_run()]),
        lambda: store.delete_runs([run.id]),
        lambda: store.back_up(tmp_path / "other.duckdb"),
        lambda: store.restore_backup(tmp_path / "copy.duckdb"),
    ):
        with pytest.raises(store.StorageError, match="newer Estadillo"):
            attempt()
    assert snapshot(home) == before


@pytest.fixture
def next_release():
    """Add a step to the migrations."""
    known = len(MIGRATIONS)
    yield MIGRATIONS.append
    del MIGRATIONS[known:]


def test_an_older_database_is_migrated(next_release):
    run = finished_run()
    store.save_runs([run])
    next_release("ALTER TABLE runs ADD COLUMN colour VARCHAR DEFAULT 'blue'")
    assert store.load_run(run.id) == run
    with reading() as db:
        assert db.run("SELECT colour, s.version FROM runs, schema_version s") == [
            ("blue", len(MIGRATIONS))
        ]


def test_a_failed_migration_changes_nothing(next_release):
    run = finished_run()
    store.save_runs([run])
    next_release("DELETE FROM runs; SELECT * FROM no_such_table")
    with pytest.raises(store.StorageError):
        store.list_runs()
    MIGRATIONS.pop()
    assert store.load_run(run.id) == run


def test_an_error_rolls_the_transaction_back():
    store.save_runs([finished_run()])
    with pytest.raises(ZeroDivisionError), writing() as db:
        db.run("DELETE FROM runs")
        raise ZeroDivisionError
    assert len(store.list_runs()) == 1


def test_backup_and_restore_and_undo(tmp_path):
    old, new, copy = finished_run(), finished_run(), tmp_path / "it's a copy.duckdb"
    store.save_runs([old])
    store.remember_centre(bundle())
    assert store.back_up(copy) == 1
    store.save_runs([new])
    store.forget_centre(old.centre)

    count, previous = store.restore_backup(copy)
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


def test_the_history_is_read_where_no_lock_can_be_taken(home):
    run = finished_run()
    store.save_runs([run])
    (home / "history.lock").unlink(missing_ok=True)
    (home / "history.lock").mkdir()  # unlike a read-only folder, this also stops an administrator
    assert store.load_run(run.id) == run
    with pytest.raises(store.StorageError):
        store.annotate(run.id, name="x")
