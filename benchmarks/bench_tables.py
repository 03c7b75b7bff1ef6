"""Reading 10,000 reaches beside ten times the cost of 1,000, and beside pandas on the same file."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Comparison, best_time
from hydrocalc.io.reaches import read_reaches


def _main(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    names, inverts = [f"P{n}" for n in range(count + 1)], (500 + rng.normal(size=count + 1).cumsum()).round(2)
    return pd.DataFrame(
        {
            "Nodo monte": names[:-1],
            "Nodo valle": names[1:],
            "L (m)": rng.uniform(20, 80, count).round(2),
            "DN (mm)": 600,
            "Scabrezza (mm)": 0.1,
            "Pezzi speciali": rng.choice(["", "curva 45", "2 x curva 90 + saracinesca"], count),
            "Quota monte (m)": inverts[:-1],
            "Quota valle (m)": inverts[1:],
        }
    )


def _survey(count: int) -> pd.DataFrame:
    main = _main(count)
    points = {"Picchetto": main["Nodo monte"], "Progressiva (m)": main["L (m)"].cumsum().round(2)}
    levels = {
        "Quota terreno": (main["Quota monte (m)"] + 1.8).round(2),
        "Quota fondo tubo": main["Quota monte (m)"],
    }
    return pd.DataFrame({**points, **levels, "Tubo": "PE100 DE 250 PN 16", "Scabrezza (mm)": 0.02})


def _peak_mb(path: Path) -> float:
    tracemalloc.start()
    read_reaches(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def run() -> list[Comparison]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for count in (1_000, 10_000):
            _main(count).to_csv(Path(folder, f"{count}.csv"), sep=";", decimal=",", index=False)
            _main(count).to_excel(Path(folder, f"{count}.xlsx"), index=False)
            _survey(count).to_csv(Path(folder, f"survey{count}.csv"), sep=";", decimal=",", index=False)
        times = [
            best_time(partial(read_reaches, Path(folder, f"survey{count}.csv")), 3) for count in (1000, 10000)
        ]
        rows.append(Comparison("10,000 surveyed points", times[1], "10 × 1,000 points", 10 * times[0], 1.3))
        for kind in ("csv", "xlsx"):
            small, large = Path(folder, f"1000.{kind}"), Path(folder, f"10000.{kind}")
            name, peer = f"10,000 reaches from {kind.upper()}", "10 × 1,000 reaches"
            times = [best_time(partial(read_reaches, path), 3) for path in (small, large)]
            rows.append(Comparison(name, times[1], peer, 10 * times[0], 1.3))
            rows.append(Comparison(f"{name}, memory", _peak_mb(large), peer, 10 * _peak_mb(small), 1.3, "MB"))
        rows.append(
            Comparison(name, times[1], "pandas.read_excel", best_time(partial(pd.read_excel, large), 3), 2)
        )
    return rows
