import store
from tests.support.mornings import kept, slot
from tests.support.runs import finished_run, legal_result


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


def test_a_refusal_names_the_people_and_the_ways_on(estadillo):
    store.save_runs([finished_run(id="a")])
    estadillo("runs", "put-in-force", "a")
    rows = legal_result().roster.rows
    name = next(name for name, row in rows.items() if row[slot("09:00")])
    flags = ("--at", "09:00", "--off", name, "--iterations", 300_000, "--workers", 1, "--json")
    replan = estadillo("replan", "--run", "a", *flags).json["run_id"]
    put = ("runs", "put-in-force", replan, "--replaces", "a", "--reason", "Ill")
    refused = estadillo(*put, "--at", "09:08")
    assert refused.code == 2
    assert name in refused.err and "--already-made" in refused.err and "runs redo" in refused.err

    again = estadillo("runs", "redo", replan, "--at", "09:08", "--as-worked", "--json").json
    assert (again["parent"], again["now"]) == ("a", "09:10")
    entry = estadillo(*put, "--at", "09:08", "--already-made", "--json").json
    assert entry["happened"] == [f"{name} leaves at 09:00"]
    back = estadillo("runs", "put-in-force", "a", "--replaces", replan)
    assert (back.code, f"{name} leaves at 09:00" in back.err) == (2, True)


def test_without_a_clock_it_says_that_the_past_was_not_checked(estadillo):
    first, second = kept(finished_run()), kept(finished_run())
    put = ("runs", "put-in-force")
    assert "time zone" not in estadillo(*put, first.id).err
    assert "no time zone" in estadillo(*put, second.id, "--replaces", first.id).err
    assert "time zone" not in estadillo(*put, first.id, "--replaces", second.id, "--at=9:00").err
