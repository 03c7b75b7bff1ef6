"""The single-line scheme of a main, or of two parallel lines with their interconnections."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from hydrocalc._language import tr
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Link,
    Network,
    Node,
    Pipe,
    Pump,
    Reservoir,
    Valve,
    Weir,
)
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY, INK, RED, WATER, WATER_FILL, new_figure
from hydrocalc.report.plots._labels import FONT_SIZE, Label, LabelChoice, draw_labels, label_texts, thin
from hydrocalc.report.plots._scheme_layout import place
from hydrocalc.report.plots._symbols import draw_symbols, shared_legend
from hydrocalc.solvers.line import LineSolution
from hydrocalc.solvers.steady import SteadyState

__all__ = ["scheme"]

Point = tuple[float, float]

_MOST_NODES = 40  # symbols on one line
_TEXT_WIDTH = 0.075  # that a flow needs, as a share of the scheme's width
_FLOW_LIFT = 7.5  # pt: a flow's figure, wider than its pipe, must clear the symbols beside it
_DEVICES = {Weir: "Soglia", Pump: "Pompa", FlowControlValve: "Valvola di regolazione"}


class _Stroke(NamedTuple):
    """A link as drawn, with its flow from `a` to `b`."""

    link: Link
    a: Point
    b: Point
    flow: float
    in_service: bool

    @property
    def middle(self) -> Point:
        return (self.a[0] + self.b[0]) / 2, (self.a[1] + self.b[1]) / 2


def scheme(
    system: LineSolution | SteadyState | Network,
    line: Sequence[str] = (),
    second_line: Sequence[str] = (),
    *,
    labels: LabelChoice = None,
    notes: Mapping[str, str] | None = None,
    titles: Sequence[str] = (),
    height_cm: float | None = None,
    axes: Axes | None = None,
) -> Figure:
    """Draw the works along one or two lines, not to scale.

    Parameters
    ----------
    system : a network; its steady state, to show flows and what is out of service; or a solved line
    line, second_line : every node of each line, from the left; a node may belong to both.
        By default `line` is all the nodes in their order.
    labels : the nodes to name, or their texts; by default all, or as many as fit
    notes : short texts to write under links, by link name
    titles : the lines' names
    axes : a panel to draw into; the panels of a figure share one legend
    """
    valve_at = system.valve_at if isinstance(system, LineSolution) else None
    if isinstance(system, LineSolution):
        delivery = Reservoir(system.names[-1], system.downstream_level)
        system = replace(system.state, network=system.state.network.with_elements(delivery))
    network = system if isinstance(system, Network) else system.network
    line = line or list(network.nodes)
    lines = [line, second_line] if second_line else [line]
    if axes is None:
        _, axes = new_figure(height_cm=height_cm or (6.0 if second_line else 4.0))
    texts = label_texts(labels, [*line, *second_line])
    shown = {name for names in lines for name in _shown(network, names, texts)}
    rows = [
        {name: (float(x), float(-row)) for name, x in zip(names, abscissae, strict=True)}
        for row, (names, abscissae) in enumerate(zip(lines, place(network, lines, shown), strict=True))
    ]
    runs = [_strokes(system, network, row) for row in rows]
    crossings = _crossings(system, network, *rows) if second_line else []

    axes.set_axis_off()
    axes.set(xlim=(-0.08 if titles else -0.05, 1.05), ylim=(-1.55, 0.55) if second_line else (-1, 0.7))
    _draw_links(axes, [stroke for run in (*runs, crossings) for stroke in run])
    _draw_nodes(axes, network, rows, shown)
    if valve_at in rows[0]:  # kept clear of the reservoirs
        draw_symbols(axes, _DEVICES[FlowControlValve], [(min(max(rows[0][valve_at][0], 0.035), 0.965), 0)])
    # Twin lines leave no room for units between their symbols: the legend gives it, if m³/s suits every flow.
    flows = [abs(stroke.flow) for run in runs for stroke in run if round(stroke.flow, 5)]
    is_crowded = bool(second_line and flows and min(flows) >= 0.1)
    if is_crowded:
        axes.plot([], [], ">", markersize=4.5, color=WATER, label=tr("Portata [m³/s]"))
    for row, run in enumerate(runs):
        _write_flows(axes, _spans(run, shown), -1 if row else 1, bare=is_crowded)
        for stroke in run:
            if notes and stroke.link.name in notes:
                _write(axes, stroke.middle, notes[stroke.link.name], 7 if row else -7, INK)
    _point_flows(axes, crossings)
    for row, title in enumerate(titles):
        axes.text(-0.025, -row, title, ha="right", va="center", fontsize=8, weight="bold", color=INK)
    _name_nodes(axes, network, rows, {name: text for name, text in texts.items() if name in shown})
    return shared_legend(axes)


def _is_plain(node: Node) -> bool:
    return isinstance(node, Junction) and not node.demand


def _shown(network: Network, names: Sequence[str], texts: Mapping[str, str]) -> list[str]:
    """The ends, and as many as fit of the nodes that are named or are more than a joint."""
    network.path(names)  # refuses a line that is not one
    stops = [
        Label(index, name, not _is_plain(network.nodes[name]))
        for index, name in enumerate(names)
        if name in texts or name in (names[0], names[-1]) or not _is_plain(network.nodes[name])
    ]
    return [stop.text for stop in thin(stops, _MOST_NODES)]


def _stroke(system: SteadyState | Network, link: Link, start: str, a: Point, b: Point) -> _Stroke:
    if isinstance(system, Network):
        return _Stroke(link, a, b, 0.0, link.is_open)
    flow = system.flow.get(link.name, 0.0) * (1 if link.start == start else -1)
    return _Stroke(link, a, b, flow, link.is_open and system._serves(link))


def _strokes(system: SteadyState | Network, network: Network, row: Mapping[str, Point]) -> list[_Stroke]:
    links = [link for link, _ in network.path(list(row))]
    return [
        _stroke(system, link, a, row[a], row[b]) for link, (a, b) in zip(links, pairwise(row), strict=True)
    ]


def _crossings(
    system: SteadyState | Network, network: Network, upper: Mapping[str, Point], lower: Mapping[str, Point]
) -> list[_Stroke]:
    return [
        _stroke(system, link, a, upper[a], lower[b])
        for link in network.links.values()
        for a, b in ((link.start, link.end), (link.end, link.start))
        if a in upper and b in lower and a not in lower and b not in upper
    ]


def _draw_links(axes: Axes, strokes: list[_Stroke]) -> None:
    working = [(stroke.a, stroke.b) for stroke in strokes if stroke.in_service]
    idle = [(stroke.a, stroke.b) for stroke in strokes if not stroke.in_service]
    axes.add_collection(LineCollection(working, colors=WATER, linewidths=1.8, capstyle="projecting"))
    if idle:
        label = tr("Chiuso o fuori servizio")
        axes.add_collection(
            LineCollection(idle, colors=RED, linewidths=1, linestyles=[(0, (2, 1.5))], label=label)
        )
    devices = defaultdict(list)
    for stroke in strokes:
        if isinstance(stroke.link, Valve):
            devices["Valvola aperta" if stroke.link.is_open else "Valvola chiusa"].append(stroke.middle)
        elif isinstance(stroke.link, Pump) and stroke.flow < 0:
            draw_symbols(axes, _DEVICES[Pump], [stroke.middle], mirrored=True)
        elif type(stroke.link) in _DEVICES:
            devices[_DEVICES[type(stroke.link)]].append(stroke.middle)
    for kind, points in devices.items():
        draw_symbols(axes, kind, points)


def _draw_nodes(axes: Axes, network: Network, rows: list[dict[str, Point]], shown: set[str]) -> None:
    symbols, offtakes = defaultdict(list), {}
    for row in rows:
        for name, point in row.items():
            node = network.nodes[name]
            if name in shown:
                tank = "Livello imposto" if isinstance(node, Reservoir) else "Vasca o pozzo"
                symbols["Nodo" if isinstance(node, Junction) else tank].append(point)
                if isinstance(node, Junction) and node.demand:
                    offtakes[name] = (point, node.demand)
    if len(rows) == 2:  # a node of both lines spans them
        common = [x for name, (x, _) in rows[0].items() if name in rows[1]]
        axes.vlines(common, -1, 0, colors=INK, linewidth=5.2, zorder=3)
        axes.vlines(common, -1, 0, colors=WATER_FILL, linewidth=3.8, zorder=3)
    for kind, points in symbols.items():
        draw_symbols(axes, kind, points)
    _draw_offtakes(axes, list(offtakes.values()))


def _draw_offtakes(axes: Axes, offtakes: list[tuple[Point, float]]) -> None:
    """An arrow under each node, with its flow where there is room."""
    written = -1.0
    style = {"color": WATER, "mutation_scale": 7, "shrinkA": 0}
    for (x, y), flow in offtakes:
        arrow = {"arrowstyle": "<|-" if flow > 0 else "-|>", **style}
        axes.annotate("", (x, y), (0, -15), textcoords="offset points", arrowprops=arrow)
        if abs(x - written) >= _TEXT_WIDTH:
            _write(axes, (x, y), _flow_text(flow), -16, WATER)
            written = x


def _spans(run: list[_Stroke], shown: set[str]) -> list[_Stroke]:
    """The strokes, with pipes of one flow joined wherever no symbol stands between them."""
    spans = run[:1]
    for before, stroke in pairwise(run):
        joint = {before.link.start, before.link.end} & {stroke.link.start, stroke.link.end}
        are_pipes = isinstance(before.link, Pipe) and isinstance(stroke.link, Pipe)
        if are_pipes and not joint & shown and round(stroke.flow - before.flow, 5) == 0:
            spans[-1] = spans[-1]._replace(b=stroke.b)
        else:
            spans.append(stroke)
    return spans


def _write_flows(axes: Axes, run: list[_Stroke], side: int, *, bare: bool) -> None:
    """One arrow for each stretch of equal flow, on its widest pipe, and its figure where there is room."""
    marked = []
    for _, group in groupby(run, key=lambda stroke: round(stroke.flow, 5)):
        stretch = list(group)
        centre = (stretch[0].a[0] + stretch[-1].b[0]) / 2
        pipes = [stroke for stroke in stretch if isinstance(stroke.link, Pipe)] or stretch
        marked.append(max(pipes, key=lambda s: (round(s.b[0] - s.a[0], 6), -abs(s.middle[0] - centre))))
    written = -1.0
    for stroke in marked:
        if round(stroke.flow, 5) and stroke.middle[0] - written >= _TEXT_WIDTH:
            text = number(abs(stroke.flow), 2) if bare else _flow_text(stroke.flow)
            _write(axes, stroke.middle, text, _FLOW_LIFT * side, WATER)
            _point_flows(axes, [stroke])
            written = stroke.middle[0]


def _point_flows(axes: Axes, strokes: list[_Stroke]) -> None:
    for stroke in strokes:
        if round(stroke.flow, 5):
            (x, y), level = stroke.middle, stroke.a[1] == stroke.b[1]
            forward, backward = (">", "<") if level else ("v", "^")
            marker = forward if stroke.flow > 0 else backward
            axes.plot(x, y if level else y - 0.27, marker=marker, markersize=4.5, color=WATER, zorder=4)


def _flow_text(flow: float) -> str:
    size = abs(flow)
    if round(size, 3) >= 1:
        return f"{number(size, 2)} m³/s"
    return f"{number(1000 * size, 0 if size >= 0.01 else 2)} l/s"


def _write(axes: Axes, point: Point, text: str, lift_pt: float, colour: str) -> None:
    lifted = axes.transData + ScaledTranslation(0, lift_pt / 72, axes.figure.dpi_scale_trans)
    axes.text(
        *point, text, transform=lifted, ha="center", va="bottom" if lift_pt > 0 else "top",
        fontsize=FONT_SIZE - 0.5, color=colour, zorder=2,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.3},  # hides the leaders of the names
    )  # fmt: skip


def _name_nodes(axes: Axes, network: Network, rows: list[dict[str, Point]], texts: Mapping[str, str]) -> None:
    """The first line's names go above, and the other's below."""
    for index, row in enumerate(rows):
        own = [name for name in row if name in texts and not (index and name in rows[0])]
        labels = [Label(row[name][0], texts[name], not _is_plain(network.nodes[name])) for name in own]
        draw_labels(axes, labels, above=not index)
        edge = axes.get_ylim()[0 if index else 1]
        axes.vlines([label.x for label in labels], -index, edge, colors=GREY, linewidth=0.4, zorder=1)
