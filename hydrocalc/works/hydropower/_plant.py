"""A plant of one's own: a waterway between two levels, with a machine at its foot."""

import filecmp
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, thousands_hint
from hydrocalc.formulas.water import kinematic_viscosity
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.io.reaches import Reaches
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import load_table
from hydrocalc.network import Throttle
from hydrocalc.works.hydropower._surge_tank import SurgeTank
from hydrocalc.works.hydropower._turbines import TURBINES, EfficiencyCurve
from hydrocalc.works.hydropower._unit import Duty
from hydrocalc.works.hydropower._waterway import Mode, Waterway, circle_area
from hydrocalc.works.main import Main

SPECIFIC_WEIGHT = 9810.0  # N/m³, of cold water, as plants are customarily rated


@dataclass(frozen=True, eq=False)
class Plant:
    """The waterway is rated at the design flow. `nodes` has each node's name and invert, NaN if unknown.

    Levels are in metres. `curve` is the overall efficiency, from the water to the grid.
    """

    waterway: Waterway
    nodes: pd.DataFrame
    headwater_level: float
    lowest_headwater_level: float
    tailwater_level: float
    curve: EfficiencyCurve = field(default_factory=lambda: EfficiencyCurve.constant(1.0))

    @classmethod
    def from_reaches(
        cls,
        reaches: Reaches,
        design_flow: float,
        headwater_level: float,
        tailwater_level: float,
        *,
        lowest_headwater_level: float | None = None,
        surge_tank_at: str = "",
        temperature: float = 20.0,
    ) -> "Plant":
        """From a table that runs from the intake to the machine, with aged pipes if it gives their roughness.

        The water's `temperature` [°C] sets its viscosity, and lowers the rating of plastic pipes.
        """
        lowest = headwater_level if lowest_headwater_level is None else lowest_headwater_level
        if not tailwater_level < lowest <= headwater_level:
            levels = ", ".join(f"{level:g}" for level in dict.fromkeys((headwater_level, lowest)))
            raise InputError(
                f"levels: expected the headwater, from highest to lowest ({levels} m), "
                f"above the tailwater at {tailwater_level:g} m{thousands_hint(headwater_level, lowest, tailwater_level)}"
            )
        if (intake := reaches.nodes["invert"].iloc[0]) >= lowest:
            raise InputError(
                f"headwater level: expected it above the intake's invert at {intake:g} m, got {lowest:g}"
                + thousands_hint(lowest, intake)
            )
        waterway = Waterway.from_reaches(
            reaches,
            design_flow,
            surge_tank_at=surge_tank_at,
            aged=reaches.has("aged_roughness"),
            viscosity=float(kinematic_viscosity(temperature)),
        )
        names = reaches.pipes["pipe"]
        # The catalogue rates steel by a grade and a safety factor of its own; a penstock has its allowable stress.
        is_by_catalogue = (reaches.pipes["material"] == "steel") & (names != "") & ~names.str.contains("PN")
        rating = Main(reaches, temperature).allowed_pressures["pfa"]
        waterway = waterway.with_elements(rating=rating.mask(is_by_catalogue))
        plant = cls(waterway, reaches.nodes, headwater_level, lowest, tailwater_level)
        plant.duty()  # refuses a flow that the head cannot drive
        return plant

    @property
    def design_flow(self) -> float:
        return self.waterway.flow

    @property
    def min_flow(self) -> float:
        """The least flow at which the machine runs."""
        return self.curve.loads[0] * self.design_flow

    @property
    def gross_head(self) -> float:
        return self.headwater_level - self.tailwater_level

    @property
    def min_gross_head(self) -> float:
        return self.lowest_headwater_level - self.tailwater_level

    @property
    def mean_gross_head(self) -> float:
        return (self.gross_head + self.min_gross_head) / 2

    @property
    def head_loss(self) -> float:
        return float(self.waterway.head_loss(self.design_flow))

    @property
    def net_head(self) -> float:
        """At the design flow and the highest level."""
        return self.gross_head - self.head_loss

    @property
    def highest_velocity(self) -> float:
        return float(self.waterway.losses["velocity"].max())

    @property
    def efficiency(self) -> float:
        return float(self.curve(1.0))

    @property
    def power(self) -> float:
        """Given to the grid [W] at the design flow and the highest level."""
        return self.duty().power

    @property
    def suited_turbines(self) -> list[str]:
        """The keys of `TURBINES` whose field of use holds the design point."""
        return [key for key, kind in TURBINES.items() if kind.suits(self.net_head, self.design_flow)]

    @property
    def nearest_turbine(self) -> str:
        """The key of the kind whose range of heads is best centred on the net head, whatever the flow."""

        def distance(key: str) -> float:
            heads = TURBINES[key].heads
            return abs(np.log(self.net_head**2 / (heads[0] * heads[-1])))

        return min(TURBINES, key=distance)

    @property
    def diameters_to_try(self) -> list[float]:
        """Round bores [m] from 0.7 to 1.5 times the penstock's mean one."""
        rows = self.waterway.losses_of("penstock")
        mean = np.average(rows["diameter"], weights=rows["length"])
        step = 0.05 if mean >= 0.4 else 0.01
        return sorted(
            {step * max(round(share * mean / step), 1) for share in (0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5)}
        )

    @property
    def route(self) -> pd.DataFrame:
        """By node: name, chainage, invert, and the crown of the wider of its reaches [m]."""
        bores = self.waterway.elements["diameter"]
        crown = self.nodes["invert"] + np.fmax([*bores, np.nan], [np.nan, *bores])
        chainage = np.cumsum([0, *self.waterway.elements["length"]])
        return self.nodes[["name", "invert"]].assign(chainage=chainage, crown=crown)

    @property
    def least_pressure_head(self) -> float:
        """At the crown, turbining steadily from the lowest level; NaN without inverts.

        The velocity head is taken off, and each reach has its local losses at its start, as an intake does.
        """
        rows, inverts = self.waterway.losses, self.nodes["invert"].to_numpy(dtype=float)
        drawdown = self.headwater_level - self.lowest_headwater_level
        over_invert = self.grade_line(self.design_flow) - drawdown - inverts
        least = np.minimum(over_invert[:-1] - rows["turbine_local"].to_numpy(), over_invert[1:])
        return float(np.min(least - (rows["kinetic_head"] + rows["diameter"]).to_numpy()))

    def tunnel_cover(self, tank_level: float) -> float:
        """The least pressure head at the crown of the tunnel's inner nodes, with the tank at a level."""
        inner = self.route.iloc[1 : self._tunnel_reaches]
        share = inner["chainage"] / self.waterway.length("to_shaft")
        heads = self.lowest_headwater_level + share * (tank_level - self.lowest_headwater_level)
        return float((heads - inner["crown"]).min())

    def duty(
        self, mode: Mode = "turbine", flow: float | None = None, efficiency: float | None = None
    ) -> Duty:
        """Heads and powers in a mode; by default at the design flow, with the overall efficiency there."""
        flow = flow or self.design_flow
        loss = float(self.waterway.head_loss(flow, mode))
        if mode == "pump" and loss > self.gross_head:
            raise InputError(
                f"pump flow: {flow:g} m³/s loses {loss:.1f} m, more than the gross head; expected less"
            )
        heads = self.gross_head, self.min_gross_head
        return Duty(mode, flow, *heads, loss, efficiency or self.efficiency, 1.0, SPECIFIC_WEIGHT)

    def with_curve(self, curve: EfficiencyCurve, *, min_flow: float | None = None) -> "Plant":
        """A copy with this overall efficiency, which stops at `min_flow` [m³/s] or else where the curve does."""
        if min_flow is not None:
            load = min_flow / self.design_flow
            if load >= 1:
                raise InputError(f"least flow: expected less than the design flow, got {min_flow:g} m³/s")
            if load < curve.loads[0] * (1 - 1e-9) and len(set(curve.efficiencies)) > 1:
                raise InputError(
                    f"least flow: the efficiency curve starts at {curve.loads[0] * self.design_flow:.4g} m³/s, "
                    f"got {min_flow:g}; give a curve that reaches it, or a constant efficiency"
                )
            loads = (load, *(each for each in curve.loads if each > load))
            curve = EfficiencyCurve(loads, tuple(float(curve(each)) for each in loads))
        return replace(self, curve=curve)

    def with_waterway(self, **changes: Any) -> "Plant":
        """A copy with fields of its `Waterway` replaced, such as `flow` or `friction_scale`."""
        return replace(self, waterway=replace(self.waterway, **changes))

    def grade_line(self, flow: float) -> np.ndarray:
        """The steady head at each node, from the highest level. A negative flow is pumped."""
        losses = replace(self.waterway, flow=abs(flow)).losses["turbine_loss" if flow > 0 else "pump_loss"]
        return self.headwater_level - np.sign(flow) * np.cumsum([0, *losses])

    def surge_tank(
        self, steps: pd.DataFrame | float, crest: float, *, throttle_diameter: float | None = None
    ) -> SurgeTank:
        """The tank at the end of the tunnel: a cylinder of this diameter [m], or `read_tank_shape`'s steps.

        The lowest step reaches down to the tunnel.
        """
        count = self._tunnel_reaches
        node = self.nodes.iloc[count]
        if np.isnan(node["invert"]):
            raise InputError(f"surge tank at {node['name']!r}: expected the inverts in the table of reaches")
        crown = float(node["invert"] + self.waterway.elements["diameter"].iloc[count - 1])
        if not isinstance(steps, pd.DataFrame):
            steps = pd.DataFrame({"level": [crown], "area": [circle_area(steps)]})

        def areas(floor: float) -> tuple[tuple[float, float], ...]:
            covered = max(int((steps["level"] <= floor).sum()), 1)
            above = steps[["level", "area"]].iloc[covered:].itertuples(index=False, name=None)
            return ((floor, float(steps["area"].iloc[covered - 1])), *above)

        throttle = Throttle(throttle_diameter) if throttle_diameter else None
        return SurgeTank.on(self.waterway, crown, crest, areas, throttle=throttle)

    @property
    def _tunnel_reaches(self) -> int:
        return int((self.waterway.elements["part"] == "tunnel").sum())


def is_example(path: str | PathLike[str]) -> bool:
    """Whether a file is one of the shipped example's two tables, or an unchanged copy of it."""
    shipped = (
        bundled_workbook() / "data/example" / name for name in ("penstock_template.xlsx", "river_flows.csv")
    )
    return any(filecmp.cmp(path, each, shallow=False) for each in shipped)


_SHAPE = (
    Field(
        "level_m",
        aliases=("quota", "livello", "da quota", "elevation"),
        minimum=-1000,
        maximum=9000,
        unique=True,
    ),
    Field("area_m2", aliases=("superficie", "sezione"), required=False, positive=True),
    Field("diameter_m", aliases=("diametro", "D"), required=False, minimum=0.1, maximum=200),
)


def read_tank_shape(path: str | PathLike[str]) -> pd.DataFrame:
    """Read a surge tank's steps, lowest first: from each `level` [m] up, a plan `area` [m²] or a diameter."""
    table = load_table(path, _SHAPE)
    steps = table.values.sort_values("level_m")
    if steps.empty:
        raise InputError(f"{table.name}: expected at least one step below the header")
    areas, diameters = steps["area_m2"], steps["diameter_m"]
    table.refuse(areas.isna() == diameters.isna(), "expected either an area or a diameter")
    return pd.DataFrame({"level": steps["level_m"], "area": areas.fillna(circle_area(diameters))})
