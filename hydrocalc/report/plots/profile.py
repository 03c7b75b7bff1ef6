"""The longitudinal profile of a pipeline with its piezometric lines."""

from collections.abc import Collection, Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from hydrocalc._language import tr
from hydrocalc.report.plots import GREY, INK, PALETTE, RED, new_figure
from hydrocalc.report.plots._labels import Label, LabelChoice, draw_labels, label_texts, require_nodes
from hydrocalc.report.plots._symbols import EARTH, draw_symbols, shared_legend

__all__ = ["profile"]

_KILOMETRES_FROM = 3000.0  # m
_DASHES: tuple[Any, ...] = ("-", (0, (5, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (1.5, 1.2)))  # for grey prints


def profile(
    pipe: pd.DataFrame,
    heads: Mapping[str, pd.DataFrame | tuple[ArrayLike, ArrayLike]],
    *,
    envelopes: Mapping[str, tuple[ArrayLike, ArrayLike, ArrayLike]] | None = None,
    limits: Mapping[str, float] | None = None,
    shafts: Collection[str] = (),
    weirs: Mapping[str, float] | None = None,
    air_valves: Collection[str] = (),
    drains: Collection[str] = (),
    labels: LabelChoice = None,
    height_cm: float = 8.0,
    axes: Axes | None = None,
) -> Figure:
    """Draw levels against chainage. All lengths are in metres.

    Parameters
    ----------
    pipe : name, chainage, invert and crown of each node, as from `solvers.line.along`; NaN if unknown.
        A column ground is drawn too.
    heads : by legend text, a frame with chainage and head, or those two arrays
    envelopes : by legend text, (chainage, lowest head, highest head)
    limits : horizontal levels, by legend text
    shafts : nodes with a free surface, drawn up to the highest head
    weirs : crest levels, by node
    air_valves, drains : nodes
    labels : the nodes to name, or their texts; by default all, or as many as fit
    axes : a panel to draw into; the panels of a figure share one legend
    """
    if axes is None:
        _, axes = new_figure(height_cm=height_cm)
    names = list(pipe["name"])
    require_nodes([*shafts, *(weirs or {}), *air_valves, *drains], names)
    start, end = pipe["chainage"].min(), pipe["chainage"].max()
    unit, scale = ("km", 1e-3) if end - start >= _KILOMETRES_FROM else ("m", 1.0)
    pipe = pipe.assign(x=pipe["chainage"] * scale)
    nodes = pipe.drop_duplicates("name").set_index("name")

    lines = {label: _points(line, scale) for label, line in heads.items()}
    colours = cycle(PALETTE)
    for (label, (x, head)), colour, dashes in zip(lines.items(), colours, cycle(_DASHES)):
        axes.plot(x, head, color=colour, linestyle=dashes, linewidth=1.4, label=label, zorder=4)
    for (label, (chainage, low, high)), colour in zip((envelopes or {}).items(), colours, strict=False):
        x = np.asarray(chainage, dtype=float) * scale
        axes.fill_between(
            x, low, high, facecolor=(colour, 0.14), edgecolor=colour, linewidth=0.8, label=label
        )
    for (label, level), dashes in zip((limits or {}).items(), cycle(_DASHES[1:])):
        axes.axhline(level, color=RED, linestyle=dashes, linewidth=0.9, label=label)
    _draw_pipe(axes, pipe)
    _draw_shafts(axes, nodes.loc[list(shafts)], list(lines.values()))
    _draw_weirs(axes, nodes, weirs or {})
    _mark(axes, "Sfiato", nodes.loc[list(air_valves), ["x", "crown"]], 3.5)
    _mark(axes, "Scarico", nodes.loc[list(drains), ["x", "invert"]], -3.5)

    margin = 0.015 * ((end - start) or 1.0)
    axes.set_xlim((start - margin) * scale, (end + margin) * scale)
    axes.margins(y=0.07)
    axes.set(xlabel=tr("Progressiva [{unit}]").format(unit=unit), ylabel=tr("Quota [m s.l.m.]"))
    major = {*shafts, *(weirs or {}), *air_valves, *drains}
    at = nodes["x"].to_dict()
    draw_labels(
        axes, [Label(at[name], text, name in major) for name, text in label_texts(labels, names).items()]
    )
    return shared_legend(axes)


def _points(line: pd.DataFrame | tuple[ArrayLike, ArrayLike], scale: float) -> tuple[np.ndarray, np.ndarray]:
    chainage, head = (line["chainage"], line["head"]) if isinstance(line, pd.DataFrame) else line
    return np.asarray(chainage, dtype=float) * scale, np.asarray(head, dtype=float)


def _draw_pipe(axes: Axes, pipe: pd.DataFrame) -> None:
    if "ground" in pipe and len(ground := pipe.dropna(subset="ground")) > 1:
        axes.plot(ground["x"], ground["ground"], color=EARTH, linewidth=0.8, label=tr("Terreno"), zorder=2)
    known = pipe.dropna(subset=["invert", "crown"])
    if len(known) > 1:
        axes.fill_between(
            known["x"], known["invert"], known["crown"],
            facecolor=(GREY, 0.35), edgecolor=INK, linewidth=0.7, label=tr("Condotta"), zorder=3,
        )  # fmt: skip


def _draw_shafts(axes: Axes, shafts: pd.DataFrame, lines: list[tuple[np.ndarray, np.ndarray]]) -> None:
    """A column from the invert to the highest water, on either side of a drop."""
    if shafts.empty:
        return
    x, tops = shafts["x"].to_numpy(), shafts["crown"].to_numpy()
    for chainage, head in lines:
        for side in (-1e-9, 1e-9):
            tops = np.fmax(tops, np.interp(x + side, chainage, head))
    axes.vlines(x, shafts["invert"], tops, colors="#a9cbe6", linewidth=3, label=tr("Vasca o pozzo"), zorder=2)


def _draw_weirs(axes: Axes, nodes: pd.DataFrame, crests: Mapping[str, float]) -> None:
    if crests:
        at, levels = nodes.loc[list(crests)], list(crests.values())
        axes.vlines(at["x"], at["invert"], levels, colors=EARTH, linewidth=1.2, zorder=3)
        axes.plot(
            at["x"],
            levels,
            "_",
            color=EARTH,
            markersize=7,
            markeredgewidth=1.6,
            label=tr("Cresta della soglia"),
            zorder=5,
        )


def _mark(axes: Axes, kind: str, points: pd.DataFrame, lift_pt: float) -> None:
    lifted = axes.transData + ScaledTranslation(0, lift_pt / 72, axes.figure.dpi_scale_trans)
    draw_symbols(axes, kind, list(points.dropna().itertuples(index=False, name=None)), transform=lifted)
