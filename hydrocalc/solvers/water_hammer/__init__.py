"""Water hammer in a network, by the method of characteristics, from its steady state."""

from hydrocalc.solvers.water_hammer._result import WaterHammer
from hydrocalc.solvers.water_hammer._simulate import simulate_water_hammer
from hydrocalc.solvers.water_hammer._valves import as_throttle

__all__ = ["WaterHammer", "as_throttle", "simulate_water_hammer"]
