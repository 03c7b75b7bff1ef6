"""Local losses fitted to the heads known at some nodes of one steady state."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.formulas._arguments import require_finite
from hydrocalc.network import Network, Pipe, Reservoir, Valve
from hydrocalc.solvers.steady import SteadyState, solve_steady

__all__ = ["LossFit", "fit_local_losses"]

_STILL = 1e-6  # m³/s: a link that carries less says nothing about its losses


@dataclass(frozen=True)
class LossFit(ShowsTables):
    """`k` is the fitted coefficient of each link that has one.

    `stretches` has one row for each chain between two known heads: start, end, first_link, flow,
    head_loss, friction_loss, and the sum of its `k` before and after the fit (k_given, k_fitted).
    """

    k: dict[str, float]
    stretches: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"stretches": self.stretches}


def fit_local_losses(network: Network, heads: Mapping[str, float]) -> LossFit:
    """Scale the `k` of each stretch by the one factor that gives it the known loss of head.

    A stretch is a chain of pipes and valves, with no branch that flows, between two nodes of `heads`
    or reservoirs. Friction, named fittings and weirs stay as they are. Heads alone cannot tell how
    the flow splits in a loop, so it splits as it did before the fit.

    >>> from hydrocalc.network import Junction
    >>> nodes = [Junction("A", demand=-0.2), Reservoir("B", 100)]
    >>> main = Network(nodes, [Pipe("AB", "A", "B", 1000, 0.4, 0.02, friction="fixed", k=1.5)])
    >>> print(f"{fit_local_losses(main, {'A': 107}).k['AB']:.2f}")
    4.22
    """
    for name in heads:
        if name not in network.nodes:
            raise unknown_name("node", name, network.nodes, "known heads")
    require_finite(heads=list(heads.values()))
    levels = {name: node.level for name, node in network.nodes.items() if isinstance(node, Reservoir)}
    heads = {**heads, **levels}
    state = solve_steady(network)
    fitted: dict[str, float] = {}
    rows = []
    for start, end, chain in _stretches(state, heads):
        losses = state.links.loc[[link.name for link in chain]]
        adjustable = sum(link.k * speed**2 for link, speed in zip(chain, losses["velocity"], strict=True))
        if adjustable == 0:
            raise InputError(f"stretch from {start!r} to {end!r}: expected a link with some k to scale")
        known = heads[start] - heads[end]
        factor = 1 + (known - losses["head_loss"].abs().sum()) * 2 * network.gravity / adjustable
        if factor < 0:
            raise SolverError(
                f"stretch from {start!r} to {end!r}: it loses over {known:.3g} m even with k = 0"
            )
        fitted.update({link.name: float(link.k * factor) for link in chain if link.k})
        first, given = chain[0].name, sum(link.k for link in chain)
        friction = losses["friction_loss"].abs().sum()
        rows.append((start, end, first, abs(state.flow[first]), known, friction, given, given * factor))
    if not rows:
        raise InputError("known heads: expected two at the ends of a chain of pipes and valves that flows")
    columns = ["start", "end", "first_link", "flow", "head_loss", "friction_loss", "k_given", "k_fitted"]
    return LossFit(fitted, pd.DataFrame(rows, columns=columns))


def _stretches(
    state: SteadyState, heads: Mapping[str, float]
) -> Iterator[tuple[str, str, list[Pipe | Valve]]]:
    """Follow the flow from each known head to the next, giving up at a branch or at any other link."""
    leaving: dict[str, list] = {name: [] for name in state.network.nodes}
    degree = dict.fromkeys(state.network.nodes, 0)
    for link in state.network.links.values():
        if abs(flow := state.flow[link.name]) > _STILL:
            source, target = (link.start, link.end) if flow > 0 else (link.end, link.start)
            leaving[source].append((link, target))
            degree[source] += 1
            degree[target] += 1
    for start in heads:
        for link, node in leaving[start]:
            chain = [link]
            while node not in heads and degree[node] == 2 and len(leaving[node]) == 1:
                ((link, node),) = leaving[node]
                chain.append(link)
            links = [link for link in chain if isinstance(link, Pipe | Valve)]
            if node in heads and len(links) == len(chain):
                yield start, node, links
