"""Colebrook on a million pairs, beside the numba-compiled solver of `fluids`."""

import numpy as np

from benchmarks.harness import Comparison, best_time
from hydrocalc.formulas.friction import colebrook


def run() -> list[Comparison]:
    from fluids.numba_vectorized import Clamond  # type: ignore[attr-defined]

    rng = np.random.default_rng(0)
    reynolds = 10 ** rng.uniform(np.log10(4000), 8, 1_000_000)
    roughness = 10 ** rng.uniform(-7, np.log10(0.05), reynolds.size)
    ours = best_time(lambda: colebrook(reynolds, roughness), repeat=15)
    peer = best_time(lambda: Clamond(reynolds, roughness, False), repeat=15)
    return [Comparison("Colebrook, a million pairs", ours, "fluids, numba", peer, at_most=0.5)]
