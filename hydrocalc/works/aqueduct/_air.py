"""A group of equal air valves, while a line fills or drains."""

from dataclasses import dataclass

from hydrocalc.errors import InputError
from hydrocalc.formulas.air_valves import air_pressure_head, air_velocity
from hydrocalc.network import AirValve

_INCOMPRESSIBLE = 2.0  # m of water: a fifth of an atmosphere


@dataclass(frozen=True)
class AirFlow:
    """`flow` [m³/s] and `velocity` [m/s] are one valve's; `vacuum` and `overpressure` are in m of water.

    `equivalent_diameter` [m] is that of one orifice as large as the `valves` that work.
    """

    valves: int
    flow: float
    velocity: float
    vacuum: float
    overpressure: float
    equivalent_diameter: float

    @property
    def is_reliable(self) -> bool:
        """Whether the pressures are small enough for the air to count as incompressible."""
        return max(self.vacuum, self.overpressure) <= _INCOMPRESSIBLE


def air_flow(group: AirValve, flow: float, *, failed: int = 0) -> AirFlow:
    """`flow` [m³/s] of air through a group in which `failed` valves stay shut.

    >>> print(f"{air_flow(AirValve(0.2, count=3), 6.7, failed=1).vacuum:.2f}")
    1.12
    """
    working = group.count - failed
    if working < 1:
        raise InputError(f"air valves: expected more than {failed} in a group, got {group.count}")
    velocity = float(air_velocity(flow, group.diameter, count=working))
    return AirFlow(
        valves=working,
        flow=flow / working,
        velocity=velocity,
        vacuum=float(air_pressure_head(velocity, group.k_in)),
        overpressure=float(air_pressure_head(velocity, group.k_out)),
        equivalent_diameter=group.diameter * working**0.5,
    )
