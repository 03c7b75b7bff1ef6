"""The layout of the data that the kernel works on."""

from typing import NamedTuple

import numpy as np

from hydrocalc.formulas.constants import ATMOSPHERIC_PRESSURE, GRAVITY, WATER_DENSITY

ATMOSPHERE = ATMOSPHERIC_PRESSURE / (WATER_DENSITY * GRAVITY)  # m of water
VAPOUR = 2340 / (WATER_DENSITY * GRAVITY) - ATMOSPHERE  # gauge pressure head [m] of boiling at 20 °C

# What holds a node: nothing, a reservoir, a vapour cavity, an overflow, or air let in by a valve.
FREE, RESERVOIR, BOILING, SPILLING, VENTING = range(5)
# How a run ends.
FINISHED, NOT_CONVERGED, TANK_EMPTY = range(3)


def _record(integers: str, floats: str) -> np.dtype:
    return np.dtype([(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()])


NODE = _record(
    "state tank_first tank_stop row first_column",  # rows of `tanks`; place in the skyline matrix
    "head highest lowest demand "
    "vapour_head overflow vent_level "  # heads at which `state` changes
    "elasticity volume volume_before "  # storage of the short pipes [m²]; water held now and a step ago
    "source conductance "  # the pipes bring in source − conductance · head
    "surplus exchange change "  # net inflow; flow out of the system; Newton's correction
    "cavity largest_cavity "
    "air air_flow vent_in vent_out air_slope air_error",  # free-air volume and flow; resistances
)
# A valve, a throttle or a short pipe: loss = linear Q + quadratic Q |Q| / capacity² + inertia dQ/dt.
LINK = _record(
    "start end slot one_way shut imposed",
    "flow flow_last flow_before linear quadratic capacity inertia least_slope conductance error",
)
PIPE = _record("start end first last", "")  # nodes, and points of the grid
TANK_STEP = _record("", "level area volume")


class Points(NamedTuple):
    """The grid points of all the pipes, end to end. A cavity parts the flows on a point's two sides."""

    head: np.ndarray
    flow_up: np.ndarray
    flow_down: np.ndarray
    impedance: np.ndarray  # a / (g A)
    linear: np.ndarray  # loss in one reach = linear Q + quadratic Q |Q|
    quadratic: np.ndarray
    brunone: np.ndarray  # coefficient of unsteady friction
    vapour_head: np.ndarray
    highest: np.ndarray
    lowest: np.ndarray
    cavity: np.ndarray
    largest_cavity: np.ndarray
    flow_last: np.ndarray
    # The characteristics that leave each point: H = c_plus − b_plus Q and H = c_minus + b_minus Q.
    c_plus: np.ndarray
    b_plus: np.ndarray
    c_minus: np.ndarray
    b_minus: np.ndarray


class Series(NamedTuple):
    """Values in time (rows) for some elements (columns)."""

    elements: np.ndarray
    values: np.ndarray
