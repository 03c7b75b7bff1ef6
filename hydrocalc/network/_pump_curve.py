"""The head of a pump at any flow, from the points of its curve."""

import math
from bisect import bisect

Points = tuple[tuple[float, float], ...]
_SMALL_FLOW = 1e-9  # m³/s


class PumpCurve:
    """Reads the points as EPANET does. One point, or three that start at zero flow, give
    H = H₀ - r Qⁿ; any other number gives straight lines, extended at both ends.

    >>> print(PumpCurve(((0.1, 30.0),))(0.0)[0])
    40.0
    """

    def __init__(self, points: Points) -> None:
        if len(points) == 1:
            ((flow, head),) = points
            points = ((0.0, head * 4 / 3), (flow, head), (2 * flow, 0.0))
        self.flows, self.heads = zip(*points, strict=True)
        self.exponent = None
        if len(points) == 3 and self.flows[0] == 0:
            shutoff, middle, last = self.heads
            self.exponent = math.log((shutoff - last) / (shutoff - middle), self.flows[2] / self.flows[1])

    def __call__(self, flow: float) -> tuple[float, float]:
        """The head [m] and its derivative by the flow. The curve goes on falling through negative flows."""
        flows, heads = self.flows, self.heads
        if self.exponent is None:
            right = bisect(flows, flow, 1, len(flows) - 1)
            slope = (heads[right] - heads[right - 1]) / (flows[right] - flows[right - 1])
            return heads[right] + slope * (flow - flows[right]), slope
        secant = (heads[1] - heads[0]) / flows[1]
        if flow < 0:
            return heads[0] + secant * flow, secant
        secant *= (max(flow, _SMALL_FLOW) / flows[1]) ** (self.exponent - 1)
        return heads[0] + secant * flow, secant * self.exponent

    def covers(self, flow: float) -> bool:
        """Whether the flow lies within the points."""
        return bool(self.flows[0] <= flow <= self.flows[-1])
