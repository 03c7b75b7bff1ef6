"""How soon the form answers, and what a sweep costs."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.harness import Comparison, best_time
from hydrocalc.publish._jobs import load_job
from hydrocalc.report._form import Form

_HYDROCALC = Path(sys.executable).with_name("hydrocalc")
_STEADY_NOTEBOOKS = ("pipeline", "tc1_channel", "foggia_reverse_flow", "channel")


def _answer_times(name: str) -> tuple[float, float]:
    """The median time from a change to the first verdict with the figure, and to the last verdict."""
    job = load_job(name)
    form = Form(name, job.path, job.declared, Path("no values"))
    shown: dict[str, float] = {}
    form.figure.observe(lambda _: shown.setdefault("figure", time.perf_counter()), "value")
    form.verdicts.observe(lambda _: shown.setdefault("verdict", time.perf_counter()), "value")
    first, last = [], []
    for _ in range(7):
        form.figure.value = ""
        shown.clear()
        start = time.perf_counter()
        form.calculate()
        last.append(time.perf_counter() - start)
        first.append(max(shown.values()) - start)
    return median(first), median(last)


def _command(*arguments: str) -> None:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([_HYDROCALC, *arguments, "--out", out], check=True, capture_output=True)


def run() -> list[Comparison]:
    rows = []
    for name in _STEADY_NOTEBOOKS:
        first, last = _answer_times(name)
        rows.append(
            Comparison(
                f"Form of `{name}`: figure and first verdict (all in {last:.2f} s)", first, "budget", 0.2, 1
            )
        )
    flows = " ".join(f"{0.1 + 0.001 * step:.3f}" for step in range(100))
    sweep = best_time(lambda: _command("sweep", "pipeline", "-g", "flow_m3s", flows), 1)
    build = best_time(lambda: _command("build", "pipeline"), 3)
    return [*rows, Comparison("Sweep of 100 cases of `pipeline`", sweep, "one build", build, 6)]
