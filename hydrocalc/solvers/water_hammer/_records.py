"""The histories and extremes of a run, from the kernel's rows to the network's names."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc.errors import unknown_name
from hydrocalc.network import Pipe, Tank
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer._arrays import new_series
from hydrocalc.solvers.water_hammer._model import Model

_MOST_RECORDED = 4_000_000  # values in all the histories


class Recorder:
    """The arrays into which the kernel writes the histories, with their first rows filled."""

    def __init__(self, state: SteadyState, model: Model, rows: int, names: Collection[str] | None) -> None:
        known = [*state.head, *(name for name, part in model.link_at if not part), *model.pipe_at]
        wanted = set(known if names is None else names)
        for name in sorted(wanted.difference(known)):
            raise unknown_name("node or link in service", name, known, "record")
        self._nodes = {key: row for key, row in model.node_at.items() if key[0] in wanted}
        self._links = {
            name: row for (name, part), row in model.link_at.items() if name in wanted and not part
        }
        self._pipes = {
            name: model.pipes["last"][row] for name, row in model.pipe_at.items() if name in wanted
        }
        self._pumps = {name: row for name, row in model.pump_at.items() if name in wanted}
        self._state, self._cushions = state, model.cushions
        self.stride = max(math.ceil(rows * len(wanted) / _MOST_RECORDED), 1)
        rows = math.ceil(rows / self.stride)
        sources = (
            (self._nodes, model.nodes["head"]),
            (self._links, model.links["flow"]),
            (self._pipes, model.wave.flow),
            (self._pumps, model.links["speed"]),
        )
        self.series = tuple(new_series({row: now[row] for row in at.values()}, rows) for at, now in sources)

    def histories(self) -> dict[str, Any]:
        """The result's head, level, flow, speed and air_volume."""
        heads, link_flows, pipe_flows, speeds = (series.values.T for series in self.series)
        by_key, nodes = dict(zip(self._nodes, heads, strict=True)), self._state.network.nodes
        head = {name: by_key[name, ""] for name in nodes if (name, "") in by_key}
        level = {
            name: by_key.get((name, "surface"), head[name]) for name in head if isinstance(nodes[name], Tank)
        }
        return {
            "head": head,
            "level": level,
            "flow": dict(zip([*self._links, *self._pipes], [*link_flows, *pipe_flows], strict=True)),
            "speed": dict(zip(self._pumps, speeds, strict=True)),
            "air_volume": {
                key[0]: air.volume_at(by_key[key]) for key, air in self._cushions.items() if key in by_key
            },
        }


def node_extremes(state: SteadyState, model: Model) -> pd.DataFrame:
    rows = model.nodes[[model.node_at[name, ""] for name in state.head]]
    values = np.column_stack(
        [list(state.head.values()), rows["highest"], rows["lowest"], rows["largest_cavity"]]
    )
    return pd.DataFrame(values, list(state.head), ["steady", "highest", "lowest", "cavity"])


def pipe_extremes(model: Model, pipes: list[Pipe]) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
    """The extremes of each pipe, and the envelope of its inner points."""
    points, inner = model.points, {}
    highest, lowest, cavity = np.zeros((3, len(pipes)))
    for i, pipe in enumerate(pipes):
        lumped = pipe.name not in model.pipe_at
        row = model.links[model.link_at[pipe.name, ""]] if lumped else model.pipes[model.pipe_at[pipe.name]]
        span = slice(0) if lumped else slice(row["first"] + 1, row["last"])
        start, end = model.nodes[row["start"]], model.nodes[row["end"]]
        inner[pipe.name] = np.array([points.highest[span], points.lowest[span]]).T
        highest[i] = points.highest[span].max(initial=max(start["highest"], end["highest"]))
        lowest[i] = points.lowest[span].min(initial=min(start["lowest"], end["lowest"]))
        cavity[i] = points.largest_cavity[span].max(initial=start["largest_cavity"] * pipe.check_valve)
    return {"highest": highest, "lowest": lowest, "cavity": cavity}, inner
