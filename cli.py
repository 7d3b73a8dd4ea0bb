"""The `estadillo` command. Each subcommand lives in commands/."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence

from commands.support.terminal import spare_every_character

# Loading the solver makes objects by the hundred thousand, and next to no garbage.
OBJECTS_BETWEEN_COLLECTIONS = 200_000


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit code."""
    from commands.app import run_line

    return run_line(arguments)


def main() -> None:
    if sys.argv[1:] and not sys.argv[1].startswith("-"):  # a command, and not the dashboard
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads would spin
    spare_every_character()
    code = run()
    gc.freeze()  # or Python would spend a while sorting through numba on its way out
    sys.exit(code)


if __name__ == "__main__":
    main()
