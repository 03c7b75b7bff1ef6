"""The time loop: each step carries the characteristics along the pipes, then solves the nodes."""

from typing import Any

from numba import njit

from hydrocalc.solvers.water_hammer._arrays import FINISHED, NOT_CONVERGED, TANK_EMPTY, Points, Series, Wave
from hydrocalc.solvers.water_hammer._kernel._compiler import OPTIONS, checksum
from hydrocalc.solvers.water_hammer._kernel._nodes import close_step, solve_joints, solve_nodes
from hydrocalc.solvers.water_hammer._kernel._pipes import (
    advance,
    advance_liquid,
    feed_nodes,
    set_drag,
    set_ends,
)

_SOURCES = checksum()


@njit(cache=True, **OPTIONS)
def march(
    grid: tuple[Wave, Wave, Points],
    system: tuple[Any, Any, Any, Any, Any, int],
    manoeuvres: tuple[Series, Series, Series],
    records: tuple[Series, Series, Series],
    stride: int,
    dt: float,
    memory: float,
    unsteady_friction: bool,
    volumes: Any,
    sources: int = _SOURCES,  # a default is part of the cache's key, so a change in any source recompiles
) -> tuple[int, int, int]:
    """Run to the last row of `manoeuvres`. Returns how the run ended, the step, and the node at fault."""
    pipes, nodes, links, tanks, matrix, coupled = system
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
                set_drag(now, last, p, pipe)
            if unsteady_friction or pipe.cavitates or advance_liquid(last, now, p, pipe):
                pipe.cavitates = advance(last, now, p, pipe, dt)
            feed_nodes(last, p, pipe, nodes)
        count = coupled if solve_joints(nodes, coupled) else nodes.size
        place = solve_nodes(nodes[:count], links, tanks, matrix, dt, memory) if count else -1
        if place >= 0:
            return NOT_CONVERGED, step, place
        for pipe in pipes:
            set_ends(last, now, p, pipe, nodes)
        place = close_step(nodes, count, links, tanks, dt, volumes)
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
