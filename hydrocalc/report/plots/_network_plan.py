"""Drawing a network's plan, whichever model it comes from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.errors import InputError
from hydrocalc.report.plots import GREY, INK, RED, new_figure
from hydrocalc.report.plots._live_plan import LivePlan, Point
from hydrocalc.report.plots._map_classes import MapClass, map_classes
from hydrocalc.report.plots._map_names import NameWriter
from hydrocalc.report.plots._symbols import draw_symbols

_CM = 72 / 2.54  # points
_PLAN_HEIGHTS_CM = (5.0, 15.5)  # the tallest shares a page with the table of its worst elements
_SKETCH_CM = 7.5  # the height of a plan of very few nodes
_LEGEND_CM = 2.0
_MOST_NAMES = 150
_MOST_FAILING_NAMES = 20
_WORST = 5
_PURPLE = "#a23bb8"
SYMBOLS = {"reservoir": "Livello imposto", "tank": "Serbatoio", "pump": "Pompa", "weir": "Soglia"}


class Plan(NamedTuple):
    """Where things are, each link's ends, the links that are shut, and the symbols of the elements that have one."""

    coordinates: Mapping[str, Point]
    vertices: Mapping[str, Sequence[Point]]
    ends: dict[str, tuple[str, str]]
    shut: set[str]
    node_symbols: dict[str, str]
    link_symbols: dict[str, str]

    def routes(self) -> dict[str, np.ndarray]:
        """The points of each link whose ends have coordinates."""
        places = self.coordinates
        return {
            name: np.array([places[start], *self.vertices.get(name, ()), places[end]])
            for name, (start, end) in self.ends.items()
            if start in places and end in places
        }


def valve_symbol(is_open: bool, *, regulates: bool) -> str:
    if not is_open:
        return "Valvola chiusa"
    return "Valvola di regolazione" if regulates else "Valvola aperta"


def draw_plan(
    plan: Plan,
    values: Mapping[str, float],
    label: str,
    *,
    on_links: bool,
    failing: Collection[str],
    limits: tuple[float, float | None] | None = None,
    details: Mapping[str, str] | None = None,
) -> Figure:
    """`values`, `failing` and `details` name nodes or, with `on_links`, links. `failing` has the worst first.

    `limits` are the least and the greatest good value, and set the classes. With `details`, the HTML report has a
    map that can be zoomed, and shows them on hover.
    """
    if not plan.coordinates:
        raise InputError("map: expected the coordinates of at least one node")
    routes = plan.routes()
    points = np.vstack([list(plan.coordinates.values()), *routes.values()])
    figure, axes, scale = _canvas(points)
    middles = {name: _middle(route) for name, route in routes.items()}
    places = middles if on_links else plan.coordinates
    size = float(np.clip(80 / np.sqrt(len(plan.coordinates)), 2.4, 7))
    known = {name: round(values[name], 6) for name in places if not np.isnan(values.get(name, np.nan))}
    classes = map_classes(known, limits, (GREY, RED) if on_links else (RED, _PURPLE))

    in_service = [route for name, route in routes.items() if name not in plan.shut]
    _draw_routes(axes, in_service, color=GREY, lw=size / 8)
    for each in classes:
        _draw_class(axes, each, routes if on_links else places, size, on_links)
    shut = [route for name, route in routes.items() if name in plan.shut]
    _draw_routes(axes, shut, color=INK, lw=0.8, linestyle=":", label=tr("Tronco chiuso"))
    marked = {name: places[name] for name in failing if name in places}
    meaning = tr("Fuori dai limiti")
    if len(marked) > _MOST_FAILING_NAMES and limits:  # for the others their colour is enough
        marked, meaning = dict(list(marked.items())[:_WORST]), tr("Casi peggiori")
    rings = list(marked.values())
    _draw_points(axes, rings, mfc="none", mec=RED, ms=size + 5, mew=0.8, zorder=6, label=meaning)
    symbols = _draw_devices(axes, plan, middles)

    key_places = dict(sorted(marked.items())) if len(marked) <= _MOST_FAILING_NAMES else {}
    if not on_links and len(plan.node_symbols) <= _MOST_FAILING_NAMES:
        key_places.update({name: at for name, at in places.items() if name in plan.node_symbols})
    writer = NameWriter(axes, scale)
    writer.avoid(symbols, 5)
    writer.avoid(rings, size / 2 + 2)
    if len(places) <= _MOST_NAMES:
        writer.avoid(list(plan.coordinates.values()), size / 2)
    writer.write(key_places, backed=True)
    if len(places) <= _MOST_NAMES:
        writer.avoid([at for route in routes.values() for at in _along(route, 3 / scale)], 0.3)
        writer.write({name: at for name, at in places.items() if name not in key_places})
    _add_legend(figure, label)
    if details is not None:
        live = LivePlan(points, label, classes, size)
        live.add_links(routes, on_links)
        live.add_marks(places, details, () if on_links else plan.node_symbols, on_links)
        figure.live_plan = live.json()  # type: ignore[attr-defined]
    return figure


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
    """Halfway along it."""
    distances = np.append(0, np.hypot(*np.diff(route, axis=0).T).cumsum())
    x, y = (float(np.interp(distances[-1] / 2, distances, along)) for along in route.T)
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


def _draw_class(axes: Axes, members: MapClass, shapes: Mapping, size: float, on_links: bool) -> None:
    text, colour, names = members
    drawn = [shapes[name] for name in names]
    style = {"color": colour, "label": text, "zorder": 4.5 if colour in (RED, _PURPLE) else 4}
    if on_links:
        _draw_routes(axes, drawn, lw=size / (4 if colour == GREY else 2.5), **style)
    else:
        _draw_points(axes, drawn, ms=size, mew=0, **style)


def _add_legend(figure: Figure, label: str) -> None:
    legend = figure.legend(loc="lower center", title=label, ncols=5, title_fontproperties={"weight": "bold"})
    for handle in legend.get_lines():  # the marks of a large map are too small to tell apart there
        marker_size = float(np.clip(handle.get_markersize(), 5, 8))
        handle.set(markersize=marker_size, linewidth=max(handle.get_linewidth(), 1.2))


def _draw_devices(axes: Axes, plan: Plan, links: Mapping[str, Point]) -> list[Point]:
    """Draw the symbols, smaller on a crowded plan, and return their places."""
    nodes = plan.coordinates
    placed = [(symbol, nodes[name]) for name, symbol in plan.node_symbols.items() if name in nodes]
    placed += [(symbol, links[name]) for name, symbol in plan.link_symbols.items() if name in links]
    for kind in dict.fromkeys(symbol for symbol, _ in placed):
        draw_symbols(axes, kind, [at for symbol, at in placed if symbol == kind])
        if len(nodes) > _MOST_NAMES:
            axes.lines[-1].set_markersize(0.65 * axes.lines[-1].get_markersize())
    return [at for _, at in placed]


def _along(route: np.ndarray, step: float) -> Iterator[Point]:
    for start, end in pairwise(route):
        yield from np.linspace(start, end, int(np.hypot(*(end - start)) / step) + 2)
