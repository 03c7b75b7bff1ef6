"""The time loop: each step carries the characteristics along the pipes, then solves the nodes."""

from typing import Any

from numba import njit

from hydrocalc.solvers.water_hammer._arrays import FINISHED, NOT_CONVERGED, TANK_EMPTY, Points, Series, Wave
from hydrocalc.solvers.water_hammer._kernel._compiler import OPTIONS, checksum, compiled
from hydrocalc.solvers.water_hammer._kernel._nodes import close_step, solve_joints, solve_nodes
from hydrocalc.solvers.water_hammer._kernel._pipes import (
    advance,
    advance_liquid,
    feed_nodes,
    set_drag,
    set_ends,
)
from hydrocalc.solvers.water_hammer._kernel._pumps import note_events, run_down

_SOURCES = checksum()


@compiled
def _boils(last: Wave, now: Wave, points: Points, pipe: Any, step: int) -> bool:
    """Two calls with constants give two loops, each without a branch."""
    if step % 2:
        return advance_liquid(last, now, points, pipe, False)
    return advance_liquid(last, now, points, pipe, True)


@njit(cache=True, **OPTIONS)
def march(
    grid: tuple[Wave, Wave, Points],
    system: tuple[Any, Any, Any, Any, Any, Any, int],
    manoeuvres: tuple[Series, Series, Series, Series],
    records: tuple[Series, Series, Series, Series],
    stride: int,
    dt: float,
    memory: float,
    unsteady_friction: bool,
    volumes: Any,
    sources: int = _SOURCES,  # a default is part of the cache's key, so a change in any source recompiles
) -> tuple[int, int, int]:
    """Run to the last row of `manoeuvres`. Returns how the run ended, the step, and the node at fault."""
    pipes, nodes, links, tanks, curves, matrix, coupled = system
    capacities, flows, demands, speeds = manoeuvres
    node_heads, link_flows, point_flows, pump_speeds = records
    result, last, points = grid
    now, row = result, 0
    for step in range(1, len(demands.values)):
        for column, i in enumerate(capacities.elements):
            links[i].capacity = capacities.values[step, column]
        for column, i in enumerate(flows.elements):
            links[i].flow = flows.values[step, column]
        for column, i in enumerate(demands.elements):
            nodes[i].demand = demands.values[step, column]
        for column, i in enumerate(speeds.elements):
            if step * dt <= links[i].trips_at:
                links[i].speed = speeds.values[step, column]
            else:
                run_down(links[i], curves, min(dt, step * dt - links[i].trips_at))

        last, now = now, last
        for pipe in pipes:
            if unsteady_friction:
                set_drag(now, last, points, pipe)
            if unsteady_friction or pipe.cavitates or _boils(last, now, points, pipe, step):
                pipe.cavitates = advance(last, now, points, pipe, dt)
            feed_nodes(last, points, pipe, nodes)
        count = coupled if solve_joints(nodes, coupled) else nodes.size
        place = solve_nodes(nodes[:count], links, tanks, curves, matrix, dt, memory) if count else -1
        if place >= 0:
            return NOT_CONVERGED, step, place
        for pipe in pipes:
            set_ends(last, now, points, pipe, nodes)
        place = close_step(nodes, count, links, tanks, dt, volumes)
        if place >= 0:
            return TANK_EMPTY, step, place
        for i in speeds.elements:
            note_events(links[i], step * dt)

        if step == (row + 1) * stride:
            row += 1
            for column, i in enumerate(node_heads.elements):
                node_heads.values[row, column] = nodes[i].head
            for column, i in enumerate(link_flows.elements):
                link_flows.values[row, column] = links[i].flow
            for column, i in enumerate(point_flows.elements):
                point_flows.values[row, column] = now.flow[i]
            for column, i in enumerate(pump_speeds.elements):
                pump_speeds.values[row, column] = links[i].speed
    for i, head in enumerate(now.head):
        points.highest[i] = max(points.highest[i], head, last.head[i])
        points.lowest[i] = min(points.lowest[i], head, last.head[i])
        result.head[i] = head
    return FINISHED, 0, 0
