"""One pass of the kernel over one grid."""

from collections.abc import Collection

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.solvers.mass_oscillation import VolumeBalance
from hydrocalc.solvers.water_hammer import _grid
from hydrocalc.solvers.water_hammer._arrays import FINISHED, TANK_EMPTY
from hydrocalc.solvers.water_hammer._manoeuvres import Manoeuvres
from hydrocalc.solvers.water_hammer._model import Model
from hydrocalc.solvers.water_hammer._records import Recorder

_SHARP_FRONT = 60  # steps; lumped pipes would ring behind a quicker change, unless first order damps them
_IMPOSSIBLE_HEAD = 1e6  # m


class Run:
    """Making one runs it, and leaves `model` as at the last step. In a `liquid` run no pocket opens."""

    def __init__(
        self,
        manoeuvres: Manoeuvres,
        duration: float,
        dt: float,
        *,
        unsteady_friction: bool = False,
        record: Collection[str] | None = (),
        liquid: bool = False,
    ) -> None:
        from hydrocalc.solvers.water_hammer._kernel._march import march  # importing numba is slow

        system = manoeuvres.system
        _grid.refuse_large_grid(system.travel_time, dt, duration, system.elements)
        self.dt = dt = float(dt)
        self.fit = _grid.fit_pipes(system.travel_time, system.runs, dt)
        self.model = model = Model(system, self.fit)
        if liquid:
            model.nodes["vapour_head"] = model.nodes["vent_level"] = model.points.vapour_head[:] = -np.inf
        self.time = np.arange(_grid.count_steps(duration, dt) + 1) * dt
        self.recorder = Recorder(system.state, model, self.time.size, record)
        self.steady_head = model.nodes["head"].copy()

        before, volumes = model.stored_volume(dt), np.zeros(3)
        self._ending, self._last_step, self._node_at_fault = march(
            (model.wave, model.spare_wave, model.points),
            (model.pipes, model.nodes, model.links, model.tanks, model.curves, model.matrix, model.coupled),
            manoeuvres.apply(model, self.time),
            self.recorder.series,
            self.recorder.stride,
            dt,
            0.0 if manoeuvres.quickest_change < _SHARP_FRONT * dt else 0.5,
            bool(unsteady_friction),
            volumes,
        )
        self._raise_if_failed()
        inflow, outflow, turnover = volumes.tolist()
        self.balance = VolumeBalance(inflow, outflow, model.stored_volume(dt) - before, turnover)

    def _raise_if_failed(self) -> None:
        names, nodes = [name for name, _ in self.model.node_at], self.model.nodes
        place, time = names[self._node_at_fault], self._last_step * self.dt
        if self._ending == TANK_EMPTY:
            raise SolverError(f"tank {place!r} runs empty at {time:.4g} s: water hammer needs full pipes")
        for key, cushion in self.model.cushions.items():
            air, whole = cushion.volume_at(nodes["lowest"][self.model.node_at[key]]), cushion.vessel.volume
            if whole is not None and air > whole:
                raise SolverError(f"air vessel at {key[0]!r} runs empty: its air grows to {air:.4g} m³")
        swing = np.nan_to_num(nodes["highest"] - nodes["lowest"], nan=np.inf)
        if swing.max() > _IMPOSSIBLE_HEAD:
            raise SolverError(
                f"node {names[swing.argmax()]!r}: a flow is imposed where shut valves leave it no way"
            )
        if self._ending != FINISHED:
            raise SolverError(f"water hammer did not converge at node {place!r} at {time:.4g} s")
