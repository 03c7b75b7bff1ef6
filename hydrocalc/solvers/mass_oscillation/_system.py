"""The rigid-column equations of a network, reduced to ordinary differential equations.

Continuity at the junctions and the imposed flows are linear constraints C Q = s(t). The flows are written
Q = N q + P s(t), where the columns of N span the flows that the constraints leave free. Projecting the
momentum equations on N removes the junction heads, and with P orthogonal to N under the inertia it
removes ds/dt too. The state is q followed by the volume that each tank has gained.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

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
        links = [
            link
            for link in network.links.values()
            if link.is_open and link.start in start.head and link.end in start.head
        ]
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

        _check_schedules(
            "demands", "junction or tank", demands, {n.name: n.demand for n in [*junctions, *tanks]}
        )
        _check_schedules("flows", "pipe, valve or pump", flows, {c.name: start.flow[c.name] for c in columns})
        _check_links(links, flows, self.surfaces, self.junctions)

        held = {node.name: Schedule((0.0,), (node.demand,)) for node in [*junctions, *tanks]} | dict(demands)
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
        self._folded = None if weirs or self.cushions or self.columns.resistance is None else self._fold()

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

    def _fold(self) -> tuple[np.ndarray, ...]:
        """With quadratic losses and no weirs, `rates` is linear in y, |y| and y |y|: two products give it.

        y holds the flows, the fillings, the volumes gained and the volumes past each kink, and is
        linear in the state and the forcing. On a small network this nearly halves the time of a run.
        """
        tanks, size, count = self.tanks, self.initial.size, len(self.tank_names)
        unit = np.eye(size + len(self.column_names) + count)
        flows, filling, _, _ = self.unpack(unit[:, :size], unit[:, size:])
        gained = unit[:, self.size : size]
        to_terms = np.hstack([flows, filling, gained, gained[:, tanks.kink_tank]])
        offset = np.concatenate([np.zeros(flows.shape[1] + 2 * count), -tanks.kink_volume])

        edges = np.cumsum([0, flows.shape[1], count, count, len(tanks.kink_tank)])
        flow, fill, gain, kink = (slice(*pair) for pair in pairwise(edges))
        linear, absolute, square = to_rates = np.zeros((3, edges[-1], size))
        moving, by_heads = slice(self.size), self._by_tank_heads
        linear[fill, self.size :] = np.eye(count)
        linear[gain, moving] = tanks.first_slope[:, None] * by_heads
        linear[kink, moving] = absolute[kink, moving] = tanks.kink_slope @ by_heads / 2  # max(y, 0)
        square[flow, moving] = -self.columns.losses(np.eye(flows.shape[1])) @ self._response
        square[fill, moving] = tanks.inflow_resistance[:, None] * by_heads
        constant = np.concatenate([tanks.offset @ by_heads + self._by_reservoirs, np.zeros(count)])
        return to_terms, offset, to_rates.reshape(3 * edges[-1], size), constant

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

    def rates(self, state: np.ndarray, time: float, forcing: np.ndarray, slope: np.ndarray) -> np.ndarray:
        """The derivative of the state, `time` seconds into a stretch where the forcing is linear."""
        if self._folded:
            to_terms, offset, to_rates, constant = self._folded
            terms = np.concatenate((state, forcing + slope * time)).dot(to_terms) + offset
            sizes = np.abs(terms)
            return np.concatenate((terms, sizes, terms * sizes)).dot(to_rates) + constant
        flows, filling, levels, heads = self.unpack(state, forcing + slope * time)
        if self.weir_names:
            spills = self.weirs.flows(np.concatenate((levels, self.reservoir_levels)))
            filling = filling + spills.dot(self._weirs_into_tanks)
        return np.concatenate((self._acceleration(heads, self.columns.losses(flows)), filling))

    def jacobian(self, state: np.ndarray, time: float, forcing: np.ndarray, slope: np.ndarray) -> np.ndarray:
        """The derivative of `rates` by the state. LSODA's own differences drown in the rounding of levels."""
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
