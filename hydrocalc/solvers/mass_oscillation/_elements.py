"""The laws of the tanks, the weirs and the water columns. The last axis of an array runs over elements."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from hydrocalc.formulas._weir_kernels import VILLEMONTE_EXPONENT
from hydrocalc.network import Link, Network, Pipe, Pump, Tank, Weir
from hydrocalc.network._nodes import tank_volume
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers._vessels import Cushion

_LINEAR_DROP = 1e-4  # m; below it a drowned weir's law, whose slope is infinite at rest, is a straight line
_QUADRATIC_LAWS = ("fully_rough", "bazin", "strickler", "fixed")  # whose λ does not depend on the flow
_BLOCK = 8192  # losses evaluated at once along a time history


class Tanks:
    """Level against the volume gained since the start. The lowest and highest areas go on without end.

    The air vessels follow the open tanks, and the level of one is the head in its air.
    """

    def __init__(
        self, tanks: Sequence[Tank], levels: Sequence[float], cushions: Sequence[Cushion], gravity: float
    ) -> None:
        self._tanks, self._start, self.cushions = tanks, levels, cushions
        vessels = [cushion.vessel for cushion in cushions]
        springs = [air.vessel.air_volume / (air.vessel.exponent * air.pressure) for air in cushions]
        self.least_area = np.array([min(area for _, area in tank.areas) for tank in tanks] + springs)
        self.first_slope = np.array([1 / tank.areas[0][1] for tank in tanks] + [0.0] * len(vessels))
        throttles = [_throttle_resistance(tank, gravity) for tank in tanks]
        self.inflow_resistance = np.array(throttles + [vessel.inflow_resistance for vessel in vessels])
        self._outflow_resistance = np.array(throttles + [vessel.outflow_resistance for vessel in vessels])
        self.is_throttled = bool(self.inflow_resistance.any() or self._outflow_resistance.any())

        # The level is a broken line in the volume, with one kink at each change of area.
        kinks = [
            (index, tank_volume(tank, level) - tank_volume(tank, levels[index]), 1 / above - 1 / below)
            for index, tank in enumerate(tanks)
            for (_, below), (level, above) in pairwise(tank.areas)
        ]
        self.kink_tank = np.array([kink[0] for kink in kinks], dtype=int)
        self.kink_volume = np.array([kink[1] for kink in kinks])
        self.kink_slope = np.zeros((len(kinks), self.least_area.size))
        self.kink_slope[np.arange(len(kinks)), self.kink_tank] = [kink[2] for kink in kinks]
        self.offset = np.pad(levels, (0, len(vessels))) - np.maximum(-self.kink_volume, 0) @ self.kink_slope

    def levels(self, gained: np.ndarray) -> np.ndarray:
        past = np.maximum(gained.take(self.kink_tank, axis=-1) - self.kink_volume, 0.0)
        levels = self.offset + gained * self.first_slope + past.dot(self.kink_slope)
        for column, cushion in enumerate(self.cushions, len(self._tanks)):
            levels[..., column] = cushion.head_at(_air_left(cushion, gained[..., column]))
        return levels

    def rise_per_volume(self, gained: np.ndarray) -> np.ndarray:
        rise = self.first_slope + (gained[self.kink_tank] > self.kink_volume) @ self.kink_slope
        for column, cushion in enumerate(self.cushions, len(self._tanks)):
            air = _air_left(cushion, gained[column])
            rise[column] = cushion.vessel.exponent * (cushion.head_at(air) - cushion.vacuum) / air
        return rise

    def resistance(self, filling: np.ndarray) -> np.ndarray:
        """Of the throttles, to these flows into the tanks."""
        if not self.cushions:
            return self.inflow_resistance
        return np.where(filling > 0, self.inflow_resistance, self._outflow_resistance)

    def stored(self, levels: np.ndarray) -> float:
        """The volume that the tanks have gained at these levels, from their geometry alone."""
        tanks = zip(self._tanks, self._start, levels, strict=False)
        vessels = zip(self.cushions, levels[len(self._tanks) :], strict=True)
        in_tanks = sum(tank_volume(tank, level) - tank_volume(tank, start) for tank, start, level in tanks)
        return float(in_tanks + sum(air.vessel.air_volume - air.volume_at(head) for air, head in vessels))


def _air_left(cushion: Cushion, gained: np.ndarray) -> np.ndarray:
    """Kept above zero for the integrator's trial steps, which it then rejects."""
    return np.maximum(cushion.vessel.air_volume - gained, 1e-6 * cushion.vessel.air_volume)


def _throttle_resistance(tank: Tank, gravity: float) -> float:
    if tank.throttle is None:
        return 0.0
    jet = tank.throttle.coefficient * np.pi * tank.throttle.diameter**2 / 4
    return 1 / (2 * gravity * jet**2)


class Weirs:
    """Villemonte's law without argument checks. `surfaces` names the levels that `flows` takes."""

    def __init__(self, weirs: Sequence[Weir], surfaces: Sequence[str], gravity: float) -> None:
        self._starts = np.array([surfaces.index(weir.start) for weir in weirs], dtype=int)
        self._ends = np.array([surfaces.index(weir.end) for weir in weirs], dtype=int)
        self._crest = np.array([weir.crest for weir in weirs])
        self._capacity = np.sqrt(2 * gravity) * np.array([weir.coefficient * weir.length for weir in weirs])

    def flows(self, levels: np.ndarray) -> np.ndarray:
        start = np.maximum(levels.take(self._starts, axis=-1) - self._crest, 0.0)
        end = np.maximum(levels.take(self._ends, axis=-1) - self._crest, 0.0)
        high, low = np.maximum(start, end) ** 1.5, np.minimum(start, end) ** 1.5
        drop = start - end
        exponent = VILLEMONTE_EXPONENT
        rounding = np.minimum(np.abs(drop) / _LINEAR_DROP, 1.0)
        return np.sign(drop) * self._capacity * (high * rounding) ** (1 - exponent) * (high - low) ** exponent

    def slopes(self, levels: np.ndarray) -> np.ndarray:
        """The derivative of each flow by each level (rows), by central differences."""
        nudge = np.eye(len(levels)) * _LINEAR_DROP / 100
        return (self.flows(levels + nudge) - self.flows(levels - nudge)) * 50 / _LINEAR_DROP


class Columns:
    """The inertia L / (g A) and the loss of each link that flows full."""

    def __init__(self, links: Sequence[Link], network: Network) -> None:
        self._pipes, self._network = [_as_pipe(link) for link in links], network
        self._losses = PipeLosses(self._pipes, network.viscosity, network.gravity)
        self.inertia = self._losses.length / (network.gravity * self._losses.area)
        quadratic = all(pipe.friction in _QUADRATIC_LAWS for pipe in self._pipes)
        self.resistance = self._losses(np.ones(len(links)))[0] if quadratic else None

    def losses(self, flows: np.ndarray) -> np.ndarray:
        if self.resistance is not None:
            return self.resistance * flows * np.abs(flows)
        if flows.ndim == 1:
            return self._losses(flows)[0]
        rows = max(_BLOCK // len(self._pipes), 1)
        repeated = PipeLosses(self._pipes * rows, self._network.viscosity, self._network.gravity)
        padded = np.pad(flows, ((0, -len(flows) % rows), (0, 0)), mode="edge")
        blocks = [repeated(block)[0] for block in padded.reshape(-1, rows * len(self._pipes))]
        return np.reshape(blocks, padded.shape)[: len(flows)]

    def loss_slopes(self, flows: np.ndarray) -> np.ndarray:
        return self._losses(flows)[1]


def _as_pipe(link: Link) -> Pipe:
    """A valve is a frictionless pipe one diameter long, so that even two tanks can meet at one."""
    if isinstance(link, Pipe):
        return link
    diameter, k = (1.0, 0.0) if isinstance(link, Pump | Weir) else (link.diameter, link.k)
    return Pipe(link.name, link.start, link.end, diameter, diameter, 0.0, friction="fixed", k=k)
