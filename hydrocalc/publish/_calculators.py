"""The results of a notebook without its report: the calculation cells alone, and no kernel."""

import ast
import os
import pickle
import subprocess
import sys
import threading
from typing import Any

from hydrocalc.errors import BuildError
from hydrocalc.io._notebook import cell_source, is_calculation, is_presentation
from hydrocalc.publish._case_server import CAN_FORK, Loaded, Request
from hydrocalc.publish._execute import execute, job_environment, running
from hydrocalc.publish._jobs import Job

_SERVE = "from hydrocalc.publish._case_server import serve; serve()"


def _needs_kernel(job: Job) -> bool:
    """Unless it keeps its presentation apart, and calculates in plain Python."""
    try:
        for cell in filter(is_calculation, job.cells):
            ast.parse(cell_source(cell))
    except SyntaxError:
        return True
    return not any(map(is_presentation, job.cells))


class Calculators:
    """A server process for each thread that asks for results of this notebook."""

    def __init__(self, job: Job) -> None:
        self._needs_kernel = _needs_kernel(job)
        self._servers: dict[int, subprocess.Popen[bytes]] = {}
        self._loaded = Loaded()

    def results(self, job: Job) -> dict[str, Any]:
        if self._needs_kernel:
            return execute(job)[1]["results"]
        thread = threading.get_ident()
        if thread not in self._servers:
            self._servers[thread] = self._start(job)
        server = self._servers[thread]
        assert server.stdin and server.stdout
        try:
            pickle.dump(Request(job.name, [*job.cells], dict(job.parameters), self._loaded), server.stdin)
            server.stdin.flush()
            outcome, self._loaded = pickle.load(server.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self._stop(thread)
            raise BuildError("the calculation died, perhaps short of memory; try --jobs 1") from None
        if not CAN_FORK:
            self._stop(thread)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _start(self, job: Job) -> subprocess.Popen[bytes]:
        server = subprocess.Popen(
            [sys.executable, "-c", _SERVE],
            cwd=job.folder,
            env={"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg", **os.environ, **job_environment(job)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=CAN_FORK,  # so that one signal ends it together with its copy
        )
        running[server] = lambda: _kill(server)
        return server

    def _stop(self, thread: int) -> None:
        with self._servers.pop(thread) as server:
            running.pop(server)()

    def close(self) -> None:
        for thread in list(self._servers):
            self._stop(thread)


def _kill(server: subprocess.Popen[bytes]) -> None:
    if CAN_FORK and server.poll() is None:
        os.killpg(server.pid, 9)
    server.kill()
