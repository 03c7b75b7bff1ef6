"""Each report, in all formats, beside the papermill floor; the largest process; and start-up."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.harness import Comparison, best_time
from hydrocalc.publish._jobs import known_notebooks

_BIN = Path(sys.executable).parent
_FLOOR_IMPORTS = "import numpy, pandas, scipy, matplotlib"
_MOST_FLOORS = 2.5
Command = tuple[str | Path, ...]


def _seconds(*command: str | Path, repeat: int = 3) -> float:
    return best_time(lambda: subprocess.run(command, check=True, capture_output=True), repeat)


def _once(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def _floor_command(folder: Path) -> Command:
    """papermill running a notebook that only imports the numerical libraries."""
    cell: dict[str, object] = {
        "cell_type": "code",
        "id": "a",
        "source": _FLOOR_IMPORTS,
        "metadata": {},
        "outputs": [],
        "execution_count": None,
    }
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = folder / "floor.ipynb"
    notebook.write_text(
        json.dumps({"cells": [cell], "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5})
    )
    return _BIN / "papermill", notebook, folder / "out.ipynb"


def _against_floor(name: str, build: Command, floor: Command) -> Comparison:
    """The best of three runs of each, in turn, so that both meet the machine in the same state."""
    ours, floors = zip(*((_once(*build, name), _once(*floor)) for _ in range(3)), strict=True)
    return Comparison(f"Report `{name}`", min(ours), "papermill floor", min(floors), _MOST_FLOORS)


def _largest_process(*command: str | Path) -> float:
    """The highest resident memory [MB] that the command or any of its children reaches."""
    largest = 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as parent:
        while parent.poll() is None:
            with suppress(psutil.Error):
                for process in (parent, *parent.children(recursive=True)):
                    largest = max(largest, process.memory_info().rss)
            time.sleep(0.02)
    return largest / 1e6


def run() -> list[Comparison]:
    with tempfile.TemporaryDirectory() as out:
        floor = _floor_command(Path(out))
        build = (_BIN / "hydrocalc", "build", "--out", out)
        largest = max(_largest_process(*build, name) for name in known_notebooks())  # and the warm-up
        rows = [_against_floor(name, build, floor) for name in known_notebooks()]
        return [
            *rows,
            Comparison(
                "All reports, in parallel",
                _once(*build),
                "one by one",
                sum(row.ours for row in rows),
                1,
            ),
            Comparison(
                "Largest process, building one report",
                largest,
                "budget",
                600,
                1,
                "MB",
            ),
            Comparison(
                "`import hydrocalc`", _seconds(sys.executable, "-c", "import hydrocalc"), "budget", 0.2, 1
            ),
            Comparison("`hydrocalc --help`", _seconds(_BIN / "hydrocalc", "--help"), "budget", 0.2, 1),
        ]
