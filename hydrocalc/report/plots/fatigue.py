"""Wöhler's diagram."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.formulas.strength import CUT_OFF_CYCLES, KNEE_CYCLES, fatigue_strength
from hydrocalc.report.plots.lines import lines

__all__ = ["wohler"]

_POWERS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_STRESSES = (1, 2, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000)


def wohler(categories: Mapping[str, float], points: Mapping[str, tuple[list[float], list[float]]]) -> Figure:
    """The curve of each detail category [Pa], and (cycles, stress ranges [Pa]) points, all by label.

    The axis runs from the decade under the fewest cycles to the one past the cut-off.
    """
    fewest = min([1e6, *(count for counts, _ in points.values() for count in counts)])
    decades = range(max(math.ceil(math.log10(fewest)) - 1, 0), 10)
    cycles = np.array([10.0 ** decades[0], KNEE_CYCLES, CUT_OFF_CYCLES, 10.0 ** decades[-1]])
    figure = lines(
        {label: (cycles, fatigue_strength(cycles, category) / 1e6) for label, category in categories.items()},
        tr("Numero di cicli"),
        tr("Escursione di tensione [N/mm²]"),
        marks={label: (count, np.divide(ranges, 1e6)) for label, (count, ranges) in points.items()},
        height_cm=7,
    )
    axes = figure.axes[0]
    axes.set(xscale="log", yscale="log")
    low, high = axes.get_ylim()
    stresses = [stress for stress in _STRESSES if low <= stress <= high]
    axes.set_xticks([10.0**each for each in decades], [f"10{_POWERS[each]}" for each in decades])
    axes.set_yticks(stresses, [str(stress) for stress in stresses])
    axes.minorticks_off()
    return figure
