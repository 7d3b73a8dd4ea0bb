import io
import os
import sys

import pytest

import cli
import store
from tests.support.runs import finished_run


@pytest.mark.parametrize(
    ("encoding", "written"),
    [("cp1252", "0.91 * Muñoz \\u0141ukasz –"), ("utf-8", "0.91 ★ Muñoz Łukasz –")],
)
def test_redirected_output_loses_nothing(monkeypatch, encoding, written):
    file = io.TextIOWrapper(io.BytesIO(), encoding)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        patch.setattr(sys, "stderr", io.StringIO())
        patch.setattr(cli.gc, "freeze", lambda: None)
        patch.setattr(cli, "run", lambda: print("0.91 ★ Muñoz Łukasz –", end="", flush=True))
        with pytest.raises(SystemExit):
            cli.main()
    assert file.buffer.getvalue().decode(encoding) == written


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
@pytest.mark.usefixtures("home")
def test_a_reader_that_stops_early_costs_no_file(monkeypatch, tmp_path):
    store.save_runs([run := finished_run()])
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    export = ["runs", "export", run.id, *(f"--out={file}" for file in files)]
    for line in export, ["runs", "list"]:
        reading, writing = os.pipe()
        os.close(reading)
        with os.fdopen(writing, "w", encoding="utf-8") as closed:
            monkeypatch.setattr(sys, "stdout", closed)
            assert cli.run(line) == 0
    assert all(file.exists() for file in files)
