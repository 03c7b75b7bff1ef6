"""How much of a profile is shape, and how much the noise of its survey."""

import math
from dataclasses import dataclass

import pandas as pd

from hydrocalc.solvers.alignment import grade_points, scatter

# A profile is taken as surveyed when it has this many points, most of them this close [m].
_FEWEST_POINTS, _WIDEST_SPACING = 20, 60.0
_SHORT_HUMP_HEIGHT = 0.5  # m: what a slightly deeper trench removes
_HIGHEST_NOISE = 1.2  # m: a higher hump is the lie of the land, however rough the survey
_LEAST_OFFSET = 0.05  # m from a straight grade


@dataclass(frozen=True)
class Survey:
    """`noise` is the levels' standard error and `tolerance` the highest hump that it can make [m].

    A short hump is also passed over up to `short_tolerance`. `grades` holds the positions of the points at
    which the grade changes. A table of a few designed vertices has no noise, and a grade for each reach.
    """

    noise: float
    tolerance: float
    short_tolerance: float
    grades: list[int]


def judge_survey(route: pd.DataFrame) -> Survey:
    if len(route) < _FEWEST_POINTS or route["chainage"].diff().median() > _WIDEST_SPACING:
        return Survey(0.0, 0.0, 0.0, list(range(len(route))))
    spread = 2 * math.sqrt(2 * math.log(len(route)))  # the range of so many normal errors, seldom exceeded
    tolerance = min(spread * scatter(route), _HIGHEST_NOISE)
    grades = grade_points(route, max(tolerance, _LEAST_OFFSET))
    return Survey(tolerance / spread, tolerance, _SHORT_HUMP_HEIGHT, grades)
