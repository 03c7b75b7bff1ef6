"""Steady flow in any looped network, by Newton's method in its global gradient form."""

from hydrocalc.solvers.steady._solve import solve_steady
from hydrocalc.solvers.steady._state import SteadyState

__all__ = ["SteadyState", "solve_steady"]
