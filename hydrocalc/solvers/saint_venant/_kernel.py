"""The compiled time loop. Importing this module imports numba.

A cell lies between points i and i + 1. Its equations are multiplied by its length, so that a joint
between two pipes is simply a cell of zero length, which takes the node's inflow.
"""

import math

import numpy as np
from numba import njit

from hydrocalc.solvers.saint_venant._grid import DRY_FILLING, TRANSITION_FILLING, TRANSITION_WIDTH

STATUSES = ("finished", "dry", "supercritical", "diverged")
FINISHED, DRY, SUPERCRITICAL, DIVERGED = range(len(STATUSES))
MAX_ITERATIONS = 30
TOLERANCE = 1e-7  # m: the last Newton correction of any level
# The area of the circle up to the transition, over D².
_AREA_BELOW_TRANSITION = (
    math.acos(1 - 2 * TRANSITION_FILLING) - (1 - 2 * TRANSITION_FILLING) * TRANSITION_WIDTH
) / 4
_WIDTH_GRADIENT = (4 * TRANSITION_FILLING - 2) / TRANSITION_WIDTH  # −dB/dh where the transition starts

# Columns of the work array. The last six hold the old time level and the double sweep.
STORED, WIDTH, AREA, AREA_H, DRAG, DRAG_H, OLD_MASS, OLD_MOMENTUM, E, F, P, R = range(12)


@njit(cache=True, error_model="numpy")
def section(
    depth: float, diameter: float, slot: float, ks: float, loss: float
) -> tuple[float, float, float, float, float, float]:
    """Stored area, flow area and drag (friction slope over Q |Q|), each followed by its derivative.

    Only the stored area knows of the slot: the flow area and the conveyance stop at the full pipe's.
    """
    if depth < diameter:
        width = 2 * math.sqrt(depth * (diameter - depth))
        perimeter = diameter * math.acos(1 - 2 * depth / diameter)
        area = (diameter * perimeter - (diameter - 2 * depth) * width) / 4
        perimeter_h = 2 * diameter / width
    else:
        width, perimeter, area, perimeter_h = 0.0, math.pi * diameter, math.pi * diameter**2 / 4, 0.0
    stored, stored_width = area, width
    above = depth - TRANSITION_FILLING * diameter
    if above > 0:
        # The width narrows to the slot's along a parabola that is tangent at both ends.
        excess = TRANSITION_WIDTH * diameter - slot
        height = 2 * excess / _WIDTH_GRADIENT
        rest = max(1 - above / height, 0.0)
        stored_width = slot + excess * rest * rest
        stored = _AREA_BELOW_TRANSITION * diameter**2 + slot * above + excess * height * (1 - rest**3) / 3
        if depth < diameter:
            # The perimeter closes with an infinite derivative, which is eased for Newton's sake.
            band = (1 - TRANSITION_FILLING) * diameter
            share, dry_wall = above / band, math.pi * diameter - perimeter
            blend = share * share * (3 - 2 * share)
            perimeter_h = (1 - blend) * perimeter_h + 6 * share * (1 - share) / band * dry_wall
            perimeter += blend * dry_wall
    friction = (perimeter / area) ** (4 / 3) / (ks * area) ** 2
    local = loss / area**2
    drag_h = friction * (4 * perimeter_h / perimeter - 10 * width / area) / 3 - 2 * local * width / area
    return stored, stored_width, area, width, friction + local, drag_h


@njit(cache=True, error_model="numpy")
def run(
    grid: tuple[np.ndarray, ...],
    inflows: np.ndarray,
    outlet: np.ndarray,
    time_step: float,
    theta: float,
    gravity: float,
    stride: int,
    levels: np.ndarray,
    flows: np.ndarray,
    volumes: np.ndarray,
) -> tuple[int, int, int]:
    """March from the guess in row 0 of `levels` and `flows`; return status, step and point.

    Step 0 drops the time derivatives, and so finds the scheme's own steady state. Every `stride`-th
    step, and the last, fills a row. `volumes` takes the stored volume and the outflow at every step.
    """
    length, invert, diameter, slot, ks, loss, source = grid
    count, last = len(invert), len(outlet) - 1
    level, flow, work = np.empty(count), np.empty(count), np.zeros((count, 12))
    level_change, flow_change = np.zeros(count), np.zeros(count)
    for i in range(count):
        level[i], flow[i] = levels[0, i], flows[0, i]
    for step in range(last + 1):
        rate, weight = (0.0, 1.0) if step == 0 else (0.5 / time_step, theta)
        correction, worst = 1.0, 0
        for iteration in range(MAX_ITERATIONS + 1):
            # On the first pass of a step the sections are those of the last pass of the step before.
            if iteration > 0 or step == 0:
                for i in range(count):
                    depth = level[i] - invert[i]
                    if not depth > DRY_FILLING * diameter[i]:
                        return DRY, step, i
                    w = work[i]
                    w[STORED], w[WIDTH], w[AREA], w[AREA_H], w[DRAG], w[DRAG_H] = section(
                        depth, diameter[i], slot[i], ks[i], loss[i]
                    )
            if correction < TOLERANCE or iteration == MAX_ITERATIONS:
                break
            work[0, E], work[0, F] = 0.0, inflows[step, 0] - flow[0]
            for i in range(count - 1):
                a, b, dx = work[i], work[i + 1], length[i]
                qa, qb = flow[i], flow[i + 1]
                va, vb = qa / a[AREA], qb / b[AREA]
                thrust = gravity * (a[AREA] + b[AREA]) / 2
                fall = level[i + 1] - level[i] + dx * (a[DRAG] * qa * abs(qa) + b[DRAG] * qb * abs(qb)) / 2
                mass_flux, momentum_flux = qb - qa, qb * vb - qa * va + thrust * fall
                inertia = rate * dx
                mass, momentum = inertia * (a[STORED] + b[STORED]), inertia * (qa + qb)
                # A joint stores nothing, so it is in balance at every instant.
                new = weight if dx > 0 else 1.0
                if iteration == 0:
                    a[OLD_MASS] = (1 - new) * mass_flux - mass
                    a[OLD_MOMENTUM] = (1 - new) * momentum_flux - momentum
                if source[i] > 0:
                    mass_flux -= inflows[step, source[i]]
                # Newton's rows, with ΔQa = E ΔHa + F put in: ha ΔHa + hb ΔHb + q ΔQb + rest = 0.
                ha1, hb1, q1 = inertia * a[WIDTH] - new * a[E], inertia * b[WIDTH], new
                rest1 = mass + new * mass_flux + a[OLD_MASS] - new * a[F]
                by_qa = inertia + new * (thrust * dx * a[DRAG] * abs(qa) - 2 * va)
                by_ha = (gravity * fall / 2 + va * va) * a[AREA_H]
                by_hb = (gravity * fall / 2 - vb * vb) * b[AREA_H]
                ha2 = new * (by_ha + thrust * (dx * a[DRAG_H] * qa * abs(qa) / 2 - 1)) + by_qa * a[E]
                hb2 = new * (by_hb + thrust * (dx * b[DRAG_H] * qb * abs(qb) / 2 + 1))
                q2 = inertia + new * (thrust * dx * b[DRAG] * abs(qb) + 2 * vb)
                rest2 = momentum + new * momentum_flux + a[OLD_MOMENTUM] + by_qa * a[F]
                scale = 1 / (q1 * ha2 - q2 * ha1)
                b[E], b[F] = (hb2 * ha1 - hb1 * ha2) * scale, (rest2 * ha1 - rest1 * ha2) * scale
                a[P], a[R] = (q2 * hb1 - q1 * hb2) * scale, (q2 * rest1 - q1 * rest2) * scale
            change, correction, damping = outlet[step] - level[count - 1], 0.0, 1.0
            for i in range(count - 1, -1, -1):
                if i < count - 1:
                    change = work[i, P] * change + work[i, R]
                level_change[i], flow_change[i] = change, work[i, E] * change + work[i, F]
                size = max(abs(change), abs(flow_change[i]) / work[i, AREA])
                if not size <= correction:
                    correction, worst = size, i
                if change < 0:  # no iterate may lose more than half its depth
                    damping = min(damping, (invert[i] - level[i]) / (2 * change))
            for i in range(count):
                level[i] += damping * level_change[i]
                flow[i] += damping * flow_change[i]
        for i in range(count):
            if flow[i] ** 2 * work[i, AREA_H] >= gravity * work[i, AREA] ** 3:
                return SUPERCRITICAL, step, i
        if not correction < TOLERANCE:
            return DIVERGED, step, worst
        volume = 0.0
        for i in range(count - 1):
            volume += length[i] * (work[i, STORED] + work[i + 1, STORED]) / 2
        volumes[step, 0], volumes[step, 1] = volume, flow[count - 1]
        if step % stride == 0 or step == last:
            row = (step + stride - 1) // stride
            for i in range(count):
                levels[row, i], flows[row, i] = level[i], flow[i]
    return FINISHED, last, 0
