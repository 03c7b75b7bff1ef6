"""Steady gradually varied flow along reaches in series: subcritical, supercritical or under pressure.

A subcritical profile is traced up from the outlet and a supercritical one down from each critical
section. Where both exist the one with the greater specific force holds, and a jump joins them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.doubts import warn
from hydrocalc.formulas._arguments import require_finite, require_positive, require_within
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.network import Network
from hydrocalc.solvers._conduit import length_under_pressure, read_conduit
from hydrocalc.solvers._reach import Reach
from hydrocalc.solvers._standard_step import Trace, trace_profile

__all__ = ["Reach", "WaterProfile", "network_profile", "water_profile"]

_SPACING = 20.0  # m between stations, unless told otherwise


@dataclass(frozen=True, eq=False)
class WaterProfile(ShowsTables):
    """The water along the reaches.

    `stations` has the columns reach, chainage, invert, crown (NaN in an open channel), flow, depth,
    critical_depth, level, energy, velocity, froude and shear (the mean on the wall, in Pa). Under pressure,
    depth and level are piezometric. The point between two reaches appears once for each. `jumps` holds the
    chainage of each hydraulic jump, and `conjugates` the depths just before and after it. `middle_froude`
    is the Froude number halfway along each reach, where there may be no station.
    """

    stations: pd.DataFrame
    jumps: tuple[float, ...]
    conjugates: tuple[tuple[float, float], ...] = ()
    middle_froude: tuple[float, ...] = ()

    @property
    def pressurised_length(self) -> float:
        """Length [m] over which the water stands above the crown."""
        head = (self.stations["level"] - self.stations["crown"]).fillna(-1.0)
        return float(length_under_pressure(self.stations["chainage"].to_numpy(), head.to_numpy()))

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"stations": self.stations, "jumps": pd.DataFrame({"chainage": self.jumps})}


def network_profile(network: Network, *, spacing: float = _SPACING) -> WaterProfile:
    """The profile in a chain of Strickler pipes that ends in a reservoir. Inflows are negative demands."""
    conduit = read_conduit(network)
    return water_profile(conduit.reaches(), conduit.outlet.level, spacing=spacing, gravity=network.gravity)


def water_profile(
    reaches: Sequence[Reach],
    outlet_level: float,
    *,
    spacing: float = _SPACING,
    gravity: float = GRAVITY,
    inlet_depth: float | None = None,
    contraction: float = 0.0,
    expansion: float = 0.0,
) -> WaterProfile:
    """The profile for a given water level at the outlet. Below the critical level the outfall is free.

    Water that joins between two reaches brings no momentum along the channel. A steep first reach is
    entered at its critical depth, unless a supercritical `inlet_depth` is given. At a change of section or
    a drop, the share `contraction` of a gain in velocity head is lost, or the share `expansion` of a fall.
    At the exit of a culvert the whole fall is lost.
    Short open reaches that narrow or widen step after step are read as one gradual change, with no such loss.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> pipe = Reach("main", Circular(1.0), 500, 10.5, 10.0, ks=80, flow=0.5)
    >>> profile = water_profile([pipe], outlet_level=11.1)
    >>> print(f"{profile.stations['depth'].iloc[0]:.2f} m, {profile.pressurised_length:.0f} m under pressure")
    0.78 m, 167 m under pressure
    """
    require_finite(outlet_level=outlet_level)
    require_positive(spacing=spacing, gravity=gravity)
    require_within(0, 1, contraction=contraction, expansion=expansion)
    if inlet_depth is not None:
        require_positive(inlet_depth=inlet_depth)
    traces = trace_profile(
        reaches, outlet_level, spacing, gravity, inlet_depth=inlet_depth, losses=(contraction, expansion)
    )
    if inlet_depth is not None and traces[0].depths[0] != inlet_depth:
        _doubt_inlet(traces[0], inlet_depth)
    starts = np.cumsum([0.0, *(reach.length for reach in reaches[:-1])])
    parts = [trace.columns(start) for trace, start in zip(traces, starts, strict=True)]
    stations = pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    jumps = [
        float(start + at) for trace, start in zip(traces, starts, strict=True) for at, _, _ in trace.jumps
    ]
    conjugates = [(float(fast), float(slow)) for trace in traces for _, fast, slow in trace.jumps]
    middle_froude = [float(trace.middle_froude()) for trace in traces]
    return WaterProfile(stations, tuple(jumps), tuple(conjugates), tuple(middle_froude))


def _doubt_inlet(first: Trace, depth: float) -> None:
    fields = {"depth": depth, "flow": first.reach.flow, "critical": first.critical[0]}
    if depth >= first.critical[0]:
        warn(
            "channel.inlet_depth",
            "at {flow:g} m³/s the inlet depth of {depth:g} m is not below the critical depth, {critical:.2f} m: it is not used",
            "Con {flow:g} m³/s il tirante assegnato in testa, {depth:g} m, non è inferiore all'altezza critica, "
            "{critical:.2f} m: non determina il profilo.",
            **fields,
        )
    else:
        warn(
            "channel.inlet_depth",
            "at {flow:g} m³/s the inlet depth of {depth:g} m is drowned by the water downstream: it is not used",
            "Con {flow:g} m³/s il tirante assegnato in testa, {depth:g} m, è annegato dalla corrente di valle: "
            "non determina il profilo.",
            **fields,
        )
