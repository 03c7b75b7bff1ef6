"""What a main's vertical profile asks for: air valves, drains and slopes along which air moves."""

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_finite, require_non_negative

__all__ = ["slopes", "vertices"]


def slopes(profile: pd.DataFrame, *, min_rise: float = 0.002, min_fall: float = 0.004) -> pd.DataFrame:
    """The slope of each reach beside the least one that lets air reach an air valve.

    `profile` has the columns name, chainage and invert, in the direction of flow, as `line.along`
    gives them. Two points at one chainage (a valve, a weir) make no reach. The result has start,
    end, length, slope (positive uphill), required and passed. A level reach is held to `min_rise`.

    >>> profile = pd.DataFrame({"name": list("ABC"), "chainage": [0, 500, 1500], "invert": [10, 12, 9]})
    >>> slopes(profile)
      start end  length  slope  required  passed
    0     A   B   500.0  0.004     0.002    True
    1     B   C  1000.0 -0.003     0.004   False
    """
    require_non_negative(min_rise=min_rise, min_fall=min_fall)
    names, first, length, rise = _reaches(profile)
    slope = rise / length
    required = np.where(slope < 0, min_fall, min_rise)
    # A reach laid at exactly the least slope must not fail on the rounding of its levels' difference.
    passed = np.abs(slope) >= required * (1 - 1e-9)
    columns = {"length": length, "slope": slope, "required": required, "passed": passed}
    return pd.DataFrame({"start": names[first], "end": names[first + 1], **columns})


def vertices(profile: pd.DataFrame) -> pd.DataFrame:
    """The rows of `profile` where the slope turns, with `device`: "air_valve" or "drain".

    Summits take an air valve and low points a drain. A level summit or trough counts once, at its
    downstream end. The two ends of the main are not listed: what they need depends on what is there.

    >>> profile = pd.DataFrame({"name": list("ABCD"), "chainage": [0, 5, 9, 20], "invert": [1, 3, 2, 4]})
    >>> vertices(profile)[["name", "device"]]
      name     device
    0    B  air_valve
    1    C      drain
    """
    _, first, _, rise = _reaches(profile)
    first, uphill = first[rise != 0], rise[rise != 0] > 0
    turns = np.flatnonzero(uphill[1:] != uphill[:-1]) + 1
    found = profile.iloc[first[turns]].reset_index(drop=True)
    return found.assign(device=np.where(uphill[turns], "drain", "air_valve"))


def _reaches(profile: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The points' names, and for each reach its first point's position, its length and its rise."""
    if missing := [column for column in ("name", "chainage", "invert") if column not in profile]:
        raise InputError(f"profile: expected a column {missing[0]!r}")
    require_finite(chainage=profile["chainage"], invert=profile["invert"])
    names = profile["name"].to_numpy()
    length, rise = (np.diff(profile[column].to_numpy(dtype=float)) for column in ("chainage", "invert"))
    if (length < 0).any():
        raise InputError(
            f"profile: expected rising chainages, but they fall after {names[length.argmin()]!r}"
        )
    first = np.flatnonzero(length)
    return names, first, length[first], rise[first]
