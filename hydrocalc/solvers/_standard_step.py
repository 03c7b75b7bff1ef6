"""The standard-step method: the energy equation along a reach, and momentum at joints and jumps."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas import channel, culverts
from hydrocalc.formulas._arguments import Quantity
from hydrocalc.formulas.constants import WATER_DENSITY
from hydrocalc.formulas.sections import Section
from hydrocalc.solvers._reach import Blend, Reach, gradual_joints

_SHORTEST_STEP = 1e-3  # m
_FALL = 0.1  # m: the most that the invert changes between stations
_MAX_STATIONS = 100_000
_JUMP_HALVINGS = 8  # of the step in which a jump stands
# A flow that never passes these Froude numbers makes standing waves, and no jump. The second is for a section
# that changes gradually: such a jump would lose under 0.1 % of the energy, less than the sampling errs by.
_WEAKEST_JUMP, _WEAKEST_SAMPLED_JUMP = 1.05, 1.2


class Station:
    """The flow of a reach through one section."""

    def __init__(self, reach: Reach, section: Section, gravity: float) -> None:
        self.reach, self.section, self.gravity = reach, section, gravity
        self.critical = channel._critical(section, reach.flow, gravity)
        self.at_critical = self.energy_and_friction(self.critical)

    def energy_and_friction(self, depth: Quantity) -> tuple[Quantity, Quantity]:
        reach = self.reach
        area, perimeter, _ = self.section._wetted(depth)
        square = (reach.flow / area) ** 2
        kinetic = square / (2 * self.gravity)
        friction = square / (reach.ks**2 * (area / perimeter) ** (4 / 3)) + reach.k * kinetic / reach.length
        return depth + kinetic, friction

    def kinetic(self, depth: float) -> float:
        return (self.reach.flow / self.section._wetted(depth)[0]) ** 2 / (2 * self.gravity)

    def force(self, depth: float) -> float:
        """As `channel.specific_force`, unguarded for speed."""
        wet = min(depth, self.section.rise)
        area = self.section._wetted(wet)[0]
        return self.section._moment(wet) + area * (depth - wet) + self.reach.flow**2 / (self.gravity * area)

    def froude(self, depth: float) -> float:
        area, _, width = self.section._wetted(depth)
        return self.reach.flow * math.sqrt(width / (self.gravity * area**3))

    def depth_where(self, excess: Callable[[float], float], *, subcritical: bool) -> float:
        """The depth on one branch at which `excess` is zero; the critical one if it is positive even there."""
        if excess(self.critical) >= 0:
            return self.critical
        return channel._root(excess, *self.branch(subcritical=subcritical))

    def branch(self, *, subcritical: bool) -> tuple[float, float]:
        return (self.critical, math.inf) if subcritical else (channel._SHALLOW, self.critical)


class Trace:
    """The depths at the evenly spaced stations of one reach, and the energy equation between them.

    Towards a neighbour that is given, the section changes linearly from this reach's middle to that one's.
    """

    def __init__(
        self,
        reach: Reach,
        steps: int,
        gravity: float,
        friction_change: float,
        neighbours: tuple[Reach | None, Reach | None],
    ) -> None:
        self.reach, self.slope, self.gravity = reach, reach.slope, gravity
        self.friction_change, self.neighbours = friction_change, neighbours
        self.prismatic = Station(reach, reach.section, gravity)
        if any(neighbours):
            steps += steps % 2  # a station at the middle, where the banks turn
        self.step = reach.length / steps
        self.stations = [self.station_at(index * self.step) for index in range(steps + 1)]
        self.critical = np.array([station.critical for station in self.stations])
        self.depths = self.critical.copy()
        self.jumps: list[tuple[float, float, float]] = []  # distance, and the depths before and after

    def station_at(self, distance: float) -> Station:
        reach = self.reach
        past_middle = distance - reach.length / 2
        neighbour = self.neighbours[1 if past_middle > 0 else 0]
        if neighbour is None:
            return self.prismatic
        share = 2 * abs(past_middle) / (reach.length + neighbour.length)
        return Station(reach, Blend(reach.section, neighbour.section, share), self.gravity)

    def advance(self, depth: float, index: int, direction: int) -> float:
        """The supercritical depth one station downstream (1), or the subcritical one upstream (−1)."""
        here, there = self.stations[index], self.stations[index + direction]
        return self._advance(float(depth), here, there, index * self.step, direction * self.step)

    def _advance(self, depth: float, here: Station, there: Station, start: float, distance: float) -> float:
        energy, friction = here.energy_and_friction(depth)
        target = energy + distance * (self.slope - friction / 2)

        def excess(trial: float) -> float:
            new_energy, new_friction = there.energy_and_friction(trial)
            return new_energy + distance * new_friction / 2 - target

        least_energy, critical_friction = there.at_critical
        # The profile may end at the critical depth within the step.
        if least_energy + distance * critical_friction / 2 >= target:
            found, accurate = there.critical, depth == here.critical
        else:
            found = _root_near(excess, depth, *there.branch(subcritical=distance < 0))
            accurate = abs(there.energy_and_friction(found)[1] / friction - 1) < self.friction_change
        if accurate or abs(distance) < _SHORTEST_STEP:
            return found
        half = distance / 2
        middle = self.station_at(start + half)
        return self._advance(
            self._advance(depth, here, middle, start, half), middle, there, start + half, half
        )

    def jump_before(self, index: int) -> tuple[float, float, float]:
        """Where the fast flow of the station above meets the slow flow of this one with an equal force."""
        first, last, start = self.stations[index - 1], self.stations[index], (index - 1) * self.step
        low, high = 0.0, self.step
        for _ in range(_JUMP_HALVINGS):
            middle = (low + high) / 2
            station = self.station_at(start + middle)
            fast = self._advance(float(self.depths[index - 1]), first, station, start, middle)
            slow = self._advance(
                float(self.depths[index]), last, station, start + self.step, middle - self.step
            )
            low, high = (middle, high) if station.force(fast) >= station.force(slow) else (low, middle)
        return start + middle, fast, slow

    def middle_froude(self) -> float:
        """Halfway along the reach. Between two stations it is traced from the one that governs the flow there."""
        index, is_between = divmod(len(self.stations) - 1, 2)
        if not is_between:
            return self.stations[index].froude(float(self.depths[index]))
        above, below, half = self.stations[index], self.stations[index + 1], self.step / 2
        middle = self.station_at(self.reach.length / 2)
        depth = self._advance(
            max(float(self.depths[index + 1]), below.critical), below, middle, (index + 1) * self.step, -half
        )
        if self.depths[index] <= above.critical:
            fast = self._advance(float(self.depths[index]), above, middle, index * self.step, half)
            depth = max(depth, fast, key=middle.force)
        return middle.froude(depth)

    def columns(self, start: float) -> dict[str, np.ndarray]:
        reach, depth, ones = self.reach, self.depths, np.ones_like(self.depths)
        if any(self.neighbours):
            wetted = [
                station.section._wetted(each) for station, each in zip(self.stations, depth, strict=True)
            ]
            area, perimeter, width = np.transpose(wetted)
        else:
            area, perimeter, width = reach.section._wetted(depth)
        velocity, rise = reach.flow / area, reach.section.rise
        invert = np.linspace(reach.upstream_invert, reach.downstream_invert, len(depth))
        return {
            "reach": np.full(len(depth), reach.name, dtype=object),
            "chainage": start + np.linspace(0, reach.length, len(depth)),
            "invert": invert,
            "crown": invert + (rise if math.isfinite(rise) else math.nan),
            "flow": reach.flow * ones,
            "depth": depth,
            "critical_depth": self.critical,
            "level": invert + depth,
            "energy": invert + (depth + velocity**2 / (2 * self.gravity)),
            "velocity": velocity,
            "froude": velocity * np.sqrt(width / (self.gravity * area)),
            "shear": WATER_DENSITY * self.gravity * (velocity / reach.ks) ** 2 / np.cbrt(area / perimeter),
        }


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


class Joint:
    """Where one reach meets the next. A change of flow keeps the specific force; the rest goes by energy."""

    def __init__(self, above: Trace, below: Trace, losses: tuple[float, float]) -> None:
        self.above, self.below, reach = above.stations[-1], below.stations[0], below.reach
        self.contraction, self.expansion = losses if reach.joint_k is None else (reach.joint_k, reach.joint_k)
        if above.reach.entrance and reach.joint_k is None:
            self.expansion = culverts.EXIT_LOSS
        is_same = above.reach.section == reach.section and not reach.drop and not reach.entrance
        self.is_smooth = is_same or below.neighbours[0] is not None

    def upstream_depth(self, depth: float) -> float:
        """The subcritical depth above the joint, given that below."""
        above, reach = self.above, self.below.reach
        if reach.entrance:
            head = max(entrance_heads(reach, depth, above.gravity)[:2]) - reach.drop
            return above.depth_where(lambda trial: trial + above.kinetic(trial) - head, subcritical=True)
        below, depth = _with_flow(self.below, above.reach, depth, subcritical=True)
        if self.is_smooth:
            return above.critical if depth == below.critical else depth
        return above.depth_where(lambda trial: self._surplus(above, trial, below, depth), subcritical=True)

    def downstream_depth(self, depth: float) -> float:
        """The supercritical depth below the joint, given that above."""
        below = self.below
        above, depth = _with_flow(self.above, below.reach, depth, subcritical=False)
        if self.is_smooth:
            return below.critical if depth == above.critical else depth
        return below.depth_where(lambda trial: -self._surplus(above, depth, below, trial), subcritical=False)

    def _surplus(self, above: Station, upper_depth: float, below: Station, lower_depth: float) -> float:
        """The head above the joint, less the head below it and the loss between them."""
        reach = self.below.reach
        gain = below.kinetic(lower_depth) - above.kinetic(upper_depth)
        if reach.entrance:
            loss = culverts.entrance_loss(reach.section, reach.entrance) * below.kinetic(lower_depth)
        else:
            loss = max(self.contraction * gain, -self.expansion * gain)
        return reach.drop + upper_depth - lower_depth - gain - loss


def _with_flow(station: Station, reach: Reach, depth: float, *, subcritical: bool) -> tuple[Station, float]:
    """A station's section with the flow of another reach, and the depth that keeps the specific force."""
    if reach.flow == station.reach.flow:
        return station, depth
    force, mixed = station.force(depth), Station(reach, station.section, station.gravity)
    return mixed, mixed.depth_where(lambda trial: mixed.force(trial) - force, subcritical=subcritical)


def entrance_heads(barrel: Reach, depth: float, gravity: float) -> tuple[float, float, bool]:
    """The head over a culvert's invert under inlet and under outlet control, given the depth just inside it.

    The third value tells whether that depth is at most critical, so that nothing downstream is felt.
    """
    section, entrance = barrel.section, barrel.entrance
    station = Station(barrel, section, gravity)
    depth = max(depth, station.critical)
    return (
        culverts.inlet_control_head(section, entrance, barrel.flow, barrel.slope, gravity=gravity),
        depth + (1 + culverts.entrance_loss(section, entrance)) * station.kinetic(depth),
        depth == station.critical,
    )


def trace_profile(
    reaches: Sequence[Reach],
    outlet_level: float,
    spacing: float,
    gravity: float,
    friction_change: float = 0.05,
    *,
    inlet_depth: float | None = None,
    losses: tuple[float, float] = (0.0, 0.0),
) -> list[Trace]:
    """The depths along each reach, for a water level at the outlet.

    A step is halved while the friction slope changes along it by more than the share `friction_change`.
    `losses` are the coefficients of a contraction and of an expansion.
    """
    steps = [math.ceil(reach.length * max(1 / spacing, abs(reach.slope) / _FALL)) for reach in reaches]
    if not 0 < sum(steps) <= _MAX_STATIONS:
        raise InputError(f"reaches: expected 1 to {_MAX_STATIONS} stations in all, got {sum(steps)}")
    for above, below in pairwise(reaches):
        if abs(above.downstream_invert - below.drop - below.upstream_invert) > 1e-6:
            raise InputError(
                f"reach {below.name!r}: expected it to start at the invert of {above.name!r}, less its drop"
            )
    gradual = [False, *gradual_joints(reaches, gravity), False]
    traces = []
    for index, (reach, count) in enumerate(zip(reaches, steps, strict=True)):
        before = reaches[index - 1] if gradual[index] else None
        after = reaches[index + 1] if gradual[index + 1] else None
        traces.append(Trace(reach, count, gravity, friction_change, (before, after)))
    joints = [Joint(above, below, losses) for above, below in pairwise(traces)]
    _trace_upstream(traces, joints, outlet_level - reaches[-1].downstream_invert)
    _trace_downstream(traces, joints, inlet_depth)
    return traces


def _trace_upstream(traces: list[Trace], joints: list[Joint], depth: float) -> None:
    """The subcritical profile, which is left at the critical depth where it does not exist."""
    depth = max(depth, traces[-1].critical[-1])
    for trace, joint in zip(reversed(traces), [None, *reversed(joints)], strict=True):
        trace.depths[-1] = depth = joint.upstream_depth(depth) if joint else depth
        for index in reversed(range(1, len(trace.depths))):
            trace.depths[index - 1] = depth = trace.advance(depth, index, -1)


def _trace_downstream(traces: list[Trace], joints: list[Joint], inlet_depth: float | None) -> None:
    """Put supercritical flow in the place of the subcritical wherever it has the greater force."""
    fastest = 0.0  # the highest Froude number since the flow was last subcritical
    for above, joint, trace in zip([None, *traces], [None, *joints], traces, strict=False):
        depths, stations = trace.depths, trace.stations
        entering = None
        if above and joint and above.depths[-1] <= above.critical[-1]:
            entering = joint.downstream_depth(above.depths[-1])
        elif not above and inlet_depth and inlet_depth < trace.critical[0]:
            entering = inlet_depth
        for index, station in enumerate(stations):
            if index:
                is_fast = depths[index - 1] <= trace.critical[index - 1]
                entering = trace.advance(depths[index - 1], index - 1, 1) if is_fast else None
            if entering is None:
                fastest = 0.0
                continue
            holds = station.force(entering) >= station.force(depths[index])
            if holds or index:
                fastest = max(fastest, station.froude(entering))
            if holds:
                depths[index] = entering
            elif fastest > (_WEAKEST_SAMPLED_JUMP if any(trace.neighbours) else _WEAKEST_JUMP):
                trace.jumps.append(trace.jump_before(index) if index else (0.0, entering, depths[0]))
