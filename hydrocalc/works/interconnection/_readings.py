"""Field readings on a stretch of pipe, and the roughness that they imply."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from hydrocalc.errors import InputError
from hydrocalc.formulas import friction
from hydrocalc.io.case import Case
from hydrocalc.io.tables import Field
from hydrocalc.works.interconnection._line import Line

_ROUGHEST = 0.05  # m


def read_readings(case: Case, gauges: Sequence[str]) -> pd.DataFrame:
    """field_readings.csv, with a row for each day and a last one, with no day, for their means.

    Each gauge has its pressure head [m]. `leakage` is the share of the `inflow` [m³/s] that is no `outflow`.
    """
    heads = [Field(gauge, unit="m", aliases=(f"{gauge}_m",)) for gauge in gauges]
    flows = [
        Field(name, unit="l/s", aliases=(f"{name}_ls",), positive=True) for name in ("inflow", "outflow")
    ]
    readings = case.table("field_readings", [Field("day", str), *heads, *flows]).set_index("day")
    if readings.empty:
        raise InputError("field_readings.csv: expected at least one day")
    readings[["inflow", "outflow"]] /= 1000
    readings.loc[""] = readings.mean()
    return readings.assign(leakage=1 - readings["outflow"] / readings["inflow"])


@dataclass(frozen=True)
class Fit:
    """`roughness` [m] gives `head_loss` at this flow and viscosity. It is None if none up to 50 mm does."""

    head_loss: float
    flow: float
    viscosity: float
    roughness: float | None


@dataclass(frozen=True, eq=False)
class GaugedStretch:
    """The `reaches` of a line between two gauges. Their local losses are taken as nil."""

    line: Line
    reaches: Sequence[str]

    @property
    def lengths(self) -> np.ndarray:
        return np.array([self.line.pipe(reach).length for reach in self.reaches])

    def losses(self, roughness: float, flow: float, viscosity: float | None = None) -> np.ndarray:
        """The friction loss [m] of each reach, by Colebrook."""
        network = self.line.network
        bores = np.array([self.line.pipe(reach).diameter for reach in self.reaches])
        velocity = friction.mean_velocity(flow, bores)
        reynolds = friction.reynolds(velocity, bores, viscosity=viscosity or network.viscosity)
        factor = friction.friction_factor(reynolds, roughness / bores)
        return np.asarray(friction.darcy_loss(factor, self.lengths, bores, velocity, gravity=network.gravity))

    def fit(self, head_loss: float, flow: float, viscosity: float | None = None) -> Fit:
        """The one roughness that gives the measured loss."""

        def excess(roughness: float) -> float:
            return self.losses(roughness, flow, viscosity).sum() - head_loss

        roughness = brentq(excess, 0, _ROUGHEST, xtol=1e-14) if excess(0) < 0 < excess(_ROUGHEST) else None
        return Fit(head_loss, flow, viscosity or self.line.network.viscosity, roughness)
