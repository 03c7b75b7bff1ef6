"""The head loss of many pipes at once, under any mix of friction laws."""

from collections.abc import Sequence

import numpy as np

from hydrocalc.formulas import _friction_kernels as kernels
from hydrocalc.network import Pipe
from hydrocalc.network._friction_laws import flow_exponent, unit_factor

_VISCOUS_LAWS = {"colebrook": kernels.colebrook_law, "swamee_jain": kernels.swamee_jain_law}


class PipeLosses:
    """Losses [m] have the sign of the flow [m³/s]. Every array holds one value a pipe, in the order given.

    >>> losses = PipeLosses([Pipe("p", "a", "b", 1000, 0.5, 0.02, friction="fixed", k=10)], 1e-6, 9.81)
    >>> loss, derivative = losses(np.array([-0.2]))
    >>> print(loss.round(3), derivative.round(2))
    [-2.644] [26.44]
    """

    def __init__(self, pipes: Sequence[Pipe], viscosity: float, gravity: float) -> None:
        self.length = np.array([pipe.length for pipe in pipes], dtype=float)
        self.diameter = np.array([pipe.diameter for pipe in pipes], dtype=float)
        self.roughness = np.array([pipe.roughness for pipe in pipes], dtype=float)
        self.area = np.pi * self.diameter**2 / 4
        kinetic = 1 / (2 * gravity * self.area**2)
        # local loss = local_resistance Q |Q|, and friction loss = λ darcy_resistance Q |Q|
        self.local_resistance = kinetic * [pipe.total_k if pipe.fittings else pipe.k for pipe in pipes]
        self.darcy_resistance = kinetic * self.length / self.diameter
        self._unit_reynolds = self.diameter / (self.area * viscosity)
        self._relative_roughness = self.roughness / self.diameter

        # A law that ignores viscosity is λ = unit_factor |Q|^exponent.
        self._unit_factor, self._exponent = np.zeros((2, len(pipes)))
        self._viscous = []
        laws = [pipe.friction for pipe in pipes]
        distinct = set(laws)
        for law in distinct:
            members = slice(None) if len(distinct) == 1 else np.flatnonzero([each == law for each in laws])
            if law in _VISCOUS_LAWS:
                self._viscous.append((_VISCOUS_LAWS[law], members))
                continue
            self._unit_factor[members] = unit_factor(
                law, self.diameter[members], self.roughness[members], gravity
            )
            self._exponent[members] = flow_exponent(law)

    def __call__(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The whole loss, friction and local, and its derivative by the flow."""
        loss, derivative = self.friction(flow)
        local = self.local_resistance * np.abs(flow)
        return loss + local * flow, derivative + 2 * local

    def friction(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The friction loss and its derivative by the flow."""
        size = np.abs(flow)
        exponent = self._exponent.copy()
        factor_times_flow = self._unit_factor * size ** (1 + exponent)
        for law, members in self._viscous:
            unit_reynolds = self._unit_reynolds[members]
            product, exponent[members] = kernels.poiseuille_number(
                law, unit_reynolds * size[members], self._relative_roughness[members]
            )
            factor_times_flow[members] = product / unit_reynolds
        secant = self.darcy_resistance * factor_times_flow
        return secant * flow, secant * (2 + exponent)

    def reynolds(self, flow: np.ndarray) -> np.ndarray:
        return self._unit_reynolds * np.abs(flow)

    def friction_factor(self, flow: np.ndarray) -> np.ndarray:
        """Darcy's λ, and NaN for a pipe at rest."""
        scale = self.darcy_resistance * flow * np.abs(flow)
        return np.divide(self.friction(flow)[0], scale, out=np.full(scale.shape, np.nan), where=scale != 0)
