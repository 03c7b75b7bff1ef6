"""Runs that take seconds: the last few are remembered, and one can be started before it is needed.

A form or a sweep asks for the same run whenever another input changes. The engine runs one model in a process,
so a run that is started ahead gets a process of its own.
"""

import json
import subprocess
import sys
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

from hydrocalc.io.swmm import _stepping
from hydrocalc.io.swmm._engine import SwmmResult, result_of, run_arguments, run_swmm
from hydrocalc.io.swmm._model import SwmmModel

_MOST_WAITING = 3  # older ones were started for inputs that have changed since


@dataclass(eq=False)
class _Run:
    model: SwmmModel
    ahead: Future[SwmmResult] | None = None
    result: SwmmResult | None = None


_runs: deque[_Run] = deque(maxlen=8)
_second_core = ThreadPoolExecutor(max_workers=1)


def run_ahead(model: SwmmModel) -> None:
    """Queue the model for another process, and return at once. `run_once` gives the result."""
    run = _remembered(model)
    if run.ahead is None and run.result is None:
        run.ahead = _second_core.submit(_run_apart, model)
    for old in list(_runs)[:-_MOST_WAITING]:
        if old.ahead and old.ahead.cancel():
            old.ahead = None


def run_once(model: SwmmModel) -> SwmmResult:
    """As `run_swmm`. A run whose turn has not come, or whose process failed, is made here."""
    run = _remembered(model)
    if run.result is None and run.ahead and not run.ahead.cancel():
        with suppress(OSError, subprocess.CalledProcessError, json.JSONDecodeError):
            run.result = run.ahead.result()
    if run.result is None:
        run.result = run_swmm(model)
    return run.result


def _remembered(model: SwmmModel) -> _Run:
    """The model's entry, which becomes the latest."""
    run = next((each for each in tuple(_runs) if each.model == model), _Run(model))
    with suppress(ValueError):
        _runs.remove(run)
    _runs.append(run)
    return run


def _run_apart(model: SwmmModel) -> SwmmResult:
    command = [sys.executable, "-P", _stepping.__file__]
    arguments = json.dumps(run_arguments(model)).encode()
    finished = subprocess.run(command, input=arguments, capture_output=True, check=True)
    return result_of(model, json.loads(finished.stdout))
