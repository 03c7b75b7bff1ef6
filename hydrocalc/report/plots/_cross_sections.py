"""The sections of a channel with their water, and their rating curves."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.formulas.channel import uniform_flow
from hydrocalc.formulas.sections import Section, Surveyed
from hydrocalc.report._wording import number
from hydrocalc.report.plots import (
    INK,
    ORANGE,
    PALETTE,
    RED,
    WATER,
    WATER_FILL,
    legend,
    new_figure,
)
from hydrocalc.solvers.uniform_flow import UniformFlow
from hydrocalc.works.channel import ChannelReach
from hydrocalc.works.channel._steady import SteadyChannel

PRESSURE_FILL = "#8fbbe0"
_PANELS_IN_A_ROW = 3
_FREEBOARD = 1.5  # an open channel is drawn this many times as deep as its water


def sections(states: Mapping[str, UniformFlow]) -> Figure:
    """Sections side by side and to one scale, by title, with their normal and critical depths."""
    tops = [_drawn_height([state]) for state in states.values()]
    walls = [_outline(state.section, top) for state, top in zip(states.values(), tops, strict=True)]
    height = max(tops)
    widths = [max(np.ptp(x), 0.9 * height) + 0.4 * height for x, _ in walls]
    figure, axes = new_figure(min(2.6 + 16.5 * height / sum(widths), 7))
    centres = np.cumsum(widths) - np.divide(widths, 2)
    for (title, state), (x, y), centre in zip(states.items(), walls, centres, strict=True):
        _draw_water(axes, state, centre)
        _draw_wall(axes, state.section, x + centre, y)
        axes.text(centre, 1.06 * height, title, ha="center", va="bottom", weight="bold")
        axes.text(centre, -0.06 * height, _caption(state), ha="center", va="top", linespacing=1.4)
    axes.set(xlim=(0, sum(widths)), ylim=(-0.03 * height, 1.03 * height), aspect="equal")
    axes.set_axis_off()
    legend(figure)
    return figure


def _drawn_height(states: Sequence[UniformFlow]) -> float:
    rise = states[0].section.rise
    deepest = max(max(state.depth or 0, state.critical_depth) for state in states)
    return rise if math.isfinite(rise) else _FREEBOARD * deepest


def _depths_up_to(top: float) -> np.ndarray:
    """Depths that crowd at both ends, where a circle turns fastest, and stop just short of `top`."""
    return top * (1 - np.cos(np.linspace(0, np.pi, 61))) / 2 * (1 - 1e-9)


def _outline(section: Section, top: float) -> tuple[np.ndarray, np.ndarray]:
    """The wall up to a height, about its middle: down the left side and up the right."""
    if isinstance(section, Surveyed):
        offsets, heights = _surveyed_outline(section, top)
        return offsets - (section.outline[0][0] + section.outline[0][-1]) / 2, heights
    depths = _depths_up_to(top)
    half = section.top_width(depths) / 2
    return np.append(-half[::-1], half), np.append(depths[::-1], depths)


def _surveyed_outline(section: Surveyed, top: float) -> tuple[np.ndarray, np.ndarray]:
    """The points up to a height, with those where the banks cross it. An island is cut off at that height."""
    offsets, heights = section.outline
    ceiling = max(top, heights.max()) + 1
    points = [(offsets[0], ceiling), *zip(offsets, heights, strict=True), (offsets[-1], ceiling)]
    kept = []
    for (left, before), (right, after) in pairwise(points):
        if (before > top) != (after > top):
            kept.append((left + (right - left) * (top - before) / (after - before), top))
        if after <= top:
            kept.append((right, after))
    x, y = np.transpose(kept)
    return x, y


def _surface(section: Section, depth: float) -> np.ndarray:
    """The offsets of the two edges of the water."""
    return _outline(section, depth)[0][[0, -1]]


def _draw_wall(axes: Axes, section: Section, x: np.ndarray, y: np.ndarray) -> None:
    if math.isfinite(section.rise):  # the roof
        x, y = np.append(x, x[0]), np.append(y, y[0])
    axes.plot(x, y, color=INK, linewidth=1.6, zorder=3)


def _draw_water(axes: Axes, state: UniformFlow, centre: float) -> None:
    x, y = _outline(state.section, state.depth or state.section.rise)
    axes.fill(x + centre, y, color=WATER_FILL if state.depth else PRESSURE_FILL, linewidth=0)
    for depth, label, colour, dashes in [
        (state.depth, tr("Tirante di moto uniforme"), WATER, "-"),
        (state.upper_depth, tr("Secondo tirante di moto uniforme"), WATER, ":"),
        (state.depth and state.critical_depth, tr("Altezza critica"), ORANGE, "--"),
    ]:
        if depth:
            axes.plot(
                centre + _surface(state.section, depth), [depth, depth], dashes, color=colour, label=label
            )


def _caption(state: UniformFlow) -> str:
    if state.depth is None or state.velocity is None:
        return tr("Q = {flow} m³/s\noltre la capacità").format(flow=number(state.flow, 2))
    filling = f" ({number(state.filling, '.0%')})" if state.filling else ""
    return f"h = {number(state.depth, 2)} m{filling}\nv = {number(state.velocity, 2)} m/s"


def _panels(titles: Sequence[str], row_height_cm: float) -> tuple[Figure, list[Axes]]:
    """A titled panel each, in rows of equal length."""
    rows = math.ceil(len(titles) / _PANELS_IN_A_ROW)
    figure, grid = new_figure(1.5 + rows * row_height_cm, rows, math.ceil(len(titles) / rows), squeeze=False)
    for axes, title in zip(grid.flat, titles, strict=False):
        axes.set_title(textwrap.fill(title, 28, max_lines=2, placeholder="…"))
    for spare in grid.flat[len(titles) :]:
        spare.remove()
    return figure, list(grid.flat[: len(titles)])


def wetted_sections(steady: SteadyChannel, names: Sequence[str]) -> Figure:
    """The sections of some reaches, each to its own scale, with the highest and lowest water of the profile."""
    figure, panels = _panels(names, 4.6)
    reaches = {reach.name: reach for reach in steady.built}
    depths = dict(zip(reaches, steady.by_reach("depth"), strict=True))
    critical = dict(zip(reaches, steady.by_reach("critical_depth"), strict=True))
    for axes, name in zip(panels, names, strict=True):
        _draw_reach(axes, reaches[name], depths[name].min(), depths[name].max(), critical[name].mean())
    legend(figure)
    return figure


def _draw_reach(axes: Axes, reach: ChannelReach, lowest: float, highest: float, critical: float) -> None:
    section = reach.section
    if isinstance(section, Surveyed) and not reach.bank_height:  # as surveyed, with no wall on the lower bank
        offsets, y = section.outline
        x = offsets - (offsets[0] + offsets[-1]) / 2
    else:
        x, y = _outline(section, _FREEBOARD * highest if math.isnan(reach.height) else reach.height)
    _draw_wall(axes, section, x, y)
    fill = PRESSURE_FILL if highest >= section.rise else WATER_FILL
    axes.fill(*_outline(section, min(highest, section.rise)), color=fill, linewidth=0)
    for depth, label, colour, dashes in [
        (highest, tr("Tirante massimo"), WATER, "-"),
        (lowest, tr("Tirante minimo"), WATER, ":"),
        (critical, tr("Altezza critica"), ORANGE, "--"),
    ]:
        edges = _surface(section, depth) if depth < section.rise else [x.min(), x.max()]
        axes.plot(edges, [depth, depth], dashes, color=colour, label=label)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="[m]", ylabel="[m]")
    axes.locator_params(nbins=4)


def rating_curves(
    panels: Mapping[str, Mapping[str, Sequence[UniformFlow]]],
    *,
    max_filling: float | None = None,
    max_depths: Mapping[str, float] | None = None,
) -> Figure:
    """Depth against flow: a panel for each title, and in it a curve for each label.

    The states of one label share their section, roughness and slope, and are marked on its curve.
    `max_depths` gives the admitted depth by title.
    """
    figure, grid = _panels(list(panels), 6 if len(panels) <= _PANELS_IN_A_ROW else 5)
    for axes, (title, curves) in zip(grid, panels.items(), strict=True):
        admitted = (max_depths or {}).get(title, math.inf)
        admitted = admitted if 0 < admitted < math.inf else 0.0
        for index, (label, states) in enumerate(curves.items()):
            _draw_rating(axes, label, states, PALETTE[index % len(PALETTE)], admitted)
        if admitted:
            axes.axhline(admitted, color=RED, linestyle="--", linewidth=0.9, label=tr("Tirante ammesso"))
        rise = next(iter(curves.values()))[0].section.rise
        if max_filling and math.isfinite(rise):
            axes.axhline(
                max_filling * rise, color=RED, linestyle="--", linewidth=0.9, label=tr("Riempimento massimo")
            )
        axes.set(xlabel=tr("Portata [m³/s]"), ylabel=tr("Tirante [m]"))
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.locator_params(nbins=6)
    legend(figure)
    return figure


def _draw_rating(
    axes: Axes, label: str, states: Sequence[UniformFlow], colour: str, least_top: float
) -> None:
    first = states[0]
    depths = _depths_up_to(max(_drawn_height(states), least_top))
    axes.plot(uniform_flow(first.section, depths, first.ks, first.slope), depths, color=colour, label=label)
    points = [(state.flow, depth) for state in states for depth in (state.depth, state.upper_depth) if depth]
    if points:
        flows, marked = zip(*points, strict=True)
        axes.plot(flows, marked, "o", color=INK, markerfacecolor="white", zorder=3, label=tr("Moto uniforme"))
    if excess := [state.flow for state in states if state.depth is None]:
        axes.plot(
            excess, [1.07 * depths[-1]] * len(excess), "x", color=RED, label=tr("Portata oltre la capacità")
        )
