"""Surge tanks in section, with the levels that the water reaches."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc.network import Tank
from hydrocalc.report._italian import number
from hydrocalc.report.plots import GREY, INK, RED, WATER, WATER_FILL, new_figure

__all__ = ["TankSection", "tank_sections"]

_TEXT_HEIGHT = 0.085  # of a two-line label, as a share of a panel's height


@dataclass(frozen=True)
class TankSection:
    """A tank, the crown [m] of its tunnel, and the extreme levels [m] of its manoeuvres."""

    tank: Tank
    crown: float
    lowest: float
    highest: float


def tank_sections(sections: Mapping[str, TankSection], *, height_cm: float = 8.5) -> Figure:
    """One panel a tank, by title. Each chamber is drawn as the cylinder of the same plan area."""
    figure, grid = new_figure(height_cm, 1, len(sections), squeeze=False)
    for axes, (title, section) in zip(grid.flat, sections.items(), strict=True):
        _draw(axes, section)
        axes.set_title(title)
    grid[0, 0].set_ylabel("Quota [m s.l.m.]")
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
    axes.fill_between([-1.4 * reach, 0], tank.floor, crown, color="#8fbde4", linewidth=0)
    walls = np.maximum(levels, crown)
    axes.plot([-1.4 * reach, *-radii], [crown, *walls], color=INK, linewidth=1)
    axes.plot([-1.4 * reach, *radii], [tank.floor, *levels], color=INK, linewidth=1)

    marks = [
        (crown, "cielo galleria", GREY),
        (section.lowest, "minimo", RED if section.lowest < crown else WATER),
        (section.highest, "massimo", RED if section.highest > top else WATER),
    ]
    if tank.overflow is not None:
        marks.append((top, "coronamento", GREY))
    low, high = min(tank.floor, section.lowest), max(top, section.highest)
    span, text_level = 1.2 * (high - low), -np.inf
    for level, name, colour in sorted(marks):
        text_level = max(level, text_level + _TEXT_HEIGHT * span)
        axes.plot(
            [-reach, 1.1 * reach, 1.35 * reach], [level, level, text_level], "--", color=colour, linewidth=0.7
        )
        ink = INK if colour == GREY else colour
        axes.text(1.4 * reach, text_level, f"{name}\n{number(level, 2)}", va="center", color=ink, size=6.5)
    axes.set(xlim=(-1.4 * reach, 3 * reach), ylim=(low - 0.05 * span, low + 0.95 * span), xticks=[])
    axes.grid(False)
    axes.spines["bottom"].set_visible(False)
