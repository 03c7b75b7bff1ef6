"""What a Saint-Venant run gives back, or raises."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import SolverError
from hydrocalc.solvers._conduit import length_under_pressure

_CAUSES = {
    "dry": "the invert runs dry",
    "supercritical": "the flow is supercritical, so a hydraulic jump or a free fall forms",
    "diverged": "Newton's iteration does not converge: try a shorter time step",
}


class OutOfRangeError(SolverError):
    """Where and when a run left the scheme's range. `cause` is "dry", "supercritical" or "diverged"."""

    def __init__(self, cause: str, pipe: str, chainage: float, time: float) -> None:
        super().__init__(cause, pipe, chainage, time)
        self.cause, self.pipe, self.chainage, self.time = cause, pipe, float(chainage), float(time)

    def __str__(self) -> str:
        place = f"pipe {self.pipe!r}, {self.chainage:.0f} m along the conduit"
        return f"{place}, at {self.time:g} s: {_CAUSES[self.cause]}"


@dataclass(frozen=True, eq=False)
class ChannelTransient(ShowsTables):
    """Levels [m] and flows [m³/s], with a row for each of `times` and a column for each of `chainage`.

    `node_levels` and `node_flows` hold the same by node name, just downstream of each node.
    The volumes [m³] cover the whole run; the water in the slot counts as stored.
    """

    times: np.ndarray
    chainage: np.ndarray
    invert: np.ndarray
    crown: np.ndarray
    levels: np.ndarray
    flows: np.ndarray
    node_levels: pd.DataFrame
    node_flows: pd.DataFrame
    initial_volume: float
    final_volume: float
    inflow_volume: float
    outflow_volume: float

    @cached_property
    def pressurised_length(self) -> np.ndarray:
        """Length [m] over which the water stands above the crown, at each of `times`."""
        return length_under_pressure(self.chainage, self.levels - self.crown)

    @property
    def volume_error(self) -> float:
        """The volume that is not accounted for, as a share of the initial volume."""
        expected = self.initial_volume + self.inflow_volume - self.outflow_volume
        return abs(self.final_volume - expected) / self.initial_volume

    def tables(self) -> dict[str, pd.DataFrame]:
        names = ["initial_volume", "inflow_volume", "outflow_volume", "final_volume", "volume_error"]
        balance = pd.DataFrame({name: [getattr(self, name)] for name in names})
        return {"levels": self.node_levels, "flows": self.node_flows, "volume balance": balance}
