"""How far each assumption moves the margin of a check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import Any

from matplotlib.figure import Figure

from hydrocalc.report._wording import number
from hydrocalc.report.plots import INK, RED, WATER, legend, new_figure

_MOST_BARS = 5


@dataclass(frozen=True)
class Tornado:
    """`ends` has, for each assumption, the values tried and the margin that each gives."""

    title: str
    unit: str
    margin: float
    ends: Mapping[str, Sequence[tuple[Any, float]]]

    def widest(self) -> list[str]:
        def swing(label: str) -> float:
            return max(abs(margin - self.margin) for _, margin in self.ends[label])

        return sorted(self.ends, key=swing, reverse=True)[:_MOST_BARS]


def _draw(axes: Any, chart: Tornado) -> None:
    labels = chart.widest()
    for row, label in enumerate(labels):
        for value, margin in chart.ends[label]:
            turns = (margin >= 0) != (chart.margin >= 0)
            meaning = "L'esito cambia" if turns else "L'esito non cambia"
            axes.barh(
                row, margin - chart.margin, 0.6, chart.margin, color=RED if turns else WATER, label=meaning
            )
            side = 1 if margin > chart.margin else -1
            words = value if isinstance(value, str) else number(value, ".4g")
            anchor = "left" if side > 0 else "right"
            axes.annotate(
                words, (margin, row), (3 * side, 0), textcoords="offset points", ha=anchor, va="center"
            )
    axes.axvline(0, color=INK, linestyle="--", linewidth=0.8, label="Limite")
    axes.set_yticks(range(len(labels)), [fill(label, 45) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.use_sticky_edges = False
    axes.margins(x=0.15)
    axes.set_title(fill(chart.title, 70))
    axes.set_xlabel(f"Margine [{chart.unit}]" if chart.unit.strip("-") else "Margine")


def tornadoes(charts: Sequence[Tornado]) -> Figure:
    """A panel for each check. A bar runs from the reported margin to the one at the value written beside it."""
    heights = [0.7 * len(chart.widest()) + 0.3 for chart in charts]
    figure, grid = new_figure(
        sum(heights) + 1.7 * len(charts) + 1, len(charts), height_ratios=heights, squeeze=False
    )
    for axes, chart in zip(grid[:, 0], charts, strict=True):
        _draw(axes, chart)
    legend(figure)
    return figure
