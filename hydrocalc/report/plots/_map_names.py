"""The names on a plan, each where it covers nothing."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from hydrocalc.report.plots._live_plan import Point

_FONT_SIZE = 6.0
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.3}
_SIDES = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class NameWriter:
    """Puts each name on the nearest side of its place that is clear, or leaves it out. Sizes are in points."""

    def __init__(self, axes: Axes, scale: float) -> None:
        self._axes, self._scale = axes, scale
        self._taken = np.empty((0, 4))  # centre and half size of each box

    def avoid(self, points: Sequence[Point], radius: float) -> None:
        centres = np.reshape(points, (-1, 2)) * self._scale
        self._taken = np.vstack([self._taken, np.hstack([centres, np.full(centres.shape, radius)])])

    def write(self, places: Mapping[str, Point], *, backed: bool = False) -> None:
        """Names that may cross a pipe are `backed` with white."""
        style = {"fontsize": _FONT_SIZE, "ha": "center", "va": "center_baseline", "zorder": 7}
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
                self._axes.text(x, y, text, style, bbox=_BACKING if backed else None)
