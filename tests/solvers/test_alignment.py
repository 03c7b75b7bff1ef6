from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.solvers.alignment import grade_points, humps, scatter, slopes, vertices


def profile(inverts, chainages=None):
    chainages = chainages or [100 * index for index in range(len(inverts))]
    return pd.DataFrame(
        {"name": [f"N{i}" for i in range(len(inverts))], "chainage": chainages, "invert": inverts}
    )


def test_exactly_the_least_slope_passes_and_a_level_reach_fails():
    assert list(slopes(profile([310.1, 310.3, 309.9, 309.9, 309.6]))["passed"]) == [True, True, False, False]


def test_a_level_summit_counts_once_and_a_level_step_not_at_all():
    found = vertices(profile([0, 1, 1, 2, 2, 2, 1, 3]))
    assert dict(zip(found["name"], found["device"], strict=True)) == {"N5": "air_valve", "N6": "drain"}


def test_a_valve_at_a_summit_makes_no_reach_and_no_second_vertex():
    line = profile([0, 1, 1, 0], [0, 100, 100, 200])
    assert len(slopes(line)) == 2
    assert list(vertices(line)["name"]) == ["N2"]


@given(st.lists(st.integers(0, 5), min_size=1, max_size=20))
def test_air_valves_and_drains_alternate(inverts):
    devices = vertices(profile(inverts))["device"]
    assert all(first != second for first, second in pairwise(devices))
    if max(inverts) > max(inverts[0], inverts[-1]):
        assert "air_valve" in set(devices)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (profile([0, None]), "invert"),
        (profile([0, 1, 2], [0, 100, 50]), "after 'N1'"),
        (profile([0, 1]).drop(columns="chainage"), "column 'chainage'"),
    ],
)
def test_a_bad_profile_is_refused(line, message):
    with pytest.raises(InputError, match=message):
        slopes(line)


@given(st.lists(st.integers(0, 9), min_size=2, max_size=30), st.integers(1, 6))
def test_a_tolerance_loses_no_summit_and_keeps_no_small_one(inverts, tolerance):
    line = profile(inverts)
    kept, small = vertices(line, tolerance=tolerance), humps(line, tolerance=tolerance)
    every = vertices(line)
    summits = [*kept["name"][kept["device"] == "air_valve"], *small["name"]]
    assert sorted(summits) == sorted(every["name"][every["device"] == "air_valve"])
    assert (small["height"] < tolerance).all() and (kept["invert"].diff().abs()[1:] >= tolerance).all()
    assert all(first != second for first, second in pairwise(kept["device"]))


@given(st.lists(st.integers(0, 9), min_size=2, max_size=30), st.integers(0, 4))
def test_the_grades_stay_within_their_tolerance(inverts, tolerance):
    line = profile(inverts)
    points = line.iloc[grade_points(line, tolerance)]
    offsets = np.interp(line["chainage"], points["chainage"], points["invert"]) - line["invert"]
    assert offsets.abs().max() <= tolerance + 1e-9


def test_the_scatter_is_that_of_the_noise_whatever_the_spacing():
    random = np.random.default_rng(0)
    chainages = np.cumsum(random.uniform(5, 40, 4000))
    inverts = 0.01 * np.abs(chainages % 3000 - 1500) + random.normal(0, 0.1, 4000)
    assert scatter(profile(inverts, list(chainages))) == pytest.approx(0.1, rel=0.06)
