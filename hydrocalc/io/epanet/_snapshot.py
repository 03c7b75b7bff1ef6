"""The state of an EPANET model at one instant, after it has been checked."""

from dataclasses import dataclass

import numpy as np

STILL = 1e-6  # m³/s: less than this is EPANET's noise, or seeps through a link that it holds shut


class Status:
    """The toolkit's inner statuses of a link. Up to `SHUT` it carries nothing; over `REGULATING` it is open."""

    SHUT_BY_TANK = 1  # also a pump of constant power that finds no outlet
    SHUT = 2
    OPEN = 3
    REGULATING = 4


@dataclass(frozen=True, repr=False, eq=False)
class Snapshot:
    """Arrays in SI, in the order of the layout's nodes and links.

    `head` means nothing where `reached` is false. `demand` is what the consumers ask, and `unserved` the
    part that they do not get; both are negative for an inflow. `outflow` is all that leaves the network at a
    node: to consumers, emitters and leaks, or into a tank. `setting` is a pump's speed or a valve's setting,
    and `power` what a pump absorbs. `bottlenecks` are the flow control valves that pass less than is asked.
    `pattern_time` and `demand_factor` tell how to set the demands of this instant again.
    """

    time: int
    pattern_time: int
    demand_factor: float
    solved: bool
    head: np.ndarray
    reached: np.ndarray
    demand: np.ndarray
    unserved: np.ndarray
    outflow: np.ndarray
    flow: np.ndarray
    status: np.ndarray
    setting: np.ndarray
    power: np.ndarray
    bottlenecks: np.ndarray
