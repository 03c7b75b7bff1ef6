"""A main that joins two systems and runs either way: its routes, the line that feeds it, and its closures."""

from hydrocalc.works.interconnection._closure import stop_from_upstream, worst_closure
from hydrocalc.works.interconnection._line import ControlValve, joined_flow, reach_slopes
from hydrocalc.works.interconnection._readings import GaugedStretch, read_readings
from hydrocalc.works.interconnection._system import read_interconnection

__all__ = [
    "ControlValve",
    "GaugedStretch",
    "joined_flow",
    "reach_slopes",
    "read_interconnection",
    "read_readings",
    "stop_from_upstream",
    "worst_closure",
]
