"""Solvers on the one network model. Each is imported from its own module."""
