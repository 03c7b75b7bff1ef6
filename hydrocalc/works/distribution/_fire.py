"""The flow that a fire can draw at each node, on top of the demands of an instant."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.sparse import csgraph, csr_array

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_non_negative
from hydrocalc.io.epanet._frozen import Frozen
from hydrocalc.io.epanet._snapshot import Snapshot, Status
from hydrocalc.works.distribution._network import Distribution, Instant
from hydrocalc.works.distribution._trials import Progress, run_trials

HYDRANT_MAIN = 0.07  # m: the least bore of a pipe that carries a hydrant
_FIRST_FLOW = 0.005  # m³/s, if none is required
_RETRIED = 3
_BOUNDLESS = 100.0  # m³/s
_EXPONENT = 1.9  # the pressure falls about linearly with this power of the flow
_NO_PRESSURE = -1000.0  # m, for a node that a valve cannot feed
_COLUMNS = ["available_flow", "residual_pressure", "lowest_elsewhere"]


@dataclass(frozen=True, repr=False, eq=False)
class Fires:
    """One fire at a time.

    `nodes` has those that were tried, the weakest first: `available_flow`, the largest added flow that leaves
    `pressure` there (NaN if EPANET does not converge, infinite if nothing limits it); with the `required_flow`,
    the `residual_pressure` there and the `lowest_elsewhere` among the offtakes, and a `doubt`: "suction" if it
    draws a junction under atmospheric pressure, "pump" if it stalls one or takes it beyond its curve, or empty;
    and whether it is a `hydrant`.
    Hydrants are the nodes that were named, or else the offtakes on a pipe of 70 mm or more.
    """

    instant: Instant
    required_flow: float
    pressure: float
    nodes: pd.DataFrame
    candidates: int
    all_hydrants: pd.Index

    @property
    def hydrants(self) -> pd.DataFrame:
        return self.nodes[self.nodes.hydrant]

    @property
    def limited(self) -> pd.Series:
        """The available flows that are finite numbers."""
        return self.nodes.available_flow[np.isfinite(self.nodes.available_flow)]

    @property
    def least_flow(self) -> float | None:
        """The least available at a hydrant; None if none has a limit."""
        least = self.hydrants.available_flow.min()
        return float(least) if np.isfinite(least) else None

    @property
    def short(self) -> pd.Index:
        """The hydrants that cannot give the required flow."""
        return self.hydrants.index[self.hydrants.available_flow < self.required_flow]

    @property
    def doubtful(self) -> pd.Series:
        """The `doubt` of the hydrants that give the required flow, but with one."""
        giving = self.hydrants[self.hydrants.available_flow >= self.required_flow]
        return giving.doubt[giving.doubt != ""]

    def short_elsewhere(self, offtakes: pd.Index) -> pd.Index:
        """Those of `offtakes` that cannot give it either, but do not count as hydrants."""
        others = self.nodes[~self.nodes.hydrant & self.nodes.index.isin(offtakes)]
        return others.index[others.available_flow < self.required_flow]

    @property
    def unsolved(self) -> pd.Index:
        return self.nodes.index[self.nodes.available_flow.isna()]

    @property
    def is_complete(self) -> bool:
        """Whether every hydrant has a result."""
        return self.hydrants.available_flow.count() == len(self.all_hydrants)

    def least_with(self, pressure: float) -> float | None:
        """`least_flow` with another residual pressure. It is under the required flow if any hydrant's is."""
        return self._retry(self.instant, pressure, self.hydrants.residual_pressure)

    def least_at(self, instant: Instant) -> float | None:
        """The same at another instant, for which every hydrant is tried again with the required flow."""
        names = self.hydrants.index
        positions = instant.network.nodes.index.get_indexer(names).tolist()
        residuals = run_trials(instant, partial(_residual, flow=self.required_flow), positions, None)
        return self._retry(instant, self.pressure, pd.Series(residuals, names, dtype=float))

    def _retry(self, instant: Instant, pressure: float, residuals: pd.Series) -> float | None:
        """The first to fall short is a hydrant that never gets the required flow, or else has least pressure at it."""
        lowest = residuals.fillna(-np.inf).nsmallest(_RETRIED).index
        names = self.hydrants.index[:_RETRIED].union(lowest).tolist()
        again = try_fires(instant, flow=self.required_flow, pressure=pressure, nodes=names)
        return again.least_flow if again.is_complete or len(again.short) else None


def try_fires(
    instant: Instant,
    *,
    flow: float,
    pressure: float,
    nodes: Sequence[str] | str = (),
    most: int = 1000,
    progress: Progress | None = None,
) -> Fires:
    """A fire at each of `nodes` in turn or, with none named, at each junction, up to the `most` that look weakest.

    Tanks keep their levels, and pumps and valves their state, unless a control on a pressure changes it.
    """
    require_non_negative(flow=flow, pressure=pressure, most=most)
    network = instant.network
    if isinstance(nodes, str):
        nodes = _split(nodes, network)
    candidates = _named(network, nodes) if nodes else network.junctions
    hydrants = candidates if nodes else _hydrants(network)
    tried = candidates
    if not nodes and len(candidates) > most:
        likely = _likely_flow(instant, pressure)[candidates].sort_values(kind="stable").index
        tried = likely[likely.isin(hydrants)].append(likely[~likely.isin(hydrants)])[:most]
    offtakes = network.nodes.index.get_indexer(network.offtakes)
    trial = partial(_fire, required=flow, pressure=pressure, offtakes=offtakes)
    outcomes = run_trials(instant, trial, network.nodes.index.get_indexer(tried).tolist(), progress)
    table = pd.DataFrame(outcomes, tried, [*_COLUMNS, "doubt"]).astype(dict.fromkeys(_COLUMNS, float))
    table["hydrant"] = tried.isin(hydrants)
    table = table.sort_values(_COLUMNS[:2], key=lambda values: values.round(5), kind="stable")
    return Fires(instant, flow, pressure, table, len(candidates), hydrants)


def _split(text: str, network: Distribution) -> list[str]:
    """Names parted by commas, semicolons or, where that makes no name, by spaces."""
    parts = [part.strip() for part in re.split("[,;]", text)]
    return [name for part in parts for name in ([part] if part in network.nodes.index else part.split())]


def _named(network: Distribution, names: Sequence[str]) -> pd.Index:
    for name in names:
        if name not in network.nodes.index:
            raise unknown_name("node", name, network.junctions, "fire_nodes")
        if name not in network.junctions:
            raise InputError(f"fire_nodes: {name!r} is a {network.nodes.kind[name]}: expected a junction")
    return pd.Index(names, name="name").unique()


def _hydrants(network: Distribution) -> pd.Index:
    mains = network.links[network.links.diameter >= HYDRANT_MAIN]
    on_mains = network.offtakes[network.offtakes.isin([*mains.start, *mains.end])]
    return on_mains if len(on_mains) else network.offtakes


def _likely_flow(instant: Instant, pressure: float) -> pd.Series:
    """In proportion: the root of the spare pressure over the resistance of the easiest way from a source."""
    network, passing = instant.network, instant.state.status > Status.SHUT
    resistance = (network.links.length / network.links.diameter**5).fillna(1.0).to_numpy()
    start, end = network.ends[:, passing]
    arcs = csr_array((resistance[passing], (start, end)), shape=(len(network.nodes),) * 2)
    way = csgraph.dijkstra(arcs, directed=False, indices=np.flatnonzero(network.fixed), min_only=True)
    return np.sqrt((instant.nodes.pressure - pressure).fillna(0).clip(lower=0) / np.maximum(way, 1))


def _pressures(frozen: Frozen, state: Snapshot) -> np.ndarray:
    """Zero at a tap that is cut off, and NaN at any other node that no water reaches."""
    dry = np.where(state.demand > 0, 0.0, np.nan)
    return np.where(state.reached, state.head - frozen.elevation, dry)


def _residual(frozen: Frozen, node: int, *, flow: float) -> float:
    state = frozen.delivering(node, flow)
    return np.nan if state is None else _pressures(frozen, state)[node]


def _fire(
    frozen: Frozen, node: int, *, required: float, pressure: float, offtakes: np.ndarray
) -> tuple[float, float, float, str]:
    """A row of `Fires.nodes`. The search is on the load, a power of the flow."""
    states: dict[float, Snapshot | None] = {}

    def drawing(load: float) -> Snapshot | None:
        if load not in states:
            states[load] = frozen.drawing(node, load ** (1 / _EXPONENT))
        return states[load]

    def spare(load: float) -> float:
        if (state := drawing(load)) and state.reached[node]:
            return float(state.head[node] - frozen.elevation[node] - pressure)
        return _NO_PRESSURE

    load = _largest_load(spare, (required or _FIRST_FLOW) ** _EXPONENT)
    available = load ** (1 / _EXPONENT)
    too_much = [tried for tried in states if spare(tried) <= 0]
    if too_much and states[min(too_much)] is None:  # the limit would be EPANET's, not the network's
        available = np.nan
    elif frozen.layout.pressure_driven and 0 < load < np.inf and (state := drawing(load)):
        # The fire, too, gets only a part of what it asks.
        available *= 1 - state.unserved[node] / state.demand[node]
    state = drawing(required**_EXPONENT)
    if state and frozen.layout.pressure_driven and state.unserved[node] > 0:
        state = frozen.delivering(node, required)
    if state is None:
        return available, np.nan, np.nan, ""
    pressures = _pressures(frozen, state)
    elsewhere = np.fmin.reduce(pressures[offtakes[offtakes != node]], initial=np.nan)
    return available, pressures[node], elsewhere, frozen.doubt(state)


def _largest_load(spare: Callable[[float], float], first: float) -> float:
    """Where `spare`, which falls about linearly, comes to zero."""
    low, high = 0.0, first
    if spare(low) <= 0:
        return 0.0
    while spare(high) > 0:
        if high > _BOUNDLESS**_EXPONENT:
            return np.inf
        fall = spare(low) - spare(high)
        crossing = high + (high - low) * spare(high) / fall if fall > 0 else np.inf
        low, high = high, float(np.clip(1.05 * crossing, 1.5 * high, 100 * high))
    return brentq(spare, low, high, rtol=1e-3, xtol=1e-12, maxiter=200)
