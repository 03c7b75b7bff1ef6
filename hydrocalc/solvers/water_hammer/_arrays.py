"""The layout of the data that the kernel works on."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.solvers._vessels import ATMOSPHERE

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
    "head_last trend steepest "  # the head a step ago; its change in the last step, and the largest so far
    "vapour_head overflow vent_level "  # heads at which `state` changes
    "elasticity volume volume_before "  # storage of the short pipes [m²]; water held now and a step ago
    "source conductance "  # the pipes bring in source − conductance · head
    "surplus exchange change "  # net inflow; flow out of the system; Newton's correction
    "cavity largest_cavity "
    "gas_constant gas_power vacuum "  # a vessel's air takes gas_constant (head − vacuum)^gas_power
    "gas gas_head "  # that volume, and the head at which it was last worked out
    "air air_flow vent_in vent_out air_slope air_error",  # free-air volume and flow; resistances
)
# A valve, a throttle or a short pipe: loss = linear Q + quadratic Q |Q| / capacity² + inertia dQ/dt.
# Or a weir, whose free flow is weir · (head − crest)^1.5. Or a pump, with its rows of `curves`.
LINK = _record(
    "start end slot one_way shut imposed is_smooth curve_first curve_stop",
    "flow flow_last flow_before linear quadratic capacity inertia least_slope conductance error weir crest "
    "extra_reverse passed "  # added to `quadratic` for a negative flow; the volume so far
    "speed rotor_energy trips_at tried_flow tried_head "  # relative speed; I ω²; Newton's last point
    "least_flow most_flow closes_at beyond_at below_at",  # the maker's range; the times of `PumpEvents`
)
# A pipe joins the nodes start and end by the grid points first to last.
# Loss in one reach = linear Q + quadratic Q |Q|; impedance = a / (g A); brunone is the unsteady k.
PIPE = _record("start end first last cavitates", "impedance linear quadratic brunone")
TANK_STEP = _record("", "level area volume")
# From the flow `flow` · α up, at the relative speed α: H = head α² + head_slope α Q − resistance Q², and
# the shaft takes power α³ + power_slope α² Q.
CURVE_PIECE = _record("", "flow head head_slope resistance power power_slope")


class Wave(NamedTuple):
    """The grid points of all the pipes, end to end, at one time."""

    head: np.ndarray
    flow: np.ndarray  # on the upstream side
    growth: np.ndarray  # of a cavity [m³/s]: the flow on the downstream side is greater by this


class Points(NamedTuple):
    """The rest of what is known of the grid points. Extremes and cavities at the ends are the nodes'."""

    vapour_head: np.ndarray
    drag: np.ndarray  # head that unsteady friction takes over one reach
    cavity: np.ndarray
    largest_cavity: np.ndarray
    highest: np.ndarray
    lowest: np.ndarray


class Series(NamedTuple):
    """Values in time (rows) for some elements (columns)."""

    elements: np.ndarray
    values: np.ndarray


def new_grid(size: int) -> tuple[Wave, Wave, Points]:
    """Two times and the points, all zero."""
    # Rows that start at nearly the same offset in a 4 kB page stall the processor, so spread them.
    rows = np.zeros((12, size + (40 - size) % 512))[:, :size]
    return Wave(*rows[:3]), Wave(*rows[3:6]), Points(*rows[6:])


def new_series(columns: Mapping[int, np.ndarray], rows: int) -> Series:
    values = np.empty((rows, len(columns)))
    for column, history in enumerate(columns.values()):
        values[:, column] = history
    return Series(np.array(list(columns), dtype=np.int64), values)
