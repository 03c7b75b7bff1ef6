"""The structures at the ends of a channel: the intake from a pool, and a weir that holds the outlet up."""

from collections.abc import Iterable
from dataclasses import dataclass

from hydrocalc.formulas import weirs
from hydrocalc.formulas.friction import local_loss
from hydrocalc.solvers.uniform_flow import UniformFlow


@dataclass(frozen=True)
class Intake:
    """Water that leaves a still pool: its `depth` and `velocity` in the mouth, and the pool's level."""

    invert: float
    depth: float
    velocity: float
    k: float

    @property
    def velocity_head(self) -> float:
        return float(local_loss(1, self.velocity))

    @property
    def lossless_level(self) -> float:
        return self.invert + self.depth + self.velocity_head

    @property
    def level(self) -> float:
        return self.lossless_level + self.k * self.velocity_head

    def admitted_k(self, level: float) -> float:
        """The loss coefficient with which the pool stands at `level`; negative if none keeps it that low."""
        return (level - self.lossless_level) / self.velocity_head


def intake(states: Iterable[UniformFlow], invert: float, k: float) -> Intake | None:
    """The intake of the deepest of some uniform flows; None if one exceeds the capacity.

    A steep channel is entered at its critical depth, and a mild one at its normal depth.
    """
    mouths = []
    for state in states:
        if state.depth is None:
            return None
        depth = max(state.depth, state.critical_depth)
        mouths.append(Intake(invert, depth, state.flow / float(state.section.area(depth)), k))
    return max(mouths, key=lambda mouth: mouth.depth)


@dataclass(frozen=True)
class Overfall:
    """A flow over a weir from a chamber into a tank. The `head` is over the crest."""

    tank_level: float
    chamber_level: float
    head: float
    drop: float
    is_drowned: bool


@dataclass(frozen=True)
class Weir:
    """A weir with its `crest` level and `length` [m], and its discharge `coefficient`.

    >>> print(f"{Weir(318, 6, 0.4).passing(3.35, tank_level=317).chamber_level:.2f}")
    318.46
    """

    crest: float
    length: float
    coefficient: float

    def passing(self, flow: float, tank_level: float) -> Overfall:
        """The level upstream for a flow [m³/s], free or drowned by Villemonte's law."""
        head = float(weirs.weir_head(flow, self.length, self.coefficient, tailwater=tank_level - self.crest))
        level = self.crest + head
        return Overfall(tank_level, level, head, level - tank_level, tank_level > self.crest)
