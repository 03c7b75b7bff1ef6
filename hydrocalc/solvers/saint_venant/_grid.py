"""The computational points of a conduit, and the slot on its crown."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.network import Pipe
from hydrocalc.solvers._conduit import Conduit

# Lengths here are shares of the diameter.
SLOT_WIDTH = 0.02  # waves then run ten times as fast as in the half-full pipe
TRANSITION_FILLING = 0.98  # the depth from which the circle gives way to the slot
TRANSITION_WIDTH = 2 * math.sqrt(TRANSITION_FILLING * (1 - TRANSITION_FILLING))
DRY_FILLING = 0.005
STEEP_SLOPE = 0.0025  # cells are shortened in proportion on a steeper pipe


class Grid(NamedTuple):
    """One entry for each point; a node between two pipes is a point of both.

    `length` and `source` belong to the cell below the point. `source` is the index of the junction
    whose inflow enters there, or 0. `loss` is the pipe's local losses, as K / (2 g L).
    """

    length: np.ndarray
    invert: np.ndarray
    diameter: np.ndarray
    slot: np.ndarray
    ks: np.ndarray
    loss: np.ndarray
    source: np.ndarray


def count_cells(conduit: Conduit, cell_diameters: float) -> list[int]:
    """How many cells each pipe is cut into."""
    falls = np.abs(np.diff(conduit.inverts))
    return [
        math.ceil(max(pipe.length, fall / STEEP_SLOPE) / (cell_diameters * pipe.diameter))
        for pipe, fall in zip(conduit.pipes, falls, strict=True)
    ]


def build_grid(conduit: Conduit, cells: list[int], gravity: float) -> Grid:
    """Evenly spaced points along each pipe."""
    pipes, points = conduit.pipes, np.add(cells, 1)
    joints = np.cumsum(points) - 1

    def spread(values: list[float]) -> np.ndarray:
        return np.repeat(np.array(values, dtype=float), points)

    length = spread([pipe.length / count for pipe, count in zip(pipes, cells, strict=True)])
    length[joints] = 0.0
    source = np.zeros(len(length), dtype=np.int64)
    source[joints[:-1]] = np.arange(1, len(pipes))
    inverts = [
        np.linspace(a, b, count) for (a, b), count in zip(pairwise(conduit.inverts), points, strict=True)
    ]
    return Grid(
        length,
        np.concatenate(inverts),
        spread([pipe.diameter for pipe in pipes]),
        spread([_slot_width(pipe, gravity) for pipe in pipes]),
        spread([pipe.roughness for pipe in pipes]),
        spread([pipe.total_k / (2 * gravity * pipe.length) for pipe in pipes]),
        source,
    )


def _slot_width(pipe: Pipe, gravity: float) -> float:
    """B = g A / c² where the pipe has a wave speed."""
    if pipe.wave_speed is None:
        return SLOT_WIDTH * pipe.diameter
    slowest = math.sqrt(gravity * pipe.area / (TRANSITION_WIDTH * pipe.diameter))
    if pipe.wave_speed <= slowest:
        raise InputError(f"pipe {pipe.name!r}: expected a wave speed above {slowest:.1f} m/s")
    return gravity * pipe.area / pipe.wave_speed**2
