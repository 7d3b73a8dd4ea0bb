import io
import sys

import pytest

import cli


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
