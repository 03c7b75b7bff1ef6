"""Write a network as a SWMM model, and run it on the real engine."""

from hydrocalc.io.swmm._engine import SwmmResult, run_swmm
from hydrocalc.io.swmm._model import SwmmModel, write_swmm
from hydrocalc.io.swmm._writer import Outlet

__all__ = ["Outlet", "SwmmModel", "SwmmResult", "run_swmm", "write_swmm"]
