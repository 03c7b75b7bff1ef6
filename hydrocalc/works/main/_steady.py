"""A main in steady flow."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.solvers.line import LineSolution, Unknown

if TYPE_CHECKING:
    from hydrocalc.works.main._main import Main

_TIE_DIGITS = 9  # equal reaches are told apart by their order, never by rounding noise


@dataclass(frozen=True)
class Answer:
    """The design problem, solved. The loss is that of the theoretical `diameter` when that is the unknown.

    `capacity` is the flow that enters the works as built when the valve is wide open.
    """

    flow: float
    upstream_level: float
    downstream_level: float
    head_loss: float
    valve_head: float
    diameter: float | None
    adopted_diameter: float | None
    length: float
    capacity: float


@dataclass(frozen=True)
class Balance:
    """The flows in and out at one age, and how the `available` head is spent."""

    flow: float
    delivered: float
    available: float
    valve_head: float
    friction_loss: float
    local_loss: float


@dataclass(frozen=True, eq=False, repr=False)
class SteadyMain(ShowsTables):
    """The works as they will be built. `runs` are by age, and single figures are those of the design's age.

    The runs and `reaches` are those of `main.stretches`; `heads` and `profiles` have every node.

    `pumping_signs` holds why the main is taken as pumped, and is empty for a gravity main: "stated",
    "name", "check_valve", "climb" or "head".
    """

    main: "Main"
    solve_for: Unknown
    answer: Answer
    runs: dict[str, LineSolution]
    pumping_signs: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"SteadyMain({self.flow:g} m³/s from {self.upstream_level:g} to {self.downstream_level:g} m)"

    @property
    def design_age(self) -> str:
        return self.main.ages[0]

    @property
    def line(self) -> LineSolution:
        return self.runs[self.design_age]

    @property
    def flow(self) -> float:
        return self.line.flow

    @property
    def delivered(self) -> float:
        return self.balances[self.design_age].delivered

    @property
    def upstream_level(self) -> float:
        return self.answer.upstream_level

    @property
    def downstream_level(self) -> float:
        return self.answer.downstream_level

    @property
    def head_loss(self) -> float:
        return self.line.head_loss

    @property
    def valve_head(self) -> float:
        """What the valve must burn; negative when head is missing."""
        return self.line.valve_head

    @property
    def highest_valve_head(self) -> float:
        """At any age."""
        return max(run.valve_head for run in self.runs.values())

    @property
    def missing_head(self) -> float:
        return max(-self.valve_head, 0.0)

    @property
    def capacity(self) -> float:
        return self.answer.capacity

    @property
    def delivers(self) -> bool:
        """Whether any water reaches the downstream end with the valve wide open."""
        return self.capacity - self.main.total_offtake > 1e-9

    @property
    def is_pumped(self) -> bool:
        return bool(self.pumping_signs)

    @property
    def static_level(self) -> float:
        """The level at rest. Stopped pumps leave the delivery's level on their check valve."""
        return self.downstream_level if self.is_pumped else self.highest_level

    @property
    def highest_level(self) -> float:
        """The level that the whole main reaches, at least, while it is fed against a shut valve."""
        return max(self.upstream_level, self.downstream_level)

    @cached_property
    def reaches(self) -> dict[str, pd.DataFrame]:
        """By age, the table of `LineSolution.reaches`."""
        return {age: run.reaches for age, run in self.runs.items()}

    @cached_property
    def heads(self) -> pd.DataFrame:
        """A row for each node and a column for each age. The last node is upstream of the valve."""
        main = self.main
        if not main.is_long:
            return pd.DataFrame(
                {age: [run.state.head[name] for name in main.names] for age, run in self.runs.items()}
            )
        stretch = np.repeat(range(len(main.stretches.pipes)), np.diff(main._stretch_ends))  # of each reach
        heads = {}
        for age, table in self.reaches.items():
            rows = table.iloc[stretch]
            slope = (1 + main.local_share) * rows["friction_loss"] / rows["length"]
            kinetic = rows["velocity"] * rows["velocity"].abs() / (2 * GRAVITY)
            losses = slope.to_numpy() * main.pipes["length"].to_numpy() + kinetic.to_numpy() * main.total_k
            heads[age] = self.upstream_level - np.cumsum([0.0, *losses])
        return pd.DataFrame(heads)

    @property
    def profiles(self) -> dict[str, pd.DataFrame]:
        """By age, the chainage and head of the piezometric line, with the drop in the valve."""
        lines = {}
        for age, run in self.runs.items():
            chainages, heads = list(self.main.route["chainage"]), list(self.heads[age])
            if run.valve_head > 0:
                chainages.append(chainages[-1])
                heads.append(self.downstream_level)
            lines[age] = pd.DataFrame({"chainage": chainages, "head": heads})
        return lines

    def varied(self, **changes: float) -> "SteadyMain":
        """The works as built, solved again after `Main.varied`."""
        return self.main.varied(**changes).solve(
            "valve" if self.solve_for == "diameter" else self.solve_for,
            flow=self.flow,
            upstream_level=self.upstream_level,
            downstream_level=self.downstream_level,
            supply="pumped" if self.is_pumped else "gravity",
        )

    def through(self, main: "Main", age: str) -> LineSolution:
        """The same flow in the same works described by other nodes, such as `main.outline`'s."""
        if main is self.main.stretches:
            return self.runs[age]
        is_design = self.solve_for == "flow" or (age == self.design_age and self.solve_for != "diameter")
        unknown = self.solve_for if is_design else "valve"
        return main._run(age, unknown, self.flow, self.upstream_level, self.downstream_level)

    @property
    def sizes(self) -> pd.DataFrame:
        """The adopted size and its neighbours: pipe, diameter, velocity, head_loss, valve_head, is_adopted.

        `pipe` lists the catalogue's names, if any. The table is empty unless a diameter was found.
        """
        if not self.answer.diameter:
            return pd.DataFrame()
        rows: dict[float, dict] = {}
        for step in (0, -2, -1, 1, 2):
            main = self.main.stretches._resized(self.answer.diameter, step)
            run = main._run(self.design_age, "valve", self.flow, self.upstream_level, self.downstream_level)
            row = {
                "pipe": ", ".join(main.pipes["pipe"].unique()),
                "diameter": main.pipes["diameter"].min(),
                "velocity": run.state.links["velocity"].max(),
                "head_loss": run.head_loss,
                "valve_head": run.valve_head,
                "is_adopted": step == 0,
            }
            rows.setdefault(row["diameter"], row)
        return pd.DataFrame([rows[diameter] for diameter in sorted(rows)])

    @cached_property
    def balances(self) -> dict[str, Balance]:
        return {
            age: Balance(
                flow=self.runs[age].flow,
                delivered=float(table["flow"].iloc[-1]),
                available=self.upstream_level - self.downstream_level,
                valve_head=self.runs[age].valve_head,
                friction_loss=float(table["friction_loss"].sum()),
                local_loss=float(table["local_loss"].sum()),
            )
            for age, table in self.reaches.items()
        }

    @property
    def lowest_velocity(self) -> float:
        """Of any reach at any age, whichever way it runs."""
        return float(self._speeds.to_numpy().min())

    @property
    def highest_velocity(self) -> float:
        return float(self._speeds.to_numpy().max())

    @property
    def slowest_reach(self) -> str:
        return self._speeds.min(axis=1).round(_TIE_DIGITS).idxmin()

    @property
    def fastest_reach(self) -> str:
        return self._speeds.max(axis=1).round(_TIE_DIGITS).idxmax()

    @property
    def worked_reach(self) -> pd.Series:
        """The reach with the largest friction loss, as a worked example.

        Flow and losses are magnitudes, `k` is the total, and `roughness` is the table's own coefficient.
        """
        table = self.reaches[self.design_age]
        signed = ("flow", "velocity", "friction_loss", "head_loss")
        roughness = self.main.stretches.pipes["aged_roughness" if self.design_age == "aged" else "roughness"]
        table = table.assign(
            **{column: table[column].abs() for column in signed},
            k=self.line.state.network.link_table()["k"],
            friction_slope=table["friction_loss"].abs() / table["length"],
            roughness=roughness.to_numpy(),
        )
        return table.iloc[table["friction_loss"].round(_TIE_DIGITS).argmax()]

    @cached_property
    def _speeds(self) -> pd.DataFrame:
        return pd.DataFrame({age: table["velocity"].abs() for age, table in self.reaches.items()})

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"balances": pd.DataFrame(self.balances.values(), list(self.balances)), **self.reaches}
