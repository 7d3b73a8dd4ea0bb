"""The process of one run: `python -m store.jobs.worker JOB_FOLDER`."""

import sys
from pathlib import Path

from store.jobs.folder import Job
from store.jobs.running import work

if __name__ == "__main__":
    work(Job(Path(sys.argv[1])))
