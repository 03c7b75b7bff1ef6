"""A plant's penstock under water hammer: the surge of each manoeuvre, and the shortest safe closure."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas import hammer
from hydrocalc.formulas.pipes import MODULI
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Schedule
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.works.hydropower._envelope import Envelope
from hydrocalc.works.hydropower._plant import SPECIFIC_WEIGHT, Plant
from hydrocalc.works.hydropower._surge_tank import least_that_passes
from hydrocalc.works.hydropower._wall import Wall

_POINTS = 10  # stretches of each reach at whose ends the heads are held
_PHASES_AFTER = 4  # that are simulated after a manoeuvre
_SOFTEST_STEEL = 185e9  # Pa; ductile iron is below
_DEEP = -1e5  # m, an elevation at which no head can part the column
_QUICKEST, _SLOWEST = 0.1, 600.0  # s, the closures that are searched


class _Stations(NamedTuple):
    """Points along each reach, ends included. `inertia` is Σ L/A from the top."""

    chainage: np.ndarray
    invert: np.ndarray
    crown: np.ndarray
    travel_time: np.ndarray
    inertia: np.ndarray


@dataclass(frozen=True, eq=False)
class Surge:
    """The water hammer of one linear change of flow, as heads [m] over the level at the top of the penstock.

    `formula` is Michaud's or Joukowsky's at each station. `run` is None if it was not simulated.
    """

    formula: np.ndarray
    rise: np.ndarray
    fall: np.ndarray
    run: WaterHammer | None = None

    @property
    def michaud(self) -> float:
        return float(self.formula[-1])

    @property
    def history(self) -> np.ndarray:
        """The simulated head at the machine, at the times of `run`."""
        assert self.run is not None
        return self.run.head[list(self.run.state.network.nodes)[-1]]

    @property
    def simulated(self) -> float:
        assert self.run is not None
        return float(self.run.nodes["highest"].max())


@dataclass(frozen=True, eq=False)
class Penstock:
    """The reaches below the forebay or the surge tank, each straight between its nodes.

    A wall whose modulus is not given is of steel, and only steel loses `corrosion` [m]. `assumed_wave_speed` [m/s]
    serves where neither the table nor the wall gives one.
    """

    plant: Plant
    corrosion: float = 0.0
    assumed_wave_speed: float = 1000.0

    @cached_property
    def reaches(self) -> pd.DataFrame:
        """The waterway's rows, with is_steel, every wave_speed, and whether the data let its strength be checked."""
        rows = self.plant.waterway.losses_of("penstock")
        modulus = rows["elastic_modulus"].fillna(MODULI["steel"])
        walled = rows["thickness"].notna()
        from_wall = hammer.celerity(rows["diameter"][walled], rows["thickness"][walled], modulus[walled])
        given = rows["wave_speed"].astype(float).fillna(from_wall)
        return rows.assign(
            elastic_modulus=modulus,
            is_steel=modulus > _SOFTEST_STEEL,
            is_checked=rows["rating"].notna() | (walled & (modulus > _SOFTEST_STEEL)),
            is_speed_assumed=given.isna(),
            wave_speed=given.fillna(self.assumed_wave_speed),
        )

    @cached_property
    def _thickness(self) -> np.ndarray:
        """By reach, less the corrosion of steel; NaN if it is not given."""
        rows = self.reaches
        walls = zip(
            rows["diameter"], rows["thickness"], np.where(rows["is_steel"], self.corrosion, 0), strict=True
        )
        return np.array([Wall(*wall, SPECIFIC_WEIGHT).thickness for wall in walls])

    @cached_property
    def _stations(self) -> _Stations:
        rows, share = self.reaches, np.linspace(0, 1, _POINTS + 1)

        def along(at_nodes: np.ndarray) -> np.ndarray:
            return (at_nodes[:-1, None] + np.diff(at_nodes)[:, None] * share).ravel()

        def summed(terms: pd.Series) -> np.ndarray:
            return along(np.cumsum([0, *terms]))

        invert = along(self.plant.nodes["invert"].to_numpy(dtype=float)[-len(rows) - 1 :])
        return _Stations(
            chainage=summed(rows["length"]),
            invert=invert,
            crown=invert + np.repeat(rows["diameter"].to_numpy(), len(share)),
            travel_time=summed(rows["length"] / rows["wave_speed"]),
            inertia=summed(rows["length"] / rows["area"]),
        )

    @property
    def length(self) -> float:
        return float(self.reaches["length"].sum())

    @property
    def phase_time(self) -> float:
        return 2 * float(self._stations.travel_time[-1])

    @property
    def wave_speed(self) -> float:
        return 2 * self.length / self.phase_time

    @property
    def velocity(self) -> float:
        """At the design flow, weighted by length."""
        return float(np.average(self.reaches["velocity"], weights=self.reaches["length"]))

    @property
    def static_head(self) -> float:
        """The pressure head at the lowest point with the plant at rest; the gross head if there are no inverts."""
        foot = np.nan_to_num(self._stations.invert.min(), nan=self.plant.tailwater_level)
        return float(self.plant.headwater_level - foot)

    def surge(self, manoeuvre: Schedule) -> Surge:
        """The greater of formula and simulation, for a start or a stop.

        The formula counts on both sides, as a slightly different time would leave the whole of it ringing.
        """
        formula, run = self._by_formula(manoeuvre).formula, self._simulate(manoeuvre)
        found = run.envelope(list(run.state.network.nodes))
        highest = np.interp(self._stations.chainage, found["chainage"], found["highest"])
        lowest = np.interp(self._stations.chainage, found["chainage"], found["lowest"])
        return Surge(formula, np.maximum(formula, highest), np.maximum(formula, -lowest), run)

    def envelope(self, surges: Sequence[Surge], highest_level: float, lowest_level: float) -> Envelope:
        """Each surge on top of the extreme levels at the head of the penstock, as if they came together."""
        rise = np.max([each.rise for each in surges], axis=0)
        fall = np.max([each.fall for each in surges], axis=0)
        return Envelope(self, rise, highest_level + rise, lowest_level - fall)

    def shortest_closure(
        self, highest_level: float, lowest_level: float, allowed_surge: float, allowable_stress: float
    ) -> float | None:
        """The quickest stop of the design flow [s], to the next tenth, that `Envelope.margin` accepts.

        The formula finds it, and it is lengthened until the simulation agrees. None if 600 s is too quick.
        """

        def margin(time: float, method: Callable[[Schedule], Surge] = self._by_formula) -> float:
            surge = method(Schedule.ramp(self.plant.design_flow, 0, time))
            return self.envelope([surge], highest_level, lowest_level).margin(allowed_surge, allowable_stress)

        time = least_that_passes(margin, _QUICKEST, _SLOWEST, 1e-3)
        with collected():
            while time is not None and time <= _SLOWEST:
                time = math.ceil(round(10 * time, 6)) / 10
                if margin(time, self.surge) >= 0:
                    return time
                time *= 1.05 if time < 100 else 1.25
        return None

    def _by_formula(self, manoeuvre: Schedule) -> Surge:
        """Each station is the end of a uniform pipe with the travel time and the inertia of what is above it."""
        change, time = abs(manoeuvre.values[-1] - manoeuvre.values[0]), manoeuvre.times[-1]
        length, _, _, travel_time, inertia = (column[1:] for column in self._stations)
        formula = np.append(
            0, hammer.closure_surge(length, length / travel_time, change * inertia / length, time)
        )
        return Surge(formula, formula, formula)

    def _simulate(self, manoeuvre: Schedule) -> WaterHammer:
        """From a level of zero and with no cavities, so that the result can be added to any level."""
        rows = self.reaches
        machine = rows["end"].iloc[-1]
        nodes: list[Reservoir | Junction] = [Reservoir(rows["start"].iloc[0], 0.0, elevation=_DEEP)]
        nodes += [Junction(name, _DEEP) for name in rows["end"].iloc[:-1]]
        nodes.append(Junction(machine, _DEEP, demand=manoeuvre.values[0]))
        pipes = [
            Pipe(
                row.label, row.start, row.end, row.length, row.diameter, row.friction_factor,
                friction="fixed", k=row.turbine_k, wave_speed=row.wave_speed,
            )
            for row in rows.itertuples()
        ]  # fmt: skip
        duration = manoeuvre.times[-1] + _PHASES_AFTER * self.phase_time
        steady = solve_steady(Network(nodes, pipes))
        return simulate_water_hammer(steady, duration, demands={machine: manoeuvre}, record=[machine])
