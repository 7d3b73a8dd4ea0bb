"""Install Estadillo on the newest Python that the README names, and solve a demo with it.

    .venv/bin/python .ci/check_newest_python.py

That Python is taken from PATH, or else from conda-forge with micromamba.
"""

from __future__ import annotations

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from check_install import CONSTRAINTS, ROOT, UV, run
from check_platforms import PYTHONS

NEWEST = PYTHONS[-1]


def newest_python(folder: Path) -> str | Path:
    if found := shutil.which(f"python{NEWEST}"):
        return found
    if not shutil.which("micromamba"):
        sys.exit(f"Python {NEWEST} was not checked: put python{NEWEST} or micromamba on PATH.")
    channel = "--override-channels", "--channel=conda-forge"
    run("micromamba", "create", "-qy", f"--prefix={folder}", *channel, f"python={NEWEST}")
    return folder / "bin/python"


def main(folder: Path) -> None:
    environment = folder / "environment"
    run(UV, "venv", "--quiet", "--python", newest_python(folder / "python"), environment)
    run(UV, "pip", "install", "--quiet", "--python", environment, CONSTRAINTS, ROOT, cwd=ROOT)

    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables |= {"ESTADILLO_HOME": str(folder / "home"), "ESTADILLO_CACHE": str(folder / "cache")}
    demo = ROOT / "data/shifts/morning", ROOT / "data/centres/valdemora"
    flags = "--staff=fewest", "--iterations=400000", "--out=roster.xlsx", "--json"
    said = run(environment / "bin/estadillo", "solve", *demo, *flags, cwd=folder, env=variables)
    solved = json.loads(said)
    assert (solved["status"], solved["saved"]) == ("legal", True), solved
    print(f"On Python {NEWEST}, Estadillo {solved['version']} installs and solves a demo.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
