"""Where the nodes of one line, or of two parallel ones, stand in a scheme."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from hydrocalc.network import Network, Pipe

_DEVICE_WIDTH = 0.7  # of a valve, weir or pump, where a run of pipes is 1


def place(network: Network, lines: Sequence[Sequence[str]], shown: Collection[str]) -> list[np.ndarray]:
    """The abscissae of each line's nodes, from 0 to 1.

    Shown nodes are evenly spaced. Nodes that two lines share, or that a link joins, stand in one column.
    """
    steps = [_natural(network, line, shown) for line in lines]
    if len(lines) == 2:
        ties = _ties(network, *lines) or [(0, 0)]
        tied = [x[list(indices)] for x, indices in zip(steps, zip(*ties, strict=True), strict=True)]
        columns = np.cumsum([0.0, *np.maximum(np.diff(tied[0]), np.diff(tied[1]))])
        steps = [
            np.interp(x, own, columns) + np.minimum(x - own[0], 0) + np.maximum(x - own[-1], 0)
            for x, own in zip(steps, tied, strict=True)
        ]
    left, right = min(x[0] for x in steps), max(x[-1] for x in steps)
    return [(x - left) / (right - left) for x in steps]


def _natural(network: Network, line: Sequence[str], shown: Collection[str]) -> np.ndarray:
    """Abscissae of a line on its own: the pipes between two stops share one unit."""
    is_pipe = [isinstance(link, Pipe) for link, _ in network.path(line)]
    inner = (i for i in range(1, len(line) - 1) if line[i] in shown or not (is_pipe[i - 1] and is_pipe[i]))
    widths = [
        (1.0 if is_pipe[first] else _DEVICE_WIDTH) / (last - first)
        for first, last in pairwise([0, *inner, len(line) - 1])
        for _ in range(first, last)
    ]
    return np.cumsum([0.0, *widths])


def _ties(network: Network, upper: Sequence[str], lower: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of indices to align, rising on both lines."""
    above, below = ({name: index for index, name in enumerate(line)} for line in (upper, lower))
    pairs = {(index, below[name]) for name, index in above.items() if name in below}
    for link in network.links.values():
        for a, b in ((link.start, link.end), (link.end, link.start)):
            if a in above and b in below and a not in below and b not in above:
                pairs.add((above[a], below[b]))
    ties: list[tuple[int, int]] = []
    for pair in sorted(pairs):
        if not ties or (pair[0] > ties[-1][0] and pair[1] > ties[-1][1]):
            ties.append(pair)
    return ties
