"""EPANET's solution of an instant beside that of our own solver."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, SolverError
from hydrocalc.io.epanet._instant import network_at, unmodelled
from hydrocalc.io.epanet._snapshot import STILL
from hydrocalc.network import Pipe
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.works.distribution._network import Instant

_LEAST_SLOPE = 1e-6
_TOLERANCE = 0.05  # m, or
_SHARE = 0.001  # of the spread of the heads, if that is more: EPANET rounds its constants


@dataclass(frozen=True)
class CrossCheck:
    """The largest `gap` [m] between the two programs' heads, and its `node`; None if ours cannot solve it.

    Only nodes that water runs through count: still water between shut valves may stand at any head.
    `borrowed` names the links that we have no law for, and that are given EPANET's working point.
    """

    gap: float | None
    node: str
    tolerance: float
    borrowed: tuple[str, ...]

    @property
    def agrees(self) -> bool:
        return self.gap is not None and self.gap <= self.tolerance


def cross_check(*instants: Instant) -> CrossCheck:
    """Solve each instant again, with its tank levels, link settings and outflows, and give the worst."""
    checks = [_compare(instant) for instant in instants if instant.state.solved]
    if not checks:
        raise InputError("cross_check: expected an instant that EPANET has solved")
    return max(checks, key=lambda check: -1 if check.gap is None else check.gap / check.tolerance)


def _compare(instant: Instant) -> CrossCheck:
    layout, state, heads = instant.network, instant.state, instant.nodes["head"]
    lacking = unmodelled(layout)
    borrowed = tuple(name for what in lacking if what.endswith(("valve", "pump")) for name in lacking[what])
    check = CrossCheck(None, "", max(_TOLERANCE, _SHARE * (heads.max() - heads.min())), borrowed)
    outflow = np.where(np.abs(state.outflow) > STILL / 100, state.outflow, 0)
    try:
        own = solve_steady(network_at(layout, state, outflow))
    except (InputError, SolverError):
        return check
    flows = np.minimum(np.abs(state.flow), np.abs([own.flow[name] for name in layout.links.index]))
    running = layout.fixed.copy()
    running[layout.ends[:, flows > STILL]] = True
    gaps = (pd.Series(own.head) - heads[running]).abs().dropna()
    return replace(check, gap=float(gaps.max()), node=gaps.idxmax())


def worked_pipe(instant: Instant) -> pd.Series | None:
    """The row of `instant.links` with the steepest slope, if water runs at all.

    It gains the `friction_factor` and the `worked_loss` that our own formulas give at EPANET's flow.
    """
    network, slopes = instant.network, instant.links.slope.round(9)
    if not (slopes > _LEAST_SLOPE).any():
        return None
    row = instant.links.loc[slopes.idxmax()].copy()
    pipe = Pipe(
        row.name,
        row.start,
        row.end,
        row.length,
        row.diameter,
        row.roughness,
        friction=network.friction,
        k=row.k,
    )
    losses, flow = PipeLosses([pipe], network.viscosity, network.gravity), np.array([abs(row.flow)])
    row["friction_factor"], row["worked_loss"] = losses.friction_factor(flow)[0], losses(flow)[0][0]
    return row
