"""What a channel must meet, and where it comes nearest to each limit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hydrocalc.errors import unknown_name
from hydrocalc.works.channel._reach import ChannelReach
from hydrocalc.works.channel._steady import SteadyChannel

_FIGURES = {  # the figure of a reach that each limit bounds
    "max_filling": "filling",
    "min_freeboard": "freeboard",
    "max_culvert_filling": "filling",
    "min_culvert_freeboard": "freeboard",
    "max_submergence": "submergence",
    "min_velocity": "min_velocity",
    "max_velocity": "max_velocity",
    "min_shear": "min_shear",
    "max_shear": "max_shear",
    "min_froude_gap": "froude_gap",
}


@dataclass(frozen=True)
class Extreme:
    """The `value` nearest to its `limit`, or furthest beyond it: in a `reach`, for a `flow` at the head.

    It `is_indicative` where the theory cannot decide: with water over a berm, for a pass on a very steep
    reach, and for the speed of a flow that would really spill over the banks.
    """

    value: float
    limit: float
    margin: float
    reach: str
    flow: float
    is_indicative: bool


@dataclass(frozen=True)
class Criteria:
    """Limits in SI. The defaults ask only that the water stay below every crown and bank.

    The filling applies to closed reaches and the freeboard to open ones. A culvert, which is a reach with an
    entrance, has both of its own, and a limit on its headwater in heights of the barrel. A reach that is meant
    to run full has none of these. The Froude gap is |Fr − 1| at the middle of a reach.
    """

    max_filling: float = 1.0
    min_freeboard: float = 0.0
    max_culvert_filling: float = 1.0
    min_culvert_freeboard: float = 0.0
    max_submergence: float = math.inf
    min_velocity: float = 0.0
    max_velocity: float = math.inf
    min_shear: float = 0.0
    max_shear: float = math.inf
    min_froude_gap: float = 0.0

    @staticmethod
    def governs(name: str, reach: ChannelReach) -> bool:
        """Whether the limit of this name applies to a reach that sets none of its own."""
        if name not in _FIGURES:
            raise unknown_name("limit", name, _FIGURES)
        if name == "max_filling":
            return reach.is_closed and not reach.entrance and not reach.pressurised
        if name == "min_freeboard":
            return not reach.is_closed and not math.isnan(reach.height)
        if name in ("max_culvert_filling", "min_culvert_freeboard", "max_submergence"):
            return bool(reach.entrance) and not reach.pressurised
        return getattr(reach, name, None) is None

    def limit(self, name: str, reach: ChannelReach) -> float | None:
        """The limit for a reach, which may be its own; None if it does not apply."""
        return getattr(self, name) if self.governs(name, reach) else getattr(reach, name, None)

    def worst(self, name: str, runs: Iterable[SteadyChannel]) -> Extreme | None:
        """The least margin on one limit, over every reach of some steady flows; None if it applies to none."""
        extremes = [extreme for steady in runs for extreme in self._extremes(name, steady)]
        return min(extremes, key=lambda extreme: round(extreme.margin, 9), default=None)

    def highest_depth(self, reach: ChannelReach) -> float:
        """The depth [m] that a reach admits; infinite if it has no limit."""
        if reach.pressurised or math.isnan(reach.height):
            return math.inf
        if reach.entrance:
            return min(self.max_culvert_filling * reach.height, reach.height - self.min_culvert_freeboard)
        return self.max_filling * reach.height if reach.is_closed else reach.height - self.min_freeboard

    def _spare_depths(self, steady: SteadyChannel) -> np.ndarray:
        """By how much [m] the water could still rise in each reach, or in front of it if it is a culvert."""
        spare = np.subtract(
            [self.highest_depth(reach) for reach in steady.built], steady.figures["max_depth"]
        )
        for index, reach in enumerate(steady.built):
            if self.governs("max_submergence", reach):
                in_front = (self.max_submergence - steady.figures["submergence"][index]) * reach.height
                spare[index] = min(spare[index], in_front)
        return spare

    def _breaches(self, steady: SteadyChannel) -> set[tuple[str, str]]:
        """What too small a section breaks, each as a reach and one of depth, max_velocity and max_shear."""
        spare = zip(steady.built, self._spare_depths(steady), strict=True)
        found = {(reach.name, "depth") for reach, margin in spare if margin < 0}
        for name in ("max_velocity", "max_shear"):
            found.update((each.reach, name) for each in self._extremes(name, steady) if each.margin < 0)
        return found

    def _extremes(self, name: str, steady: SteadyChannel) -> list[Extreme]:
        limits = [self.limit(name, reach) for reach in steady.built]
        spills = steady.spills and _FIGURES[name] not in ("filling", "freeboard", "submergence")
        extremes = []
        for reach, value, limit in zip(
            steady.built, steady.figures[_FIGURES[name]].tolist(), limits, strict=True
        ):
            if limit is not None:
                margin = limit - value if name.startswith("max") else value - limit
                is_indicative = spills or (reach.is_steep and margin >= 0) or reach.name in steady.over_berms
                extremes.append(Extreme(value, limit, margin, reach.name, steady.flow, is_indicative))
        return extremes
