"""A network in plan, with a quantity in colour on its nodes or on its links."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrocalc.errors import InputError
from hydrocalc.network import (
    FlowControlValve,
    Link,
    Network,
    Node,
    PressureReducingValve,
    Pump,
    Reservoir,
    Tank,
    Valve,
    Weir,
)
from hydrocalc.report._italian import number
from hydrocalc.report.plots import GREY, INK, RED, new_figure
from hydrocalc.report.plots._symbols import draw_symbols

__all__ = ["network_map"]

Point = tuple[float, float]

_PLAN_WIDTH_CM = 12.5  # the rest is for the legend
_CM = 72 / 2.54  # points
_FONT_SIZE = 6.0
_SIDES = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_MOST_NAMES = 150
_MOST_FAILING_NAMES = 20


def network_map(
    network: Network,
    coordinates: Mapping[str, Point],
    values: Mapping[str, float],
    label: str,
    *,
    on_links: bool = False,
    vertices: Mapping[str, Sequence[Point]] | None = None,
    failing: Collection[str] = (),
) -> Figure:
    """`values` and `failing` name nodes or, with `on_links`, links. `label` heads the legend.

    What has no coordinates is not drawn. Names are written where they fit, failing ones first.
    """
    if not coordinates:
        raise InputError("map: expected the coordinates of at least one node")
    routes = {
        name: np.array([coordinates[link.start], *(vertices or {}).get(name, ()), coordinates[link.end]])
        for name, link in network.links.items()
        if link.start in coordinates and link.end in coordinates
    }
    figure, axes, scale = _canvas(np.vstack([list(coordinates.values()), *routes.values()]))
    middles = {name: _middle(route) for name, route in routes.items()}
    places = middles if on_links else coordinates
    size = float(np.clip(48 / np.sqrt(len(coordinates)), 1.2, 6))

    shut = [route for name, route in routes.items() if not network.links[name].is_open]
    _draw_routes(
        axes, [r for name, r in routes.items() if network.links[name].is_open], color=GREY, lw=size / 8
    )
    for text, colour, names in _classes({name: values[name] for name in places if name in values}):
        if on_links:
            _draw_routes(axes, [routes[name] for name in names], color=colour, lw=size / 2.5, label=text)
        else:
            _draw_points(axes, [places[name] for name in names], color=colour, ms=size, mew=0, label=text)
    _draw_routes(axes, shut, color=INK, lw=0.8, linestyle=":", label="Tronco chiuso")
    rings = [places[name] for name in failing if name in places]
    _draw_points(
        axes, rings, mfc="none", mec=RED, ms=size * 1.7, mew=size / 7, zorder=6, label="Fuori dai limiti"
    )
    symbols = _draw_devices(axes, network, coordinates, middles)

    key_places = {
        name: places[name] for name in sorted(failing) if name in places and len(rings) <= _MOST_FAILING_NAMES
    }
    if not on_links:
        key_places |= {name: at for name, at in places.items() if isinstance(network.nodes[name], Reservoir)}
    writer = _Names(axes, scale)
    writer.avoid(symbols, 6)
    writer.avoid(rings, size)
    if len(places) <= _MOST_NAMES:
        writer.avoid(list(coordinates.values()), size / 2)
    writer.write(key_places)
    if len(places) <= _MOST_NAMES:
        writer.avoid([at for route in routes.values() for at in _along(route, 3 / scale)], 0.3)
        writer.write({name: at for name, at in places.items() if name not in key_places})
    legend = figure.legend(
        loc="center left", bbox_to_anchor=(0.76, 0.5), title=label, alignment="left", labelspacing=0.8
    )
    for handle in legend.get_lines():  # the marks of a large map are too small to tell apart there
        handle.set(markersize=max(handle.get_markersize(), 5), linewidth=max(handle.get_linewidth(), 1.2))
    return figure


def _canvas(points: np.ndarray) -> tuple[Figure, Axes, float]:
    """Axes to one scale in both directions, and that scale in points per map unit."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = np.maximum(high - low, (high - low).max() / 1000 or 1.0)
    height_cm = float(np.clip(_PLAN_WIDTH_CM * span[1] / span[0], 6.5, 10.5 if len(points) > 60 else 9))
    figure, axes = new_figure(height_cm)
    figure.set_layout_engine("none")
    axes.set_position((0, 0, _PLAN_WIDTH_CM / (figure.get_figwidth() * 2.54), 1))
    box = np.array([_PLAN_WIDTH_CM, height_cm]) * _CM
    scale = float(((box - (64, 36)) / span).min())
    (left, bottom), (right, top) = (low + high - box / scale) / 2, (low + high + box / scale) / 2
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    return figure, axes, scale


def _middle(route: np.ndarray) -> Point:
    x, y = (route[(len(route) - 1) // 2] + route[len(route) // 2]) / 2
    return x, y


def _classes(values: Mapping[str, float]) -> Iterator[tuple[str, str, list[str]]]:
    """Round intervals, highest first: the legend's text, the colour and the members."""
    known = {name: round(value, 6) for name, value in values.items() if np.isfinite(value)}
    if not known:
        return
    lowest, highest = min(known.values()), max(known.values())
    edges = np.round(MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(lowest, max(highest, lowest + 0.1)), 9)
    ranks = np.digitize(list(known.values()), edges[1:-1])
    colours = colormaps["viridis_r"](np.linspace(0.08, 0.95, len(edges) - 1))
    for rank, (low, high) in reversed(list(enumerate(pairwise(edges)))):
        names = [name for name, its_rank in zip(known, ranks, strict=True) if its_rank == rank]
        yield f"da {number(low)} a {number(high)}", to_hex(colours[rank]), names


def _draw_routes(axes: Axes, routes: list[np.ndarray], **style: object) -> None:
    """One broken line for them all, which keeps a large map small."""
    if routes:
        gap = np.full((1, 2), np.nan)
        x, y = np.vstack([part for route in routes for part in (route, gap)]).T
        axes.plot(x, y, solid_capstyle="round", **style)  # type: ignore[arg-type]


def _draw_points(axes: Axes, points: list[Point], **style: object) -> None:
    if points:
        axes.plot(*zip(*points, strict=True), "o", **{"zorder": 4} | style)  # type: ignore[arg-type]


def _draw_devices(
    axes: Axes, network: Network, nodes: Mapping[str, Point], links: Mapping[str, Point]
) -> list[Point]:
    """Draw the symbols, and return their places."""
    placed = [(_symbol(network.nodes[name]), at) for name, at in nodes.items()]
    placed += [(_symbol(network.links[name]), at) for name, at in links.items()]
    for kind in dict.fromkeys(symbol for symbol, _ in placed if symbol):
        draw_symbols(axes, kind, [at for symbol, at in placed if symbol == kind])
    return [at for symbol, at in placed if symbol]


def _symbol(element: Node | Link) -> str:
    match element:
        case Reservoir():
            return "Livello imposto"
        case Tank():
            return "Vasca o pozzo"
        case Pump():
            return "Pompa"
        case Weir():
            return "Soglia"
        case FlowControlValve() | PressureReducingValve() if element.is_open:
            return "Valvola di regolazione"
        case Valve() | FlowControlValve() | PressureReducingValve():
            return "Valvola aperta" if element.is_open else "Valvola chiusa"
    return ""


def _along(route: np.ndarray, step: float) -> Iterator[Point]:
    for start, end in pairwise(route):
        yield from np.linspace(start, end, int(np.hypot(*(end - start)) / step) + 2)


class _Names:
    """Puts each name on the nearest side of its place that is clear, or leaves it out. Sizes are in points."""

    def __init__(self, axes: Axes, scale: float) -> None:
        self._axes, self._scale = axes, scale
        self._taken = np.empty((0, 4))  # centre and half size of each box

    def avoid(self, points: Sequence[Point], radius: float) -> None:
        centres = np.reshape(points, (-1, 2)) * self._scale
        self._taken = np.vstack([self._taken, np.hstack([centres, np.full(centres.shape, radius)])])

    def write(self, places: Mapping[str, Point]) -> None:
        left, right = np.multiply(self._axes.get_xlim(), self._scale)
        for name, place in places.items():
            text = name if len(name) <= 18 else name[:17] + "…"
            half = _FONT_SIZE * np.array([0.33 * len(text) + 0.1, 0.5])
            centres = np.multiply(place, self._scale) + np.vstack(
                [_SIDES * (half + gap) for gap in (3.5, 6.5)]
            )
            apart = np.abs(self._taken[:, :2] - centres[:, None]) >= self._taken[:, 2:] + half
            clear = apart.any(axis=2).all(axis=1) & (
                np.abs(2 * centres[:, 0] - left - right) < right - left - 2 * half[0]
            )
            if clear.any():
                centre = centres[clear.argmax()]
                self._taken = np.vstack([self._taken, [*centre, *half]])
                x, y = centre / self._scale
                self._axes.text(x, y, text, fontsize=_FONT_SIZE, ha="center", va="center_baseline", zorder=7)
