"""The commercial pipe for a theoretical bore."""

import math
from bisect import bisect_left
from dataclasses import replace

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas.pipes import commercial_sizes, find_pipe
from hydrocalc.io.reaches import Reaches

_NOMINAL_MM = (20, 25, 32, 40, 50, 65, 80, 100, 125, *range(150, 500, 50), *range(500, 1000, 100))


def resized(reaches: Reaches, bore: float, step: int = 0) -> Reaches:
    """The main in the smallest size with at least this bore, or `step` sizes from it.

    A pipe of the catalogue keeps its material and class, and takes the largest size if none is enough.
    Other pipes take a nominal diameter as their bore, and keep their wave speed.
    """
    pipes = reaches.pipes
    if not reaches.has("pipe"):
        sizes = [size / 1000 for size in (*_NOMINAL_MM, *range(1000, max(2000, int(2000 * bore)), 200))]
        unnamed = {"outside_diameter": math.nan, "pipe": ""}
        return replace(reaches, pipes=pipes.assign(diameter=sizes[_choose(sizes, bore, step)], **unnamed))
    parts = []
    for name, rows in pipes.groupby("pipe"):
        family = commercial_sizes(name)
        chosen = family[_choose([pipe.diameter for pipe in family], bore, step)]
        parts.append(replace(reaches, pipes=rows).with_pipe(chosen).pipes)
    return replace(reaches, pipes=pd.concat(parts).sort_index())


def _choose(bores: list[float], bore: float, step: int) -> int:
    largest = len(bores) - 1
    return max(min(min(bisect_left(bores, bore), largest) + step, largest), 0)


def with_any_size(name: str) -> str:
    """The name of a pipe, completed with a middling size if it gives only the material and the class."""
    try:
        return find_pipe(name).name
    except InputError:
        family = commercial_sizes(name)
        return family[len(family) // 2].name
