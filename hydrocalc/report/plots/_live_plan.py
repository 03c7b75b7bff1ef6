"""A network's plan for the HTML report, where it can be zoomed."""

import json
from collections.abc import Collection, Mapping

import numpy as np

from hydrocalc.report._wording import plain
from hydrocalc.report.plots import GREY, WATER
from hydrocalc.report.plots._map_classes import MapClass

Point = tuple[float, float]

_LIVE_WIDTH = 1e5  # the whole numbers that a plan's longer side is cut into


class LivePlan:
    """The data that `templates/plan.js` draws. Its y runs down, and its sizes are in marks of a node."""

    def __init__(self, points: np.ndarray, label: str, classes: list[MapClass], size: float) -> None:
        low, high = points.min(axis=0), points.max(axis=0)
        self._corner, self._scale = (low[0], high[1]), _LIVE_WIDTH / ((high - low).max() or 1)
        self._colours = {name: each.colour for each in classes for name in each.names}
        width, height = np.maximum((high - low) * self._scale, 1).round().tolist()
        legend = [[each.text, each.colour] for each in classes]
        self._data = {
            "label": label,
            "legend": legend,
            "width": width,
            "height": height,
            "size": round(0.8 * size, 2),
        }

    def add_links(self, routes: Mapping[str, np.ndarray], coloured: bool) -> None:
        colours = self._colours if coloured else {}
        self._data["links"] = [
            [self._placed(route), colours.get(name, GREY), 0.7 if name in colours else 0.25]
            for name, route in routes.items()
        ]

    def add_marks(
        self, places: Mapping[str, Point], details: Mapping[str, str], levels: Collection[str], on_links: bool
    ) -> None:
        marks = []
        for name, place in zip(places, self._placed(np.reshape(list(places.values()), (-1, 2))), strict=True):
            colour = WATER if name in levels else self._colours.get(name, GREY)
            weight = 1 if name in self._colours and not on_links else 0.5
            marks.append([*place, colour, weight, int(name in levels), plain(name), details.get(name, "")])
        self._data["marks"] = marks

    def json(self) -> str:
        return json.dumps(self._data, ensure_ascii=False, separators=(",", ":"))

    def _placed(self, points: np.ndarray) -> list[list[int]]:
        return ((points - self._corner) * (self._scale, -self._scale)).round().astype(int).tolist()
