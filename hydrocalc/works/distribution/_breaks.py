"""Each pipe shut in turn, and the demand that it leaves unserved."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.sparse import csgraph, csr_array

from hydrocalc.errors import SolverError
from hydrocalc.formulas._arguments import require_non_negative
from hydrocalc.io.epanet._frozen import Frozen
from hydrocalc.io.epanet._snapshot import Status
from hydrocalc.works.distribution._network import Instant
from hydrocalc.works.distribution._trials import Progress, run_trials

_NOTICEABLE = 1e-5  # m³/s; EPANET meets a pressure-driven demand to a third of this
_INTACT = -1  # in the place of a pipe's position


@dataclass(frozen=True, repr=False, eq=False)
class Breaks:
    """One pipe at a time, with demands that fall as the root of the pressure once it is under `pressure`.

    `pipes` has those that were tried, the worst first: the `flow` that it carried, and what its loss adds to the
    `unserved` demand (also as a `share` of `demand`), to the offtakes `cut_off` and to the others `under_pressure`.
    These are NaN where EPANET does not converge. `doubt` is as for a fire, and means that more may go unserved.
    `unserved_intact` is what is lacking with no pipe shut.
    """

    pressure: float
    demand: float
    unserved_intact: float
    pipes: pd.DataFrame
    candidates: int

    @property
    def harmful(self) -> pd.DataFrame:
        return self.pipes[self.pipes.unserved > 0]

    @property
    def most_unserved(self) -> float:
        return float(self.harmful.unserved.max()) if len(self.harmful) else 0.0

    @property
    def doubtful(self) -> pd.Series:
        return self.pipes.doubt[self.pipes.doubt != ""]

    @property
    def unsolved(self) -> pd.Index:
        return self.pipes.index[self.pipes.unserved.isna()]


def try_breaks(
    instant: Instant, *, pressure: float, most: int = 1000, progress: Progress | None = None
) -> Breaks:
    """Shut each pipe that is open at `instant`, up to `most`: the most loaded of those that are the only way to
    somewhere, and of the others, by turns.

    `pressure` [m] is what an offtake needs to draw its whole demand.
    """
    require_non_negative(pressure=pressure, most=most)
    network, links = instant.network, instant.links
    flows = links.flow.abs()[(links.kind == "pipe") & (instant.state.status > Status.SHUT)]
    tried = flows.index if len(flows) <= most else _most_loaded(instant, flows, most)
    positions = [_INTACT, *network.links.index.get_indexer(tried).tolist()]
    (intact, _), *outcomes = run_trials(instant, partial(_shut, pressure=pressure), positions, progress)
    if np.isnan(intact[0]):
        raise SolverError(
            f"{network.file}: EPANET does not converge with demands that depend on the pressure"
        )
    added = (np.reshape([numbers for numbers, _ in outcomes], (-1, 3)) - intact).clip(min=0)
    table = pd.DataFrame(added, tried, ["unserved", "cut_off", "under_pressure"])
    table["unserved"] = table.unserved.mask(table.unserved < _NOTICEABLE, 0.0)
    table = table.assign(share=table.unserved / (instant.demand or 1), flow=flows)
    table["doubt"] = [doubt for _, doubt in outcomes]
    table = table.sort_values("unserved", key=lambda flows: flows.round(5), ascending=False, kind="stable")
    return Breaks(pressure, instant.demand, float(intact[0]), table, len(flows))


def _most_loaded(instant: Instant, flows: pd.Series, most: int) -> pd.Index:
    only_way = pd.Series(_bridges(instant), instant.network.links.index)[flows.index]
    rank = flows.round(9).groupby(only_way).rank(method="first", ascending=False)
    return flows.index[flows.index.isin(rank.nsmallest(most).index)]


def _bridges(instant: Instant) -> np.ndarray:
    """The mask of links that lie on no loop, with all fixed levels taken as one node."""
    network, passing = instant.network, instant.state.status > Status.SHUT
    root = len(network.junctions)  # the fixed levels come last
    start, end = np.minimum(network.ends, root)
    arcs = csr_array((np.ones(passing.sum()), (start[passing], end[passing])), shape=(root + 1, root + 1))
    order, parent = csgraph.depth_first_order(arcs, root, directed=False)
    # In a depth-first tree every link joins a node to an ancestor. Count those that pass over each node's own link.
    rank = np.full(root + 1, -1)
    rank[order] = np.arange(order.size)
    lower, upper = np.where(rank[start] > rank[end], (start, end), (end, start))
    over = np.bincount(lower[passing], minlength=root + 1) - np.bincount(upper[passing], minlength=root + 1)
    for node in order[:0:-1]:
        over[parent[node]] += over[node]
    return passing & (parent[lower] == upper) & (over[lower] == 1)


def _shut(frozen: Frozen, pipe: int, *, pressure: float) -> tuple[tuple[float, float, float], str]:
    """The demand that is unserved, the offtakes that are cut off, and the others under `pressure`; then the doubt."""
    frozen.make_pressure_driven(pressure)
    state = frozen.solve() if pipe == _INTACT else frozen.without(pipe)
    if state is None:
        return (np.nan, np.nan, np.nan), ""
    drawing = state.demand > 0
    low = state.head - frozen.elevation < pressure
    cut_off, under_pressure = drawing & ~state.reached, drawing & state.reached & low
    return (state.unserved[drawing].sum(), cut_off.sum(), under_pressure.sum()), frozen.doubt(state)
