"""Install Estadillo as a user would, from a wheel and from a git URL, and use it elsewhere.

    .venv/bin/python .ci/check_install.py [wheel] [git]

It needs uv, git and Chromium. Each install compiles the solver afresh, which is why this is not
part of the test suite.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright
from uv import find_uv_bin

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.support import browser  # noqa: E402
from tests.support.runs import wait_until, write_bundle  # noqa: E402

UV = find_uv_bin()
CONSTRAINTS = f"--constraints={(ROOT / 'constraints.txt').as_uri()}"
SHIPPED = ("app.py", "cli.py", "commands", "data", "pages", "solver", "store", "studies")
GUIDE = "docs/planners/guide"
UNWANTED = re.compile(r"(^|/)(tests?/|test_|conftest|\.|__pycache__)|\.(pyc|nb[ic]|duckdb|wal)$")


def run(*command, **options) -> str:
    print("$", *command, flush=True)
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def git_copy(folder: Path) -> Path:
    """A repository of the working tree, so that both installs are of the same files."""
    repository = folder / "estadillo.git"
    run("git", "init", "--quiet", "--bare", repository)
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)
    nobody = ["-c", "user.name=check", "-c", "user.email=check@example.invalid"]
    run(*git, *nobody, "commit", "--quiet", "--no-gpg-sign", "-m", "Check the install")
    return repository


def build_wheel(folder: Path, repository: Path) -> Path:
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder / "dist", ROOT)
    (wheel,) = (folder / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    unwanted = sorted(filter(UNWANTED.search, names))
    assert not unwanted, f"the wheel holds {unwanted}"
    listing = run("git", "-C", repository, "ls-tree", "-rz", "--name-only", "HEAD", *SHIPPED, GUIDE)
    sources = set(listing.strip("\0").split("\0"))
    assert names == sources, f"the wheel and the sources differ in {sorted(names ^ sources)}"
    return wheel


def install_and_use(source: str, folder: Path) -> None:
    environment, desk = folder / "environment", folder / "desk"
    run(UV, "venv", "--quiet", "--python", sys.executable, environment)
    run(UV, "pip", "install", "--quiet", "--python", environment, CONSTRAINTS, source, cwd=folder)
    estadillo = shutil.which(
        "estadillo", path=environment / ("Scripts" if os.name == "nt" else "bin")
    )
    write_bundle(desk / "shift")
    for name in (
        "data",
        "solver",
        "store",
        "studies",
    ):  # these must not shadow the packages
        (desk / f"{name}.py").write_text("raise SystemExit('shadowed')")
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables |= {"ESTADILLO_HOME": str(folder / "home"), "XDG_CACHE_HOME": str(folder / "cache")}
    there = {"cwd": desk, "env": variables}

    outputs = [f"--out=roster.{kind}" for kind in ("csv", "xlsx", "html", "zip")]
    solved = json.loads(
        run(estadillo, "solve", "shift", "--time-limit=2", *outputs, "--json", **there)
    )
    run(estadillo, "check", "roster.csv", "shift", **there)
    run(estadillo, "runs", "put-in-force", solved["run_id"], **there)
    run(estadillo, "replan", "--run", solved["run_id"], "--at=10:00", "--time-limit=1", **there)

    port, log = browser.free_port(), folder / "server.log"
    with log.open("w") as file:
        server = subprocess.Popen([estadillo, f"--port={port}"], stdout=file, stderr=file, **there)
    try:
        url = f"http://127.0.0.1:{port}"
        wait_until(lambda: browser.answers(url), "the dashboard")
        open_every_page(url, solved)
    finally:
        server.kill()
        server.wait()
        print(said := log.read_text())
    assert "Traceback" not in said and "A page failed" not in said


def open_every_page(url: str, solved: dict) -> None:
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    assert chromium, "no Chromium on PATH or in ESTADILLO_CHROMIUM"
    expect.set_options(timeout=browser.PATIENCE * 1000)
    # Each page's query, and something that it shows.
    queries = dict.fromkeys(("run", "edit", "replan"), (f"?id={solved['run_id']}", ".es-title"))
    screen = f"?centre={solved['centre']}&at=09:30"
    queries |= {
        "guide": ("", ".st-key-guide img"),
        "room": (screen, ".screen .name"),
        "duty": (f"{screen}&person=C1", ".screen section"),
    }
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=browser.CHROMIUM_FLAGS)
        page = launched.new_page(base_url=url, locale="en-GB")
        for script in sorted((ROOT / "pages").glob("[a-z]*.py")):
            print("open", script.stem, flush=True)
            query, sign = queries.get(script.stem, ("", ".es-title"))
            browser.visit(page, f"/{script.stem}{query}")
            expect(page.locator(sign).first).to_be_visible()
            expect(page.get_by_text("Page not found")).to_have_count(0)
        browser.visit(page, "/")
        page.get_by_role("button", name="Solve a demo").click()
        expect(page.get_by_text("Legal roster with").first).to_be_visible()


def main(ways: list[str]) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        repository = git_copy(folder)
        sources = {
            "wheel": str(build_wheel(folder, repository)),
            "git": f"git+{repository.as_uri()}",
        }
        for way in ways or sources:
            (folder / way).mkdir()
            install_and_use(sources[way], folder / way)
            print(f"Installed from {way}: it solves a demo and opens every page.")


if __name__ == "__main__":
    main(sys.argv[1:])
