"""Hydraulic calculation reports from parameterised notebooks."""

from hydrocalc.errors import InputError, SolverError

__all__ = ["InputError", "SolverError", "__version__"]
__version__ = "0.1.0"
