"""Curves and time histories, with limit levels and marked points."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrocalc.report.plots import GREY, INK, PALETTE, RED, legend, new_figure

__all__ = ["lines", "panels"]

_LIMIT_STYLES = [
    {"color": colour, "linestyle": dashes} for dashes in ("--", ":", "-.") for colour in (RED, INK, GREY)
]
_MARKERS = "osD^v"


class _Styles:
    """One style for each label, the same in every panel."""

    def __init__(self) -> None:
        self.unused: dict[str, Any] = {
            "series": cycle(
                [{"color": colour, "linestyle": dashes} for dashes in ("-", "--") for colour in PALETTE]
            ),
            "limits": cycle(_LIMIT_STYLES),
            "marks": cycle([{"marker": marker} for marker in _MARKERS]),
        }
        self.given: dict[tuple[str, str], dict[str, Any]] = {}

    def __call__(self, kind: str, label: str) -> dict[str, Any]:
        if (kind, label) not in self.given:
            shown = f"\u200b{label}" if label.startswith("_") else label  # matplotlib would hide it
            self.given[kind, label] = {"label": shown, **next(self.unused[kind])}
        return self.given[kind, label]


def _draw(axes: Axes, content: Mapping[str, Any], style: _Styles) -> None:
    for label, (x, y) in content["series"].items():
        axes.plot(x, y, **style("series", label))
    for label, level in (content.get("limits") or {}).items():
        axes.axhline(level, linewidth=0.9, **style("limits", label))
    for label, (x, y) in (content.get("marks") or {}).items():
        axes.plot(
            x, y, linestyle="", color=INK, markerfacecolor="white", clip_on=False, **style("marks", label)
        )
    axes.margins(x=0, y=0.08)


def lines(
    series: Mapping[str, tuple[Any, Any]],
    x_label: str,
    y_label: str,
    *,
    limits: Mapping[str, float] | None = None,
    marks: Mapping[str, tuple[Any, Any]] | None = None,
    height_cm: float = 7,
) -> Figure:
    """Each of `series` as a line, `limits` as levels and `marks` as points, all by label."""
    figure, axes = new_figure(height_cm)
    _draw(axes, {"series": series, "limits": limits, "marks": marks}, _Styles())
    axes.set(xlabel=x_label, ylabel=y_label)
    legend(figure)
    return figure


def panels(
    contents: Mapping[str, Mapping[str, Any]],
    x_label: str,
    y_label: str,
    *,
    columns: int = 2,
    height_cm: float | None = None,
) -> Figure:
    """A grid of plots by title. Each has `series`, and may have `limits`, `marks` and its own `y_label`."""
    columns = min(columns, len(contents))
    rows = math.ceil(len(contents) / columns)
    figure, grid = new_figure(height_cm or 2.5 + 3.8 * rows, rows, columns, squeeze=False)
    style = _Styles()
    for index, (title, content) in enumerate(contents.items()):
        axes = grid.flat[index]
        _draw(axes, content, style)
        axes.set_title(title)
        axes.set_xlabel(x_label if index >= len(contents) - columns else "")
        axes.set_ylabel(content.get("y_label", y_label if index % columns == 0 else ""))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    for axes in grid.flat[len(contents) :]:
        axes.remove()
    legend(figure)
    return figure
