import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.formulas import air_valves


@given(st.floats(0.1, 500), st.floats(0.1, 500))
def test_a_dry_float_is_in_balance_on_the_largest_orifice(head, weight):
    diameter = air_valves.largest_release_orifice(head, weight)
    assert air_valves.float_closing_force(head, diameter, 0, weight) == pytest.approx(0, abs=1e-9)


@given(st.floats(0.05, 4), st.floats(0.01, 4))
def test_air_leaves_the_filling_orifice_at_195_metres_a_second(diameter, velocity):
    flow = velocity * np.pi * diameter**2 / 4
    assert air_valves.air_velocity(flow, air_valves.filling_orifice(diameter, velocity)) == pytest.approx(195)


def test_pressure_falls_with_the_square_of_the_number_of_valves():
    heads = air_valves.air_pressure_head(air_valves.air_velocity(3, 0.2, count=np.array([1, 2, 3])), 1.5)
    assert heads[0] / heads == pytest.approx([1, 4, 9])


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: air_valves.air_velocity(1, 0.2, count=0), "count"),
        (lambda: air_valves.air_pressure_head(np.nan, 1.5), "velocity"),
        (lambda: air_valves.largest_release_orifice(0, 10), "pressure_head"),
        (lambda: air_valves.filling_orifice(1, -1), "filling_velocity"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(InputError, match=name):
        call()
