from itertools import pairwise

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.solvers.alignment import slopes, vertices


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
