"""The demands of an open model. A demand is an offtake or an inflow by its sign at each time."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from hydrocalc.io.epanet._toolkit import Toolkit

_Demand = tuple[int, int, float, int]  # node, category, base and pattern; a named tuple is slow to make


class Demands:
    """Reads the file's demands when first asked, so that `scale` always starts from them."""

    def __init__(self, toolkit: Toolkit) -> None:
        self._toolkit = toolkit
        self._signed_patterns: dict[tuple[int, bool], int] = {}
        self.factor = 1.0

    @cached_property
    def _demands(self) -> list[_Demand]:
        toolkit, codes = self._toolkit, self._toolkit.codes
        default = int(toolkit("getoption", codes.EN_DEMANDPATTERN))
        nodes = toolkit.indices(codes.EN_NODECOUNT)
        counts = [count for _, count in toolkit.each("getnumdemands", nodes)]
        demands = []
        for category in range(1, max(counts) + 1):
            having = [node for node, count in zip(nodes, counts, strict=True) if count >= category]
            bases = toolkit.each("getbasedemand", having, category)
            patterns = toolkit.each("getdemandpattern", having, category)
            demands += [
                (node, category, base, pattern or default)
                for node, (_, base), (_, pattern) in zip(having, bases, patterns, strict=True)
                if base
            ]
        return demands

    @cached_property
    def _patterns(self) -> dict[int, list[float]]:
        toolkit, patterns = self._toolkit, {0: [1.0]}
        for index in {pattern for _, _, _, pattern in self._demands} - {0}:
            periods = range(1, toolkit("getpatternlen", index) + 1)
            patterns[index] = [toolkit.attempt("getpatternvalue", index, at)[1] for at in periods]
        return patterns

    @cached_property
    def _negative(self) -> set[int]:
        return {index for index, factors in self._patterns.items() if min(factors) < 0}

    def offtakes(self) -> np.ndarray:
        """The mask of nodes that draw at some time, or would but for a pattern that is all zeros."""
        inflowing = {index for index in self._negative if max(self._patterns[index]) <= 0}
        mask = np.zeros(self._toolkit("getcount", self._toolkit.codes.EN_NODECOUNT), dtype=bool)
        for node, _, base, pattern in self._demands:
            if (base > 0 and pattern not in inflowing) or (base < 0 and pattern in self._negative):
                mask[node - 1] = True
        return mask

    def totals(self) -> np.ndarray:
        """What the offtakes draw in each period of the longest pattern, in proportion."""
        bases: dict[tuple[int, bool], float] = defaultdict(float)
        for _, _, base, pattern in self._demands:
            bases[pattern, base > 0] += base
        totals = np.zeros(max(map(len, self._patterns.values())))
        for (pattern, _), base in bases.items():
            totals += np.maximum(base * np.resize(self._patterns[pattern], totals.size), 0)
        return totals

    def scale(self, factor: float) -> None:
        """Multiply the file's offtakes, and leave its inflows."""
        if factor == self.factor:
            return
        self.factor, toolkit = factor, self._toolkit
        for node, category, base, pattern in self._demands:
            if pattern in self._negative:
                toolkit("setdemandpattern", node, category, self._signed_pattern(pattern, base > 0))
            elif base > 0:
                toolkit.attempt("setbasedemand", node, category, base * factor)
        for (pattern, positive), index in self._signed_patterns.items():
            scaled = [
                value * factor if (value > 0) == positive else value for value in self._patterns[pattern]
            ]
            toolkit("setpattern", index, scaled, len(scaled))

    def _signed_pattern(self, pattern: int, positive: bool) -> int:
        """A copy of a pattern with negative factors, for the demands of one sign."""
        if (pattern, positive) not in self._signed_patterns:
            name = f"~signed{len(self._signed_patterns)}"
            self._toolkit("addpattern", name)
            self._signed_patterns[pattern, positive] = self._toolkit("getpatternindex", name)
        return self._signed_patterns[pattern, positive]
