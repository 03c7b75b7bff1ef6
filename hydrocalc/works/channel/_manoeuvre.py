"""Manoeuvres in a chain of pipes that run part full, by the Saint-Venant equations."""

from dataclasses import dataclass
from typing import Any

from hydrocalc.network import Network, Schedule
from hydrocalc.solvers.saint_venant import ChannelTransient, OutOfRangeError, simulate_channel
from hydrocalc.works.channel._channel import Channel


@dataclass(frozen=True, eq=False)
class Manoeuvre:
    """The `run`, or the `stop` where it left the scheme's range; then every figure is None.

    `flow_change` is that of the flow at the head [m³/s].
    """

    run: ChannelTransient | None
    stop: OutOfRangeError | None = None
    flow_change: float = 0.0

    @property
    def pressurised_length(self) -> float | None:
        """At the end of the run [m]."""
        return float(self.run.pressurised_length[-1]) if self.run else None

    @property
    def volume_error(self) -> float | None:
        """The volume not accounted for, as a share of the initial one."""
        return self.run.volume_error if self.run else None

    @property
    def highest_inlet_level(self) -> float | None:
        return float(self.run.node_levels.iloc[:, 0].max()) if self.run else None

    @property
    def least_outflow(self) -> float | None:
        return float(self.run.node_flows.iloc[:, -1].min()) if self.run else None

    @property
    def half_delay(self) -> float | None:
        """The time [s] in which half of the change of flow reaches the outlet; None if it never does."""
        return self._arrival(0.5)

    @property
    def delay(self) -> float | None:
        """The same for 95 % of the change."""
        return self._arrival(0.95)

    def _arrival(self, share: float) -> float | None:
        if not self.run or not self.flow_change:
            return None
        outflow = self.run.node_flows.iloc[:, -1]
        has_arrived = (outflow - outflow.iloc[0]) / self.flow_change > share
        return float(has_arrived.idxmax()) if has_arrived.any() else None


def change_flow(
    channel: Channel, flow: float, outlet_level: float, *, to: float, time: float, duration: float
) -> Manoeuvre:
    """From steady flow, the flow at the head goes linearly `to` another in a `time` [s]. Inflows stay."""
    network = channel.network(flow, outlet_level)
    head, entering = next(iter(network.nodes)), channel.flows(flow)[0]
    ramp = Schedule.ramp(-entering, -entering - (to - flow), time)
    return _simulate(network, duration, to - flow, demands={head: ramp})


def change_outlet_level(
    channel: Channel, flow: float, outlet_level: float, *, to: float, time: float, duration: float
) -> Manoeuvre:
    """From steady flow, the level at the outlet goes linearly `to` another in a `time` [s]."""
    ramp = Schedule.ramp(outlet_level, to, time)
    return _simulate(channel.network(flow, outlet_level), duration, 0.0, outlet_level=ramp)


def _simulate(network: Network, duration: float, flow_change: float, **event: Any) -> Manoeuvre:
    try:
        return Manoeuvre(simulate_channel(network, duration, **event), flow_change=flow_change)
    except OutOfRangeError as stop:
        return Manoeuvre(None, stop)
