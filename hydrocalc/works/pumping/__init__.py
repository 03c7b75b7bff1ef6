"""A pumping station and its rising main: duty points, suction and sump, the trip and its protection."""

from hydrocalc.works.pumping._curve import PumpCurves, read_pump
from hydrocalc.works.pumping._example import is_example
from hydrocalc.works.pumping._operation import (
    Suction,
    Sump,
    YearlyEnergy,
    size_sump,
    worst_suction,
    yearly_energy,
)
from hydrocalc.works.pumping._protections import (
    AirValves,
    FeedTank,
    Relief,
    Vessel,
    air_valves,
    feed_tank,
    relief,
)
from hydrocalc.works.pumping._rigid_column import RigidSwing, rigid_swing
from hydrocalc.works.pumping._sizing import VesselSizing, size_vessel, trade_off, vessel_volume
from hydrocalc.works.pumping._station import Condition, Duty, Levels, Station, with_profile
from hydrocalc.works.pumping._trip import Trips, trip_pumps

__all__ = [
    "AirValves",
    "Condition",
    "Duty",
    "FeedTank",
    "Levels",
    "PumpCurves",
    "Relief",
    "RigidSwing",
    "Station",
    "Suction",
    "Sump",
    "Trips",
    "Vessel",
    "VesselSizing",
    "YearlyEnergy",
    "air_valves",
    "feed_tank",
    "is_example",
    "read_pump",
    "relief",
    "rigid_swing",
    "size_sump",
    "size_vessel",
    "trade_off",
    "trip_pumps",
    "vessel_volume",
    "with_profile",
    "worst_suction",
    "yearly_energy",
]
