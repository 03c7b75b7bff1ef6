"""Unsteady flow in a conduit that passes between free surface and pressure.

The Saint-Venant equations are solved with Preissmann's four-point implicit scheme, Newton-Raphson
iteration and a slot on the crown. The flow must stay subcritical and the invert wet.
"""

from hydrocalc.solvers.saint_venant._result import ChannelTransient, OutOfRangeError
from hydrocalc.solvers.saint_venant._simulate import simulate_channel

__all__ = ["ChannelTransient", "OutOfRangeError", "simulate_channel"]
