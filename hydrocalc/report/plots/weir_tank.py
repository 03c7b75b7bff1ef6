"""A sketch of a tank that a weir divides in two: its section, with water levels, and its plan."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hydrocalc._language import tr
from hydrocalc.errors import InputError
from hydrocalc.network import Tank, Weir
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY, INK, PALETTE, RED, WATER, WATER_FILL, legend, new_figure
from hydrocalc.report.plots._symbols import EARTH
from hydrocalc.solvers.steady import SteadyState

__all__ = ["Connection", "weir_tank"]

# Abscissae, in lengths of the tank.
_WEIR_AT, _WEIR_WIDTH, _STUB = 0.32, 0.035, 0.3
_WALL: dict[str, Any] = {"color": INK, "linewidth": 1.6, "solid_capstyle": "projecting"}
_NOTE: dict[str, Any] = {"fontsize": 7, "ha": "center"}


class Connection(NamedTuple):
    """The pipes on one side of the tank: their bore [m], and a name for each sector of the tank."""

    diameter: float
    names: Sequence[str]


def weir_tank(weir: str, states: Mapping[str, SteadyState], inlet: Connection, outlet: Connection) -> Figure:
    """Draw the two chambers of `weir`, with the levels of each state by legend text. Only heights are to scale."""
    network = next(iter(states.values())).network
    link = network.links.get(weir)
    chambers = [network.nodes[name] for name in (link.start, link.end)] if isinstance(link, Weir) else []
    tanks = [node for node in chambers if isinstance(node, Tank) and node.elevation is not None]
    if not isinstance(link, Weir) or len(tanks) != 2:
        raise InputError(f"sketch of {weir!r}: expected a weir between two tanks with their inverts")
    levels = {label: (state.head[link.start], state.head[link.end]) for label, state in states.items()}
    figure, (section, plan) = new_figure(6.5, 1, 2, width_ratios=(3, 2))
    _draw_section(section, link, tanks, levels, (inlet, outlet))
    _draw_plan(plan, tanks, inlet, outlet)
    legend(figure)
    return figure


def _draw_section(
    axes: Axes,
    weir: Weir,
    tanks: Sequence[Tank],
    levels: Mapping[str, tuple[float, float]],
    pipes: Sequence[Connection],
) -> None:
    floor, overflow = min(tank.floor for tank in tanks), tanks[1].overflow
    top = max(weir.crest, overflow or floor, *(max(pair) for pair in levels.values())) + 1.2
    lowest = min(levels.values())
    for (left, right), level in zip(((0, _WEIR_AT), (_WEIR_AT, 1)), lowest, strict=True):
        axes.fill_between([left, right], floor, level, color=WATER_FILL, linewidth=0)
    for (label, (upper, lower)), colour in zip(levels.items(), PALETTE, strict=False):
        x = [0, _WEIR_AT + _WEIR_WIDTH, _WEIR_AT + 2.5 * _WEIR_WIDTH, 1]
        text = tr("{label}: {upper} e {lower} m s.l.m.").format(
            label=label, upper=number(upper, 2), lower=number(lower, 2)
        )
        axes.plot(x, [upper, upper, lower, lower], color=colour, label=text)
    axes.bar(_WEIR_AT, weir.crest - floor, _WEIR_WIDTH, floor, color=EARTH, zorder=3)
    note = "\n".join([tr("Cresta"), number(weir.crest, 2)])
    axes.text(_WEIR_AT - _WEIR_WIDTH, weir.crest - 0.2, note, fontsize=7, ha="right", va="top", color=EARTH)
    axes.plot([0, 1], [floor, floor], **_WALL)
    for wall, end, tank, pipe in zip((0, 1), (-_STUB, 1 + _STUB), tanks, pipes, strict=True):
        invert = tank.elevation or 0.0
        crown = invert + pipe.diameter
        axes.fill_between([wall, end], invert, crown, color=WATER_FILL, linewidth=0)
        axes.plot([wall, wall, end], [floor, invert, invert], **_WALL)
        axes.plot([end, wall, wall], [crown, crown, max(top, crown)], **_WALL)
        middle = (wall + end) / 2
        _arrow(axes, middle, (invert + crown) / 2)
        axes.text(middle, crown + 0.15, f"D = {number(pipe.diameter, 2)} m", va="bottom", **_NOTE)
        axes.text(middle, invert - 0.25, number(invert, 2), va="top", **_NOTE)
    if overflow is not None:
        axes.plot([0.9, 1 + _STUB / 3], [overflow, overflow], color=RED, linestyle="--")
        note = "\n".join([tr("Troppo pieno"), number(overflow, 2)])
        axes.text(1.02, overflow + 0.15, note, fontsize=7, va="bottom", color=RED)
    axes.set(title=tr("Sezione"), ylabel=tr("Quota [m s.l.m.]"), xticks=[], ylim=(floor - 1.5, top + 0.8))
    axes.set_xlim(-_STUB - 0.04, 1 + _STUB + 0.04)
    axes.spines["bottom"].set_visible(False)
    axes.grid(False)


def _draw_plan(axes: Axes, tanks: Sequence[Tank], inlet: Connection, outlet: Connection) -> None:
    """One row for each sector; an opening joins neighbouring sectors downstream of the weir."""
    sectors = len(outlet.names)
    for row, names in enumerate(zip(inlet.names, outlet.names, strict=True)):
        axes.add_patch(Rectangle((0, -row - 0.5), 1, 1, facecolor=WATER_FILL, edgecolor=INK, linewidth=1.6))
        axes.bar(_WEIR_AT, 1, _WEIR_WIDTH, -row - 0.5, color=EARTH, zorder=3)
        for x, tank in zip((_WEIR_AT / 2, (1 + _WEIR_AT) / 2), tanks, strict=True):
            axes.text(x, -row, f"{number(tank.areas[0][1] / sectors, 0)} m²", va="center", **_NOTE)
        for left, name in zip((-_STUB, 1), names, strict=True):
            axes.add_patch(Rectangle((left, -row - 0.1), _STUB, 0.2, facecolor=WATER_FILL, edgecolor=GREY))
            _arrow(axes, left + _STUB / 2, -row)
            axes.text(left + _STUB / 2, -row + 0.13, name, va="bottom", **_NOTE)
    for row in range(1, sectors):
        axes.plot([0.58, 0.74], [0.5 - row] * 2, color=WATER_FILL, linewidth=2.4)
    axes.set(title=tr("Pianta"), xlim=(-_STUB - 0.04, 1 + _STUB + 0.04), ylim=(-sectors - 0.1, 1.1))
    axes.set_axis_off()


def _arrow(axes: Axes, x: float, y: float) -> None:
    style = {"arrowstyle": "-|>", "color": WATER, "mutation_scale": 7}
    axes.annotate("", (x + _STUB / 3, y), (x - _STUB / 3, y), arrowprops=style)
