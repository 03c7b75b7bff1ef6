"""A plant's penstock under water hammer: the heads along it, its wall, and the shortest safe closure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas import hammer, strength
from hydrocalc.formulas.pipes import MODULI
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Schedule
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.works.hydropower._plant import SPECIFIC_WEIGHT, Plant
from hydrocalc.works.hydropower._surge_tank import least_that_passes
from hydrocalc.works.hydropower._wall import Fatigue, Wall

_POINTS = 10  # stretches of each reach at whose ends the heads are held
_PHASES_AFTER = 4  # that are simulated after a manoeuvre
_SOFTEST_STEEL = 185e9  # Pa; ductile iron is below
_VAPOUR_HEAD = -8.0  # m, which allows for the thinner air of a mountain site
_DEEP = -1e5  # m, an elevation at which no head can part the column
_QUICKEST, _SLOWEST = 0.1, 600.0  # s, the closures that are searched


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
    def stations(self) -> pd.DataFrame:
        """Points along each reach, ends included: its row, chainage, invert, crown, travel time and Σ L/A."""
        rows, share = self.reaches, np.linspace(0, 1, _POINTS + 1)

        def along(at_nodes: np.ndarray) -> np.ndarray:
            return (at_nodes[:-1, None] + np.diff(at_nodes)[:, None] * share).ravel()

        def summed(terms: pd.Series) -> np.ndarray:
            return along(np.cumsum([0, *terms]))

        invert = along(self.plant.nodes["invert"].to_numpy(dtype=float)[-len(rows) - 1 :])
        columns = {
            "reach": np.repeat(rows.index, len(share)),
            "chainage": summed(rows["length"]),
            "invert": invert,
            "crown": invert + np.repeat(rows["diameter"].to_numpy(), len(share)),
            "travel_time": summed(rows["length"] / rows["wave_speed"]),
            "inertia": summed(rows["length"] / rows["area"]),
        }
        return pd.DataFrame(columns)

    @property
    def length(self) -> float:
        return float(self.reaches["length"].sum())

    @property
    def phase_time(self) -> float:
        return 2 * float(self.stations["travel_time"].iloc[-1])

    @property
    def wave_speed(self) -> float:
        return 2 * self.length / self.phase_time

    @property
    def velocity(self) -> float:
        """At the design flow, weighted by length."""
        return float(np.average(self.reaches["velocity"], weights=self.reaches["length"]))

    @property
    def has_profile(self) -> bool:
        return bool(self.stations["invert"].notna().all())

    @property
    def static_head(self) -> float:
        """The pressure head at the lowest point with the plant at rest; the gross head if there are no inverts."""
        foot = self.stations["invert"].min() if self.has_profile else self.plant.tailwater_level
        return float(self.plant.headwater_level - foot)

    def surge(self, manoeuvre: Schedule, *, simulate: bool = True) -> Surge:
        """The greater of formula and simulation, for a start or a stop.

        The formula counts on both sides, as a slightly different time would leave the whole of it ringing.
        """
        change, time = abs(manoeuvre.values[-1] - manoeuvre.values[0]), manoeuvre.times[-1]
        points = self.stations.iloc[1:]
        length = points["chainage"].to_numpy()
        speed, velocity = (
            length / points["travel_time"].to_numpy(),
            change * points["inertia"].to_numpy() / length,
        )
        formula = np.append(0, hammer.closure_surge(length, speed, velocity, time))
        if not simulate:
            return Surge(formula, formula, formula)
        run = self._simulate(manoeuvre)
        found = run.envelope(list(run.state.network.nodes))
        highest, lowest = (
            np.interp(self.stations["chainage"], found["chainage"], found[side])
            for side in ("highest", "lowest")
        )
        return Surge(formula, np.maximum(formula, highest), np.maximum(formula, -lowest), run)

    def envelope(self, surges: Sequence[Surge], highest_level: float, lowest_level: float) -> "Envelope":
        """Each surge on top of the extreme levels at the head of the penstock, as if they came together."""
        rise, fall = (
            np.max([each.rise for each in surges], axis=0),
            np.max([each.fall for each in surges], axis=0),
        )
        stations = self.stations.assign(
            rise=rise, fall=fall, highest=highest_level + rise, lowest=lowest_level - fall
        )
        return Envelope(self, stations)

    def shortest_closure(
        self, highest_level: float, lowest_level: float, allowed_surge: float, allowable_stress: float
    ) -> float | None:
        """The quickest stop of the design flow [s], to the next tenth, that `Envelope.margin` accepts.

        The formula finds it, and it is lengthened until the simulation agrees. None if 600 s is too quick.
        """

        def margin(time: float, simulate: bool = False) -> float:
            surge = self.surge(Schedule.ramp(self.plant.design_flow, 0, time), simulate=simulate)
            return self.envelope([surge], highest_level, lowest_level).margin(allowed_surge, allowable_stress)

        time = least_that_passes(margin, _QUICKEST, _SLOWEST, 1e-3)
        with collected():
            while time is not None and time <= _SLOWEST:
                time = math.ceil(round(10 * time, 6)) / 10
                if margin(time, simulate=True) >= 0:
                    return time
                time *= 1.05 if time < 100 else 1.25
        return None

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


@dataclass(frozen=True, eq=False)
class Envelope:
    """`stations` adds to the penstock's the hammer's rise and fall, and the highest and lowest heads [m]."""

    penstock: Penstock
    stations: pd.DataFrame

    @property
    def surge(self) -> float:
        """The greatest rise of the water hammer alone."""
        return float(self.stations["rise"].max())

    @property
    def least_pressure_head(self) -> float | None:
        """At the crown; None without inverts."""
        cover = self.stations["lowest"] - self.stations["crown"]
        return float(cover.min()) if self.penstock.has_profile else None

    @property
    def column_parts(self) -> bool:
        """Whether the lowest heads reach vapour pressure, which makes the highest ones unsure too."""
        return (self.least_pressure_head or 0) < _VAPOUR_HEAD

    @cached_property
    def walls(self) -> pd.DataFrame:
        """By reach: its greatest pressure and head_range and, where the table gives a wall, stress and buckling.

        Pressures and stresses are in pascals. Without inverts the whole reach is put at the tailwater's level.
        """
        points, rows = self.stations, self.penstock.reaches
        heads = {
            "pressure_head": points["highest"] - points["invert"].fillna(self.penstock.plant.tailwater_level),
            "head_range": points["highest"] - points["lowest"],
        }
        table = rows[["label", "diameter", "thickness", "rating", "is_steel"]].join(
            pd.DataFrame(heads).groupby(points["reach"]).max()
        )
        stress, buckling = {}, {}
        for row, wall in self._walls.items():
            buckling[row] = strength.buckling_pressure(
                wall.diameter, wall.thickness, rows.at[row, "elastic_modulus"]
            )
            if rows.at[row, "is_steel"]:
                stress[row] = wall.stress(table.at[row, "pressure_head"])
        return table.assign(
            pressure=SPECIFIC_WEIGHT * table["pressure_head"],
            stress=pd.Series(stress, dtype=float),
            buckling_pressure=pd.Series(buckling, dtype=float),
        )

    @property
    def stress(self) -> float | None:
        """The greatest in steel; None if no steel wall is given."""
        return _or_none(self.walls["stress"].max())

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
        needed = (
            rows["pressure"].clip(lower=0) * rows["diameter"] / (2 * allowable_stress)
            + self.penstock.corrosion
        )
        return needed.where(rows["is_steel"])

    def fatigue(self, cycles: float, category: float) -> tuple[str, Fatigue] | None:
        """The steel reach that so many cycles of the whole range harm most, by its label."""
        found = [
            (
                self.walls.at[row, "label"],
                Fatigue(wall, self.walls.at[row, "head_range"], 0, cycles, category),
            )
            for row, wall in self._walls.items()
            if self.walls.at[row, "is_steel"]
        ]
        return min(found, key=lambda each: each[1].future_safety, default=None)

    def margin(self, allowed_surge: float, allowable_stress: float) -> float:
        """Not negative if the surge, the stress, the ratings and the pressure at the crown all pass, where known."""
        rows = self.walls
        shares = [
            self.surge / allowed_surge,
            *(rows["stress"] / allowable_stress),
            *(rows["pressure"] / rows["rating"]),
        ]
        margin, cover = 1 - float(np.nanmax(shares)), self.least_pressure_head
        return margin if cover is None else min(margin, cover)

    @cached_property
    def _walls(self) -> dict[int, Wall]:
        corrosion = self.penstock.corrosion
        return {
            row.Index: Wall(row.diameter, row.thickness, corrosion if row.is_steel else 0.0, SPECIFIC_WEIGHT)
            for row in self.penstock.reaches.dropna(subset="thickness").itertuples()
        }


def _or_none(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
