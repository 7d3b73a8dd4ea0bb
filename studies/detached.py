"""The process of a study that the dashboard started: `python -m studies.detached ID`."""

import sys

from studies.coordinator import run_study

if __name__ == "__main__":
    run_study(sys.argv[1])
