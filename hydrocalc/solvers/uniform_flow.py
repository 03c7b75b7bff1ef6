"""One flow in uniform motion, described in full for a table or a drawing."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.formulas import channel
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Section

__all__ = ["UniformFlow", "solve_uniform"]


@dataclass(frozen=True)
class UniformFlow(ShowsTables):
    """SI units; what does not exist is None.

    Above the capacity there is no `depth`, nor anything that follows from it. `upper_depth` is the
    second normal depth of a nearly full pipe. An open channel has no `full_flow`, `capacity` or `filling`.
    """

    section: Section
    flow: float
    ks: float
    slope: float
    critical_depth: float
    full_flow: float | None = None
    capacity: float | None = None
    depth: float | None = None
    upper_depth: float | None = None
    filling: float | None = None
    area: float | None = None
    wetted_perimeter: float | None = None
    top_width: float | None = None
    hydraulic_radius: float | None = None
    velocity: float | None = None
    froude: float | None = None
    specific_energy: float | None = None

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"uniform flow": pd.Series(vars(self)).to_frame("value")}


def solve_uniform(
    section: Section, flow: float, ks: float, slope: float, *, gravity: float = GRAVITY
) -> UniformFlow:
    """The uniform flow at the lower normal depth. Too much flow is not an error: `depth` is then None.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> state = solve_uniform(Circular(2.0), 2.85, ks=90, slope=0.0008)
    >>> print(f"{state.depth:.2f} m, {state.filling:.0%} full, Fr = {state.froude:.2f}")
    1.08 m, 54% full, Fr = 0.57
    >>> print(solve_uniform(Circular(2.0), 6.0, ks=90, slope=0.0008).depth)
    None
    """
    depths = channel.normal_depths(section, flow, ks, slope)
    closed = math.isfinite(section.rise)
    state = UniformFlow(
        section,
        flow,
        ks,
        slope,
        critical_depth=float(channel.critical_depth(section, flow, gravity=gravity)),
        full_flow=float(channel.full_flow(section, ks, slope)) if closed else None,
        capacity=float(channel.capacity(section, ks, slope)) if closed else None,
    )
    if not depths:
        return state
    depth = depths[0]
    area, perimeter, width = map(float, section._wetted(depth))
    return replace(
        state,
        depth=depth,
        upper_depth=depths[1] if len(depths) > 1 else None,
        filling=depth / section.rise if closed else None,
        area=area,
        wetted_perimeter=perimeter,
        top_width=width,
        hydraulic_radius=area / perimeter,
        velocity=flow / area,
        froude=float(channel.froude_number(section, flow, depth, gravity=gravity)),
        specific_energy=float(channel.specific_energy(section, flow, depth, gravity=gravity)),
    )
