"""Solvers on the shared network model. Each is imported from its own module."""
