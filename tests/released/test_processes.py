"""What the commands do as processes: their variables, Ctrl+C and the login. Only ever add to it."""

import json
import os
import secrets
import signal
import subprocess
import sys

import pytest

from tests.released.test_commands import DATA
from tests.released.test_room_commands import MORNING
from tests.support.browser import answers, free_port
from tests.support.runs import wait_until

pytestmark = pytest.mark.slow
needs_signals = pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to a child")


@pytest.fixture
def start(home, tmp_path):
    """Starts a command line in the test's folder. Its output goes to `out.txt` and `err.txt`."""
    started = []

    def launch(*words, **variables):
        variables = os.environ | {"PYTHONPATH": str(DATA.parent)} | variables
        with (tmp_path / "out.txt").open("w") as out, (tmp_path / "err.txt").open("w") as err:
            command = [sys.executable, "-u", "-m", "cli", *words]
            process = subprocess.Popen(command, cwd=tmp_path, env=variables, stdout=out, stderr=err)
        started.append(process)
        return process

    yield launch
    for process in started:
        process.kill()
        process.wait()


def test_the_variables_name_the_data_folder_and_the_cache(start, tmp_path):
    home, cache = tmp_path / "data folder", tmp_path / "cache"
    start("solve", *MORNING, ESTADILLO_HOME=str(home), ESTADILLO_CACHE=str(cache))
    wait_until(lambda: cache.exists() and home.exists(), "both folders")


@needs_signals
def test_an_interrupted_study_ends_with_exit_code_1(start, ask, tmp_path):
    flags = "--method=template", "--method=sa", "--time-limit=600", "--cores=1", "--json"
    process = start("study", *MORNING, *flags)
    (kept,) = wait_until(lambda: ask("runs list"), "the first run")
    process.send_signal(signal.SIGINT)
    assert process.wait() == 1
    study = json.loads((tmp_path / "out.txt").read_text())
    assert (study["complete"], study["study_id"]) == (False, kept["study"])
    assert ask(f"runs list --study {study['study_id']} --state finished") == [kept]


def test_the_keys_of_the_secrets_file_turn_login_on(start, tmp_path):
    port = free_port()
    url = f"http://127.0.0.1:{port}/rosters"
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/secrets.toml").write_text(f"""
        [auth]
        redirect_uri = "{url}/oauth2callback"
        cookie_secret = "{secrets.token_hex(32)}"
        client_id = "estadillo"
        client_secret = "invented"
        server_metadata_url = "{url}/never-asked"
        [access]
        allowed = ["@centre.example", "centre.example", "auditor@elsewhere.example"]
        viewers = ["wall@centre.example"]
        login_hours = 720
    """)
    start("--host", "127.0.0.1", "--port", str(port))
    wait_until(lambda: answers(f"{url}/history"), "the dashboard under its path")
    assert "Login is on" in "".join(file.read_text() for file in tmp_path.glob("*.txt"))
