"""Emptying an aqueduct through its bottom drains."""

import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.io.case import Case
from hydrocalc.io.tables import Field
from hydrocalc.network import Pipe, Schedule, Tank, Weir
from hydrocalc.network._nodes import tank_volume
from hydrocalc.solvers.draining import TIME_STEP, Drain, Draining, simulate_draining, start_draining
from hydrocalc.works.aqueduct._regime import Regime, inflows

_TIME_ROUNDING = 360  # s: the engine's last digits differ between machines
_BALANCE_ROUNDING = 0.005
_TIME_STEPS = (TIME_STEP, TIME_STEP / 2, TIME_STEP / 4)
_STABLE_BALANCE = 0.02
_SPARE = 1.5  # the drains do not all run at their full flow until the pocket is cut off


def read_drains(case: Case, name: str) -> pd.DataFrame:
    """A table of drains, by node: label, flow [m³/s] and where (the place in the source)."""
    texts = [Field(column, kind=str) for column in ("node", "label", "where")]
    table = case.table(name, [*texts, Field("flow", unit="m³/s", minimum=0)]).set_index("node")
    if table.index.has_duplicates:
        twice = table.index[table.index.duplicated()][0]
        raise InputError(f"{name} table: expected one drain at {twice!r}, with the whole flow")
    return table


def fed_at_head_tank(regime: Regime) -> Regime:
    """The same steady state without what lies upstream of the head tank, and without its overflow."""
    network = regime.state.network
    for name in inflows(network):
        network = network.with_node(name, demand=0.0)
    for link in network.links.values():
        if isinstance(link, Weir) and link.end == regime.head_tank:
            network = network.with_link(link.name, is_open=False)
    return regime.with_network(network.with_node(regime.head_tank, demand=-regime.flow, overflow=None))


@dataclass(frozen=True)
class Pocket:
    """The water that a summit leaves to one drain: its `volume` [m³], and the summit's `level` and `head` [m]."""

    volume: float
    level: float
    head: float

    def regulated_time(self, flow: float) -> float:
        """To empty it at a steady flow [s]."""
        return self.volume / flow

    def orifice_time(self, flow: float, design_head: float) -> float:
        """To empty it through a fixed orifice that passes `flow` under `design_head` [s], as if it were prismatic."""
        return 2 * self.regulated_time(flow) * (design_head / self.head) ** 0.5


def pocket_at(regime: Regime, tank: str, pipes: Sequence[str]) -> Pocket:
    """A tank and the `pipes` that fall to it, below the lowest of their upstream ends."""
    network = regime.state.network
    for name in pipes:
        if not isinstance(network.links.get(name), Pipe):
            raise unknown_name("pipe", name, network.links, "pocket")
    node = network.nodes.get(tank)
    table = network.link_table().loc[list(pipes)]
    level = network.node_table()["elevation"][table["start"]].min()
    if not isinstance(node, Tank) or not level > node.floor:
        raise InputError(f"pocket at {tank!r}: expected a tank, and pipes that start above its floor")
    in_pipes = (table["length"] * math.pi * table["diameter"] ** 2 / 4).sum()
    return Pocket(float(in_pipes + tank_volume(node, level)), float(level), float(level - node.floor))


@dataclass(frozen=True, eq=False)
class Emptying:
    """A run of draining. Times [s] count from the start of the closure, and are rounded up to six minutes."""

    run: Draining
    drains: tuple[Drain, ...]
    empty_depth: float

    @cached_property
    def outlets(self) -> pd.DataFrame:
        """By drain node: flow, diameter, initial_head and time, which is NaN if it still runs at the end."""
        rows = [
            (
                drain.flow,
                drain.diameter,
                self.run.depth[drain.node].iloc[0],
                self._time(drain, self.empty_depth),
            )
            for drain in self.drains
        ]
        nodes = [drain.node for drain in self.drains]
        return pd.DataFrame(rows, nodes, ["flow", "diameter", "initial_head", "time"], dtype=float)

    @property
    def time(self) -> float | None:
        """When the last drain runs dry; None if one does not."""
        return self.time_to(self.empty_depth)

    def time_to(self, depth: float) -> float | None:
        """When the water at every drain has fallen to `depth` [m]; None if it has not."""
        times = [time for drain in self.drains if (time := self._time(drain, depth)) is not None]
        return max(times) if len(times) == len(self.drains) else None

    @property
    def last_drain(self) -> str:
        """The node of the drain that runs longest."""
        return str(self.outlets["time"].fillna(math.inf).idxmax())

    @property
    def trapped_volume(self) -> float:
        """What gravity cannot remove [m³], from the geometry alone."""
        return float(self.run.pools["volume"].sum())

    @property
    def volumes(self) -> dict[str, float]:
        """In m³: initial + inflow − outflow − final = unaccounted, which is negative where the engine made water."""
        initial, end = self.run.volume["stored"].iloc[0], self.run.volume.iloc[-1]
        outflow = end["outflow"] + end["overflow"]
        return {
            "initial": initial,
            "inflow": end["inflow"],
            "outflow": outflow,
            "final": end["stored"],
            "unaccounted": initial + end["inflow"] - outflow - end["stored"],
        }

    @property
    def imbalance(self) -> float:
        """The share of the water unaccounted for, rounded up to half a percent."""
        return math.ceil(abs(self.run.balance_error) / _BALANCE_ROUNDING) * _BALANCE_ROUNDING

    def _time(self, drain: Drain, depth: float) -> float | None:
        time = self.run.emptying_time(drain.node, depth)
        return None if time is None else math.ceil(time / _TIME_ROUNDING) * _TIME_ROUNDING


@dataclass(frozen=True, eq=False, kw_only=True)
class DrainingPlan:
    """Shut the inflow of `regime` in `manoeuvre_time` [s], then open the drains in as long again.

    Parameters
    ----------
    flows : [m³/s] by drain node; each drain passes its flow under `head` [m] or more
    coefficient : of discharge of the drains
    delay : [s] after which the closure is felt at the head tank
    bypasses : shut links that are opened beforehand
    pocket : the water that leaves last, which tells how long the run must be
    """

    regime: Regime
    flows: pd.Series
    head: float
    coefficient: float
    manoeuvre_time: float
    delay: float
    bypasses: Collection[str]
    pocket: Pocket

    def start(self) -> None:
        """Begin the run in another process, so that `run` finds it done. Its result is the same without."""
        start_draining(**self._arguments)

    def run(self, empty_depth: float) -> Emptying:
        """A drain counts as dry once its water has fallen to `empty_depth` [m]."""
        simulate = partial(simulate_draining, **self._arguments)
        return Emptying(_stable_run(simulate), self._drains, empty_depth)

    @cached_property
    def _drains(self) -> tuple[Drain, ...]:
        opening = Schedule.ramp(0, 1, self.manoeuvre_time, start=self.manoeuvre_time)
        return tuple(
            Drain(str(node), flow, self.head, opening, coefficient=self.coefficient)
            for node, flow in self.flows.items()
        )

    @property
    def _arguments(self) -> dict[str, Any]:
        slowest = min(drain.flow for drain in self._drains)
        last_pocket = max(self.pocket.regulated_time(slowest), self.pocket.orifice_time(slowest, self.head))
        rest = max(self.regime.volume - self.pocket.volume, 0) / self.flows.sum()
        return {
            "state": self.regime.state,
            "drains": self._drains,
            "duration": 2 * self.manoeuvre_time + self.delay + _SPARE * rest + last_pocket,
            "supply": Schedule.ramp(1, 0, self.manoeuvre_time, start=self.delay),
            "opened": self.bypasses,
        }


def _stable_run(simulate: Callable[..., Draining]) -> Draining:
    """The run with the longest step that keeps the balance: large pipes between small tanks need a short one."""
    for step in _TIME_STEPS[:-1]:
        with suppress(SolverError), collected() as doubts:
            run = simulate(time_step=step)
            if abs(run.balance_error) <= _STABLE_BALANCE:
                break
    else:
        return simulate(time_step=_TIME_STEPS[-1])
    for doubt in doubts:
        doubt.raise_again()
    return run
