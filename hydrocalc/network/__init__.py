"""The one model of a pipe system, which feeds every solver. Units are SI."""

from hydrocalc.network._links import (
    Fitting,
    FlowControlValve,
    Link,
    Pipe,
    PressureReducingValve,
    Pump,
    Valve,
    Weir,
)
from hydrocalc.network._network import Network
from hydrocalc.network._nodes import AirValve, Junction, Node, Reservoir, Tank, Throttle
from hydrocalc.network._protections import AirVessel, OneWayTank, ReliefValve
from hydrocalc.network._schedule import Schedule

__all__ = [
    "AirValve",
    "AirVessel",
    "Fitting",
    "FlowControlValve",
    "Junction",
    "Link",
    "Network",
    "Node",
    "OneWayTank",
    "Pipe",
    "PressureReducingValve",
    "Pump",
    "ReliefValve",
    "Reservoir",
    "Schedule",
    "Tank",
    "Throttle",
    "Valve",
    "Weir",
]
