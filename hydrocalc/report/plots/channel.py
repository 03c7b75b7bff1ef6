"""Free-surface flow: sections with their water, rating curves, profiles and time histories."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.report._wording import number
from hydrocalc.report.plots import (
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALETTE,
    WATER,
    WATER_FILL,
    legend,
    new_figure,
)
from hydrocalc.report.plots._cross_sections import PRESSURE_FILL, rating_curves, sections, wetted_sections
from hydrocalc.report.plots._labels import Label, draw_labels, require_nodes
from hydrocalc.solvers.saint_venant import ChannelTransient
from hydrocalc.solvers.water_profile import WaterProfile

__all__ = ["channel_histories", "channel_profile", "rating_curves", "sections", "wetted_sections"]

_SNAPSHOT_COLOURS = ("#c9b3e0", "#a17fc7", "#7b4fa3", "#45206b")  # from first to last


def channel_profile(
    profile: WaterProfile,
    *,
    nodes: Mapping[str, float] | None = None,
    others: Mapping[str, WaterProfile] | Mapping[float, WaterProfile] | None = None,
    detail: tuple[float, float] | None = None,
    banks: np.ndarray | None = None,
) -> Figure:
    """The conduit with its water, energy line, critical level and jumps.

    `nodes` names chainages, `others` adds the levels of more profiles by label or by flow [m³/s], and `detail`
    repeats a range of chainage in a second panel. `banks` is the level of the open banks at each station.
    """
    labelled = {
        key if isinstance(key, str) else f"Q = {number(key, 3)} m³/s": other
        for key, other in (others or {}).items()
    }
    if detail:
        figure, (axes, zoom) = new_figure(9.5, 1, 2, width_ratios=[3, 1], sharey=True)
        _draw_profile(zoom, profile, labelled)
        zoom.set_xlim(detail)
        zoom.set_title(tr("Particolare"), loc="center")
        zoom.locator_params(axis="x", nbins=3)
    else:
        figure, axes = new_figure(8)
    _draw_profile(axes, profile, labelled)
    if banks is not None and np.isfinite(banks).any():
        axes.plot(
            profile.stations["chainage"], banks, color=GREEN, linewidth=0.9, label=tr("Sommità delle sponde")
        )
    axes.set(xlim=(0, profile.stations["chainage"].iloc[-1]), ylabel=tr("Quota [m s.l.m.]"))
    draw_labels(
        axes,
        [
            Label(chainage, textwrap.fill(name, 8, break_long_words=False))
            for name, chainage in (nodes or {}).items()
        ],
    )
    legend(figure)
    return figure


def _draw_profile(axes: Axes, profile: WaterProfile, others: Mapping[str, WaterProfile]) -> None:
    columns = ["chainage", "invert", "crown", "level", "energy", "critical_depth"]
    x, invert, crown, level, energy, critical = profile.stations[columns].to_numpy().T
    full = level >= crown
    axes.fill_between(x, invert, np.fmin(level, crown), color=WATER_FILL, linewidth=0)
    if full.any():
        axes.fill_between(
            x, invert, crown, full, color=PRESSURE_FILL, linewidth=0, label=tr("Tratto in pressione")
        )
    axes.plot(x, invert, x, crown, color=INK, linewidth=1.0)
    axes.plot(
        x,
        level,
        color=WATER,
        linewidth=1.5,
        zorder=3,
        label=tr("Piezometrica") if full.any() else tr("Pelo libero"),
    )
    axes.plot(x, energy, "-.", color=GREY, linewidth=0.8, label=tr("Carichi totali"))
    axes.plot(
        x,
        np.where(full, np.nan, invert + critical),
        "--",
        color=ORANGE,
        linewidth=0.8,
        label=tr("Altezza critica"),
    )
    if profile.jumps:
        at = np.interp(profile.jumps, x, level)
        axes.plot(profile.jumps, at, "D", color=INK, markerfacecolor="white", zorder=4, label=tr("Risalto"))
    for index, (label, other) in enumerate(others.items()):
        colour = PALETTE[3 + index % (len(PALETTE) - 3)]
        axes.plot(
            other.stations["chainage"], other.stations["level"], color=colour, linewidth=0.9, label=label
        )
    axes.set_xlabel(tr("Progressiva [m]"))


def channel_histories(run: ChannelTransient, nodes: Sequence[str]) -> Figure:
    """Flows and levels at some nodes against time, and the profile at four times.

    The length under pressure gets a panel too, if it changes by more than 1 % of the conduit.
    """
    require_nodes(nodes, list(run.node_levels))
    minutes, length = run.times / 60, run.pressurised_length
    figure, ((flows, levels), (profiles, pressure)) = new_figure(9.5, 2, 2)
    for name in nodes:
        flows.plot(minutes, run.node_flows[name], label=name)
        levels.plot(minutes, run.node_levels[name])
    flows.legend()
    histories = {flows: tr("Portata [m³/s]"), levels: tr("Livello [m s.l.m.]")}
    if np.ptp(length) > 0.01 * run.chainage[-1]:
        pressure.plot(minutes, length, color=INK)
        pressure.set_ylim(bottom=0)
        histories[pressure] = tr("Lunghezza in pressione [m]")
    else:
        pressure.remove()
        profiles.set_subplotspec(profiles.get_gridspec()[1, :])
    for axes, title in histories.items():
        axes.set(title=title, xlabel=tr("Tempo [min]"), xlim=(0, minutes[-1]))
    _draw_snapshots(profiles, run)
    return figure


def _draw_snapshots(axes: Axes, run: ChannelTransient) -> None:
    """The levels at the start, at the end, and after one and two thirds of their whole movement."""
    moved = np.cumsum(np.abs(np.diff(run.levels, axis=0)).sum(axis=1))
    rows = [0, *np.searchsorted(moved, [moved[-1] / 3, 2 * moved[-1] / 3]) + 1, -1]
    axes.plot(run.chainage, run.invert, run.chainage, run.crown, color=INK, linewidth=0.8)
    for row, colour in zip(rows, _SNAPSHOT_COLOURS, strict=True):
        axes.plot(run.chainage, run.levels[row], color=colour, label=f"{number(run.times[row] / 60, 1)} min")
    lowest = run.levels[rows].min() - (run.crown - run.invert).max()  # a deep siphon would flatten the rest
    axes.set(title=tr("Piezometrica [m s.l.m.]"), xlabel=tr("Progressiva [m]"), xlim=(0, run.chainage[-1]))
    axes.set_ylim(bottom=max(lowest, axes.get_ylim()[0]))
    axes.legend(loc="lower left", ncols=2, handlelength=1, columnspacing=0.8, borderaxespad=0.2)
