"""One pump trip with an air vessel, set up alike for hydrocalc and for rthym-moc."""

import math
from functools import cached_property

import numpy as np

from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.network import AirVessel, Junction, Network, Node, Pipe, Pump, Reservoir
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer

_FOOT = 0.3048
_WAVE_SPEED = 4720 * _FOOT  # rthym-moc's, in a rigid pipe
_FLOW, _HEAD, _EFFICIENCY, _RPM, _INERTIA = 0.15, 100.0, 0.8, 1480.0, 5.0
_BORE, _HAZEN_WILLIAMS, _LIFT = 0.4, 130.0, 92.74
_AIR, _EXPONENT, _ORIFICE, _DISCHARGE = 2.0, 1.2, 0.2, 0.7
_LONG_MAIN = 2000.0  # m


class PeerTrip:
    """About 2 km of main in `reaches`. rthym-moc needs a pipe on each side of the pump: they have two."""

    def __init__(self, reaches: int, duration: float) -> None:
        self.time_step, self.duration = _LONG_MAIN / _WAVE_SPEED / reaches, duration
        layout = [("sump", "inlet", 2), ("outlet", "vessel", 2), ("vessel", "tank", reaches)]
        self.points = sum(count + 1 for *_, count in layout)
        self._pipes = [
            Pipe(
                f"to {end}",
                start,
                end,
                count * _LONG_MAIN / reaches,
                _BORE,
                _HAZEN_WILLIAMS,
                friction="hazen_williams",
            )
            for start, end, count in layout
        ]

    @cached_property
    def _state(self) -> SteadyState:
        resistance = 1 / (2 * GRAVITY * (_DISCHARGE * math.pi * _ORIFICE**2 / 4) ** 2)
        vessel = AirVessel(_AIR, _EXPONENT, outflow_resistance=resistance, inflow_resistance=resistance)
        nodes: list[Node] = [
            Reservoir("sump", 0.0, elevation=-20.0),
            Junction("inlet", -20.0),
            Junction("outlet", 0.0),
            Junction("vessel", 0.0, air_vessel=vessel),
            Reservoir("tank", _LIFT, elevation=0.0),
        ]
        rated = WATER_DENSITY * GRAVITY * _FLOW * _HEAD / _EFFICIENCY
        power = ((0.0, rated / 2), (2 * _FLOW, 1.5 * rated))
        pump = Pump("pump", "inlet", "outlet", ((_FLOW, _HEAD),), power=power, speed=_RPM, inertia=_INERTIA)
        return solve_steady(Network(nodes, [*self._pipes, pump]))

    def ours(self) -> WaterHammer:
        return simulate_water_hammer(
            self._state, self.duration, trips={"pump": 0}, wave_speed=_WAVE_SPEED, time_step=self.time_step
        )

    def peer(self) -> tuple[np.ndarray, np.ndarray]:
        """The head at the vessel [m] and the pump's relative speed, step by step."""
        import rthym_moc

        solver, head = rthym_moc.MOCSolver(), self._state.head
        pump = {
            "design_head_m": _HEAD,
            "design_flow_m3s": _FLOW,
            "efficiency": _EFFICIENCY,
            "has_power": False,
        }
        pump.update(current_speed=100, speed_rpm=_RPM, inertia_wr2_kg_m2=_INERTIA)
        vessel = {"gas_volume_m3": _AIR, "tank_volume_m3": 5 * _AIR, "polytropic_n": _EXPONENT}
        vessel.update(diameter_mm=1000 * _ORIFICE, loss_coeff_in=_DISCHARGE, loss_coeff_out=_DISCHARGE)
        nodes: list[tuple[str, str, dict]] = [
            ("sump", "PressureBoundary", {}),
            ("inlet", "Pump", pump),
            ("vessel", "HydropneumaticTank", vessel),
            ("tank", "PressureBoundary", {}),
        ]
        for name, kind, more in nodes:
            solver.add_node(rthym_moc.node_si(name, kind, elevation_m=0, head_m=head[name], **more))
        for pipe in self._pipes:
            start = "inlet" if pipe.start == "outlet" else pipe.start  # its pump is one node
            size = {"length_m": pipe.length, "diameter_mm": 1000 * _BORE, "roughness": _HAZEN_WILLIAMS}
            solver.add_pipe(
                rthym_moc.pipe_si(pipe.name, start, pipe.end, flow_m3s=self._state.flow["pump"], **size)
            )
        # With usf_tau = dt and k_bru = 0 its friction is steady, like ours.
        run = solver.run(self.duration, self.time_step, usf_tau=self.time_step, k_bru=0.0)
        return run["node_head"]["vessel"] * _FOOT, run["pump_speed"]["inlet"] / 100
