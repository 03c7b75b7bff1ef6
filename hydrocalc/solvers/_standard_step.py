"""The standard-step method: the energy equation along a reach, and momentum at joints and jumps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas import channel
from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive
from hydrocalc.formulas.sections import Section

_SHORTEST_STEP = 1e-3  # m
_FALL = 0.1  # m: the most that the invert changes between stations
_MAX_STATIONS = 100_000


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
        return float(self.upstream_invert - self.downstream_invert) / self.length


class Trace:
    """The depths at the evenly spaced stations of one reach, and the energy equation between them."""

    def __init__(self, reach: Reach, steps: int, gravity: float, friction_change: float) -> None:
        self.reach, self.slope, self.gravity = reach, reach.slope, gravity
        self.friction_change = friction_change
        self.step = reach.length / steps
        self.critical = float(channel.critical_depth(reach.section, reach.flow, gravity=gravity))
        self.depths = np.full(steps + 1, self.critical)
        self.at_critical = self.energy_and_friction(self.critical)
        self.jumps: list[float] = []

    def energy_and_friction(self, depth: Quantity) -> tuple[Quantity, Quantity]:
        reach = self.reach
        area, perimeter, _ = reach.section._wetted(depth)
        square = (reach.flow / area) ** 2
        kinetic = square / (2 * self.gravity)
        friction = square / (reach.ks**2 * (area / perimeter) ** (4 / 3)) + reach.k * kinetic / reach.length
        return depth + kinetic, friction

    def force(self, depth: float) -> float:
        return channel.specific_force(self.reach.section, self.reach.flow, depth, gravity=self.gravity)

    def advance(self, depth: float, distance: float) -> float:
        """The supercritical depth downstream or, for a negative distance, the subcritical one upstream."""
        depth = float(depth)
        energy, friction = self.energy_and_friction(depth)
        target = energy + distance * (self.slope - friction / 2)

        def excess(trial: float) -> float:
            new_energy, new_friction = self.energy_and_friction(trial)
            return new_energy + distance * new_friction / 2 - target

        least_energy, critical_friction = self.at_critical
        # The profile may end at the critical depth within the step.
        if least_energy + distance * critical_friction / 2 >= target:
            found, accurate = self.critical, depth == self.critical
        else:
            found = _root_near(excess, depth, *_branch(self.critical, subcritical=distance < 0))
            accurate = abs(self.energy_and_friction(found)[1] / friction - 1) < self.friction_change
        if accurate or abs(distance) < _SHORTEST_STEP:
            return found
        return self.advance(self.advance(depth, distance / 2), distance / 2)

    def entered_from(self, other: "Trace", depth: float, *, subcritical: bool) -> float:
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
        return channel._root(excess, *_branch(critical, subcritical=subcritical))

    def columns(self, start: float) -> dict[str, np.ndarray]:
        reach, depth = self.reach, self.depths
        section, ones = reach.section, np.ones_like(depth)
        area, _, width = section._wetted(depth)
        velocity = reach.flow / area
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
            "energy": invert + self.energy_and_friction(depth)[0],
            "velocity": velocity,
            "froude": velocity * np.sqrt(width / (self.gravity * area)),
        }


def _branch(critical: float, *, subcritical: bool) -> tuple[float, float]:
    return (critical, math.inf) if subcritical else (channel._SHALLOW, critical)


def _root_near(excess: Callable[[float], float], guess: float, low: float, high: float) -> float:
    """Secant steps from a good guess, or the slower bracketing search if they stray."""
    old, at_old, new = guess, excess(guess), guess * 1.001
    for _ in range(8):
        if not low < new < high or (at_new := excess(new)) == at_old:
            break
        old, at_old, new = new, at_new, new - at_new * (new - old) / (at_new - at_old)
        if abs(new - old) < 1e-6:
            return new
    return channel._root(excess, low, high)


def trace_profile(
    reaches: Sequence[Reach],
    outlet_level: float,
    spacing: float,
    gravity: float,
    friction_change: float = 0.05,
) -> list[Trace]:
    """The depths along each reach, for a water level at the outlet.

    A step is halved while the friction slope changes along it by more than the share `friction_change`.
    """
    steps = [math.ceil(r.length * max(1 / spacing, abs(r.slope) / _FALL)) for r in reaches]
    if not 0 < sum(steps) <= _MAX_STATIONS:
        raise InputError(f"reaches: expected 1 to {_MAX_STATIONS} stations in all, got {sum(steps)}")
    for above, below in pairwise(reaches):
        if abs(above.downstream_invert - below.upstream_invert) > 1e-6:
            raise InputError(f"reach {below.name!r}: expected it to start at the invert of {above.name!r}")
    traces = [
        Trace(reach, count, gravity, friction_change) for reach, count in zip(reaches, steps, strict=True)
    ]
    _trace_upstream(traces, outlet_level - reaches[-1].downstream_invert)
    _trace_downstream(traces)
    return traces


def _trace_upstream(traces: list[Trace], depth: float) -> None:
    """The subcritical profile, which is left at the critical depth where it does not exist."""
    below = traces[-1]
    depth = max(depth, below.critical)
    for trace in reversed(traces):
        trace.depths[-1] = depth = trace.entered_from(below, depth, subcritical=True)
        for index in reversed(range(len(trace.depths) - 1)):
            trace.depths[index] = depth = trace.advance(depth, -trace.step)
        below = trace


def _trace_downstream(traces: list[Trace]) -> None:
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
