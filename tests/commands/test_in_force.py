import store
from tests.support.runs import finished_run


def test_put_in_force_replace_and_withdraw(estadillo, tmp_path):
    store.save_runs([finished_run(id="a"), finished_run(id="b")])
    assert "In force" in estadillo("runs", "put-in-force", "a").out
    refused = estadillo("runs", "put-in-force", "b")
    assert (refused.code, "Run a is in force" in refused.err) == (2, True)
    estadillo("runs", "put-in-force", "b", "--replaces", "a", "--author", "Ana")

    (entry,) = estadillo("runs", "in-force", "--json").json
    assert (entry["run_id"], entry["version"], entry["author"]) == ("b", 2, "Ana")
    assert "Replaced" in estadillo("runs", "in-force", "--record").out
    estadillo("runs", "export", "a", "--out", "a.html")
    assert "Replaced on" in (tmp_path / "a.html").read_text("utf-8")

    assert [estadillo("runs", "withdraw", id).code for id in "ab"] == [2, 0]
    assert estadillo("runs", "in-force", "--json").json == []
