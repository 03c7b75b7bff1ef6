"""A main that joins two systems and runs either way: its routes, the line that feeds it, and its closures."""

from hydrocalc.works.interconnection._closure import Closure, Shutoff, Stop, stop_from_upstream, worst_closure
from hydrocalc.works.interconnection._line import ControlValve, Line, joined_flow, reach_slopes
from hydrocalc.works.interconnection._readings import Fit, GaugedStretch, read_readings
from hydrocalc.works.interconnection._system import Interconnection, read_interconnection

__all__ = [
    "Closure",
    "ControlValve",
    "Fit",
    "GaugedStretch",
    "Interconnection",
    "Line",
    "Shutoff",
    "Stop",
    "joined_flow",
    "reach_slopes",
    "read_interconnection",
    "read_readings",
    "stop_from_upstream",
    "worst_closure",
]
