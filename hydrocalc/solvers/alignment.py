"""What a main's vertical profile asks for: air valves, drains and slopes along which air moves."""

import heapq
import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_finite, require_non_negative

__all__ = ["grade_points", "humps", "scatter", "slopes", "vertices"]

_SHORT_HUMP = 60.0  # m from its top to its dip: a deeper trench removes it


def slopes(
    profile: pd.DataFrame,
    *,
    min_rise: float = 0.002,
    min_fall: float = 0.004,
    grades: Iterable[int] | None = None,
    noise: float = 0.0,
) -> pd.DataFrame:
    """The slope of each reach beside the least one that lets air reach an air valve.

    `profile` has the columns name, chainage and invert, in the direction of flow, as `line.along`
    gives them. Two points at one chainage (a valve, a weir) make no reach. The result has start,
    end, length, slope (positive uphill), required and passed. A level reach is held to `min_rise`.

    For a survey, `grades` holds the positions of the points between which a straight line is fitted, and
    `noise` [m] the levels' standard error. A grade then fails only if it is too flat by two standard errors.

    >>> profile = pd.DataFrame({"name": list("ABC"), "chainage": [0, 500, 1500], "invert": [10, 12, 9]})
    >>> slopes(profile)
      start end  length  slope  required  passed
    0     A   B   500.0  0.004     0.002    True
    1     B   C  1000.0 -0.003     0.004   False
    """
    require_non_negative(min_rise=min_rise, min_fall=min_fall, noise=noise)
    names, first, length, rise = _reaches(profile)
    last, slope, error = first + 1, rise / length, noise * math.sqrt(2) / length
    if grades is not None:
        chainage, invert = _levels(profile)
        spans = [(start, end) for start, end in pairwise(grades) if chainage[end] > chainage[start]]
        fits = [_fit(chainage[start : end + 1], invert[start : end + 1]) for start, end in spans]
        first, last = np.transpose(spans)
        slope, unit_error = np.transpose(fits)
        length, error = chainage[last] - chainage[first], noise * unit_error
    required = np.where(slope < 0, min_fall, min_rise)
    # A reach laid at exactly the least slope must not fail on the rounding of its levels' difference.
    passed = np.abs(slope) + 2 * error >= required * (1 - 1e-9)
    columns = {"length": length, "slope": slope, "required": required, "passed": passed}
    return pd.DataFrame({"start": names[first], "end": names[last], **columns})


def _fit(chainage: np.ndarray, invert: np.ndarray) -> tuple[float, float]:
    """The slope by least squares, and its standard error if that of the levels is 1 m."""
    offsets = chainage - chainage.mean()
    return offsets @ (invert - invert.mean()) / (offsets @ offsets), (offsets @ offsets) ** -0.5


def vertices(profile: pd.DataFrame, *, tolerance: float = 0.0, short_tolerance: float = 0.0) -> pd.DataFrame:
    """The rows of `profile` where the slope turns, with `device`: "air_valve" or "drain".

    Summits take an air valve and low points a drain. A level summit or trough counts once, at its
    downstream end. The two ends of the main are not listed: what they need depends on what is there.

    A hump lower than `tolerance` [m] takes no device, nor does its dip. Neither does one lower than
    `short_tolerance` whose top and dip are within 60 m. `humps` lists them.

    >>> profile = pd.DataFrame({"name": list("ABCD"), "chainage": [0, 5, 9, 20], "invert": [1, 3, 2, 4]})
    >>> vertices(profile)[["name", "device"]]
      name     device
    0    B  air_valve
    1    C      drain
    """
    is_summit, kept, _ = _turns(profile, tolerance, short_tolerance)
    found = profile.iloc[kept].reset_index(drop=True)
    return found.assign(device=np.where([is_summit[point] for point in kept], "air_valve", "drain"))


def humps(profile: pd.DataFrame, *, tolerance: float = 0.0, short_tolerance: float = 0.0) -> pd.DataFrame:
    """The summits that `vertices` passes over, with the `height` over the dip and the `length` to it [m].

    >>> profile = pd.DataFrame({"name": list("ABCD"), "chainage": [0, 5, 9, 20], "invert": [1, 3, 2.75, 4]})
    >>> humps(profile, tolerance=0.3)[["name", "height", "length"]]
      name  height  length
    0    B    0.25     4.0
    """
    is_summit, _, partners = _turns(profile, tolerance, short_tolerance)
    tops = sorted(point for point in partners if is_summit[point])
    dips = [partners[top] for top in tops]
    height, length = (np.abs(values[tops] - values[dips]) for values in reversed(_levels(profile)))
    return profile.iloc[tops].reset_index(drop=True).assign(height=height, length=length)


def _turns(
    profile: pd.DataFrame, tolerance: float, short_tolerance: float
) -> tuple[dict[int, bool], list[int], dict[int, int]]:
    """By position: whether each turn is a summit, the turns that count, and the partner of each of the others.

    As in rainflow counting, a top and its dip go together when they lie between the turns on either side.
    So the highest top of a noisy summit is the one that stays, and the work is linear.
    """
    require_non_negative(tolerance=tolerance, short_tolerance=short_tolerance)
    _, first, _, rise = _reaches(profile)
    first, uphill = first[rise != 0], rise[rise != 0] > 0
    changes = np.flatnonzero(uphill[1:] != uphill[:-1]) + 1
    is_summit = dict(zip(first[changes].tolist(), (~uphill[changes]).tolist(), strict=True))
    chainage, invert = _levels(profile)

    def height(one: int, other: int) -> float:
        return abs(invert[one] - invert[other])

    def is_small(one: int, other: int) -> bool:
        is_short = abs(chainage[one] - chainage[other]) <= _SHORT_HUMP
        return height(one, other) < max(tolerance, short_tolerance if is_short else 0)

    kept, partners = [0], {}
    for point in [*is_summit, len(invert) - 1]:
        kept.append(point)
        while len(kept) > 3 and is_small(kept[-3], kept[-2]):
            before, one, other, after = kept[-4:]
            if height(one, other) > min(height(before, one), height(other, after)):
                break
            partners[one], partners[other] = other, one
            del kept[-3:-1]
    for _ in ("upstream", "downstream"):  # a small turn beside an end goes with that end
        kept.reverse()
        while len(kept) > 2 and is_small(kept[-1], kept[-2]):
            partners[kept[-2]] = kept[-1]
            kept.pop()
    return is_summit, kept[1:-1], partners


def scatter(profile: pd.DataFrame) -> float:
    """The standard error [m] of a survey's levels, from the median offset of a point from its neighbours' chord.

    It is zero for a designed profile, most of whose stakes lie on a straight grade.
    """
    _, _, length, rise = _reaches(profile)
    if len(length) < 2:
        return 0.0
    share = length[:-1] / (length[:-1] + length[1:])
    offset = rise[:-1] - share * (rise[:-1] + rise[1:])
    normal_median = 0.6745  # of the absolute value, in standard deviations
    return float(np.median(np.abs(offset) / np.sqrt(1 + share**2 + (1 - share) ** 2)) / normal_median)


def grade_points(profile: pd.DataFrame, tolerance: float, *, most: int | None = None) -> list[int]:
    """The positions of the points, ends included, whose polyline stays within `tolerance` [m] of the profile.

    The point furthest from the line is added first (Douglas and Peucker), until there are `most`.

    >>> profile = pd.DataFrame({"name": list("ABCD"), "chainage": [0, 10, 20, 30], "invert": [0, 1.1, 2, 0]})
    >>> grade_points(profile, 0.2)
    [0, 2, 3]
    """
    require_non_negative(tolerance=tolerance)
    _reaches(profile)
    chainage, invert = _levels(profile)
    points = [0, len(invert) - 1]
    waiting: list[tuple[float, int, int, int]] = []

    def examine(start: int, end: int) -> None:
        chord = np.interp(chainage[start:end], chainage[[start, end]], invert[[start, end]])
        offsets = np.abs(invert[start:end] - chord)[1:]
        if offsets.size and offsets.max() > tolerance:
            heapq.heappush(waiting, (-offsets.max(), start, start + 1 + int(offsets.argmax()), end))

    examine(*points)
    while waiting and len(points) < (most or math.inf):
        _, start, furthest, end = heapq.heappop(waiting)
        points.append(furthest)
        examine(start, furthest)
        examine(furthest, end)
    return sorted(points)


def _levels(profile: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    return profile["chainage"].to_numpy(dtype=float), profile["invert"].to_numpy(dtype=float)


def _reaches(profile: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The points' names, and for each reach its first point's position, its length and its rise."""
    if missing := [column for column in ("name", "chainage", "invert") if column not in profile]:
        raise InputError(f"profile: expected a column {missing[0]!r}")
    require_finite(chainage=profile["chainage"], invert=profile["invert"])
    names = profile["name"].to_numpy()
    length, rise = np.diff(_levels(profile))
    if (length < 0).any():
        raise InputError(
            f"profile: expected rising chainages, but they fall after {names[length.argmin()]!r}"
        )
    first = np.flatnonzero(length)
    return names, first, length[first], rise[first]
