"""The characteristics, carried one step along a pipe."""

from typing import Any

from numba import uintp

from hydrocalc.solvers.water_hammer._arrays import Points, Wave
from hydrocalc.solvers.water_hammer._kernel._compiler import compiled


@compiled
def advance_liquid(last: Wave, now: Wave, points: Points, pipe: Any, envelope: bool) -> bool:
    """`advance` with no cavity or drag, which vectorises. Says whether a point boils after all.

    To save time the `envelope` is updated every other step, from the last two.
    """
    impedance, least, quadratic = pipe.impedance, pipe.impedance + pipe.linear, pipe.quadratic
    boils = False
    for point in range(pipe.first + 1, pipe.last):
        up, i, down = uintp(point - 1), uintp(point), uintp(point + 1)  # unsigned: no wrap-around test
        c_plus, b_plus = last.head[up] + impedance * last.flow[up], least + quadratic * abs(last.flow[up])
        c_minus = last.head[down] - impedance * last.flow[down]
        flow = (c_plus - c_minus) / (b_plus + least + quadratic * abs(last.flow[down]))
        head = c_plus - b_plus * flow
        if envelope:  # adding zero stops the compiler from using masked stores, which are slow
            points.highest[i] = max(points.highest[i], max(last.head[i], now.head[i])) + 0.0
            points.lowest[i] = min(points.lowest[i], min(last.head[i], now.head[i])) + 0.0
        boils |= head < points.vapour_head[i]
        now.head[i], now.flow[i] = head, flow
    return boils


@compiled
def _from_upstream(last: Wave, points: Points, pipe: Any, i: int) -> tuple[float, float]:
    """C and B of the characteristic H = C − B Q that reaches point i."""
    flow = last.flow[i - 1] + last.growth[i - 1]
    slope = pipe.impedance + pipe.linear + pipe.quadratic * abs(flow)
    return last.head[i - 1] + pipe.impedance * flow - points.drag[i - 1], slope


@compiled
def _from_downstream(last: Wave, points: Points, pipe: Any, i: int) -> tuple[float, float]:
    """C and B of the characteristic H = C + B Q that reaches point i."""
    flow = last.flow[i + 1]
    slope = pipe.impedance + pipe.linear + pipe.quadratic * abs(flow)
    return last.head[i + 1] - pipe.impedance * flow + points.drag[i + 1], slope


@compiled
def advance(last: Wave, now: Wave, points: Points, pipe: Any, dt: float) -> bool:
    """The inner points, and their envelope up to the last step. Says whether a trace of cavity is left."""
    left = False
    for i in range(pipe.first + 1, pipe.last):
        c_plus, b_plus = _from_upstream(last, points, pipe, i)
        c_minus, b_minus = _from_downstream(last, points, pipe, i)
        flow = (c_plus - c_minus) / (b_plus + b_minus)
        head, growth = c_plus - b_plus * flow, 0.0
        if points.cavity[i] > 0 or head < points.vapour_head[i]:
            volume_per_metre = dt / b_plus + dt / b_minus
            head_if_filled = head - points.cavity[i] / volume_per_metre
            head = max(head_if_filled, points.vapour_head[i])
            cavity = (head - head_if_filled) * volume_per_metre
            flow, growth = (c_plus - head) / b_plus, (cavity - points.cavity[i]) / dt
            points.cavity[i], left = cavity, True
            points.largest_cavity[i] = max(points.largest_cavity[i], cavity)
        now.head[i], now.flow[i], now.growth[i] = head, flow, growth
        points.highest[i] = max(points.highest[i], last.head[i])
        points.lowest[i] = min(points.lowest[i], last.head[i])
        left |= last.growth[i] != 0
    return left


@compiled
def set_drag(before: Wave, last: Wave, points: Points, pipe: Any) -> None:
    """Brunone's term with Vítkovský's sign, k (∂Q/∂t + a sign(Q) |∂Q/∂x|), along the characteristics."""
    for i in range(pipe.first, pipe.last + 1):
        up, down = max(i - 1, pipe.first), min(i + 1, pipe.last)
        forward = last.flow[i] - before.flow[up] - before.growth[up]
        backward = last.flow[i] + last.growth[i] - before.flow[down]
        change = max(forward, backward) if last.flow[i] >= 0 else min(forward, backward)
        points.drag[i] = pipe.brunone * pipe.impedance * change


@compiled
def feed_nodes(last: Wave, points: Points, pipe: Any, nodes: Any) -> None:
    c_minus, b_minus = _from_downstream(last, points, pipe, pipe.first)
    c_plus, b_plus = _from_upstream(last, points, pipe, pipe.last)
    nodes[pipe.start].source += c_minus / b_minus
    nodes[pipe.start].conductance += 1 / b_minus
    nodes[pipe.end].source += c_plus / b_plus
    nodes[pipe.end].conductance += 1 / b_plus


@compiled
def set_ends(last: Wave, now: Wave, points: Points, pipe: Any, nodes: Any) -> None:
    i, j = pipe.first, pipe.last
    c_minus, b_minus = _from_downstream(last, points, pipe, i)
    c_plus, b_plus = _from_upstream(last, points, pipe, j)
    now.head[i], now.head[j] = nodes[pipe.start].head, nodes[pipe.end].head
    now.flow[i] = (now.head[i] - c_minus) / b_minus
    now.flow[j] = (c_plus - now.head[j]) / b_plus
