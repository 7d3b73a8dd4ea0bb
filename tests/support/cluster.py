"""A real Dask scheduler and workers, each a process that listens only on 127.0.0.1."""

import asyncio
import os
import subprocess
import sys
from pathlib import Path

from tests.support.loopback import stay_home

ROOT = Path(__file__).resolve().parents[2]


class Cluster:
    """The workers have a data folder of their own, `elsewhere`, as another computer would."""

    def __init__(self, folder):
        self.elsewhere = folder / "elsewhere"
        self.log = folder / "cluster.log"
        self.processes = []
        self._folder = folder

    def start(self, workers):
        self.scheduler = self._start("scheduler")
        self.address = self._address_of(self.scheduler)
        self.workers = [self._start("worker", self.address) for _ in range(workers)]
        for worker in self.workers:
            self._address_of(worker)

    def _start(self, *arguments):
        env = {"ESTADILLO_HOME": str(self.elsewhere), "PYTHONPATH": str(ROOT)}
        env["DASK_TEMPORARY_DIRECTORY"] = str(self._folder)
        with self.log.open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "tests.support.cluster", *arguments],
                cwd=self._folder,
                env=os.environ | env,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.processes.append(process)
        return process

    def _address_of(self, process):
        address = process.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:"), address + self.log.read_text()
        return address

    def stop(self):
        for process in self.processes:
            process.kill()
        said = "".join(process.communicate()[0] for process in self.processes)
        assert "OUTSIDE" not in said


async def serve(role, scheduler=None):
    from distributed import Scheduler, Worker

    local = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    node = Scheduler(**local) if role == "scheduler" else Worker(scheduler, nthreads=1, **local)
    async with node:
        node.http_server.stop()  # Dask opens a status port even without its dashboard
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    stay_home()
    asyncio.run(serve(*sys.argv[1:]))
