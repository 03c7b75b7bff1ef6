"""A network in plan, with a quantity in colour on its nodes or on its links."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.errors import InputError
from hydrocalc.network import FlowControlValve, Link, Network, Node, PressureReducingValve, Valve
from hydrocalc.report.plots import GREY, INK, RED, new_figure
from hydrocalc.report.plots._live_plan import LivePlan, Point
from hydrocalc.report.plots._map_classes import map_classes
from hydrocalc.report.plots._symbols import draw_symbols
from hydrocalc.works.distribution._network import Instant

__all__ = ["network_map"]

_CM = 72 / 2.54  # points
_PLAN_HEIGHTS_CM = (5.0, 18.0)
_SKETCH_CM = 7.5  # the height of a plan of very few nodes
_LEGEND_CM = 2.0
_FONT_SIZE = 6.0
_SIDES = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_MOST_NAMES = 150
_MOST_FAILING_NAMES = 20
_PURPLE = "#a23bb8"
_SYMBOLS = {"reservoir": "Livello imposto", "tank": "Serbatoio", "pump": "Pompa", "weir": "Soglia"}


class _Elements(NamedTuple):
    """Each link's ends, the links that are shut, and the symbols of the nodes and links that have one."""

    ends: dict[str, tuple[str, str]]
    shut: set[str]
    node_symbols: dict[str, str]
    link_symbols: dict[str, str]


def network_map(
    network: Network | Instant,
    coordinates: Mapping[str, Point],
    values: Mapping[str, float],
    label: str,
    *,
    on_links: bool = False,
    vertices: Mapping[str, Sequence[Point]] | None = None,
    failing: Collection[str] = (),
    limits: tuple[float, float | None] | None = None,
    details: Mapping[str, str] | None = None,
) -> Figure:
    """`values`, `failing` and `details` name nodes or, with `on_links`, links. `label` heads the legend.

    `limits` are the least and the greatest good value, and set the classes. With `details`, the HTML report has a
    map that can be zoomed, and shows them on hover. What has no coordinates is not drawn. Names are written
    where they fit, failing ones first.
    """
    if not coordinates:
        raise InputError("map: expected the coordinates of at least one node")
    elements = _elements_of(network) if isinstance(network, Network) else _elements_at(network)
    routes = {
        name: np.array([coordinates[start], *(vertices or {}).get(name, ()), coordinates[end]])
        for name, (start, end) in elements.ends.items()
        if start in coordinates and end in coordinates
    }
    points = np.vstack([list(coordinates.values()), *routes.values()])
    figure, axes, scale = _canvas(points)
    middles = {name: _middle(route) for name, route in routes.items()}
    places = middles if on_links else coordinates
    size = float(np.clip(80 / np.sqrt(len(coordinates)), 2.4, 7))
    known = {name: round(values[name], 6) for name in places if not np.isnan(values.get(name, np.nan))}
    classes = map_classes(known, limits, (GREY, RED) if on_links else (RED, _PURPLE))

    _draw_routes(
        axes, [r for name, r in routes.items() if name not in elements.shut], color=GREY, lw=size / 8
    )
    for text, colour, names in classes:
        style = {"color": colour, "label": text, "zorder": 4.5 if colour in (RED, _PURPLE) else 4}
        if on_links:
            _draw_routes(
                axes, [routes[name] for name in names], lw=size / (4 if colour == GREY else 2.5), **style
            )
        else:
            _draw_points(axes, [places[name] for name in names], ms=size, mew=0, **style)
    shut = [route for name, route in routes.items() if name in elements.shut]
    _draw_routes(axes, shut, color=INK, lw=0.8, linestyle=":", label=tr("Tronco chiuso"))
    marked = {name: places[name] for name in failing if name in places}
    if len(marked) > _MOST_FAILING_NAMES and limits:
        marked = {}  # their colour is enough
    rings = list(marked.values())
    _draw_points(
        axes, rings, mfc="none", mec=RED, ms=size + 5, mew=0.8, zorder=6, label=tr("Fuori dai limiti")
    )
    symbols = _draw_devices(axes, elements, coordinates, middles)

    key_places = dict(sorted(marked.items())) if len(marked) <= _MOST_FAILING_NAMES else {}
    if not on_links and len(elements.node_symbols) <= _MOST_FAILING_NAMES:
        key_places.update({name: at for name, at in places.items() if name in elements.node_symbols})
    writer = _Names(axes, scale)
    writer.avoid(symbols, 5)
    writer.avoid(rings, size / 2 + 2)
    if len(places) <= _MOST_NAMES:
        writer.avoid(list(coordinates.values()), size / 2)
    writer.write(key_places)
    if len(places) <= _MOST_NAMES:
        writer.avoid([at for route in routes.values() for at in _along(route, 3 / scale)], 0.3)
        writer.write({name: at for name, at in places.items() if name not in key_places})
    legend = figure.legend(loc="lower center", title=label, ncols=5, title_fontproperties={"weight": "bold"})
    for handle in legend.get_lines():  # the marks of a large map are too small to tell apart there
        marker_size = float(np.clip(handle.get_markersize(), 5, 8))
        handle.set(markersize=marker_size, linewidth=max(handle.get_linewidth(), 1.2))
    if details is not None:
        live = LivePlan(points, label, classes, size)
        live.add_links(routes, on_links)
        live.add_marks(places, details, () if on_links else elements.node_symbols, on_links)
        figure.live_plan = live.json()  # type: ignore[attr-defined]
    return figure


def _elements_of(network: Network) -> _Elements:
    def symbols(elements: Mapping[str, Node | Link]) -> dict[str, str]:
        return {name: symbol for name, element in elements.items() if (symbol := _symbol(element))}

    return _Elements(
        {name: (link.start, link.end) for name, link in network.links.items()},
        {name for name, link in network.links.items() if not link.is_open},
        symbols(network.nodes),
        symbols(network.links),
    )


def _symbol(element: Node | Link) -> str:
    if isinstance(element, Valve | FlowControlValve | PressureReducingValve):
        return _valve_symbol(element.is_open, regulates=not isinstance(element, Valve))
    return _SYMBOLS.get(element.kind, "")


def _valve_symbol(is_open: bool, *, regulates: bool) -> str:
    if not is_open:
        return "Valvola chiusa"
    return "Valvola di regolazione" if regulates else "Valvola aperta"


def _elements_at(instant: Instant) -> _Elements:
    network, links = instant.network, instant.links
    shut = set(links.index[links.status == "shut"])
    valves = {
        name: _valve_symbol(name not in shut, regulates=links.kind[name] != "TCV") for name in network.valves
    }
    return _Elements(
        dict(zip(links.index, zip(links.start, links.end, strict=True), strict=True)),
        shut.intersection(network.pipes),
        network.nodes.kind[network.fixed].map(_SYMBOLS).to_dict(),
        {**dict.fromkeys(network.pumps, _SYMBOLS["pump"]), **valves},
    )


def _canvas(points: np.ndarray) -> tuple[Figure, Axes, float]:
    """Axes as wide as the text, to one scale in both directions, and that scale in points per map unit."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = np.maximum(high - low, (high - low).max() / 1000 or 1.0)
    figure, axes = new_figure()
    width, margins = figure.get_figwidth() * 72, np.array([56, 30])
    tallest = _PLAN_HEIGHTS_CM[1] if len(points) > 15 else _SKETCH_CM
    height = np.clip(
        (width - margins[0]) * span[1] / span[0] + margins[1], _PLAN_HEIGHTS_CM[0] * _CM, tallest * _CM
    )
    whole = height + _LEGEND_CM * _CM
    figure.set(figheight=whole / 72, layout_engine="none")
    axes.set_position((0, 1 - height / whole, 1, height / whole))
    box = np.array([width, height])
    scale = float(((box - margins) / span).min())
    (left, bottom), (right, top) = (low + high - box / scale) / 2, (low + high + box / scale) / 2
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    return figure, axes, scale


def _middle(route: np.ndarray) -> Point:
    x, y = (route[(len(route) - 1) // 2] + route[len(route) // 2]) / 2
    return x, y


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
    axes: Axes, elements: _Elements, nodes: Mapping[str, Point], links: Mapping[str, Point]
) -> list[Point]:
    """Draw the symbols, smaller on a crowded plan, and return their places."""
    placed = [(symbol, nodes[name]) for name, symbol in elements.node_symbols.items() if name in nodes]
    placed += [(symbol, links[name]) for name, symbol in elements.link_symbols.items() if name in links]
    for kind in dict.fromkeys(symbol for symbol, _ in placed):
        draw_symbols(axes, kind, [at for symbol, at in placed if symbol == kind])
        if len(nodes) > _MOST_NAMES:
            axes.lines[-1].set_markersize(0.65 * axes.lines[-1].get_markersize())
    return [at for _, at in placed]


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
