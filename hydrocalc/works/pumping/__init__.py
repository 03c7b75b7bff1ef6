"""A pumping station and its rising main: duty points, suction and sump, the trip and its protection."""

from hydrocalc.works.pumping._curve import read_pump
from hydrocalc.works.pumping._example import is_example
from hydrocalc.works.pumping._operation import size_sump, worst_suction, yearly_energy
from hydrocalc.works.pumping._protections import (
    AirValves,
    FeedTank,
    Relief,
    Vessel,
    air_valves,
    feed_tank,
    relief,
)
from hydrocalc.works.pumping._rigid_column import rigid_swing
from hydrocalc.works.pumping._sizing import size_vessel, trade_off, vessel_volume
from hydrocalc.works.pumping._station import Levels, Station, with_profile
from hydrocalc.works.pumping._trips import trip_pumps

__all__ = [
    "AirValves",
    "FeedTank",
    "Levels",
    "Relief",
    "Station",
    "Vessel",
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
