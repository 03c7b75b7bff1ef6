"""The compiled time loop. It is one file because numba's cache watches only a function's own file.

Each step carries the characteristics along the pipes, then solves all the nodes together with the
lumped links between them, by Newton's method. Lumped storage and inertia use backward differences,
which stay stable however short a pipe is: dx/dt = ((1 + m) Δx − m Δx_last) / dt, where the `memory` m
is ½ for second order and 0 for first.
"""

from typing import Any

from numba import njit, uintp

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
    Wave,
)

_TOLERANCE = 1e-8  # m
_MOST_ITERATIONS = 300
# Nothing is allocated here, so reference counting would only slow the calls and the compiler.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"arcp", "contract"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_PART_OPTIONS: dict[str, Any] = {"no_cpython_wrapper": True, **_OPTIONS}  # not called from Python
_part: Any = njit(**_PART_OPTIONS)


@_part
def _advance_liquid(last: Wave, now: Wave, p: Points, pipe: Any) -> bool:
    """`_advance` with no cavity or drag, which vectorises. Says whether a point boils after all."""
    impedance, least, quadratic = pipe.impedance, pipe.impedance + pipe.linear, pipe.quadratic
    boils = False
    for point in range(pipe.first + 1, pipe.last):
        up, i, down = uintp(point - 1), uintp(point), uintp(point + 1)  # unsigned: no wrap-around test
        c_plus, b_plus = last.head[up] + impedance * last.flow[up], least + quadratic * abs(last.flow[up])
        c_minus = last.head[down] - impedance * last.flow[down]
        flow = (c_plus - c_minus) / (b_plus + least + quadratic * abs(last.flow[down]))
        head = c_plus - b_plus * flow
        p.highest[i], p.lowest[i] = max(p.highest[i], last.head[i]), min(p.lowest[i], last.head[i])
        boils |= head < p.vapour_head[i]
        now.head[i], now.flow[i] = head, flow
    return boils


@_part
def _from_upstream(last: Wave, p: Points, pipe: Any, i: int) -> tuple[float, float]:
    """C and B of the characteristic H = C − B Q that reaches point i."""
    flow = last.flow[i - 1] + last.growth[i - 1]
    slope = pipe.impedance + pipe.linear + pipe.quadratic * abs(flow)
    return last.head[i - 1] + pipe.impedance * flow - p.drag[i - 1], slope


@_part
def _from_downstream(last: Wave, p: Points, pipe: Any, i: int) -> tuple[float, float]:
    """C and B of the characteristic H = C + B Q that reaches point i."""
    flow = last.flow[i + 1]
    slope = pipe.impedance + pipe.linear + pipe.quadratic * abs(flow)
    return last.head[i + 1] - pipe.impedance * flow + p.drag[i + 1], slope


@_part
def _advance(last: Wave, now: Wave, p: Points, pipe: Any, dt: float) -> bool:
    """The inner points, and their envelope up to the last step. Says whether a trace of cavity is left."""
    left = False
    for i in range(pipe.first + 1, pipe.last):
        c_plus, b_plus = _from_upstream(last, p, pipe, i)
        c_minus, b_minus = _from_downstream(last, p, pipe, i)
        flow = (c_plus - c_minus) / (b_plus + b_minus)
        head, growth = c_plus - b_plus * flow, 0.0
        if p.cavity[i] > 0 or head < p.vapour_head[i]:
            volume_per_metre = dt / b_plus + dt / b_minus
            head_if_filled = head - p.cavity[i] / volume_per_metre
            head = max(head_if_filled, p.vapour_head[i])
            cavity = (head - head_if_filled) * volume_per_metre
            flow, growth = (c_plus - head) / b_plus, (cavity - p.cavity[i]) / dt
            p.cavity[i], p.largest_cavity[i], left = cavity, max(p.largest_cavity[i], cavity), True
        now.head[i], now.flow[i], now.growth[i] = head, flow, growth
        p.highest[i], p.lowest[i] = max(p.highest[i], last.head[i]), min(p.lowest[i], last.head[i])
        left |= last.growth[i] != 0
    return left


@_part
def _set_drag(before: Wave, last: Wave, p: Points, pipe: Any) -> None:
    """Brunone's term with Vítkovský's sign, k (∂Q/∂t + a sign(Q) |∂Q/∂x|), along the characteristics."""
    for i in range(pipe.first, pipe.last + 1):
        up, down = max(i - 1, pipe.first), min(i + 1, pipe.last)
        forward = last.flow[i] - before.flow[up] - before.growth[up]
        backward = last.flow[i] + last.growth[i] - before.flow[down]
        change = max(forward, backward) if last.flow[i] >= 0 else min(forward, backward)
        p.drag[i] = pipe.brunone * pipe.impedance * change


@_part
def _feed_nodes(last: Wave, p: Points, pipe: Any, nodes: Any) -> None:
    c_minus, b_minus = _from_downstream(last, p, pipe, pipe.first)
    c_plus, b_plus = _from_upstream(last, p, pipe, pipe.last)
    nodes[pipe.start].source += c_minus / b_minus
    nodes[pipe.start].conductance += 1 / b_minus
    nodes[pipe.end].source += c_plus / b_plus
    nodes[pipe.end].conductance += 1 / b_plus


@_part
def _set_ends(last: Wave, now: Wave, p: Points, pipe: Any, nodes: Any) -> None:
    i, j = pipe.first, pipe.last
    c_minus, b_minus = _from_downstream(last, p, pipe, i)
    c_plus, b_plus = _from_upstream(last, p, pipe, j)
    now.head[i], now.head[j] = nodes[pipe.start].head, nodes[pipe.end].head
    now.flow[i] = (now.head[i] - c_minus) / b_minus
    now.flow[j] = (c_plus - now.head[j]) / b_plus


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
def _linearise(
    nodes: Any, links: Any, tanks: Any, matrix: Any, dt: float, memory: float
) -> tuple[float, int]:
    """Fill Newton's system for the changes of head. Returns the worst residual [m] and its node."""
    worst, place = 0.0, 0
    for entry in range(matrix.size):
        matrix[entry] = 0.0
    for i, node in enumerate(nodes):
        volume, area = _storage(node, tanks)
        stored = ((1 + memory) * (volume - node.volume) - memory * (node.volume - node.volume_before)) / dt
        node.surplus = node.source - node.conductance * node.head - node.demand - stored
        node.change = 0.0
        matrix[node.row + i] = node.conductance + (1 + memory) * area / dt
    for link in links:
        start, end = nodes[link.start], nodes[link.end]
        link.conductance = link.error = 0.0
        if not (link.shut or link.imposed or link.capacity == 0):
            # Two cavities at different heads need some loss between them, until the lower one fills.
            linear = (
                max(link.linear, link.least_slope) if BOILING in (start.state, end.state) else link.linear
            )
            resistance = link.quadratic * abs(link.flow) / link.capacity**2
            speeding = (1 + memory) * (link.flow - link.flow_last) - memory * (
                link.flow_last - link.flow_before
            )
            link.error = start.head - end.head - (linear + resistance) * link.flow
            link.error -= link.inertia * speeding / dt
            link.conductance = 1 / max(
                linear + 2 * resistance + (1 + memory) * link.inertia / dt, link.least_slope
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
def _solve_nodes(nodes: Any, links: Any, tanks: Any, matrix: Any, dt: float, memory: float) -> int:
    """Returns -1, or the node that does not converge."""
    corrected, place = False, 0
    for _ in range(_MOST_ITERATIONS):
        worst, place = _linearise(nodes, links, tanks, matrix, dt, memory)
        if not (corrected and worst < _TOLERANCE):
            _eliminate(nodes, matrix)
            _correct(nodes, links)
            corrected = True
        elif _switch_states(nodes, links, dt):
            corrected = False
        else:
            return -1
    return place


@_part
def _close_step(nodes: Any, links: Any, tanks: Any, dt: float, volumes: Any) -> int:
    """Move the histories on, and add to the volumes in, out and turned over. Returns -1, or an empty tank."""
    for link in links:
        link.flow_before, link.flow_last = link.flow_last, link.flow
    for i, node in enumerate(nodes):
        exchange = node.demand + (node.surplus if node.state in (RESERVOIR, SPILLING) else 0.0)
        volume = (exchange + node.exchange) / 2 * dt
        volumes[int(volume > 0)] += abs(volume)
        node.exchange, node.source, node.conductance = exchange, 0.0, 0.0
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
    grid: tuple[Wave, Wave, Points],
    system: tuple[Any, Any, Any, Any, Any],
    manoeuvres: tuple[Series, Series, Series],
    records: tuple[Series, Series, Series],
    stride: int,
    dt: float,
    memory: float,
    unsteady_friction: bool,
    volumes: Any,
) -> tuple[int, int, int]:
    """Run to the last row of `manoeuvres`. Returns how the run ended, the step, and the node at fault."""
    pipes, nodes, links, tanks, matrix = system
    capacities, flows, demands = manoeuvres
    node_heads, link_flows, point_flows = records
    result, last, p = grid
    now = result
    for step in range(1, len(demands.values)):
        for column, i in enumerate(capacities.elements):
            links[i].capacity = capacities.values[step, column]
        for column, i in enumerate(flows.elements):
            links[i].flow = flows.values[step, column]
        for column, i in enumerate(demands.elements):
            nodes[i].demand = demands.values[step, column]

        last, now = now, last
        for pipe in pipes:
            if unsteady_friction:
                _set_drag(now, last, p, pipe)
            if unsteady_friction or pipe.cavitates or _advance_liquid(last, now, p, pipe):
                pipe.cavitates = _advance(last, now, p, pipe, dt)
            _feed_nodes(last, p, pipe, nodes)
        place = _solve_nodes(nodes, links, tanks, matrix, dt, memory)
        if place >= 0:
            return NOT_CONVERGED, step, place
        for pipe in pipes:
            _set_ends(last, now, p, pipe, nodes)
        place = _close_step(nodes, links, tanks, dt, volumes)
        if place >= 0:
            return TANK_EMPTY, step, place

        if step % stride == 0:
            for column, i in enumerate(node_heads.elements):
                node_heads.values[step // stride, column] = nodes[i].head
            for column, i in enumerate(link_flows.elements):
                link_flows.values[step // stride, column] = links[i].flow
            for column, i in enumerate(point_flows.elements):
                point_flows.values[step // stride, column] = now.flow[i]
    for i, head in enumerate(now.head):
        result.head[i], p.highest[i], p.lowest[i] = head, max(p.highest[i], head), min(p.lowest[i], head)
    return FINISHED, 0, 0
