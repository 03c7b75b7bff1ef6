"""Timing, and the row that a benchmark reports."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """Our figure beside a peer's or a budget, in one unit. The ratio should not exceed `at_most`."""

    name: str
    ours: float
    peer_name: str
    peer: float
    at_most: float
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.ours / self.peer


def best_time(action: Callable[[], object], repeat: int = 5) -> float:
    """The shortest wall time [s] of `repeat` runs, after one to warm up."""
    action()
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)
