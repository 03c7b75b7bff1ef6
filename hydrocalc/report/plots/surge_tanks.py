"""The levels in surge tanks, against time and in section."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.network import Tank
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY, INK, RED, WATER, WATER_FILL, legend, new_figure
from hydrocalc.report.plots.lines import panels

__all__ = ["TankSection", "level_histories", "tank_sections"]

_FICTITIOUS: dict[str, Any] = {"linestyle": ":", "linewidth": 1.5}
_TEXT_HEIGHT = 0.085  # of a two-line label, as a share of a panel's height


@dataclass(frozen=True)
class TankSection:
    """A tank, the crown [m] of its tunnel, and the extreme levels [m] of its manoeuvres."""

    tank: Tank
    crown: float
    lowest: float
    highest: float


def level_histories(contents: Mapping[str, Mapping[str, Any]]) -> Figure:
    """As `panels`, with each of `series` as (time [s], level [m], valid until [s]).

    What follows an overtopping or an air entry is dotted, since the real tank would not show it.
    """
    real = {
        title: {**content, "series": {label: _split(*curve)[0] for label, curve in content["series"].items()}}
        for title, content in contents.items()
    }
    figure = panels(real, tr("Tempo [s]"), tr("Quota [m s.l.m.]"), height_cm=7 if len(real) <= 2 else None)
    dotted = False
    for axes, content in zip(figure.axes, contents.values(), strict=True):
        for line, (time, level, until) in zip(list(axes.lines), content["series"].values(), strict=False):
            if until < time[-1]:
                axes.plot(*_split(time, level, until)[1], color=line.get_color(), **_FICTITIOUS)
                dotted = True
    if dotted:
        figure.axes[-1].plot([], [], color=INK, label=tr("Oltre il limite del pozzo"), **_FICTITIOUS)
        figure.legends.pop()
        legend(figure)
    return figure


def _split(time: np.ndarray, level: np.ndarray, instant: float) -> list[tuple[np.ndarray, np.ndarray]]:
    """The curve up to an instant, and from it on."""
    parts = np.append(time[time < instant], min(instant, time[-1])), np.append(instant, time[time > instant])
    return [(part, np.interp(part, time, level)) for part in parts]


def tank_sections(sections: Mapping[str, TankSection]) -> Figure:
    """One panel a tank, by title. Each chamber is drawn as the cylinder of the same plan area."""
    figure, grid = new_figure(8.5, 1, len(sections), squeeze=False)
    for axes, (title, section) in zip(grid.flat, sections.items(), strict=True):
        _draw(axes, section)
        axes.set_title(title)
    grid[0, 0].set_ylabel(tr("Quota [m s.l.m.]"))
    return figure


def _draw(axes: Axes, section: TankSection) -> None:
    tank, crown = section.tank, section.crown
    top = max(section.highest, tank.areas[-1][0]) if tank.overflow is None else tank.overflow
    steps = [(level, area) for level, area in tank.areas if level < top] or tank.areas[:1]
    levels = np.repeat([*(level for level, _ in steps), top], 2)[1:-1]
    radii = np.repeat([np.sqrt(area / np.pi) for _, area in steps], 2)
    reach = radii.max()

    for level, colour in ((section.highest, WATER_FILL), (section.lowest, "#8fbde4")):
        axes.fill_betweenx(np.minimum(levels, level), -radii, radii, color=colour, linewidth=0)
    axes.fill_between([-1.4 * reach, radii[0]], tank.floor, crown, color="#8fbde4", linewidth=0)
    walls = np.maximum(levels, crown)
    axes.plot([-1.4 * reach, *-radii], [crown, *walls], color=INK, linewidth=1)
    axes.plot([-1.4 * reach, *radii], [tank.floor, *levels], color=INK, linewidth=1)

    lowest = (tr("cielo necessario"), RED) if section.lowest < crown else (tr("minimo"), WATER)
    highest = (tr("bordo necessario"), RED) if section.highest > top else (tr("massimo"), WATER)
    marks = [(crown, tr("cielo galleria"), GREY), (section.lowest, *lowest), (section.highest, *highest)]
    if tank.overflow is not None:
        marks.append((top, tr("coronamento"), GREY))
    low, high = min(tank.floor, section.lowest), max(top, section.highest)
    span, text_level = 1.2 * (high - low), -np.inf
    for level, name, colour in sorted(marks):
        text_level = max(level, text_level + _TEXT_HEIGHT * span)
        axes.plot(
            [-reach, 1.1 * reach, 1.35 * reach], [level, level, text_level], "--", color=colour, linewidth=0.7
        )
        ink = INK if colour == GREY else colour
        axes.text(1.4 * reach, text_level, f"{name}\n{number(level, 2)}", va="center", color=ink, size=6.5)
    axes.set(xlim=(-1.4 * reach, 3.3 * reach), ylim=(low - 0.05 * span, low + 0.95 * span), xticks=[])
    axes.grid(False)
    axes.spines["bottom"].set_visible(False)
