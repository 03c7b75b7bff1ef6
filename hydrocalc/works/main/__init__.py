"""A pressure main between two levels: steady flow, pressures, air valves, water hammer and anchor blocks."""

from hydrocalc.works.main._closure import closure_obstacle, estimate_surge, simulate_closures, surge_bound
from hydrocalc.works.main._devices import flat_grades, place_devices
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._pressures import classes_along, pressures_along
from hydrocalc.works.main._reading import is_example, read_main
from hydrocalc.works.main._thrust import anchor_blocks
from hydrocalc.works.main._valve import valve_duty

__all__ = [
    "Main",
    "anchor_blocks",
    "classes_along",
    "closure_obstacle",
    "estimate_surge",
    "flat_grades",
    "is_example",
    "place_devices",
    "pressures_along",
    "read_main",
    "simulate_closures",
    "surge_bound",
    "valve_duty",
]
