"""The sparse system for the change in the heads. Its pattern is built once."""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from hydrocalc.solvers.steady._graph import Graph


class HeadMatrix:
    """Continuity at the `unknown` nodes, when each link's flow changes by `by_start` dH₁ - `by_end` dH₂."""

    def __init__(self, graph: Graph, unknown: np.ndarray) -> None:
        self._unknown = np.flatnonzero(unknown)
        size = self._unknown.size
        position = np.full(unknown.size, -1)
        position[self._unknown] = np.arange(size)
        start, end = position[graph.start], position[graph.end]
        rows, columns = np.concatenate([start, end, end, start]), np.concatenate([start, start, end, end])
        self._kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        cells, self._cell = np.unique((columns * size + rows)[self._kept], return_inverse=True)
        pointers = np.searchsorted(cells, np.arange(size + 1) * size)
        self._matrix = csc_array(
            (np.ones(cells.size), (cells % max(size, 1)).astype(np.intc), pointers.astype(np.intc)),
            shape=(size, size),
        )

    def solve(self, by_start: np.ndarray, by_end: np.ndarray, surplus: np.ndarray) -> np.ndarray:
        """The change of head at every node that carries off each node's `surplus` of flow."""
        change = np.zeros(surplus.size)
        if self._unknown.size:
            terms = np.concatenate([by_start, -by_start, by_end, -by_end])
            self._matrix.data = np.bincount(self._cell, terms[self._kept])
            # The columns are diagonally dominant, so no pivoting is needed.
            factors = splu(self._matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=1)
            change[self._unknown] = factors.solve(surplus[self._unknown])
        return change
