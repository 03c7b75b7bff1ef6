"""What a water-hammer simulation found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.doubts import Doubt
from hydrocalc.errors import InputError
from hydrocalc.network import Pipe
from hydrocalc.solvers.line import along
from hydrocalc.solvers.mass_oscillation import VolumeBalance
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer._devices import ProtectionUse, PumpEvents


@dataclass(frozen=True, repr=False, eq=False)
class WaterHammer(ShowsTables):
    """Histories by name at the times `time` [s], and the extremes of the whole run.

    `head` [m] is by node, `level` [m] by tank, and `flow` [m³/s] by link, at the link's end. `speed` is by
    pump, as a share of its curves', and `air_volume` [m³] by junction with a vessel. A long run's histories
    skip steps; the extremes never do, nor `pumps` and `protections`.

    `nodes`: steady, highest, lowest [m], and cavity, the largest volume of vapour or air [m³].
    `pipes`: length, wave_speed, reaches, lumped (a rigid column), adjusted_speed, adjustment (a fraction),
    highest, lowest, and cavity, the largest at one inner point. A pipe with no reach that is not lumped
    shares a reach with its like neighbours.

    `doubts` holds the warnings that the run raised about its own limits.
    """

    state: SteadyState
    time_step: float
    time: np.ndarray
    head: Mapping[str, np.ndarray]
    level: Mapping[str, np.ndarray]
    flow: Mapping[str, np.ndarray]
    nodes: pd.DataFrame
    pipes: pd.DataFrame
    balance: VolumeBalance
    _inner: Mapping[str, np.ndarray]  # by pipe: the highest and lowest heads at its inner points
    doubts: tuple[Doubt, ...] = ()
    speed: Mapping[str, np.ndarray] = field(default_factory=dict)
    air_volume: Mapping[str, np.ndarray] = field(default_factory=dict)
    pumps: Mapping[str, PumpEvents] = field(default_factory=dict)
    protections: Mapping[str, ProtectionUse] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"WaterHammer({self.time[-1]:g} s in steps of {self.time_step:.3g} s)"

    @property
    def column_separates(self) -> bool:
        """Whether a pocket of vapour or air opened anywhere."""
        return bool(self.nodes["cavity"].to_numpy().any() or self.pipes["cavity"].to_numpy().any())

    def envelope(self, names: Sequence[str]) -> pd.DataFrame:
        """One row a grid point along these nodes: chainage, invert, crown, steady, highest and lowest [m].

        `name` is the node's, and empty inside a pipe. An unknown elevation is NaN.
        """
        profile = along(self.state, names)
        if dry := [name for name in names if name not in self.state.head]:
            raise InputError(f"envelope: node {dry[0]!r} is out of service")
        place, highest, lowest = extremes_along(self, names)
        is_node, before = place % 1 == 0, np.floor(place).astype(int)
        links = [link for link, _ in self.state.network.path(names)]
        bores = np.array([*(link.diameter if isinstance(link, Pipe) else 0.0 for link in links), np.nan])
        chainage, invert, crown, steady = _between(profile[["chainage", "invert", "crown", "head"]], place)
        columns = {
            "name": np.where(is_node, np.array(names, dtype=object)[before], ""),
            "chainage": chainage,
            "invert": invert,
            "crown": np.where(is_node, crown, invert + bores[before]),
            "steady": steady,
            "highest": highest,
            "lowest": lowest,
        }
        return pd.DataFrame(columns)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"nodes": self.nodes, "pipes": self.pipes}


def extremes_along(run: WaterHammer, names: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The place of each grid point along these nodes, and its highest and lowest head.

    A place counts nodes from zero: 1.5 is halfway between the second and the third.
    """
    at_nodes = dict(zip(run.state.head, run.nodes.to_numpy()[:, 1:3], strict=True))
    places, extremes = [np.zeros(1)], [at_nodes[names[0]]]
    for start, (link, sense) in enumerate(run.state.network.path(names)):
        inner = run._inner.get(link.name, np.empty((0, 2)))
        places.append(start + np.arange(1, len(inner) + 2) / (len(inner) + 1))
        extremes += [inner[::sense], at_nodes[names[start + 1]]]
    highest, lowest = np.vstack(extremes).T
    return np.concatenate(places), highest, lowest


def _between(table: pd.DataFrame, place: np.ndarray) -> np.ndarray:
    """Each column, by straight lines between rows. Unlike np.interp, a NaN does not spoil the row next to it."""
    rows = table.to_numpy()
    before, after = rows[np.floor(place).astype(int)], rows[np.ceil(place).astype(int)]
    return (before + (after - before) * (place % 1)[:, None]).T
