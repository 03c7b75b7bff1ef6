"""The air in a vessel, for the elastic and the rigid-column solvers alike."""

from dataclasses import dataclass

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity
from hydrocalc.formulas.constants import ATMOSPHERIC_PRESSURE, GRAVITY, WATER_DENSITY
from hydrocalc.network import AirVessel, Junction

ATMOSPHERE = ATMOSPHERIC_PRESSURE / (WATER_DENSITY * GRAVITY)  # m of water


@dataclass(frozen=True)
class Cushion:
    """`vacuum` is the head [m] at which the air would have no pressure, and `head` the steady one."""

    vessel: AirVessel
    vacuum: float
    head: float

    @classmethod
    def at(cls, node: Junction, vessel: AirVessel, head: float) -> "Cushion":
        level = node.elevation if vessel.level is None else vessel.level
        if level is None:
            raise InputError(f"node {node.name!r}: expected an elevation, or the level of its air vessel")
        if head <= level - ATMOSPHERE:
            raise InputError(
                f"air vessel at {node.name!r}: expected a level below the steady head, {head:.2f} m"
            )
        return cls(vessel, level - ATMOSPHERE, head)

    @property
    def pressure(self) -> float:
        """Absolute, in the steady state [m]."""
        return self.head - self.vacuum

    def volume_at(self, head: Quantity) -> Quantity:
        return self.vessel.air_volume * (self.pressure / (head - self.vacuum)) ** (1 / self.vessel.exponent)

    def head_at(self, volume: Quantity) -> Quantity:
        return self.vacuum + self.pressure * (self.vessel.air_volume / volume) ** self.vessel.exponent
