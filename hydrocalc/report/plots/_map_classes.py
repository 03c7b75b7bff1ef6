"""The classes of a map's legend."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from hydrocalc._language import tr
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY


class MapClass(NamedTuple):
    text: str
    colour: str
    names: list[str]


def map_classes(
    values: Mapping[str, float], limits: tuple[float, float | None] | None, beyond: tuple[str, str]
) -> list[MapClass]:
    """Round intervals that have members, lowest first. Those under and over `limits` take the colours `beyond`."""
    if not values:
        return []
    numbers = np.array(list(values.values()))
    edges = _edges(numbers, limits)
    texts = [
        tr("da {low} a {high}").format(low=number(low), high=number(high)) for low, high in pairwise(edges)
    ]
    colours = [to_hex(colour) for colour in colormaps["viridis_r"](np.linspace(0.08, 0.72, len(texts)))]
    ranks = np.digitize(numbers, edges[1:-1]) + 1
    ranks[numbers < edges[0]], ranks[numbers > edges[-1]] = 0, len(edges)
    texts.insert(0, tr("sotto {limit}").format(limit=number(edges[0])))
    texts.append(tr("oltre {limit}").format(limit=number(edges[-1])))
    colours = [beyond[0], *colours, GREY if limits and limits[1] is None else beyond[1]]
    names = np.array(list(values), dtype=object)
    return [MapClass(texts[rank], colours[rank], names[ranks == rank].tolist()) for rank in np.unique(ranks)]


def _edges(values: np.ndarray, limits: tuple[float, float | None] | None) -> np.ndarray:
    if limits is None:
        low, high = values.min(), max(values.max(), values.min() + 0.1)
        return np.round(MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(low, high), 9)
    least, greatest = limits
    if greatest is None:
        return np.round(np.unique([least, *(least or 1) * np.array([2, 4, 10])]), 9)
    greatest = max(greatest, least)
    ticks = np.array(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(least, greatest))
    return np.round([least, *ticks[(ticks > least + 1e-9) & (ticks < greatest - 1e-9)], greatest], 9)
