"""A pressure main between two levels: steady flow, pressures, air valves and the closure of its valve."""

from hydrocalc.works.main._closure import (
    Closures,
    SurgeEstimate,
    closure_obstacle,
    estimate_surge,
    simulate_closures,
    surge_bound,
)
from hydrocalc.works.main._devices import Devices, flat_grades, place_devices
from hydrocalc.works.main._envelope import envelope_along, highest_by_reach
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._pressures import Pressures, classes_along, pressures_along
from hydrocalc.works.main._reading import is_example, read_main
from hydrocalc.works.main._steady import SteadyMain
from hydrocalc.works.main._thrust import Anchors, anchor_blocks
from hydrocalc.works.main._valve import ValveDuty, valve_duty

__all__ = [
    "Anchors",
    "Closures",
    "Devices",
    "Main",
    "Pressures",
    "SteadyMain",
    "SurgeEstimate",
    "ValveDuty",
    "anchor_blocks",
    "classes_along",
    "closure_obstacle",
    "envelope_along",
    "estimate_surge",
    "flat_grades",
    "highest_by_reach",
    "is_example",
    "place_devices",
    "pressures_along",
    "read_main",
    "simulate_closures",
    "surge_bound",
    "valve_duty",
]
