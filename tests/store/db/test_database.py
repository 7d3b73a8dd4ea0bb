import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import store
from store.db.connection import connect
from store.db.database import reading, writing
from store.db.location import database_path, log_of
from store.db.schema import MIGRATIONS
from store.runs.zip_file import pack
from tests.support.runs import finished_run

pytestmark = pytest.mark.usefixtures("home")

# Saves a run, but is killed just before, or just after, a statement that begins with argv[1].
KILLED_SAVER = """
import sys, psutil, store
from store.db.connection import Connection
from store.runs.zip_file import unpack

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


def test_an_older_database_is_copied_before_it_is_migrated(next_release, home, monkeypatch):
    store.save_runs([run := finished_run()])
    copy = home / f"before-upgrade-from-format-{len(MIGRATIONS)}.duckdb"
    next_release("DELETE FROM runs")
    copy.mkdir()  # while no copy can be made, nothing is migrated
    with pytest.raises(store.StorageError):
        store.save_runs([finished_run()])
    copy.rmdir()
    assert store.list_runs() == []
    MIGRATIONS.pop()
    monkeypatch.setenv("ESTADILLO_HOME", str(home / "older"))
    assert store.restore_backup(copy).runs == 1
    assert store.load_run(run.id) == run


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


def test_the_history_is_read_where_no_lock_can_be_taken(home):
    run = finished_run()
    store.save_runs([run])
    (home / "history.lock").unlink(missing_ok=True)
    (home / "history.lock").mkdir()  # unlike a read-only folder, this also stops an administrator
    assert store.load_run(run.id) == run
    with pytest.raises(store.StorageError):
        store.annotate(run.id, name="x")


@pytest.mark.slow
def test_another_program_that_holds_the_history_is_named_as_the_cause(home, tmp_path):
    store.save_runs([finished_run()])
    store.back_up(tmp_path / "copy")
    holding = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    command = [sys.executable, "-c", holding, database_path()]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        for attempt in (store.list_runs, lambda: store.restore_backup(tmp_path / "copy")):
            with pytest.raises(store.StorageError, match="Another program") as refusal:
                attempt()
            assert "restore" not in str(refusal.value)
        other.communicate(b"\n")
    assert len(store.list_runs()) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse some of these names")
@pytest.mark.parametrize("name", ["why?", "a\\b", "caf\udce9", "it's #1 [100%] ñ*"])
def test_any_folder_can_hold_the_history_and_its_backup(tmp_path, monkeypatch, name):
    folder, run = tmp_path / "odd" / name, finished_run()
    monkeypatch.setenv("ESTADILLO_HOME", str(folder))
    store.save_runs([run])
    store.back_up(folder / "copy?.duckdb")
    store.delete_runs([run.id])
    store.restore_backup(folder / "copy?.duckdb")
    assert store.load_run(run.id) == run
    assert list(folder.parent.iterdir()) == [folder]
