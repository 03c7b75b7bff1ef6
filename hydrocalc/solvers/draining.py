"""Emptying a network by gravity. Pipes run dry, so the SWMM engine does the time-stepping."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.doubts import collected, warn
from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.weirs import weir_flow
from hydrocalc.io.swmm import Outlet, SwmmModel, SwmmResult, write_swmm
from hydrocalc.io.swmm._recent import run_ahead, run_once
from hydrocalc.network import Reservoir, Schedule
from hydrocalc.solvers._pools import pools
from hydrocalc.solvers._swmm_network import Restated, restate
from hydrocalc.solvers.steady import SteadyState, solve_steady

__all__ = ["Drain", "Draining", "simulate_draining"]

TIME_STEP = 5.0  # s
_CONDUIT_LENGTH = 600.0  # m
_WARM_UP = 6 * 3600  # s
_RIM_COEFFICIENT = 0.4
_RATING_DEPTHS = np.concatenate([[0.0], np.geomspace(1 / 256, 1, 33)])  # shares of the design head
_REPORT_STEP = 120  # s
_START_TOLERANCE = 0.05  # m, or
_START_SHARE = 0.01  # of the fall between the highest and the lowest head, if that is more
_WORST_BALANCE = 0.1  # beyond this the engine has gone unstable, and its results mean nothing


@dataclass(frozen=True)
class Drain:
    """A bottom outlet at a node, sized to pass `flow` [m³/s] under `head` [m] over the invert.

    Under a greater head it is throttled to `flow`. `opening` scales its discharge, from 0 to 1.

    >>> print(f"{Drain('low point', 0.65, 1.8, Schedule.ramp(0, 1, 3600)).diameter:.2f}")
    0.48
    """

    node: str
    flow: float
    head: float
    opening: Schedule
    coefficient: float = field(default=0.6, kw_only=True)

    def __post_init__(self) -> None:
        require_positive(flow=self.flow, head=self.head, coefficient=self.coefficient)
        if not all(0 <= value <= 1 for value in self.opening.values):
            raise InputError(f"drain at {self.node!r}: expected openings from 0 to 1")

    @property
    def diameter(self) -> float:
        """Of the orifice [m]: Q = μ π d²/4 √(2 g h)."""
        return math.sqrt(4 * self.flow / (math.pi * self.coefficient * math.sqrt(2 * GRAVITY * self.head)))

    def rating(self) -> tuple[tuple[float, float], ...]:
        """(depth, flow) when fully open: the least of a weir round the rim, the orifice and `flow`."""
        depths = np.append(_RATING_DEPTHS * self.head, self.head * np.geomspace(1.25, 8, 6))
        orifice = self.flow * np.sqrt(np.minimum(depths / self.head, 1))
        flows = np.minimum(orifice, weir_flow(depths, math.pi * self.diameter, _RIM_COEFFICIENT))
        return tuple(zip(depths.tolist(), flows.tolist(), strict=True))


@dataclass(frozen=True, repr=False, eq=False)
class Draining(ShowsTables):
    """Histories indexed by time [s], and what is left at the end.

    `head` and `depth` (over the invert) [m] are by node, and `drain_flow` [m³/s] by drain node.
    `volume` [m³] has the water `stored` and the running totals of `inflow`, `outflow` and `overflow`;
    `balance_error` is the share of the water that they do not account for. `pools` lists, from the
    geometry alone, the level and volume that gravity leaves in each pipe and tank. `inp` is the SWMM model.
    """

    head: pd.DataFrame
    depth: pd.DataFrame
    drain_flow: pd.DataFrame
    volume: pd.DataFrame
    balance_error: float
    pools: pd.DataFrame
    inp: str

    def emptying_time(self, node: str, depth: float) -> float | None:
        """When the water at `node` falls to `depth` [m] for good [s]; None if it has not by the end."""
        require_positive(depth=depth)
        if node not in self.depth:
            raise unknown_name("node", node, self.depth.columns)
        times, depths = self.depth.index.to_numpy(), self.depth[node].to_numpy()
        above = np.flatnonzero(depths > depth)
        if not above.size:
            return 0.0
        if above[-1] == len(times) - 1:
            return None
        crossing = [above[-1] + 1, above[-1]]
        return float(np.interp(depth, depths[crossing], times[crossing]))

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"head": self.head, "drain_flow": self.drain_flow, "volume": self.volume, "pools": self.pools}


def simulate_draining(
    state: SteadyState,
    drains: Sequence[Drain],
    duration: float,
    *,
    supply: Schedule | None = None,
    opened: Collection[str] = (),
    conduit_length: float = _CONDUIT_LENGTH,
    time_step: float = TIME_STEP,
    warm_up: float = _WARM_UP,
) -> Draining:
    """Run `duration` seconds from a steady state.

    Parameters
    ----------
    supply : scales every inflow and offtake in time; None leaves them as they are
    opened : shut links, such as the bypasses of weirs, that are opened before the manoeuvre
    conduit_length, time_step : the engine's longest conduit [m] and its step [s]
    warm_up : [s] in which the engine, started with the water at rest, reaches the steady flow
    """
    model, swmm = _write(state, drains, duration, supply, opened, conduit_length, time_step, warm_up)
    result = run_once(swmm)
    if abs(result.balance_error) > _WORST_BALANCE:
        raise SolverError(
            f"draining: the volume balance is out by {result.balance_error:.0%}: shorten time_step"
        )
    head = _heads(model, result)
    _doubt_start(_steady_start(state, model, opened, supply), head.iloc[0])
    inverts = pd.Series(
        {name: model.network.nodes[model.joined[name]].elevation for name in head}, dtype=float
    )
    return Draining(
        head=head,
        depth=head - inverts,
        drain_flow=result.outlet_flow.set_axis([drain.node for drain in drains], axis="columns"),
        volume=result.volume.copy(),
        balance_error=result.balance_error,
        pools=pools(model.network, list(swmm.outlets)),
        inp=swmm.text,
    )


def start_draining(
    state: SteadyState, drains: Sequence[Drain], duration: float, *, supply: Schedule, opened: Collection[str]
) -> None:
    """Start in another process the run that `simulate_draining` will ask for with these arguments alone."""
    with collected():  # the run itself raises them
        run_ahead(_write(state, drains, duration, supply, opened)[1])


def _write(
    state: SteadyState,
    drains: Sequence[Drain],
    duration: float,
    supply: Schedule | None,
    opened: Collection[str],
    conduit_length: float = _CONDUIT_LENGTH,
    time_step: float = TIME_STEP,
    warm_up: float = _WARM_UP,
) -> tuple[Restated, SwmmModel]:
    for name in opened:
        if name not in state.network.links:
            raise unknown_name("link", name, state.network.links, "opened")
    model = restate(state, opened, [drain.node for drain in drains])
    outlets = [Outlet(_drain_node(state, model, drain), drain.rating(), drain.opening) for drain in drains]
    inflows = {
        name: Schedule(supply.times, tuple(-node.demand * share for share in supply.values))
        for name, node in model.network.nodes.items()
        if supply and not isinstance(node, Reservoir) and node.demand
    }
    swmm = write_swmm(
        model.network,
        heads=model.heads,
        flows={},
        warm_up=warm_up,
        duration=duration,
        time_step=time_step,
        conduit_length=conduit_length,
        report_step=_REPORT_STEP,
        inflows=inflows,
        outlets=outlets,
        head_tolerance=1e-4,  # the engine's own 1.5 mm makes water at every full junction
        max_trials=30,
    )
    return model, swmm


def _heads(model: Restated, result: SwmmResult) -> pd.DataFrame:
    """By the network's own nodes. One between a valve and its pipe differs from the next by the valve's loss."""
    heads = {name: result.head[kept] for name, kept in model.joined.items() if kept in result.head}
    for found in model.in_line:
        pipe = found.pipe
        if found.node in heads and pipe.name in result.flow:
            towards_valve = result.end_flow[pipe.name] if found.node == pipe.end else -result.flow[pipe.name]
            loss = found.k * towards_valve * towards_valve.abs() / (2 * model.network.gravity * pipe.area**2)
            heads[found.node] = heads[found.node] + loss
    return pd.DataFrame(heads)


def _steady_start(
    state: SteadyState, model: Restated, opened: Collection[str], supply: Schedule | None
) -> SteadyState:
    """The state that the warm-up should reach: with `opened` open, and the supply of time zero."""
    share = supply(0.0) if supply else 1.0
    if not opened and share == 1:
        return state
    network = state.network
    for name in opened:
        network = network.with_link(name, is_open=True)
    for name in set(opened).intersection(model.lossless):
        network = network.with_link(name, k=0.0)
    supplied = [
        replace(node, demand=node.demand * share)
        for node in network.nodes.values()
        if not isinstance(node, Reservoir)
    ]
    return solve_steady(network.with_elements(*supplied)) if share else state


def _doubt_start(steady: SteadyState, warmed: pd.Series) -> None:
    heads = pd.Series(steady.head)
    gaps = (warmed - heads).abs().dropna()
    if gaps.max() > max(_START_TOLERANCE, _START_SHARE * (heads.max() - heads.min())):
        node = gaps.idxmax()
        warn(
            "draining.start",
            "draining starts from {warmed:.2f} m at {node}, where the steady head is {steady:.2f} m: "
            "shorten time_step or lengthen warm_up, unless a pipe runs part full",
            "La vuotatura parte da un carico di {warmed:.2f} m nel nodo «{node}», dove quello di moto permanente è "
            "{steady:.2f} m: i volumi e i tempi calcolati risentono di questo scarto.",
            node=node,
            warmed=float(warmed[node]),
            steady=float(heads[node]),
        )


def _drain_node(state: SteadyState, model: Restated, drain: Drain) -> str:
    if drain.node not in state.network.nodes:
        raise unknown_name("node", drain.node, state.network.nodes, "drains")
    kept = model.joined.get(drain.node)
    if kept is None or isinstance(state.network.nodes[kept], Reservoir):
        raise InputError(f"drain at {drain.node!r}: expected a junction or a tank that is in service")
    return kept
