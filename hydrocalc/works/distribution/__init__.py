"""A distribution network in an EPANET file: its whole period, fires, breaks and an independent check."""

from hydrocalc.works.distribution._breaks import Breaks, try_breaks
from hydrocalc.works.distribution._cross_check import CrossCheck, cross_check, worked_pipe
from hydrocalc.works.distribution._fire import Fires, try_fires
from hydrocalc.works.distribution._network import Distribution, Instant, read_distribution
from hydrocalc.works.distribution._period import Extreme, Period, run_period

__all__ = [
    "Breaks",
    "CrossCheck",
    "Distribution",
    "Extreme",
    "Fires",
    "Instant",
    "Period",
    "cross_check",
    "read_distribution",
    "run_period",
    "try_breaks",
    "try_fires",
    "worked_pipe",
]
