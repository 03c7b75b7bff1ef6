"""The `pipeline` report on a long survey, in all formats: its growth with the points, and its memory."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.bench_reports import _BIN, _largest_process, _seconds
from benchmarks.harness import Comparison

_LENGTH = 50_000  # m
_VALUES = """
reaches: survey.csv
pipe: PE100 DE 315 PN 16
roughness_mm: 0.02
flow_m3s: 0.04
upstream_level_m: 504
downstream_level_m: 404
"""


def _build(folder: Path, points: int) -> list[str | Path]:
    """The command for a rolling profile with 15 cm of noise."""
    chainages = np.linspace(0, _LENGTH, points)
    inverts = 500 - chainages / 500 - 15 * np.abs(np.sin(np.pi * chainages / 5000))
    inverts += np.random.default_rng(0).uniform(-0.15, 0.15, points)
    header = "Progressiva (m),Quota terreno (m),Quota fondo tubo (m)"
    rows = np.transpose([chainages, inverts + 1.8, inverts])
    np.savetxt(folder / "survey.csv", rows, "%.2f", ",", header=header, comments="")
    (folder / "values.yaml").write_text(_VALUES, encoding="utf-8")
    return [_BIN / "hydrocalc", "build", "pipeline", "-f", folder / "values.yaml", "--out", folder]


def run() -> list[Comparison]:
    with tempfile.TemporaryDirectory() as name:
        half = _seconds(*_build(Path(name), 5_000), repeat=1)
        command = _build(Path(name), 10_000)
        whole, memory = _seconds(*command, repeat=1), _largest_process(*command)
    return [
        Comparison("Report on a survey of 10,000 points", whole, "2 × 5,000 points", 2 * half, 1),
        Comparison("Report on a survey of 10,000 points, memory", memory, "budget", 600, 1, "MB"),
    ]
