"""The process of one run: `python -m store.worker JOB_FOLDER`."""

import sys
from pathlib import Path

from store.job import Job
from store.jobs import work

if __name__ == "__main__":
    work(Job(Path(sys.argv[1])))
