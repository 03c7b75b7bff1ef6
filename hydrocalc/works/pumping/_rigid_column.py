"""The classical calculation of an air vessel, with a rigid column and pumps that stop at once."""

from dataclasses import dataclass

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas.air_vessels import air_swing
from hydrocalc.network import Schedule
from hydrocalc.solvers._vessels import ATMOSPHERE
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.works.pumping._protections import Vessel
from hydrocalc.works.pumping._trips import Trips

_INSTANT = 1e-3  # s


@dataclass(frozen=True, eq=False)
class RigidSwing:
    """In the design's condition. The heads of the air, at work and at rest, are absolute [m].

    `area` is that of a uniform pipe with the main's length and inertia. `table` gives min_head, max_head and
    max_air_volume "by_hand", with no friction or throttle; for the "rigid" column with them; and "elastic".
    """

    area: float
    working_pressure: float
    static_pressure: float
    static_air: float
    energy_ratio: float
    compression: float
    expansion: float
    table: pd.DataFrame


def rigid_swing(trips: Trips) -> RigidSwing | None:
    """Set the hand calculation beside a trip with a vessel. None if at rest its air would hold no pressure."""
    station, vessel, design = trips.station, trips.protection, trips.by_condition[0]
    if not isinstance(vessel, Vessel):
        raise InputError("rigid column: expected a trip with an air vessel")
    run, duty, node = design.each[0].run, station.design, station.main.names[0]
    exponent, inertia = station.polytropic_exponent, station.system.inertia
    vacuum = float(station.main.route["invert"].iloc[0]) - ATMOSPHERE
    working, static = run.state.head[node] - vacuum, duty.condition.delivery_level - vacuum
    if static <= ATMOSPHERE:
        return None
    static_air = vessel.air_volume * (working / static) ** (1 / exponent)
    ratio = inertia * duty.flow**2 / (2 * static * static_air)
    compression, expansion = air_swing(ratio, exponent)

    stop = {name: Schedule.ramp(run.state.flow[name], 0, _INSTANT) for name in run.pumps}
    rigid = simulate_mass_oscillation(run.state, float(run.time[-1]), flows=stop)
    rows = {
        "by_hand": (
            vacuum + static / expansion**exponent,
            vacuum + static / compression**exponent,
            static_air * expansion,
        ),
        "rigid": (rigid.head[node].min(), rigid.head[node].max(), rigid.air_volume[node].max()),
        "elastic": (design.min_head, design.max_head, design.max_air_volume),
    }
    return RigidSwing(
        area=station.main.length / (run.state.network.gravity * inertia),
        working_pressure=working,
        static_pressure=static,
        static_air=static_air,
        energy_ratio=ratio,
        compression=compression,
        expansion=expansion,
        table=pd.DataFrame.from_dict(
            rows, orient="index", columns=["min_head", "max_head", "max_air_volume"]
        ),
    )
