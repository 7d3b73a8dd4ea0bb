import store
from store.jobs.folder import Job
from tests.support.runs import QUICK, bundle, finished_run, legal_result


def listed(estadillo, *flags):
    return [run["run_id"] for run in estadillo("runs", "list", "--json", *flags).json]


def test_list_and_show(estadillo):
    assert estadillo("runs", "list").out == "No runs to list.\n"
    store.save_runs([finished_run(id="first"), finished_run(id="second", method="own")])
    assert listed(estadillo) == ["second", "first"]
    assert listed(estadillo, "--method", "own", "--status", "legal") == ["second"]
    assert listed(estadillo, "--until", "2001-01-01") == []

    score = legal_result().score.total
    assert f"{score:.4f}" in estadillo("runs", "list").out
    assert estadillo("runs", "show", "first", "--json").json["score"] == score
    assert "Estadillo legal" in estadillo("runs", "show", "first", "--language", "es").out


def test_names_cannot_restyle_the_terminal(estadillo):
    store.save_runs([finished_run(id="a")])
    estadillo("runs", "annotate", "a", "--name", "[/bold] :smile: \x1b[2J", "--notes", "\x9b31m")
    for shown in (estadillo("runs", "list").out, estadillo("runs", "show", "a").out):
        assert "[/bold] :smile: " in shown
        assert not {"\x1b", "\x9b"} & set(shown)


def test_archive_restore_and_delete(estadillo):
    store.save_runs([finished_run(id="a")])
    estadillo("runs", "archive", "a")
    assert (listed(estadillo), listed(estadillo, "--archived")) == ([], ["a"])
    estadillo("runs", "restore", "a")
    assert estadillo("runs", "delete", "a").code == 2
    assert listed(estadillo) == ["a"]
    assert estadillo("runs", "delete", "a", "--yes").code == 0
    assert listed(estadillo) == []


def test_another_installation_imports_an_export(estadillo, tmp_path, monkeypatch):
    run = finished_run(notes="Checked.")
    store.save_runs([run])
    assert estadillo("runs", "export", run.id, "--out", "run.zip").code == 0
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    assert estadillo("runs", "import", "run.zip", "--json").json["run_id"] == run.id
    assert store.load_run(run.id) == run


def test_a_run_without_a_roster_has_none_to_export(estadillo, tmp_path):
    store.save_runs([finished_run(id="a", result=None, state="interrupted")])
    outcome = estadillo("runs", "export", "a", "--out", "r.csv")
    assert (outcome.code, "no roster" in outcome.err) == (2, True)
    assert not (tmp_path / "r.csv").exists()


def test_backup_and_restore_take_one_command_each(estadillo):
    store.save_runs([finished_run(id="a")])
    copy = estadillo("backup", "--json").json["file"]
    store.delete_runs(["a"])
    assert estadillo("restore", copy).code == 0
    assert listed(estadillo) == ["a"]


def test_stop_reaches_a_run_under_way_and_refuses_one_that_has_ended(estadillo):
    job = Job.create(store.new_run(bundle(), QUICK))
    store.save_runs([finished_run(id="a")])
    assert estadillo("runs", "stop", job.id).code == 0
    assert job.stopping
    assert estadillo("runs", "stop", "a").code == 2
