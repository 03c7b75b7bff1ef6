"""The extreme heads along a penstock, and what they ask of its wall."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hydrocalc.formulas import strength
from hydrocalc.works.hydropower._plant import SPECIFIC_WEIGHT
from hydrocalc.works.hydropower._wall import Fatigue, Wall

if TYPE_CHECKING:
    from hydrocalc.works.hydropower._penstock import Penstock

_VAPOUR_HEAD = -8.0  # m, which allows for the thinner air of a mountain site


@dataclass(frozen=True, eq=False)
class Envelope:
    """At the penstock's stations: the water hammer's `rise`, and the `highest` and `lowest` heads [m]."""

    penstock: "Penstock"
    rise: np.ndarray
    highest: np.ndarray
    lowest: np.ndarray

    @property
    def chainage(self) -> np.ndarray:
        """From the top of the penstock."""
        return self.penstock._stations.chainage

    @property
    def surge(self) -> float:
        """The greatest rise of the water hammer alone."""
        return float(self.rise.max())

    @property
    def least_pressure_head(self) -> float | None:
        """At the crown; None without inverts."""
        return _or_none((self.lowest - self.penstock._stations.crown).min())

    @property
    def column_parts(self) -> bool:
        """Whether the lowest heads reach vapour pressure, which makes the highest ones unsure too."""
        return (self.least_pressure_head or 0) < _VAPOUR_HEAD

    @cached_property
    def walls(self) -> pd.DataFrame:
        """By reach: its greatest pressure and head_range and, where the table gives a wall, stress and buckling.

        Pressures and stresses are in pascals. Without inverts the whole reach is put at the tailwater's level.
        """
        rows, thickness = self.penstock.reaches, self.penstock._thickness
        is_known, buckling = ~np.isnan(thickness), np.full(thickness.size, np.nan)
        bore, modulus = (rows[name].to_numpy()[is_known] for name in ("diameter", "elastic_modulus"))
        buckling[is_known] = strength.buckling_pressure(bore, thickness[is_known], modulus)
        return rows[["label", "diameter", "thickness", "rating", "is_steel"]].assign(
            head_range=self._by_reach(self.highest - self.lowest),
            pressure=self._pressures,
            stress=self._stresses,
            buckling_pressure=buckling,
        )

    @property
    def stress(self) -> float | None:
        """The greatest in steel; None if no steel wall is given."""
        return _or_none(np.fmax.reduce(self._stresses))

    @property
    def buckling_pressure(self) -> float | None:
        return _or_none(self.walls["buckling_pressure"].min())

    @property
    def most_loaded(self) -> pd.Series | None:
        """The row of `walls` whose pressure is nearest its rating; None if the table gives no rating."""
        share = (self.walls["pressure"] / self.walls["rating"]).dropna()
        return None if share.empty else self.walls.loc[share.idxmax()]

    def needed_thickness(self, allowable_stress: float) -> pd.Series:
        """By reach of steel [m], corrosion included, for the inside pressure alone."""
        rows = self.walls
        needed = rows["pressure"].clip(lower=0) * rows["diameter"] / (2 * allowable_stress)
        return (needed + self.penstock.corrosion).where(rows["is_steel"])

    def fatigue(self, cycles: float, category: float) -> tuple[str, Fatigue] | None:
        """The steel reach that so many cycles of the whole range harm most, by its label."""
        found = []
        for row in self.walls.dropna(subset="stress").itertuples():
            wall = Wall(row.diameter, row.thickness, self.penstock.corrosion, SPECIFIC_WEIGHT)
            found.append((row.label, Fatigue(wall, row.head_range, 0, cycles, category)))
        return min(found, key=lambda each: each[1].future_safety, default=None)

    def margin(self, allowed_surge: float, allowable_stress: float) -> float:
        """Not negative if the surge, the stress, the ratings and the pressure at the crown all pass, where known."""
        shares = [
            self.surge / allowed_surge,
            *(self._stresses / allowable_stress),
            *(self._pressures / self.penstock.reaches["rating"].to_numpy(dtype=float)),
        ]
        margin, cover = 1 - float(np.nanmax(shares)), self.least_pressure_head
        return margin if cover is None else min(margin, cover)

    @cached_property
    def _pressures(self) -> np.ndarray:
        invert = np.nan_to_num(self.penstock._stations.invert, nan=self.penstock.plant.tailwater_level)
        return SPECIFIC_WEIGHT * self._by_reach(self.highest - invert)

    @cached_property
    def _stresses(self) -> np.ndarray:
        """NaN but in a steel wall that is given."""
        rows, thickness = self.penstock.reaches, self.penstock._thickness
        steel, stresses = rows["is_steel"].to_numpy() & ~np.isnan(thickness), np.full(thickness.size, np.nan)
        bores = rows["diameter"].to_numpy()
        stresses[steel] = strength.hoop_stress(self._pressures[steel], bores[steel], thickness[steel])
        return stresses

    def _by_reach(self, at_stations: np.ndarray) -> np.ndarray:
        """The greatest in each."""
        return at_stations.reshape(len(self.penstock.reaches), -1).max(axis=1)


def _or_none(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
