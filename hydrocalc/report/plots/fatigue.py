"""Wöhler's diagram."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from hydrocalc.formulas.strength import CUT_OFF_CYCLES, KNEE_CYCLES, fatigue_strength
from hydrocalc.report.plots.lines import lines

__all__ = ["wohler"]

_DECADES = {1e4: "10⁴", 1e5: "10⁵", 1e6: "10⁶", 1e7: "10⁷", 1e8: "10⁸", 1e9: "10⁹"}
_STRESSES = (1, 2, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000)


def wohler(categories: Mapping[str, float], points: Mapping[str, tuple[list[float], list[float]]]) -> Figure:
    """The curve of each detail category [Pa], and (cycles, stress ranges [Pa]) points, all by label."""
    cycles = np.array([min(_DECADES), KNEE_CYCLES, CUT_OFF_CYCLES, max(_DECADES)])
    figure = lines(
        {label: (cycles, fatigue_strength(cycles, category) / 1e6) for label, category in categories.items()},
        "Numero di cicli",
        "Escursione di tensione [N/mm²]",
        marks={label: (count, np.divide(ranges, 1e6)) for label, (count, ranges) in points.items()},
        height_cm=8,
    )
    axes = figure.axes[0]
    axes.set(xscale="log", yscale="log")
    low, high = axes.get_ylim()
    stresses = [stress for stress in _STRESSES if low <= stress <= high]
    axes.set_xticks(list(_DECADES), list(_DECADES.values()))
    axes.set_yticks(stresses, [str(stress) for stress in stresses])
    axes.minorticks_off()
    return figure
