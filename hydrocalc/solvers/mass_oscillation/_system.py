"""The rigid-column equations of a network, reduced to ordinary differential equations.

Continuity at the junctions and the imposed flows are linear constraints C Q = s(t). The flows are written
Q = N q + P s(t), where the columns of N span the flows that the constraints leave free. Projecting the
momentum equations on N removes the junction heads, and with P orthogonal to N under the inertia it
removes ds/dt too. The state is q followed by the volume that each tank has gained.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.network import Junction, Link, Pipe, Reservoir, Schedule, Tank, Valve, Weir
from hydrocalc.solvers._vessels import Cushion
from hydrocalc.solvers.mass_oscillation._elements import Columns, Tanks, Weirs
from hydrocalc.solvers.steady import SteadyState

_MAX_LINKS = 1000  # the matrices are dense


class System:
    """`surfaces` are the tanks, air vessels included, and then the reservoirs.

    `inputs` is s(t) followed by the tanks' demands.
    """

    def __init__(
        self, start: SteadyState, demands: Mapping[str, Schedule], flows: Mapping[str, Schedule]
    ) -> None:
        network = start.network
        nodes = [node for node in network.nodes.values() if node.name in start.head]
        links = [link for link in network.links.values() if link.is_open and start._serves(link)]
        open_tanks = [node for node in nodes if isinstance(node, Tank)]
        points = [node for node in nodes if isinstance(node, Junction)]
        _refuse_protections(points)
        self.cushions = {
            node.name: Cushion.at(node, node.air_vessel, start.head[node.name])
            for node in points
            if node.air_vessel
        }
        tanks: list[Tank | Junction] = [*open_tanks, *(node for node in points if node.air_vessel)]
        junctions = [node for node in points if not node.air_vessel]
        reservoirs = [node for node in nodes if isinstance(node, Reservoir)]
        columns = [link for link in links if not isinstance(link, Weir)]
        weirs = [link for link in links if isinstance(link, Weir)]
        self.tank_names = [tank.name for tank in tanks]
        self.surfaces = self.tank_names + [reservoir.name for reservoir in reservoirs]
        self.junctions = [junction.name for junction in junctions]
        self.column_names = [link.name for link in columns]
        self.weir_names = [weir.name for weir in weirs]

        offtakes = {node.name: node.demand for node in [*junctions, *tanks]}
        _check_schedules("demands", "junction or tank", demands, offtakes)
        _check_schedules(
            "flows", "pipe, valve or pump", flows, {name: start.flow[name] for name in self.column_names}
        )
        _check_links(links, flows, self.surfaces, self.junctions)

        held = {name: demands.get(name) or Schedule((0.0,), (drawn,)) for name, drawn in offtakes.items()}
        self.schedules = [held[name] for name in self.junctions] + list(flows.values())
        self.schedules += [held[name] for name in self.tank_names]
        levels = [start.head[tank.name] for tank in open_tanks]
        self.tanks = Tanks(open_tanks, levels, list(self.cushions.values()), network.gravity)
        self.weirs = Weirs(weirs, self.surfaces, network.gravity)
        self.columns = Columns(columns, network)
        self.reservoir_levels = np.array([reservoir.level for reservoir in reservoirs])
        self.column_incidence = _incidence(columns, self.surfaces)
        self.weir_incidence = _incidence(weirs, self.surfaces)
        self._reduce(columns, flows)
        steady_flows = np.array([start.flow[name] for name in self.column_names])
        self.initial = np.concatenate(
            [(steady_flows * self.columns.inertia) @ self._response, np.zeros(len(tanks))]
        )
        is_classical = self.size == len(columns) == len(open_tanks) == len(tanks) == 1 and not weirs
        self._is_one_tank = is_classical and self.columns.resistance is not None

    def _reduce(self, columns: Sequence[Link], flows: Mapping[str, Schedule]) -> None:
        """Build N, P and the other constant matrices. All multiply row vectors from the right."""
        inertia, count = self.columns.inertia, len(self.tank_names)
        at_junctions = _incidence(columns, self.junctions)
        imposed = [self.column_names.index(name) for name in flows]
        constraints = np.hstack([at_junctions, np.eye(len(columns))[:, imposed]])
        self._free = np.linalg.qr(constraints, mode="complete")[0][:, constraints.shape[1] :].T
        self._response = np.linalg.solve((self._free * inertia) @ self._free.T, self._free).T
        forced = np.linalg.pinv(constraints)
        forced -= (forced * inertia) @ self._response @ self._free
        self._forced = np.vstack([forced, np.zeros((count, len(columns)))])
        self.size = len(self._free)

        self._into_tanks = np.ascontiguousarray(self.column_incidence[:, :count])
        self._weirs_into_tanks = np.ascontiguousarray(self.weir_incidence[:, :count])
        self._by_tank_heads = -self._into_tanks.T @ self._response
        self._by_reservoirs = -self.reservoir_levels @ self.column_incidence[:, count:].T @ self._response

        at_junctions[imposed] = 0  # the head across such a link is whatever its flow demands
        self._junction_heads = np.linalg.pinv(at_junctions).T

    def inputs(self, times: np.ndarray) -> np.ndarray:
        return np.reshape([schedule(times) for schedule in self.schedules], (-1, len(times))).T

    def forcing(self, inputs: np.ndarray) -> np.ndarray:
        """The flows P s, followed by the tanks' demands."""
        return np.hstack([inputs @ self._forced, inputs[:, inputs.shape[1] - len(self.tank_names) :]])

    def shortest_period(self) -> float:
        """Of the frictionless oscillations, with every tank at its least area."""
        scale = 1 / np.sqrt(self.tanks.least_area)
        stiffness = -(self._by_tank_heads @ self._free @ self._into_tanks) * np.outer(scale, scale)
        return 2 * np.pi / np.sqrt(np.linalg.eigvalsh(stiffness).max(initial=1e-12))

    def rates_under(self, forcing: np.ndarray, slope: np.ndarray) -> Callable[[np.ndarray, float], ArrayLike]:
        """The derivative of the state by (state, time), in a stretch where the forcing is linear."""
        if self._is_one_tank:
            return self._one_tank_rates(float(forcing[-1]), float(slope[-1]))
        return partial(self._rates, forcing=forcing, slope=slope)

    def _one_tank_rates(self, demand: float, slope: float) -> Callable[[np.ndarray, float], ArrayLike]:
        """`_rates` for one tunnel with a quadratic loss and its tank, in plain floats: five times as fast."""
        tanks = self.tanks
        into_tank, by_head = (self._free @ self._into_tanks).item(), self._by_tank_heads.item()
        braking = (self.columns.losses(self._free) @ self._response).item()
        by_reservoir, throttle = self._by_reservoirs.item(), tanks.inflow_resistance.item()
        offset, first_slope = tanks.offset.item(), tanks.first_slope.item()
        kinks = list(zip(tanks.kink_volume.tolist(), tanks.kink_slope[:, 0].tolist(), strict=True))

        def rates(state: np.ndarray, time: float) -> ArrayLike:
            flow, gained = state.tolist()
            filling = into_tank * flow - demand - slope * time
            head = offset + first_slope * gained + throttle * filling * abs(filling)
            for volume, change_of_slope in kinks:
                if gained > volume:
                    head += change_of_slope * (gained - volume)
            return by_head * head + by_reservoir - braking * flow * abs(flow), filling

        return rates

    def _rates(self, state: np.ndarray, time: float, forcing: np.ndarray, slope: np.ndarray) -> np.ndarray:
        flows, filling, levels, heads = self.unpack(state, forcing + slope * time)
        if self.weir_names:
            spills = self.weirs.flows(np.concatenate((levels, self.reservoir_levels)))
            filling = filling + spills.dot(self._weirs_into_tanks)
        return np.concatenate((self._acceleration(heads, self.columns.losses(flows)), filling))

    def jacobian(self, state: np.ndarray, time: float, forcing: np.ndarray, slope: np.ndarray) -> np.ndarray:
        """The derivative of the rates by the state. LSODA's own differences drown in the rounding of levels."""
        flows, filling, levels, _ = self.unpack(state, forcing + slope * time)
        rise = self.tanks.rise_per_volume(state[self.size :])
        fills = self._free @ self._into_tanks
        braking = (self._free * self.columns.loss_slopes(flows)) @ self._response
        throttling = (fills * 2 * self.tanks.resistance(filling) * np.abs(filling)) @ self._by_tank_heads
        spills = self.weirs.slopes(np.concatenate((levels, self.reservoir_levels)))[: len(levels)]
        by_flows = np.hstack([throttling - braking, fills])
        by_volumes = rise[:, None] * np.hstack([self._by_tank_heads, spills @ self._weirs_into_tanks])
        return np.vstack([by_flows, by_volumes]).T

    def unpack(self, state: np.ndarray, forcing: np.ndarray) -> tuple[np.ndarray, ...]:
        """The columns' flows, and for each tank the flow through its foot, its level and the head there."""
        count = len(self.column_names)
        flows = state[..., : self.size].dot(self._free) + forcing[..., :count]
        filling = flows.dot(self._into_tanks) - forcing[..., count:]
        heads = levels = self.tanks.levels(state[..., self.size :])
        if self.tanks.is_throttled:
            heads = levels + self.tanks.resistance(filling) * filling * np.abs(filling)
        return flows, filling, levels, heads

    def _acceleration(self, tank_heads: np.ndarray, losses: np.ndarray) -> np.ndarray:
        return tank_heads.dot(self._by_tank_heads) + self._by_reservoirs - losses.dot(self._response)

    def junction_heads(self, flows: np.ndarray, surface_heads: np.ndarray, slopes: np.ndarray) -> np.ndarray:
        """The heads that close each column's momentum equation. `slopes` is the forcing's rate of change."""
        losses = self.columns.losses(flows)
        change = self._acceleration(surface_heads[:, : len(self.tank_names)], losses) @ self._free
        change += slopes[:, : len(self.column_names)]
        rise = -losses - self.columns.inertia * change - surface_heads @ self.column_incidence.T
        return rise @ self._junction_heads


def _incidence(links: Sequence[Link], nodes: Sequence[str]) -> np.ndarray:
    """One row a link: +1 at the node that it fills and -1 at the node that it empties."""
    signs = [[(link.end == node) - (link.start == node) for node in nodes] for link in links]
    return np.array(signs, dtype=float).reshape(len(links), len(nodes))


def _refuse_protections(junctions: Sequence[Junction]) -> None:
    for node in junctions:
        if node.relief_valve or node.one_way_tank:
            raise InputError(
                f"node {node.name!r}: a relief valve or one-way tank needs the water-hammer solver"
            )


def _check_schedules(
    argument: str, kind: str, schedules: Mapping[str, Schedule], steady: Mapping[str, float]
) -> None:
    for name, schedule in schedules.items():
        if name not in steady:
            raise unknown_name(f"{kind} in service", name, steady, argument)
        if not isinstance(schedule, Schedule):
            raise InputError(f"{argument}[{name!r}]: expected a Schedule, got {schedule!r}")
        if abs(schedule(0.0) - steady[name]) > 1e-6 * max(abs(steady[name]), 1e-3):
            raise InputError(
                f"{argument}[{name!r}]: expected to start at the steady {steady[name]:.7g} m³/s, "
                f"got {schedule(0.0):.7g}"
            )


def _check_links(
    links: Sequence[Link], flows: Mapping[str, Schedule], surfaces: Sequence[str], junctions: Sequence[str]
) -> None:
    """Refuse what the equations do not hold, and any junction whose head nothing fixes."""
    if len(links) > _MAX_LINKS:
        raise InputError(f"mass oscillation: expected at most {_MAX_LINKS} links, got {len(links)}")
    neighbours: dict[str, list[str]] = {name: [] for name in (*surfaces, *junctions)}
    for link in links:
        if isinstance(link, Weir):
            if link.start in junctions or link.end in junctions:
                raise InputError(f"weir {link.name!r}: expected a tank or a reservoir on each side")
        elif link.name not in flows:
            if not isinstance(link, Pipe | Valve) or link.check_valve:
                raise InputError(
                    f"link {link.name!r}: pumps, check and control valves need a schedule in `flows`"
                )
            neighbours[link.start].append(link.end)
            neighbours[link.end].append(link.start)
    reached = list(surfaces)
    for name in reached:
        reached += neighbours.pop(name, [])
    if neighbours:
        raise InputError(
            f"junction {next(iter(neighbours))!r} is cut off by imposed flows: "
            "expected a free path to a tank or a reservoir"
        )
