"""Air valves, drains, and the slopes that bring the air to them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrocalc.formulas.air_valves import filling_orifice
from hydrocalc.solvers.alignment import slopes, vertices
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, require_profile, static_levels
from hydrocalc.works.main._steady import SteadyMain


@dataclass(frozen=True, eq=False)
class Devices:
    """`table` has a row for each device: the route's columns, device ("air_valve" or "drain"), the `static`
    pressure [Pa], an air valve's least `orifice` [m], and the `volume` [m³] between a drain's two summits.

    `too_flat` holds the rows of `alignment.slopes` that fail.
    """

    table: pd.DataFrame
    too_flat: pd.DataFrame

    @property
    def air_valves(self) -> list[str]:
        return list(self.table["name"][self.table["device"] == "air_valve"])

    @property
    def drains(self) -> list[str]:
        return list(self.table["name"][self.table["device"] == "drain"])


def place_devices(
    steady: SteadyMain, *, min_rise: float = 0.002, min_fall: float = 0.004, filling_velocity: float = 0.5
) -> Devices:
    """An air valve at each summit, sized for filling at `filling_velocity` [m/s], and a drain at each trough."""
    main = steady.main
    require_profile(main, "air valves")
    route = main.route.assign(static=(static_levels(steady) - main.route["invert"]) * SPECIFIC_WEIGHT)
    turns = vertices(route)
    is_summit = turns["device"] == "air_valve"
    stored = np.cumsum([0, *(np.pi / 4 * main.pipes["diameter"] ** 2 * main.pipes["length"])])
    bounds = np.interp([0, *turns["chainage"], main.length], route["chainage"], stored)
    table = turns.assign(
        orifice=filling_orifice(turns["crown"] - turns["invert"], filling_velocity).where(is_summit),
        volume=np.where(is_summit, np.nan, bounds[2:] - bounds[:-2]),
    )
    grades = slopes(route, min_rise=min_rise, min_fall=min_fall)
    return Devices(table, grades[~grades["passed"]])
