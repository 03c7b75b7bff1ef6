"""The main as its table describes it, and its design problems."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import get_args

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.pipes import find_pipe
from hydrocalc.formulas.water import kinematic_viscosity
from hydrocalc.io.reaches import Reaches
from hydrocalc.network import Network, Pipe
from hydrocalc.solvers.alignment import grade_points
from hydrocalc.solvers.line import LineSolution, Unknown, solve_line
from hydrocalc.works.main._pumping import signs_of_pumping
from hydrocalc.works.main._sizing import resized
from hydrocalc.works.main._steady import Answer, SteadyMain
from hydrocalc.works.main._stretches import joined, stretch_ends
from hydrocalc.works.main._survey import Survey, judge_survey

_MOST_REACHES = 150  # that a report lists one by one
_STIFFEST_PLASTIC = 5e9  # Pa
_MOST_VERTICES, _OUTLINE_OFFSET = 40, 1.0  # m from the profile
_MOST_LOSSES, _LARGE_K = 10, 10.0


@dataclass(frozen=True, eq=False)
class Main(ShowsTables):
    """A main from upstream, with its water's `temperature` [°C].

    `local_share` is further local losses, as a share of the friction. `wave_speed` is set if it was given
    for the whole main, and so does not follow a change of pipe.
    """

    reaches: Reaches
    temperature: float = 20.0
    local_share: float = 0.0
    wave_speed: float | None = None

    @property
    def viscosity(self) -> float:
        return float(kinematic_viscosity(self.temperature))

    @property
    def law(self) -> str:
        """The friction law, whose coefficient is the pipes' roughness."""
        return self.reaches.law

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

    @cached_property
    def has_profile(self) -> bool:
        return self.has("invert")

    @cached_property
    def ages(self) -> tuple[str, ...]:
        """The states of the pipes that the table describes. The first is the design's."""
        return ("aged", "new") if self.has("aged_roughness") else ("new",)

    @cached_property
    def links(self) -> list[Pipe]:
        """The new pipes from upstream."""
        return [link for link in self.network(0, 0).links.values() if isinstance(link, Pipe)]

    @cached_property
    def _reach_names(self) -> list[str]:
        return [f"{start} – {end}" for start, end in pairwise(self.names)]

    @cached_property
    def total_k(self) -> np.ndarray:
        """By reach, its `k` and its fittings."""
        of_fittings = [sum(item.count * item.k for item in items) for items in self.pipes["fittings"]]
        return self.pipes["k"].to_numpy() + of_fittings

    @property
    def has_local_losses(self) -> bool:
        return self.local_share > 0 or bool(self.total_k.any())

    @property
    def has_fittings(self) -> bool:
        """Whether some losses are the catalogue's typical ones."""
        return any(self.pipes["fittings"])

    @property
    def is_plastic(self) -> bool:
        """Whether any reach is of plastic."""
        return bool((self.pipes["elastic_modulus"] < _STIFFEST_PLASTIC).any())

    @cached_property
    def route(self) -> pd.DataFrame:
        """One row a node: name, chainage, invert, crown (of the larger pipe), ground and cover [m]."""
        bores = self.pipes["diameter"]
        crown = self.nodes["invert"] + larger_at_nodes(bores)
        top = self.nodes["invert"] + larger_at_nodes(bores + self.pipes["thickness"].fillna(0))
        route = self.nodes[["name", "chainage", "invert"]]
        return route.assign(crown=crown, ground=self.nodes["ground"], cover=self.nodes["ground"] - top)

    @property
    def has_ground(self) -> bool:
        """Whether the cover is known anywhere."""
        return bool(self.route["cover"].notna().any())

    @property
    def shallowest(self) -> pd.Series | None:
        """The row of `route` with the least cover; None with no ground line."""
        return self.route.loc[self.route["cover"].round(9).idxmin()] if self.has_ground else None

    @cached_property
    def survey(self) -> Survey:
        """The noise and the grades of a main that has a profile."""
        return judge_survey(self.route)

    @property
    def is_long(self) -> bool:
        """Whether it has too many reaches to show, or to simulate, one by one."""
        return self.reaches.is_survey or len(self.pipes) > _MOST_REACHES

    @property
    def is_crowded(self) -> bool:
        """Whether even its `stretches` are too many to show."""
        return len(self.stretches.pipes) > _MOST_REACHES

    @cached_property
    def _stretch_ends(self) -> list[int]:
        """The positions of the nodes at which the pipe or the flow changes, and of the two ends."""
        return stretch_ends(self.reaches)

    @cached_property
    def stretches(self) -> "Main":
        """A long main with a reach for each stretch of like pipe and flow; any other as it is."""
        return self.joined([]) if self.is_long else self

    @cached_property
    def outline(self) -> "Main":
        """A long main with only the nodes that matter to water hammer; any other as it is.

        They are the ends of the stretches and of the largest local losses, and the profile's chief vertices.
        """
        if not self.is_long:
            return self
        lossy = pd.Series(self.total_k).nlargest(_MOST_LOSSES)
        lossy = lossy[lossy > _LARGE_K].index
        vertices = grade_points(self.route, _OUTLINE_OFFSET, most=_MOST_VERTICES) if self.has_profile else []
        return self.joined([*vertices, *lossy, *(lossy + 1)])

    @cached_property
    def allowed_pressures(self) -> pd.DataFrame:
        """By reach: pfa, pma and pea [Pa], NaN if unknown. Plastics allow less in water over 20 °C."""
        names = self.pipes["pipe"]
        shares = {name: find_pipe(name).derating(self.temperature) if name else 1.0 for name in set(names)}
        stated = self.pipes[["rating", "pma", "pea"]].rename(columns={"rating": "pfa"})
        return stated.mul(names.map(shares), axis=0)

    def has(self, column: str) -> bool:
        """Whether an optional column of `pipes` or `nodes` was given."""
        return self.reaches.has(column)

    def with_pipes(self, **columns: object) -> "Main":
        """A copy in which columns of `pipes` have other values, as in `with_pipes(diameter=0.4)`."""
        for column in columns:
            if column not in self.pipes:
                raise unknown_name("column of pipes", column, self.pipes)
        return replace(self, reaches=replace(self.reaches, pipes=self.pipes.assign(**columns)))

    def varied(self, *, local_share: float | None = None, fittings_factor: float = 1.0) -> "Main":
        """A copy with other local losses, which a table leaves uncertain."""
        main = self
        if local_share is not None and local_share != self.local_share:
            main = replace(self, local_share=local_share)
        if fittings_factor == 1:
            return main
        listed = self.pipes["fittings"]
        scaled = [tuple(replace(item, k=item.k * fittings_factor) for item in items) for items in listed]
        return main.with_pipes(fittings=scaled)

    def highest_by_stretch(self, table: pd.DataFrame) -> pd.DataFrame:
        """From a row for each reach, the highest values in each reach of `stretches`."""
        if not self.is_long:
            return table
        highest = np.maximum.reduceat(table.to_numpy(), self._stretch_ends[:-1])
        return pd.DataFrame(highest, self.stretches._reach_names, table.columns)

    def renamed(self, new_name: Callable[[str], str]) -> "Main":
        """A copy in which each node has the name that a function gives for its own."""
        return replace(self, reaches=self.reaches.renamed(new_name))

    def joined(self, kept: Iterable[int]) -> "Main":
        """A copy with only the nodes at these positions, and those at which the pipe or the flow changes."""
        return replace(self, reaches=joined(self.reaches, sorted({*kept, *self._stretch_ends})))

    def _resized(self, bore: float, step: int = 0) -> "Main":
        """A copy in the smallest commercial size with at least this bore [m], or `step` sizes from it."""
        main = replace(self, reaches=resized(self.reaches, bore, step))
        return main.with_pipes(wave_speed=self.wave_speed) if self.wave_speed else main

    def network(self, upstream_level: float, downstream_level: float, age: str = "new") -> Network:
        """The main between two reservoirs, with "new" or "aged" pipes."""
        is_aged = age == "aged"
        return self.reaches.network(upstream_level, downstream_level, aged=is_aged, viscosity=self.viscosity)

    def _run(
        self, age: str, solve_for: Unknown, flow: float, upstream: float, downstream: float
    ) -> LineSolution:
        """One steady flow at one age. The value given for the unknown is ignored."""
        network = self.network(upstream, downstream, age)
        return solve_line(network, solve_for, flow=flow, local_share=self.local_share)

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

        self.reaches.check_levels(upstream_level_m=upstream or None, downstream_level_m=downstream or None)

        design = self.stretches._run(self.ages[0], solve_for, flow, upstream, downstream)
        upstream, downstream = design.upstream_level, design.downstream_level
        built = self._resized(design.diameter) if design.diameter else self
        runs = {} if design.diameter else {self.ages[0]: design}
        as_built: Unknown = "flow" if solve_for == "flow" else "valve"
        for age in self.ages[len(runs) :]:
            runs[age] = built.stretches._run(age, as_built, flow, upstream, downstream)
        unregulated = built.stretches._run(self.ages[0], "flow", flow, upstream, downstream)

        answer = Answer(
            flow=design.flow,
            upstream_level=upstream,
            downstream_level=downstream,
            head_loss=design.head_loss,
            valve_head=design.valve_head,
            diameter=design.diameter,
            adopted_diameter=float(built.pipes["diameter"].min()) if design.diameter else None,
            length=self.length,
            capacity=unregulated.flow,
        )
        signs = signs_of_pumping(built, answer, supply, level_is_found=solve_for == "upstream_level")
        return SteadyMain(built, solve_for, answer, runs, signs)

    def tables(self) -> dict[str, pd.DataFrame]:
        return self.reaches.tables()


def larger_at_nodes(by_reach: Iterable[float]) -> np.ndarray:
    """At each node, the larger value of the reaches that meet there."""
    return np.fmax([math.nan, *by_reach], [*by_reach, math.nan])


def _known(parameter: str, value: float | None, solve_for: str) -> float:
    """A given value, or zero for the unknown."""
    if parameter.rpartition("_")[0] == solve_for:
        return 0.0
    if value is None:
        raise InputError(
            f"parameter {parameter}: expected a value for your main, as solve_for is {solve_for}"
        )
    return value
