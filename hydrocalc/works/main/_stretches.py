"""A long table as a few stretches of like pipe."""

from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from hydrocalc.io.reaches import Reaches

_OWN_TO_A_REACH = ["start", "end", "length", "k", "fittings"]


def stretch_ends(reaches: Reaches) -> list[int]:
    """The positions of the nodes at which the pipe or the flow changes, and of the two ends."""
    kinds = reaches.pipes.drop(columns=_OWN_TO_A_REACH)
    before = kinds.shift()
    changes = ((kinds != before) & ~(kinds.isna() & before.isna())).any(axis=1).to_numpy()
    has_offtake = reaches.nodes["offtake"].to_numpy()[:-1] > 0
    return [*np.flatnonzero(changes | has_offtake).tolist(), len(kinds)]


def joined(reaches: Reaches, kept: list[int]) -> Reaches:
    """The same main with only the nodes at these positions, which include `stretch_ends`.

    Lengths and local losses add up, so the steady heads at those nodes do not change.
    """
    pipes, starts = reaches.pipes, kept[:-1]
    fittings = list(pipes["fittings"])
    merged = pipes.iloc[starts].assign(
        end=reaches.nodes["name"].to_numpy()[kept[1:]],
        length=np.add.reduceat(pipes["length"].to_numpy(), starts),
        k=np.add.reduceat(pipes["k"].to_numpy(), starts),
        fittings=[tuple(chain(*fittings[start:end])) for start, end in pairwise(kept)],
    )
    return replace(
        reaches, pipes=merged.reset_index(drop=True), nodes=reaches.nodes.iloc[kept].reset_index(drop=True)
    )
