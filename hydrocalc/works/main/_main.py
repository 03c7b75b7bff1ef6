"""The main as its table describes it, and its design problems."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from typing import get_args

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.constants import WATER_VISCOSITY
from hydrocalc.formulas.water import kinematic_viscosity
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.io.reaches import Reaches, read_reaches
from hydrocalc.network import Network, Pipe
from hydrocalc.solvers.line import LineSolution, Unknown, solve_line
from hydrocalc.works.main._pumping import signs_of_pumping
from hydrocalc.works.main._steady import Answer, SteadyMain

_SIZES_MM = (20, 25, 32, 40, 50, 65, 80, 100, 125, *range(150, 500, 50), *range(500, 1000, 100))


@dataclass(frozen=True, eq=False)
class Main(ShowsTables):
    """A main from upstream, and the kinematic viscosity [m²/s] of its water."""

    reaches: Reaches
    viscosity: float = WATER_VISCOSITY

    @property
    def pipes(self) -> pd.DataFrame:
        return self.reaches.pipes

    @property
    def nodes(self) -> pd.DataFrame:
        return self.reaches.nodes

    @cached_property
    def names(self) -> list[str]:
        return list(self.nodes["name"])

    @property
    def length(self) -> float:
        return float(self.pipes["length"].sum())

    @property
    def offtakes(self) -> pd.DataFrame:
        """The rows of `nodes` that draw water."""
        return self.nodes[self.nodes["offtake"] > 0]

    @property
    def total_offtake(self) -> float:
        return float(self.nodes["offtake"].sum())

    @property
    def has_profile(self) -> bool:
        return self.has("invert")

    @property
    def ages(self) -> tuple[str, ...]:
        """The states of the pipes that the table describes. The first is the design's."""
        return ("aged", "new") if self.has("aged_roughness") else ("new",)

    @cached_property
    def links(self) -> list[Pipe]:
        """The new pipes from upstream, each with its `fittings` and `total_k`."""
        return [link for link in self.network(0, 0).links.values() if isinstance(link, Pipe)]

    @property
    def has_local_losses(self) -> bool:
        return any(pipe.total_k for pipe in self.links)

    @cached_property
    def route(self) -> pd.DataFrame:
        """One row a node: name, chainage, invert and crown [m], that of the larger pipe at the node."""
        bores = self.pipes["diameter"].to_numpy()
        larger_bore = np.fmax([math.nan, *bores], [*bores, math.nan])
        return pd.DataFrame(
            {
                "name": self.names,
                "chainage": np.cumsum([0.0, *self.pipes["length"]]),
                "invert": self.nodes["invert"],
                "crown": self.nodes["invert"] + larger_bore,
            }
        )

    def has(self, column: str) -> bool:
        """Whether an optional column of `pipes` or `nodes` was given."""
        return self.reaches.has(column)

    def with_pipes(self, **columns: object) -> "Main":
        """A copy in which columns of `pipes` have other values, as in `with_pipes(diameter=0.4)`."""
        for column in columns:
            if column not in self.pipes:
                raise unknown_name("column of pipes", column, self.pipes)
        return replace(self, reaches=replace(self.reaches, pipes=self.pipes.assign(**columns)))

    def network(self, upstream_level: float, downstream_level: float, age: str = "new") -> Network:
        """The main between two reservoirs, with "new" or "aged" pipes."""
        is_aged = age == "aged"
        return self.reaches.network(upstream_level, downstream_level, aged=is_aged, viscosity=self.viscosity)

    def solve(
        self,
        solve_for: Unknown = "valve",
        *,
        flow: float | None = None,
        upstream_level: float | None = None,
        downstream_level: float | None = None,
        supply: str = "auto",
    ) -> SteadyMain:
        """Find the unknown with the design's pipes, then solve the works as they will be built at each age.

        The value given for the unknown is ignored. `supply` is "gravity", "pumped", or "auto" to judge it
        from the levels, the profile and the names.
        """
        if solve_for not in get_args(Unknown):
            raise unknown_name("unknown to solve for", solve_for, get_args(Unknown))
        flow = _known("flow_m3s", flow, solve_for)
        upstream = _known("upstream_level_m", upstream_level, solve_for)
        downstream = _known("downstream_level_m", downstream_level, solve_for)
        if solve_for != "flow" and flow < self.total_offtake * (1 - 1e-9):
            raise InputError(
                f"parameter flow_m3s: expected at least the offtakes' {self.total_offtake:g} m³/s, got {flow:g}"
            )

        design = solve_line(self.network(upstream, downstream, self.ages[0]), solve_for, flow=flow)
        upstream, downstream = design.upstream_level, design.downstream_level
        adopted = _commercial_diameter(design.diameter) if design.diameter else None
        built = self.with_pipes(diameter=adopted) if adopted else self

        runs: dict[str, LineSolution] = {} if adopted else {self.ages[0]: design}
        for age in self.ages[len(runs) :]:
            network = built.network(upstream, downstream, age)
            runs[age] = solve_line(network, "flow" if solve_for == "flow" else "valve", flow=flow)
        unregulated = solve_line(built.network(upstream, downstream, self.ages[0]), "flow")

        answer = Answer(
            flow=design.flow,
            upstream_level=upstream,
            downstream_level=downstream,
            head_loss=design.head_loss,
            valve_head=design.valve_head,
            diameter=design.diameter,
            adopted_diameter=adopted,
            length=self.length,
            capacity=unregulated.flow,
        )
        signs = signs_of_pumping(built, answer, supply, level_is_found=solve_for == "upstream_level")
        return SteadyMain(built, solve_for, answer, runs, signs)

    def tables(self) -> dict[str, pd.DataFrame]:
        return self.reaches.tables()


def read_main(
    path: str | PathLike[str], *, wave_speed: float | None = None, temperature: float = 20.0
) -> Main:
    """Read a table of reaches. `wave_speed` [m/s] replaces the table's; `temperature` [°C] is the water's."""
    return Main(read_reaches(path, wave_speed=wave_speed), float(kinematic_viscosity(temperature)))


def is_example(path: str | PathLike[str]) -> bool:
    """Whether the file is the shipped example or a copy of it, with no cell changed."""
    given, shipped = read_reaches(path), read_reaches(bundled_workbook() / "data/example/reaches.csv")
    return given.pipes.round(9).equals(shipped.pipes.round(9)) and given.nodes.equals(shipped.nodes)


def _known(parameter: str, value: float | None, solve_for: str) -> float:
    """A given value, or zero for the unknown."""
    if parameter.rpartition("_")[0] == solve_for:
        return 0.0
    if value is None:
        raise InputError(
            f"parameter {parameter}: expected a value for your main, as solve_for is {solve_for}"
        )
    return value


def _commercial_diameter(theoretical: float) -> float:
    least = 1000 * theoretical
    return next((size for size in _SIZES_MM if size >= least), 200 * math.ceil(least / 200)) / 1000
