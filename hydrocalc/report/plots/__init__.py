"""The look of every figure. The standard plots are in the modules beside this one."""

import textwrap
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

__all__ = ["GREEN", "GREY", "INK", "ORANGE", "PALETTE", "RED", "WATER", "WATER_FILL", "legend", "new_figure"]

INK = "#263238"
GREY = "#8a949b"
WATER = "#1565a7"
WATER_FILL = "#cfe4f5"
ORANGE = "#d9822b"
GREEN = "#2e7d32"
RED = "#b3261e"  # kept for limits and failures
PALETTE = (WATER, ORANGE, GREEN, "#7b4fa3", "#17a2b0", "#8c5a3c", "#c2559b", GREY)

_WIDTH_CM = 17
_LEGEND_LETTERS = 112  # as many as fit on a line
_STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Arial"],
    "font.size": 7.5,
    "text.parse_math": False,  # a $ in a node's name is a dollar
    "text.color": INK,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.titlesize": 8,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # a fixed place spares a costly search
    "axes.titlepad": 4,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e7ea",
    "grid.linewidth": 0.5,
    "xtick.color": INK,
    "ytick.color": INK,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 7.5,
}


def new_figure(height_cm: float = 7, rows: int = 1, columns: int = 1, **subplots: Any) -> tuple[Figure, Any]:
    """A figure as wide as the text, and its axes. `subplots` goes to `Figure.subplots`."""
    mpl.rcParams.update(_STYLE)
    figure = Figure(figsize=(_WIDTH_CM / 2.54, height_cm / 2.54), layout="constrained")
    return figure, figure.subplots(rows, columns, **subplots)


def legend(figure: Figure) -> None:
    """One legend under the figure, with each label of its axes once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        columns = min(len(entries), max(1, _LEGEND_LETTERS // (max(map(len, entries)) + 9)))
        labels = [
            textwrap.fill(label, _LEGEND_LETTERS) if len(label) > _LEGEND_LETTERS else label
            for label in entries
        ]
        figure.legend(entries.values(), labels, loc="outside lower center", ncols=columns)
