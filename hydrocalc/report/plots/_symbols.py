"""The symbols and the legend that the profile and the scheme share."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from hydrocalc._language import noted, tr
from hydrocalc.report.plots import GREY, INK, RED, WATER, WATER_FILL, legend

EARTH = "#8a5a2b"


def _outline(*points: tuple[float, float]) -> Path:
    return Path([*points, points[0]], closed=True)


_BOW_TIE = _outline((-1, -0.7), (-1, 0.7), (1, -0.7), (1, 0.7))
_PUMP = Path.make_compound_path(Path.unit_circle(), _outline((-0.5, -0.85), (-0.5, 0.85), (1, 0)))

# Legend text: marker, size [pt], fill, outline.
_SYMBOLS: dict[str, tuple[Any, float, str, str]] = {
    "Nodo": ("o", 3.5, "white", INK),
    noted("Livello imposto"): (_outline((-1, -0.8), (1, -0.8), (1, 0.8), (-1, 0.8)), 11, WATER, INK),
    noted("Vasca o pozzo"): (_outline((-0.5, -1), (0.5, -1), (0.5, 1), (-0.5, 1)), 11, WATER_FILL, INK),
    noted("Serbatoio"): (_outline((-0.8, -1), (0.8, -1), (0.8, 1), (-0.8, 1)), 11, WATER_FILL, INK),
    noted("Soglia"): (_outline((-0.7, -1), (0.7, -1), (0.1, 1), (-0.4, 1)), 8, EARTH, EARTH),
    noted("Valvola aperta"): (_BOW_TIE, 8, "white", INK),
    noted("Valvola chiusa"): (_BOW_TIE, 8, RED, RED),
    noted("Valvola di regolazione"): (_BOW_TIE, 9, INK, INK),
    noted("Pompa"): (_PUMP, 10, "white", INK),
    noted("Sfiato"): ("^", 4.5, "white", INK),
    noted("Scarico"): ("v", 4.5, GREY, INK),
}


def draw_symbols(
    axes: Axes, kind: str, points: list[tuple[float, float]], *, mirrored: bool = False, **style: Any
) -> None:
    """All the symbols of one kind as a single artist, with its legend entry."""
    if points:
        marker, size, fill, outline = _SYMBOLS[kind]
        if mirrored:
            marker = Path(marker.vertices * (-1, 1), marker.codes)
        x, y = zip(*points, strict=True)
        axes.plot(
            x, y, linestyle="none", marker=marker, markersize=size, markerfacecolor=fill,
            markeredgecolor=outline, markeredgewidth=0.7, zorder=5, clip_on=False,
            label="_" if kind == "Nodo" else tr(kind), **style,
        )  # fmt: skip


def shared_legend(axes: Axes) -> Figure:
    """One legend under the figure for all its panels so far; it replaces the earlier one."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.legends.clear()
    legend(figure)
    return figure
