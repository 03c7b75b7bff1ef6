"""The water that gravity leaves behind, from the geometry alone."""

import heapq
from collections import defaultdict
from collections.abc import Collection

import numpy as np
import pandas as pd

from hydrocalc.formulas.sections import Circular
from hydrocalc.network import Network, Pipe, Reservoir, Tank, Weir
from hydrocalc.network._nodes import tank_volume

_SLICES = 200


def pools(network: Network, drains: Collection[str]) -> pd.DataFrame:
    """Level [m] and volume [m³] left in each pipe and tank that keeps water. Every invert must be known."""
    inverts = {name: node.elevation for name, node in network.nodes.items() if node.elevation is not None}
    levels = _spill_levels(network, inverts, drains)
    rows = [
        (name, "tank", levels[name], tank_volume(node, levels[name]))
        for name, node in network.nodes.items()
        if isinstance(node, Tank)
    ]
    for name, pipe in network.links.items():
        if isinstance(pipe, Pipe):
            low, high = sorted((pipe.start, pipe.end), key=inverts.__getitem__)
            rows.append(
                (name, "pipe", levels[low], _pipe_volume(pipe, inverts[low], inverts[high], levels[low]))
            )
    table = pd.DataFrame(rows, columns=["name", "kind", "level", "volume"]).set_index("name")
    return table[table["volume"] > 0]


def _spill_levels(network: Network, inverts: dict[str, float], drains: Collection[str]) -> dict[str, float]:
    """At each node, the highest sill along its easiest way out: Dijkstra's search with max for sum."""
    sills = defaultdict(list)
    for link in network.links.values():
        sill = link.crest if isinstance(link, Weir) else max(inverts[link.start], inverts[link.end])
        sills[link.start].append((sill, link.end))
        sills[link.end].append((sill, link.start))
    fixed = {name: node.level for name, node in network.nodes.items() if isinstance(node, Reservoir)}
    queue = sorted([(inverts[name], name) for name in drains] + [(fixed[name], name) for name in fixed])
    levels: dict[str, float] = {}
    while queue:
        level, name = heapq.heappop(queue)
        if name not in levels and level == fixed.get(name, level):
            levels[name] = level
            for sill, neighbour in sills[name]:
                heapq.heappush(queue, (max(level, sill), neighbour))
    return levels


def _pipe_volume(pipe: Pipe, low: float, high: float, level: float) -> float:
    """Still water in a sloping pipe: the part that is full, and the wedge beyond it by the midpoint rule."""
    section = Circular(pipe.diameter)
    if high == low:
        return pipe.length * float(section.area(np.clip(level - low, 0, pipe.diameter)))
    full, wet = np.clip((np.array([level - pipe.diameter, level]) - low) / (high - low), 0, 1)
    along = full + (wet - full) * (np.arange(_SLICES) + 0.5) / _SLICES
    depths = np.clip(level - low - along * (high - low), 0, pipe.diameter)
    return pipe.length * float(full * pipe.area + (wet - full) * section.area(depths).mean())
