"""The nodes and the lumped links between them, solved together by Newton's method.

Lumped storage and inertia use backward differences, which stay stable however short a pipe is:
dx/dt = ((1 + m) Δx − m Δx_last) / dt, where the `memory` m is ½ for second order and 0 for first.
"""

from typing import Any

from hydrocalc.formulas._weir_kernels import VILLEMONTE_EXPONENT
from hydrocalc.solvers.water_hammer._arrays import ATMOSPHERE, BOILING, FREE, RESERVOIR, SPILLING, VENTING
from hydrocalc.solvers.water_hammer._kernel._compiler import compiled
from hydrocalc.solvers.water_hammer._kernel._pumps import linearise_pump, shutoff_head

_TOLERANCE = 1e-8  # m
_MOST_ITERATIONS = 300


@compiled
def _compress(node: Any) -> None:
    """Bring a vessel's air to the node's head: by three terms of the series, where they are exact."""
    power, rise = node.gas_power, (node.head - node.gas_head) / (node.gas_head - node.vacuum)
    if abs(rise) < 1e-3:
        node.gas *= 1 + power * rise * (1 + (power - 1) / 2 * rise * (1 + (power - 2) / 3 * rise))
    else:
        node.gas = node.gas_constant * (node.head - node.vacuum) ** power
    node.gas_head = node.head


@compiled
def _storage(node: Any, tanks: Any) -> tuple[float, float]:
    """The water that a node holds at its present head, and how fast that grows with the head."""
    volume, area = 0.0, 0.0
    if node.gas:
        _compress(node)
        volume, area = -node.gas, -node.gas_power * node.gas / (node.head - node.vacuum)
    for row in range(node.tank_first, node.tank_stop):
        step = tanks[row]
        if row == node.tank_first or node.head >= step.level:
            volume, area = step.volume + step.area * (node.head - step.level), step.area
    return volume + node.elasticity * node.head, area + node.elasticity


@compiled
def _pocket(node: Any, dt: float) -> float:
    """The volume that vapour or air would take at the end of this step."""
    if node.state == VENTING:
        return (node.air + dt * node.air_flow) * ATMOSPHERE / (node.head - node.vent_level + ATMOSPHERE)
    return node.cavity - dt * node.surplus if node.state == BOILING else 0.0


@compiled
def _linearise_weir(link: Any, start: float, end: float) -> None:
    """Villemonte's law. Its steeper secant stands in for the two derivatives, and never overshoots."""
    high, low = max(start, end) - link.crest, max(min(start, end) - link.crest, 0.0)
    link.flow = 0.0
    if high > low:
        flow = link.weir * high**1.5 * (1 - (low / high) ** 1.5) ** VILLEMONTE_EXPONENT
        link.flow = flow if start > end else -flow
        link.conductance = flow * max(1.5 / high, 1 / max(high - low, _TOLERANCE))


@compiled
def _linearise_loss(link: Any, start: Any, end: Any, dt: float, memory: float) -> None:
    # Two cavities at different heads need some loss between them, until the lower one fills.
    boiling = start.state == BOILING or end.state == BOILING
    linear = max(link.linear, link.least_slope) if boiling else link.linear
    quadratic = link.quadratic + link.extra_reverse if link.flow < 0 else link.quadratic
    resistance = quadratic * abs(link.flow) / link.capacity**2
    speeding = (1 + memory) * (link.flow - link.flow_last) - memory * (link.flow_last - link.flow_before)
    link.error = start.head - end.head - (linear + resistance) * link.flow - link.inertia * speeding / dt
    link.conductance = 1 / max(linear + 2 * resistance + (1 + memory) * link.inertia / dt, link.least_slope)


@compiled
def _linearise(
    nodes: Any, links: Any, tanks: Any, curves: Any, matrix: Any, dt: float, memory: float
) -> tuple[float, int]:
    """Fill Newton's system for the changes of head. Returns the worst residual [m] and its node."""
    worst, place = 0.0, 0
    for entry in range(nodes[-1].row + nodes.size):
        matrix[entry] = 0.0
    for i, node in enumerate(nodes):
        volume, area = _storage(node, tanks)
        weight = 0.5 if node.gas else memory  # first order would damp a vessel's swing
        stored = ((1 + weight) * (volume - node.volume) - weight * (node.volume - node.volume_before)) / dt
        node.surplus = node.source - node.conductance * node.head - node.demand - stored
        node.change = 0.0
        matrix[node.row + i] = node.conductance + (1 + weight) * area / dt
    for link in links:
        start, end = nodes[link.start], nodes[link.end]
        link.conductance = link.error = 0.0
        if link.weir:
            _linearise_weir(link, start.head, end.head)
        elif link.curve_stop and not link.shut:
            linearise_pump(link, curves, end.head - start.head)
        elif not (link.shut or link.imposed or link.capacity == 0):
            _linearise_loss(link, start, end, dt, memory)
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


@compiled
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


@compiled
def _correct(nodes: Any, links: Any) -> None:
    for link in links:
        link.flow += link.conductance * (link.error + nodes[link.start].change - nodes[link.end].change)
    for node in nodes:
        if node.state == VENTING:
            pressure = node.head - node.vent_level + ATMOSPHERE
            node.air_flow += (node.air_error - pressure / ATMOSPHERE * node.change) / node.air_slope
            node.change = max(node.change, -0.7 * pressure)  # the absolute pressure stays positive
        if node.gas:
            node.change = max(node.change, -0.7 * (node.head - node.vacuum))
        node.head += node.change


@compiled
def _switch_states(nodes: Any, links: Any, curves: Any, dt: float) -> bool:
    """Open or close check valves, cavities, air valves and overflows. Says whether any changed."""
    changed = False
    for link in links:
        if link.one_way:
            pushed = (
                nodes[link.start].head + shutoff_head(link, curves) - nodes[link.end].head > 10 * _TOLERANCE
            )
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


@compiled
def solve_joints(nodes: Any, first: int) -> bool:
    """Solve directly the nodes from `first` on, which only pipes touch. False if one holds a pocket."""
    liquid = True
    for i in range(first, nodes.size):
        node = nodes[i]
        if node.state == RESERVOIR:
            node.surplus = node.source - node.conductance * node.head
            continue
        head = (node.source - node.demand) / node.conductance
        if node.state == FREE and head >= max(node.vapour_head, node.vent_level):
            node.head = head
        else:
            liquid = False
    return liquid


@compiled
def _predict(nodes: Any, links: Any) -> None:
    """Start vessels, their throttles and pumps from their trend, so that one correction is enough."""
    for node in nodes:
        if node.gas and node.state == FREE:
            node.head += max(node.trend, -0.1 * (node.head - node.vacuum))
    for link in links:
        if link.is_smooth and not link.shut:
            link.flow = link.tried_flow = 2 * link.flow_last - link.flow_before


@compiled
def solve_nodes(
    nodes: Any, links: Any, tanks: Any, curves: Any, matrix: Any, dt: float, memory: float
) -> int:
    """Returns -1, or the node that does not converge."""
    corrected, place = False, 0
    _predict(nodes, links)
    for _ in range(_MOST_ITERATIONS):
        worst, place = _linearise(nodes, links, tanks, curves, matrix, dt, memory)
        if not (corrected and worst < _TOLERANCE):
            _eliminate(nodes, matrix)
            _correct(nodes, links)
            corrected = True
        elif _switch_states(nodes, links, curves, dt):
            corrected = False
        else:
            return -1
    return place


@compiled
def close_step(nodes: Any, solved: int, links: Any, tanks: Any, dt: float, volumes: Any) -> int:
    """Move the histories on, and add to the volumes in, out and turned over. Returns -1, or an empty tank.

    Only the first `solved` nodes can hold water, air or vapour.
    """
    for link in links:
        link.passed += (link.flow + link.flow_last) / 2 * dt
        link.flow_before, link.flow_last = link.flow_last, link.flow
    for node in nodes:
        exchange = node.demand + (node.surplus if node.state in (RESERVOIR, SPILLING) else 0.0)
        volume = (exchange + node.exchange) / 2 * dt
        if volume != 0:
            volumes[int(volume > 0)] += abs(volume)
        node.exchange, node.source, node.conductance = exchange, 0.0, 0.0
        node.highest, node.lowest = max(node.highest, node.head), min(node.lowest, node.head)
        node.trend, node.head_last = node.head - node.head_last, node.head
        node.steepest = max(node.steepest, abs(node.trend))
    for i in range(solved):
        node = nodes[i]
        node.volume_before, node.volume = node.volume, _storage(node, tanks)[0]
        volumes[2] += abs(node.volume - node.volume_before)
        node.cavity = _pocket(node, dt)
        node.air = node.air + dt * node.air_flow if node.state == VENTING else 0.0
        node.largest_cavity = max(node.largest_cavity, node.cavity)
        if node.tank_stop > node.tank_first and node.head < tanks[node.tank_first].level:
            return i
    return -1
