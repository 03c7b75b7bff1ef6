"""One pump's curves, smooth between the maker's points."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike

import numpy as np
import pandas as pd

from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.io.pump_curves import read_pump_curve
from hydrocalc.network import Pump
from hydrocalc.network._pump_curve import PumpCurve

_PIECES = 40
_LEAST_FALL = 1e-4  # m from one piece to the next, so that a level curve still has one duty point


@dataclass(frozen=True, eq=False)
class PumpCurves:
    """`points` is the maker's table, as `read_pump_curve` gives it. Flows are those of one pump."""

    points: pd.DataFrame

    @cached_property
    def smooth(self) -> pd.DataFrame:
        """The same columns at more flows, by monotone cubics. A rising branch of the head is made level."""
        from scipy.interpolate import PchipInterpolator

        points = self.points.assign(head=self.points["head"][::-1].cummax())
        counts = np.ceil(np.diff(points["flow"]) / np.ptp(points["flow"]) * _PIECES).astype(int)
        places = np.concatenate([row + np.arange(count) / count for row, count in enumerate(counts)])
        flow = np.interp([*places, len(counts)], points.index, points["flow"])
        table = pd.DataFrame({"flow": flow, "head": np.nan, "power": np.nan, "npsh": np.nan})
        for column in ("head", "power", "npsh"):
            if len(known := points.dropna(subset=column)) > 1:
                table[column] = PchipInterpolator(known["flow"], known[column], extrapolate=False)(flow)
        for row in np.flatnonzero(np.diff(table["head"]) > -_LEAST_FALL):
            table.loc[row + 1 :, "head"] -= _LEAST_FALL
        return table.assign(efficiency=WATER_DENSITY * GRAVITY * flow * table["head"] / table["power"])

    @cached_property
    def first_flow(self) -> float:
        return float(self.points["flow"].iloc[0])

    @property
    def first_stable_flow(self) -> float:
        """The first point from which the head only falls."""
        head = self.points["head"]
        rising = np.flatnonzero(head < head[::-1].cummax()[::-1])
        return float(self.points["flow"].iloc[rising[-1] + 1 if rising.size else 0])

    @cached_property
    def last_flow(self) -> float:
        return float(self.points["flow"].iloc[-1])

    @cached_property
    def best(self) -> pd.Series:
        """The row of `smooth` with the best efficiency."""
        return self.smooth.loc[self.smooth["efficiency"].idxmax()]

    @cached_property
    def best_power(self) -> float:
        return float(self.best["power"])

    @cached_property
    def shutoff_head(self) -> float:
        """At no flow: the maker's, or that of the curve extended in a straight line."""
        return self.head(0.0) if self.first_flow else float(self.points["head"].iloc[0])

    def head(self, flow: float) -> float:
        """Off the maker's points the curve goes on in a straight line."""
        return float(self._head_curve(flow)[0])

    def given(self, column: str, flow: float) -> float | None:
        """The power, efficiency or npsh at a flow; None where the maker gives none."""
        value = np.interp(flow, self.smooth["flow"], self.smooth[column], left=np.nan, right=np.nan)
        return None if np.isnan(value) else float(value)

    def in_parallel(self, count: int, start: str, end: str) -> Pump:
        """`count` pumps that always act together, as one link."""
        return Pump(
            f"{end} (pumps)",
            start,
            end,
            tuple((count * flow, head) for flow, head in self._heads),
            power=tuple((count * flow, count * power) for flow, power in self._powers),
        )

    @cached_property
    def _heads(self) -> list[list[float]]:
        return self.smooth[["flow", "head"]].to_numpy().tolist()

    @cached_property
    def _powers(self) -> list[list[float]]:
        return self.smooth[["flow", "power"]].dropna().to_numpy().tolist()

    @cached_property
    def _head_curve(self) -> PumpCurve:
        return PumpCurve(tuple((flow, head) for flow, head in self._heads))


def read_pump(path: str | PathLike[str]) -> PumpCurves:
    """Read the table of a pump's curves."""
    return PumpCurves(read_pump_curve(path))
