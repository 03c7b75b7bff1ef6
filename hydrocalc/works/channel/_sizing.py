"""The largest flow that a channel admits, and the smallest sections that would do."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas.sections import Section
from hydrocalc.works.channel._channel import Channel
from hydrocalc.works.channel._criteria import Criteria
from hydrocalc.works.channel._reach import ChannelReach
from hydrocalc.works.channel._steady import SteadyChannel

_DIAMETERS = [0.15, 0.2, 0.25, 0.3, 0.35, *np.arange(4, 10) / 10, *np.arange(10, 62, 2) / 10]
_EGG_WIDTHS = np.arange(3, 31) / 10
_WIDTH_STEP, _WIDEST = 0.1, 5  # m, and times the present width
_FLOW_RANGE = 1000  # the search for a flow goes this many times above and below the given one
_MOST_SECTIONS = 20  # each takes several profiles of the whole channel


@dataclass(frozen=True)
class LargestFlow:
    """A `flow` at the head [m³/s], and the `reach` that limits it.

    With no flow, the reach is too full even for a trickle; with no reach either, nothing limits the depth.
    """

    flow: float | None
    reach: str = ""


def largest_flow(
    channel: Channel,
    criteria: Criteria,
    flow: float,
    outlet: float | str,
    *,
    inlet_depth: float | None = None,
) -> LargestFlow:
    """The flow at which the profile first reaches an admitted depth, to 0.1 %. The search starts at `flow`."""
    from scipy.optimize import brentq

    @cache
    def spare(trial: float) -> np.ndarray:
        with collected():
            return criteria._spare_depths(channel.solve(trial, outlet, inlet_depth=inlet_depth))

    def governing(trial: float) -> str:
        return channel.reaches[spare(trial).argmin()].name

    if np.isinf(spare(flow)).all():
        return LargestFlow(None)
    low = high = flow
    while spare(low).min() < 0:
        low, high = low / 2, low
        if low < flow / _FLOW_RANGE:
            return LargestFlow(None, governing(high))
    while spare(high).min() >= 0:
        low, high = high, 2 * high
        if high > flow * _FLOW_RANGE:
            return LargestFlow(None)
    found = brentq(lambda trial: spare(trial).min(), low, high, xtol=1e-4 * low)
    return LargestFlow(found, governing(1.001 * found))


def smallest_sections(
    channel: Channel,
    criteria: Criteria,
    flow: float,
    outlet: float | str,
    *,
    inlet_depth: float | None = None,
) -> pd.DataFrame:
    """For each section in use, the smallest `least_size` [m] that would do in place of its `size`.

    The size is a pipe's diameter, or a width; a box and an open channel keep their height. A size does if, with
    the other sections as they are, its reaches keep their admitted depth and no depth now met is exceeded;
    a smaller one must also keep every velocity and shear that is now met.
    `least_size` is NaN if none does. `least_height` is that which open banks need at the present size.
    Surveyed sections, reaches with no limit on their depth, and channels of over 20 sections have no rows.
    """
    groups: dict[tuple[Section, float], list[ChannelReach]] = defaultdict(list)
    for reach in channel.reaches:
        if math.isfinite(criteria.highest_depth(reach)) and reach.shape != "surveyed":
            groups[reach.section, reach.height].append(reach)

    def solve(reaches: Sequence[ChannelReach]) -> SteadyChannel:
        with collected():
            return replace(channel, reaches=tuple(reaches)).solve(flow, outlet, inlet_depth=inlet_depth)

    present = solve(channel.reaches)
    broken, deepest = criteria._breaches(present), present.reaches.set_index("reach")["max_depth"]

    def row(members: list[ChannelReach]) -> tuple[object, ...]:
        names, first = [reach.name for reach in members], members[0]
        tolerated = broken - {(name, "depth") for name in names}

        def does(size: float) -> bool:
            trial = [each._resized(size) if each.name in names else each for each in channel.reaches]
            added = criteria._breaches(solve(trial)) - tolerated
            # An enlargement is not to blame for the speed of the reaches that it no longer drowns.
            return not any(limit == "depth" or size < first.size for _, limit in added)

        least = _least(_sizes(first), first.size, does, does_now=broken <= tolerated)
        least_height = math.nan if first.is_closed else deepest[names].max() + criteria.min_freeboard
        return names, first.shape, first.size, least, first.height, least_height

    rows = [row(members) for members in groups.values()] if len(groups) <= _MOST_SECTIONS else []
    return pd.DataFrame(rows, columns=["reaches", "shape", "size", "least_size", "height", "least_height"])


def _least(sizes: list[float], present: float, does: Callable[[float], bool], *, does_now: bool) -> float:
    """The first size that does. A far larger one may fail again, so the search stays near the present one."""
    if does_now:
        smaller = [size for size in sizes if size < present - 1e-9]
        return [*smaller, present][bisect_left(smaller, True, key=does)]
    larger = [size for size in sizes if size > present + 1e-9]
    failed, stride = -1, 1
    while failed < len(larger) - 1:
        trial = min(failed + stride, len(larger) - 1)
        if does(larger[trial]):
            return larger[bisect_left(larger, True, failed + 1, trial, key=does)]
        failed, stride = trial, 2 * stride
    return math.nan


def _sizes(reach: ChannelReach) -> list[float]:
    """The sizes in which a reach's section is made, smallest first."""
    if reach.shape in ("circle", "egg"):
        return [float(size) for size in (_DIAMETERS if reach.shape == "circle" else _EGG_WIDTHS)]
    count = round(_WIDEST * max(reach.size, 1.0) / _WIDTH_STEP)
    first = 0 if getattr(reach.section, "side_slope", 0) else 1
    return [round(step * _WIDTH_STEP, 1) for step in range(first, count + 1)]
