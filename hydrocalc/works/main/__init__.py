"""A pressure main between two levels: steady flow, pressures, air valves and the closure of its valve."""

from hydrocalc.works.main._closure import (
    Closures,
    SurgeEstimate,
    closure_obstacle,
    estimate_surge,
    simulate_closures,
)
from hydrocalc.works.main._devices import Devices, place_devices
from hydrocalc.works.main._main import Main, is_example, read_main
from hydrocalc.works.main._pressures import Pressures, classes_along, pressures_along
from hydrocalc.works.main._steady import SteadyMain

__all__ = [
    "Closures",
    "Devices",
    "Main",
    "Pressures",
    "SteadyMain",
    "SurgeEstimate",
    "classes_along",
    "closure_obstacle",
    "estimate_surge",
    "is_example",
    "place_devices",
    "pressures_along",
    "read_main",
    "simulate_closures",
]
