"""How long the History page takes to build with many runs, from its request to its last element.

python -m benchmarks.history_page [RUNS]
"""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

from streamlit.testing.v1 import AppTest

from benchmarks.history_list import fill, median_seconds


def open_page() -> None:
    app = AppTest.from_file(Path(__file__).parents[1] / "app.py", default_timeout=60)
    app.switch_page("pages/history.py").run()
    if not app.checkbox:
        raise SystemExit("The page listed no runs.")


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["ESTADILLO_HOME"] = home
        fill(count)
        print(f"History page with {count} runs: {median_seconds(open_page):.3f} s (median of 5)")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
