"""The swing of the tanks after the flow into an aqueduct is cut."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from hydrocalc.errors import unknown_name
from hydrocalc.network import Schedule
from hydrocalc.solvers.mass_oscillation import MassOscillation, simulate_mass_oscillation
from hydrocalc.works.aqueduct._regime import Regime, inflows


@dataclass(frozen=True, eq=False)
class Swing:
    """A mass oscillation, seen from the crowns of the pipes."""

    run: MassOscillation

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """By node with a pipe: initial, lowest, crown and cover [m], and the time [s] of the lowest level.

        `still_falling` marks a level that is lowest at the end of the run.
        """
        table = self.run.extremes[["initial", "lowest", "crown"]].dropna()
        time = pd.Series({name: self.run.time[self.run.head[name].argmin()] for name in table.index})
        cover = table["lowest"] - table["crown"]
        return table.assign(cover=cover, time=time, still_falling=time == self.run.time[-1])

    @property
    def cover(self) -> float:
        """The least head over a crown [m]. Below zero air enters, and later levels are not the real ones."""
        return float(self.nodes["cover"].min())

    @property
    def critical_node(self) -> str:
        return str(self.nodes["cover"].idxmin())

    @property
    def uncovered(self) -> list[str]:
        """The nodes where the head falls below the crown."""
        return list(self.nodes.index[self.nodes["cover"] < 0])


def cut_flow(regime: Regime, cut_time: float, duration: float, *, at: Sequence[str] = ()) -> Swing:
    """Bring the inflow linearly to zero in `cut_time`, and follow the tanks for `duration` [s].

    `at` names the links whose flow is cut instead, which must be all that feed the part below them. Only
    that part is then followed.
    """
    if at:
        regime = _below(regime, at)
    cuts = {name: Schedule.ramp(-flow, 0, cut_time) for name, flow in inflows(regime.state.network).items()}
    return Swing(simulate_mass_oscillation(regime.state, duration, demands=cuts))


def _below(regime: Regime, links: Sequence[str]) -> Regime:
    """The same steady state downstream of `links`, each replaced by its flow."""
    network = regime.state.network
    for name in inflows(network):
        network = network.with_node(name, demand=0.0)
    fed: dict[str, float] = {}
    for name in links:
        if name not in network.links:
            raise unknown_name("link", name, network.links, "cut of the flow")
        end = network.links[name].end
        fed[end] = fed.get(end, 0.0) + regime.state.flow[name]
        network = network.with_link(name, is_open=False).with_node(end, demand=-fed[end])
    return regime.with_network(network)
