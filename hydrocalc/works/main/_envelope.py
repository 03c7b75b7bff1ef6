"""The extreme heads of a transient, read along a main that may have more nodes than were simulated."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from hydrocalc.solvers.water_hammer import WaterHammer
from hydrocalc.solvers.water_hammer._result import extremes_along
from hydrocalc.works.main._main import Main

Columns = Mapping[str, np.ndarray]


def envelope_along(main: Main, run: WaterHammer, simulated: Sequence[str]) -> pd.DataFrame:
    """As `WaterHammer.envelope`, with a row for each node of `main` too, on its own chainages and inverts.

    `simulated` names the nodes of the main that the run has, such as those of `Main.outline`.
    """
    return pd.DataFrame(envelope_columns(main, run, simulated))


def envelope_columns(main: Main, run: WaterHammer, simulated: Sequence[str]) -> Columns:
    """The columns of `envelope_along`, for a search that cannot wait for a table."""
    nodes, kept = _nodes(main, tuple(simulated))
    place, highest, lowest = extremes_along(run, simulated)
    grid = np.interp(place, np.arange(kept.size), kept)
    inner = grid[place % 1 != 0]
    inner_bore = nodes["bore"][np.searchsorted(nodes["distance"], inner) - 1]

    def with_inner(at_nodes: np.ndarray, at_inner: np.ndarray) -> np.ndarray:
        return np.concatenate([at_nodes, at_inner])[order]

    order = np.argsort(np.concatenate([nodes["distance"], inner]), kind="stable")
    distance = with_inner(nodes["distance"], inner)
    invert = np.interp(distance, nodes["distance"], nodes["invert"])
    return {
        "name": with_inner(nodes["name"], np.full(inner.size, "", dtype=object)),
        "chainage": np.interp(distance, nodes["distance"], nodes["chainage"]),
        "invert": invert,
        "crown": invert + with_inner(nodes["crown"] - nodes["invert"], inner_bore),
        "steady": np.interp(distance, kept, [run.state.head[name] for name in simulated]),
        "highest": np.interp(distance, grid, highest),
        "lowest": np.interp(distance, grid, lowest),
    }


def highest_by_reach(envelope: pd.DataFrame | Columns) -> np.ndarray:
    """The highest head between each node of an envelope and the next, both included."""
    nodes, highest = np.flatnonzero(envelope["name"] != ""), np.asarray(envelope["highest"])
    return np.maximum(np.maximum.reduceat(highest, nodes[:-1]), highest[nodes[1:]])


@lru_cache(maxsize=8)
def _nodes(main: Main, simulated: tuple[str, ...]) -> tuple[Columns, np.ndarray]:
    """The route, with each node's distance along the pipes and the bore after it; and the distances of `simulated`."""
    nodes = {column: main.route[column].to_numpy() for column in ("name", "chainage", "invert", "crown")}
    nodes.update(distance=np.cumsum([0.0, *main.pipes["length"]]), bore=main.pipes["diameter"].to_numpy())
    distances = dict(zip(main.names, nodes["distance"], strict=True))
    return nodes, np.array([distances[name] for name in simulated])
