"""The compiled time loop. It is one file because numba's cache watches only a function's own file.

Each step carries the characteristics along the pipes, then solves all the nodes together with the
lumped links between them, by Newton's method. Lumped storage and inertia use second-order backward
differences, which stay stable however short a pipe is.
"""

from typing import Any

from numba import njit

from hydrocalc.solvers.water_hammer._arrays import (
    ATMOSPHERE,
    BOILING,
    FINISHED,
    FREE,
    NOT_CONVERGED,
    RESERVOIR,
    SPILLING,
    TANK_EMPTY,
    VENTING,
    Points,
    Series,
)

_TOLERANCE = 1e-8  # m
_MOST_ITERATIONS = 300
# Nothing is allocated here, so reference counting would only slow the calls and the compiler.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_part = njit(no_cpython_wrapper=True, **_OPTIONS)


@_part
def _send_characteristics(p: Points) -> None:
    for i in range(p.head.size):
        p.c_plus[i] = p.head[i] + p.impedance[i] * p.flow_down[i]
        p.c_minus[i] = p.head[i] - p.impedance[i] * p.flow_up[i]
    for i in range(p.head.size):
        p.b_plus[i] = p.impedance[i] + p.linear[i] + p.quadratic[i] * abs(p.flow_down[i])
        p.b_minus[i] = p.impedance[i] + p.linear[i] + p.quadratic[i] * abs(p.flow_up[i])


@_part
def _add_unsteady_friction(p: Points, pipes: Any) -> None:
    """Brunone's term with Vítkovský's sign, k (∂Q/∂t + a sign(Q) |∂Q/∂x|), along the characteristics."""
    for pipe in pipes:
        for i in range(pipe.first, pipe.last + 1):
            flow = (p.flow_up[i] + p.flow_down[i]) / 2
            forward = flow - p.flow_last[max(i - 1, pipe.first)]
            backward = flow - p.flow_last[min(i + 1, pipe.last)]
            change = max(forward, backward) if flow >= 0 else min(forward, backward)
            p.c_plus[i] -= p.brunone[i] * p.impedance[i] * change
            p.c_minus[i] += p.brunone[i] * p.impedance[i] * change
    for i in range(p.head.size):
        p.flow_last[i] = (p.flow_up[i] + p.flow_down[i]) / 2


@_part
def _meet_characteristics(p: Points) -> bool:
    """Every point as liquid, and whether one boils. The pipes' ends are put right afterwards."""
    boils = False
    for i in range(p.head.size - 2):
        flow = (p.c_plus[i] - p.c_minus[i + 2]) / (p.b_plus[i] + p.b_minus[i + 2])
        head = p.c_plus[i] - p.b_plus[i] * flow
        p.head[i + 1], p.flow_up[i + 1], p.flow_down[i + 1] = head, flow, flow
        boils |= head < p.vapour_head[i + 1]
    return boils


@_part
def _follow_cavities(p: Points, dt: float) -> bool:
    """Open, grow and close the vapour cavities, keeping their volume. Says whether one is left."""
    left = False
    for i in range(1, p.head.size - 1):
        if p.cavity[i] > 0 or p.head[i] < p.vapour_head[i]:
            conductance = 1 / p.b_plus[i - 1] + 1 / p.b_minus[i + 1]
            head_if_filled = p.head[i] - p.cavity[i] / (dt * conductance)
            p.head[i] = max(head_if_filled, p.vapour_head[i])
            p.cavity[i] = (p.head[i] - head_if_filled) * conductance * dt
            p.largest_cavity[i] = max(p.largest_cavity[i], p.cavity[i])
            p.flow_up[i] = (p.c_plus[i - 1] - p.head[i]) / p.b_plus[i - 1]
            p.flow_down[i] = (p.head[i] - p.c_minus[i + 1]) / p.b_minus[i + 1]
            left |= p.cavity[i] > 0
    return left


@_part
def _storage(node: Any, tanks: Any) -> tuple[float, float]:
    """The water that a node holds at its present head, and how fast that grows with the head."""
    volume, area = 0.0, 0.0
    for row in range(node.tank_first, node.tank_stop):
        step = tanks[row]
        if row == node.tank_first or node.head >= step.level:
            volume, area = step.volume + step.area * (node.head - step.level), step.area
    return volume + node.elasticity * node.head, area + node.elasticity


@_part
def _pocket(node: Any, dt: float) -> float:
    """The volume that vapour or air would take at the end of this step."""
    if node.state == VENTING:
        return (node.air + dt * node.air_flow) * ATMOSPHERE / (node.head - node.vent_level + ATMOSPHERE)
    return node.cavity - dt * node.surplus if node.state == BOILING else 0.0


@_part
def _linearise(nodes: Any, links: Any, tanks: Any, matrix: Any, dt: float) -> tuple[float, int]:
    """Fill Newton's system for the changes of head. Returns the worst residual [m] and its node."""
    worst, place = 0.0, 0
    for entry in range(matrix.size):
        matrix[entry] = 0.0
    for i, node in enumerate(nodes):
        volume, area = _storage(node, tanks)
        stored = (1.5 * (volume - node.volume) - 0.5 * (node.volume - node.volume_before)) / dt
        node.surplus = node.source - node.conductance * node.head - node.demand - stored
        node.change = 0.0
        matrix[node.row + i] = node.conductance + 1.5 * area / dt
    for link in links:
        start, end = nodes[link.start], nodes[link.end]
        link.conductance = link.error = 0.0
        if not (link.shut or link.imposed or link.capacity == 0):
            resistance = link.quadratic * abs(link.flow) / link.capacity**2
            speeding = (1.5 * link.flow - 2 * link.flow_last + 0.5 * link.flow_before) / dt
            link.error = start.head - end.head - (link.linear + resistance) * link.flow
            link.error -= link.inertia * speeding
            link.conductance = 1 / max(
                link.linear + 2 * resistance + 1.5 * link.inertia / dt, link.least_slope
            )
        elif not link.imposed:
            link.flow = 0.0
        start.surplus -= link.flow
        end.surplus += link.flow
        start.change -= link.conductance * link.error
        end.change += link.conductance * link.error
        matrix[start.row + link.start] += link.conductance
        matrix[end.row + link.end] += link.conductance
        if start.state in (FREE, VENTING) and end.state in (FREE, VENTING):
            matrix[link.slot] -= link.conductance
        if not abs(link.error) <= worst:
            worst, place = abs(link.error), link.start
    for i, node in enumerate(nodes):
        if node.state not in (FREE, VENTING):
            matrix[node.row + i], node.change = 1.0, 0.0
            continue
        pocket = _pocket(node, dt)
        imbalance = node.surplus + (pocket - node.cavity) / dt
        # A node between two shut valves has no equation of its own: this keeps its head.
        matrix[node.row + i] = matrix[node.row + i] * (1 + 1e-13) + 1e-14
        error = abs(imbalance) / matrix[node.row + i]
        if node.state == VENTING:  # isothermal flow through the orifice, and Boyle's law in the pocket
            pressure = node.head - node.vent_level + ATMOSPHERE
            resistance = (node.vent_in if node.air_flow > 0 else node.vent_out) * abs(node.air_flow)
            node.air_error = (ATMOSPHERE**2 - pressure**2) / (2 * ATMOSPHERE) - resistance * node.air_flow
            node.air_slope = max(2 * resistance, 1e-4 * node.vent_in**0.5)
            imbalance += node.air_error / node.air_slope * ATMOSPHERE / pressure
            matrix[node.row + i] += 1 / node.air_slope + max(pocket, 0.0) / (pressure * dt)
            error = max(error, abs(node.air_error))
        node.change += imbalance
        if not error <= worst:
            worst, place = error, i
    return worst, place


@_part
def _eliminate(nodes: Any, matrix: Any) -> None:
    """Solve the symmetric skyline system by L D Lᵀ, in place. Entry (i, j) is at nodes[i].row + j."""
    for i, node in enumerate(nodes):
        for j in range(node.first_column, i):
            for k in range(max(node.first_column, nodes[j].first_column), j):
                matrix[node.row + j] -= matrix[node.row + k] * matrix[nodes[j].row + k]
        for j in range(node.first_column, i):
            factor = matrix[node.row + j] / matrix[nodes[j].row + j]
            matrix[node.row + i] -= factor * matrix[node.row + j]
            matrix[node.row + j] = factor
            node.change -= factor * nodes[j].change
    for i, node in enumerate(nodes):
        node.change /= matrix[node.row + i]
    for i in range(nodes.size - 1, 0, -1):
        for j in range(nodes[i].first_column, i):
            nodes[j].change -= matrix[nodes[i].row + j] * nodes[i].change


@_part
def _correct(nodes: Any, links: Any) -> None:
    for link in links:
        link.flow += link.conductance * (link.error + nodes[link.start].change - nodes[link.end].change)
    for node in nodes:
        if node.state == VENTING:
            pressure = node.head - node.vent_level + ATMOSPHERE
            node.air_flow += (node.air_error - pressure / ATMOSPHERE * node.change) / node.air_slope
            node.change = max(node.change, -0.7 * pressure)  # the absolute pressure stays positive
        node.head += node.change


@_part
def _switch_states(nodes: Any, links: Any, dt: float) -> bool:
    """Open or close check valves, cavities, air valves and overflows. Says whether any changed."""
    changed = False
    for link in links:
        if link.one_way:
            pushed = nodes[link.start].head - nodes[link.end].head > 10 * _TOLERANCE
            if pushed if link.shut else link.flow < -1e-12:
                link.shut, changed = 1 - link.shut, True
    for node in nodes:
        state = node.state
        if state != FREE:
            if _pocket(node, dt) < 0 or (state == SPILLING and node.surplus < 0):
                node.state = FREE
        elif node.head < node.vent_level - _TOLERANCE:
            node.state, node.head, node.air_flow = VENTING, node.vent_level, 0.0
        elif node.head < node.vapour_head - _TOLERANCE:
            node.state, node.head = BOILING, node.vapour_head
        elif node.head > node.overflow + _TOLERANCE:
            node.state, node.head = SPILLING, node.overflow
        changed |= node.state != state
    return changed


@_part
def _solve_nodes(p: Points, pipes: Any, nodes: Any, links: Any, tanks: Any, matrix: Any, dt: float) -> int:
    """Heads at the nodes and the pipes' ends. Returns -1, or the node that does not converge."""
    for node in nodes:
        node.source = node.conductance = 0.0
    for pipe in pipes:
        nodes[pipe.start].source += p.c_minus[pipe.first + 1] / p.b_minus[pipe.first + 1]
        nodes[pipe.start].conductance += 1 / p.b_minus[pipe.first + 1]
        nodes[pipe.end].source += p.c_plus[pipe.last - 1] / p.b_plus[pipe.last - 1]
        nodes[pipe.end].conductance += 1 / p.b_plus[pipe.last - 1]
    corrected, place = False, 0
    for _ in range(_MOST_ITERATIONS):
        worst, place = _linearise(nodes, links, tanks, matrix, dt)
        if not (corrected and worst < _TOLERANCE):
            _eliminate(nodes, matrix)
            _correct(nodes, links)
            corrected = True
        elif _switch_states(nodes, links, dt):
            corrected = False
        else:
            break
    else:
        return place
    for pipe in pipes:
        i, j = pipe.first, pipe.last
        p.head[i], p.head[j] = nodes[pipe.start].head, nodes[pipe.end].head
        p.flow_up[i] = p.flow_down[i] = (p.head[i] - p.c_minus[i + 1]) / p.b_minus[i + 1]
        p.flow_up[j] = p.flow_down[j] = (p.c_plus[j - 1] - p.head[j]) / p.b_plus[j - 1]
    return -1


@_part
def _close_step(nodes: Any, links: Any, tanks: Any, dt: float, volumes: Any) -> int:
    """Move the histories on, and add to the volumes in, out and turned over. Returns -1, or an empty tank."""
    for link in links:
        link.flow_before, link.flow_last = link.flow_last, link.flow
    for i, node in enumerate(nodes):
        exchange = node.demand + (node.surplus if node.state in (RESERVOIR, SPILLING) else 0.0)
        volume = (exchange + node.exchange) / 2 * dt
        volumes[int(volume > 0)] += abs(volume)
        node.exchange = exchange
        node.volume_before, node.volume = node.volume, _storage(node, tanks)[0]
        volumes[2] += abs(node.volume - node.volume_before)
        node.cavity = _pocket(node, dt)
        node.air = node.air + dt * node.air_flow if node.state == VENTING else 0.0
        node.largest_cavity = max(node.largest_cavity, node.cavity)
        node.highest, node.lowest = max(node.highest, node.head), min(node.lowest, node.head)
        if node.tank_stop > node.tank_first and node.head < tanks[node.tank_first].level:
            return i
    return -1


@njit(cache=True, **_OPTIONS)
def march(
    p: Points,
    system: tuple[Any, Any, Any, Any, Any],
    manoeuvres: tuple[Series, Series, Series],
    records: tuple[Series, Series, Series],
    stride: int,
    dt: float,
    unsteady_friction: bool,
    volumes: Any,
) -> tuple[int, int, int]:
    """Run to the last row of `manoeuvres`. Returns how the run ended, the step, and the node at fault."""
    pipes, nodes, links, tanks, matrix = system
    capacities, flows, demands = manoeuvres
    node_heads, link_flows, point_flows = records
    cavities = False
    for step in range(1, len(demands.values)):
        for column, i in enumerate(capacities.elements):
            links[i].capacity = capacities.values[step, column]
        for column, i in enumerate(flows.elements):
            links[i].flow = flows.values[step, column]
        for column, i in enumerate(demands.elements):
            nodes[i].demand = demands.values[step, column]

        _send_characteristics(p)
        if unsteady_friction:
            _add_unsteady_friction(p, pipes)
        if _meet_characteristics(p) or cavities:
            cavities = _follow_cavities(p, dt)
        place = _solve_nodes(p, pipes, nodes, links, tanks, matrix, dt)
        if place >= 0:
            return NOT_CONVERGED, step, place
        place = _close_step(nodes, links, tanks, dt, volumes)
        if place >= 0:
            return TANK_EMPTY, step, place

        for i in range(p.head.size):
            p.highest[i], p.lowest[i] = max(p.highest[i], p.head[i]), min(p.lowest[i], p.head[i])
        if step % stride == 0:
            for column, i in enumerate(node_heads.elements):
                node_heads.values[step // stride, column] = nodes[i].head
            for column, i in enumerate(link_flows.elements):
                link_flows.values[step // stride, column] = links[i].flow
            for column, i in enumerate(point_flows.elements):
                point_flows.values[step // stride, column] = p.flow_up[i]
    return FINISHED, 0, 0
