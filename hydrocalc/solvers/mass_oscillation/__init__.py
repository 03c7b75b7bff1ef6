"""Mass oscillation between the free surfaces of a network, with rigid pipes and incompressible water."""

from hydrocalc.solvers.mass_oscillation._result import Event, MassOscillation, VolumeBalance
from hydrocalc.solvers.mass_oscillation._search import worst_delay
from hydrocalc.solvers.mass_oscillation._simulate import simulate_mass_oscillation

__all__ = ["Event", "MassOscillation", "VolumeBalance", "simulate_mass_oscillation", "worst_delay"]
