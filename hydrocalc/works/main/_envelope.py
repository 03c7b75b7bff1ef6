"""The extreme heads of a transient, read along a main that may have more nodes than were simulated."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hydrocalc.solvers.water_hammer import WaterHammer
from hydrocalc.works.main._main import Main

_HEADS = ("steady", "highest", "lowest")


def envelope_along(main: Main, run: WaterHammer, simulated: Sequence[str]) -> pd.DataFrame:
    """As `WaterHammer.envelope`, with a row for each node of `main` too, on its own chainages and inverts.

    `simulated` names the nodes of the main that the run has, such as those of `Main.outline`.
    """
    grid, route = run.envelope(simulated), main.route
    distances = np.cumsum([0.0, *main.pipes["length"]])  # what the run takes for chainages
    is_inner = (grid["name"] == "").to_numpy()
    inner = grid["chainage"].to_numpy()[is_inner]
    places = np.concatenate([distances, inner])
    invert = np.interp(places, distances, route["invert"])
    bores = [(route["crown"] - route["invert"]), (grid["crown"] - grid["invert"])[is_inner]]
    columns = {
        "name": np.array([*main.names, *[""] * len(inner)], dtype=object),
        "chainage": np.interp(places, distances, route["chainage"]),
        "invert": invert,
        "crown": invert + np.concatenate(bores),
        **{head: np.interp(places, grid["chainage"], grid[head]) for head in _HEADS},
    }
    order = np.argsort(places, kind="stable")
    return pd.DataFrame({name: values[order] for name, values in columns.items()})


def highest_by_reach(envelope: pd.DataFrame) -> np.ndarray:
    """The highest head between each node of an envelope and the next, both included."""
    nodes, highest = np.flatnonzero(envelope["name"] != ""), envelope["highest"].to_numpy()
    return np.maximum(np.maximum.reduceat(highest, nodes[:-1]), highest[nodes[1:]])
