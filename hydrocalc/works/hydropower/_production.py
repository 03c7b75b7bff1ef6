"""What a plant makes of a river in a mean year."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc.formulas._arguments import Quantity, require_non_negative
from hydrocalc.formulas.power import hydraulic_power
from hydrocalc.io.river_flows import YEAR, RiverFlows
from hydrocalc.works.hydropower._plant import SPECIFIC_WEIGHT, Plant
from hydrocalc.works.hydropower._unit import concession_power

_DAY = 86400.0  # s
_SUMMARY = ("river_flow", "mean_flow", "turbined_volume", "yearly")


@dataclass(frozen=True, eq=False)
class Production:
    """Flows are in m³/s. Volumes [m³], times [s] and energies [J] are those of one year.

    The `environmental_flow` stays in the river. Without storage the machine takes what is left, between its least
    and its design flow. With a `useful_volume` [m³] it runs at the design flow, for as much of each day as there is
    water. A duration curve has no order in time, so with one no water is carried from a day to the next.
    """

    plant: Plant
    river: RiverFlows
    environmental_flow: float
    useful_volume: float = 0.0

    def __post_init__(self) -> None:
        require_non_negative(environmental_flow=self.environmental_flow, useful_volume=self.useful_volume)

    @property
    def is_regulated(self) -> bool:
        """Whether the storage holds an hour of the design flow. With less, the machine would start too often."""
        return self.useful_volume >= 3600 * self.plant.design_flow

    @cached_property
    def days(self) -> pd.DataFrame:
        """For each of the river's flows: days, and the day's mean river, released and turbined flow and power [W]."""
        river, plant = self.river.flow, self.plant
        released = np.minimum(river, self.environmental_flow)
        if self.is_regulated:
            carried = 0.0 if self.river.dates is None else self.useful_volume / _DAY
            turbined = _regulated(river - released, plant.design_flow, carried)
            power = _power(plant, plant.design_flow) * turbined / plant.design_flow
        else:
            turbined = np.minimum(river - released, plant.design_flow)
            turbined = np.where(turbined >= plant.min_flow * (1 - 1e-9), turbined, 0)
            flows, position = np.unique(turbined, return_inverse=True)
            power = _power(plant, flows)[position]
        columns = {"river": river, "released": released, "turbined": turbined, "power": power}
        return pd.DataFrame({"days": self.river.days, **columns}, index=self.river.dates)

    @property
    def river_flow(self) -> float:
        return self.river.mean_flow

    @property
    def mean_flow(self) -> float:
        """The turbined one."""
        return self.turbined_volume / (YEAR * _DAY)

    @property
    def river_volume(self) -> float:
        return self._over_a_year("river")

    @property
    def released_volume(self) -> float:
        return self._over_a_year("released")

    @property
    def turbined_volume(self) -> float:
        return self._over_a_year("turbined")

    @property
    def unused_volume(self) -> float:
        """Spilt in floods, or let pass when too little to run on."""
        return max(self.river_volume - self.released_volume - self.turbined_volume, 0.0)

    @property
    def yearly(self) -> float:
        """The energy given to the grid."""
        return self._over_a_year("power")

    @property
    def running_time(self) -> float:
        if self.is_regulated:
            return self.turbined_volume / self.plant.design_flow
        return float(_DAY * self.days["days"] @ (self.days["turbined"] > 0))

    @property
    def full_load_time(self) -> float:
        return self.yearly / self.plant.power

    @property
    def concession_power(self) -> float:
        """[W], from the mean turbined flow and the mean gross head."""
        return concession_power(self.mean_flow, self.plant.mean_gross_head)

    @cached_property
    def years(self) -> pd.DataFrame:
        """By complete calendar year, or for a curve's dry and wet ones: river_flow, mean_flow, turbined_volume, yearly."""
        rows: dict[int | str, list[float]] = {}
        for name, river in (("dry", self.river.dry), ("wet", self.river.wet)):
            if river is not None:
                rows[name] = replace(self, river=river)._summary()
        for year in self.river.complete_years:
            days = self.days[self.days.index.year == year]
            weights = RiverFlows.daily(days["river"]).days
            river_flow, turbined, power = (
                weights @ days[name] / YEAR for name in ("river", "turbined", "power")
            )
            rows[year] = [river_flow, turbined, turbined * YEAR * _DAY, power * YEAR * _DAY]
        return pd.DataFrame(list(rows.values()), list(rows), _SUMMARY)

    @property
    def dry_year(self) -> int | str | None:
        """The row of `years` that yields least: a flood that spills makes no year wet. A series needs two complete years."""
        return self._extreme_year("dry", 0)

    @property
    def wet_year(self) -> int | str | None:
        return self._extreme_year("wet", -1)

    @property
    def months(self) -> pd.DataFrame:
        """By month of a series, from 1: mean river, released and turbined flow, and energy."""
        days = self.days.assign(energy=self.days["power"] * self.days["days"] * _DAY)
        means = dict.fromkeys(("river", "released", "turbined"), "mean")
        return days.groupby(days.index.month).agg({**means, "energy": "sum"})

    def against_design_flow(self, flows: Iterable[float]) -> pd.DataFrame:
        """The same waterway under machines of other sizes, with the same curve."""
        return self._variants("design_flow", {flow: self.plant.with_waterway(flow=flow) for flow in flows})

    def against_diameter(self, diameters: Iterable[float]) -> pd.DataFrame:
        """The same machine under penstocks of one bore [m] each."""
        waterways = {bore: self.plant.waterway.with_penstock_diameter(bore) for bore in diameters}
        return self._variants(
            "diameter", {bore: replace(self.plant, waterway=way) for bore, way in waterways.items()}
        )

    def _variants(self, name: str, plants: dict[float, Plant]) -> pd.DataFrame:
        """A plant whose losses take the whole head has no row."""
        rows = []
        for value, plant in plants.items():
            if plant.head_loss < plant.min_gross_head:
                variant = replace(self, plant=plant)
                at_design = plant.highest_velocity, plant.head_loss, plant.power
                rows.append((value, *at_design, variant.yearly, variant.full_load_time))
        columns = [name, "highest_velocity", "head_loss", "power", "yearly", "full_load_time"]
        return pd.DataFrame(rows, columns=columns)

    def _summary(self) -> list[float]:
        return [getattr(self, name) for name in _SUMMARY]

    def _extreme_year(self, name: str, position: int) -> int | str | None:
        if name in self.years.index:
            return name
        if len(self.river.complete_years) < 2:
            return None
        return int(self.years.sort_values("yearly").index[position])

    def _over_a_year(self, column: str) -> float:
        return float(_DAY * self.days["days"].to_numpy() @ self.days[column].to_numpy())


def _power(plant: Plant, flow: Quantity) -> Quantity:
    """Given to the grid [W] at any flows up to the design one, with the headwater at its mean level."""
    head = plant.mean_gross_head - plant.waterway.head_loss(flow)
    return hydraulic_power(flow, head, specific_weight=SPECIFIC_WEIGHT) * plant.curve(
        flow / plant.design_flow
    )


def _regulated(inflows: np.ndarray, design_flow: float, capacity: float) -> np.ndarray:
    """Each day's turbined flow, with volumes in m³/s for one day.

    The series is run twice, so that the reservoir starts as it ends.
    """
    stored = 0.0
    for _ in range(2):
        turbined = []
        for inflow in inflows.tolist():
            turbined.append(min(stored + inflow, design_flow))
            stored = min(stored + inflow - turbined[-1], capacity)
    return np.array(turbined)
