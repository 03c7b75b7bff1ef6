"""Steady gradually varied flow along reaches in series: subcritical, supercritical or under pressure.

A subcritical profile is traced up from the outlet and a supercritical one down from each critical
section. Where both exist the one with the greater specific force holds, and a jump joins them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError
from hydrocalc.formulas import channel
from hydrocalc.formulas._arguments import require_finite, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Circular, Section
from hydrocalc.network import Network
from hydrocalc.solvers._conduit import length_under_pressure, read_conduit

__all__ = ["Reach", "WaterProfile", "network_profile", "water_profile"]

_MAX_STATIONS = 100_000
_SPACING = 20.0  # m between stations, unless told otherwise
_FALL = 0.1  # m: the most that the invert changes between stations
_FRICTION_CHANGE = 0.05  # a step is halved while the friction slope changes by more than this share
_SHORTEST_STEP = 1e-3  # m


@dataclass(frozen=True)
class Reach:
    """A prismatic stretch with one slope and one flow. The local losses `k` are spread along it."""

    name: str
    section: Section
    length: float
    upstream_invert: float
    downstream_invert: float
    ks: float
    flow: float
    _: KW_ONLY
    k: float = 0.0

    def __post_init__(self) -> None:
        try:
            require_positive(length=self.length, ks=self.ks, flow=self.flow)
            require_finite(upstream_invert=self.upstream_invert, downstream_invert=self.downstream_invert)
            require_non_negative(k=self.k)
        except InputError as error:
            raise InputError(f"reach {self.name!r}: {error}") from None

    @property
    def slope(self) -> float:
        return (self.upstream_invert - self.downstream_invert) / self.length


@dataclass(frozen=True, eq=False)
class WaterProfile(ShowsTables):
    """The water along the reaches.

    `stations` has the columns reach, chainage, invert, crown (NaN in an open channel), flow, depth,
    critical_depth, level, energy, velocity and froude. Under pressure, depth and level are piezometric.
    The point between two reaches appears once for each. `jumps` holds the chainage of each hydraulic jump.
    """

    stations: pd.DataFrame
    jumps: tuple[float, ...]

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
    flows = np.cumsum([-junction.demand for junction in conduit.junctions]).tolist()
    reaches = [
        Reach(pipe.name, Circular(pipe.diameter), pipe.length, *inverts, pipe.roughness, flow, k=pipe.total_k)
        for pipe, inverts, flow in zip(conduit.pipes, pairwise(conduit.inverts), flows, strict=True)
    ]
    return water_profile(reaches, conduit.outlet.level, spacing=spacing, gravity=network.gravity)


def water_profile(
    reaches: Sequence[Reach], outlet_level: float, *, spacing: float = _SPACING, gravity: float = GRAVITY
) -> WaterProfile:
    """The profile for a given water level at the outlet. Below the critical level the outfall is free.

    Each reach starts at the invert where the one before ends. Water that joins between two reaches
    brings no momentum along the channel. A steep first reach is entered at its critical depth.

    Examples
    --------
    >>> pipe = Reach("main", Circular(1.0), 500, 10.5, 10.0, ks=80, flow=0.5)
    >>> profile = water_profile([pipe], outlet_level=11.1)
    >>> print(f"{profile.stations['depth'].iloc[0]:.2f} m, {profile.pressurised_length:.0f} m under pressure")
    0.78 m, 167 m under pressure
    """
    require_finite(outlet_level=outlet_level)
    require_positive(spacing=spacing, gravity=gravity)
    steps = [math.ceil(r.length * max(1 / spacing, abs(r.slope) / _FALL)) for r in reaches]
    if not 0 < sum(steps) <= _MAX_STATIONS:
        raise InputError(f"reaches: expected 1 to {_MAX_STATIONS} stations in all, got {sum(steps)}")
    for above, below in pairwise(reaches):
        if abs(above.downstream_invert - below.upstream_invert) > 1e-6:
            raise InputError(f"reach {below.name!r}: expected it to start at the invert of {above.name!r}")
    traces = [_Trace(reach, count, gravity) for reach, count in zip(reaches, steps, strict=True)]
    _trace_upstream(traces, outlet_level - reaches[-1].downstream_invert)
    _trace_downstream(traces)
    starts = np.cumsum([0.0, *(reach.length for reach in reaches[:-1])])
    parts = [trace.columns(start) for trace, start in zip(traces, starts, strict=True)]
    stations = pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    jumps = [float(start + at) for trace, start in zip(traces, starts, strict=True) for at in trace.jumps]
    return WaterProfile(stations, tuple(jumps))


class _Trace:
    """The depths at the evenly spaced stations of one reach, and the energy equation between them."""

    def __init__(self, reach: Reach, steps: int, gravity: float) -> None:
        self.reach, self.gravity = reach, gravity
        self.step = reach.length / steps
        self.critical = float(channel.critical_depth(reach.section, reach.flow, gravity=gravity))
        self.depths = np.full(steps + 1, self.critical)
        self.jumps: list[float] = []

    def energy_and_friction(self, depth: float) -> tuple[float, float]:
        reach = self.reach
        area, perimeter, _ = reach.section._wetted(depth)
        square = (reach.flow / area) ** 2
        kinetic = square / (2 * self.gravity)
        friction = square / (reach.ks**2 * (area / perimeter) ** (4 / 3)) + reach.k * kinetic / reach.length
        return depth + kinetic, friction

    def force(self, depth: float) -> float:
        return channel.specific_force(self.reach.section, self.reach.flow, depth, gravity=self.gravity)

    def advance(self, depth: float, distance: float) -> float:
        """The supercritical depth further down or, for a negative distance, the subcritical one further up."""
        energy, friction = self.energy_and_friction(depth)

        def excess(trial: float) -> float:
            new_energy, new_friction = self.energy_and_friction(trial)
            return new_energy - energy - distance * (self.reach.slope - (friction + new_friction) / 2)

        if excess(self.critical) >= 0:  # too little energy: the profile ends at the critical depth
            found, accurate = self.critical, depth == self.critical
        else:
            bounds = (self.critical, math.inf) if distance < 0 else (channel._SHALLOW, self.critical)
            found = channel._root(excess, *bounds)
            accurate = abs(self.energy_and_friction(found)[1] / friction - 1) < _FRICTION_CHANGE
        if accurate or abs(distance) < _SHORTEST_STEP:
            return found
        return self.advance(self.advance(depth, distance / 2), distance / 2)

    def entered_from(self, other: "_Trace", depth: float, *, subcritical: bool) -> float:
        """The depth on this side of a joint, given that on the other.

        A change of flow conserves the specific force, and then a change of section the energy.
        """
        mine, theirs = self.reach, other.reach
        if mine.flow != theirs.flow:
            force = other.force(depth)
            depth = self._match(channel.specific_force, theirs.section, force, subcritical)
        if mine.section != theirs.section:
            energy = channel.specific_energy(theirs.section, mine.flow, depth, gravity=self.gravity)
            depth = self._match(channel.specific_energy, mine.section, energy, subcritical)
        return depth

    def _match(
        self, measure: Callable[..., float], section: Section, target: float, subcritical: bool
    ) -> float:
        flow = self.reach.flow
        critical = float(channel.critical_depth(section, flow, gravity=self.gravity))

        def excess(depth: float) -> float:
            return measure(section, flow, depth, gravity=self.gravity) - target

        if excess(critical) >= 0:
            return critical
        return channel._root(excess, *((critical, math.inf) if subcritical else (channel._SHALLOW, critical)))

    def columns(self, start: float) -> dict[str, np.ndarray]:
        reach, depth = self.reach, self.depths
        section, ones = reach.section, np.ones_like(depth)
        invert = np.linspace(reach.upstream_invert, reach.downstream_invert, len(depth))
        return {
            "reach": np.full(len(depth), reach.name, dtype=object),
            "chainage": start + np.linspace(0, reach.length, len(depth)),
            "invert": invert,
            "crown": invert + (section.rise if math.isfinite(section.rise) else math.nan),
            "flow": reach.flow * ones,
            "depth": depth,
            "critical_depth": self.critical * ones,
            "level": invert + depth,
            "energy": invert + channel.specific_energy(section, reach.flow, depth, gravity=self.gravity),
            "velocity": reach.flow / section.area(depth),
            "froude": channel.froude_number(section, reach.flow, depth, gravity=self.gravity),
        }


def _trace_upstream(traces: list[_Trace], depth: float) -> None:
    """The subcritical profile, which is left at the critical depth where it does not exist."""
    below = traces[-1]
    depth = max(depth, below.critical)
    for trace in reversed(traces):
        trace.depths[-1] = depth = trace.entered_from(below, depth, subcritical=True)
        for index in reversed(range(len(trace.depths) - 1)):
            trace.depths[index] = depth = trace.advance(depth, -trace.step)
        below = trace


def _trace_downstream(traces: list[_Trace]) -> None:
    """Put supercritical flow in the place of the subcritical wherever it has the greater force."""
    above = traces[0]
    for trace in traces:
        depths = trace.depths
        if trace is not above and above.depths[-1] <= above.critical:
            fast = trace.entered_from(above, above.depths[-1], subcritical=False)
            if trace.force(fast) >= trace.force(depths[0]):
                depths[0] = fast
            elif above.depths[-1] < above.critical:
                trace.jumps.append(0.0)
        lead = 0.0  # by how much the supercritical force exceeded the subcritical at the last station
        for index in range(1, len(depths)):
            if depths[index - 1] > trace.critical:
                continue
            fast = trace.advance(depths[index - 1], trace.step)
            margin = trace.force(fast) - trace.force(depths[index])
            if margin >= 0:
                depths[index], lead = fast, margin
            elif depths[index - 1] < trace.critical or fast < trace.critical:
                trace.jumps.append(trace.step * (index - 1 + lead / (lead - margin)))
        above = trace
