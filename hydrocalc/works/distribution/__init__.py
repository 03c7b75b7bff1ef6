"""A distribution network in an EPANET file: its whole period, fires, breaks and an independent check."""

from hydrocalc.works.distribution._breaks import try_breaks
from hydrocalc.works.distribution._cross_check import cross_check, worked_pipe
from hydrocalc.works.distribution._fire import try_fires
from hydrocalc.works.distribution._network import read_distribution
from hydrocalc.works.distribution._period import run_period

__all__ = ["cross_check", "read_distribution", "run_period", "try_breaks", "try_fires", "worked_pipe"]
