import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.formulas import hammer, valves


@given(st.floats(1, 1e5), st.floats(200, 1400), st.floats(0.01, 10), st.floats(0, 1e4))
def test_the_surge_is_the_smaller_of_the_two_formulas(length, speed, velocity, time):
    slow = 2 * length * velocity / (9.81 * max(time, 1e-12))
    assert hammer.closure_surge(length, speed, velocity, time) == pytest.approx(
        min(speed * velocity / 9.81, slow)
    )


def test_a_rigid_pipe_carries_the_speed_of_sound():
    assert hammer.celerity(1, 1, 1e30) == pytest.approx((2.03e9 / 998) ** 0.5)


def test_the_allowed_surge_meets_the_decree_at_the_ends_of_its_bands():
    static = np.array([0, 6, 10, 20, 30, 50])  # kgf/cm²
    assert hammer.allowed_surge(10 * static) / 10 == pytest.approx([3, 3, 4, 5, 6, 6])


@given(st.sampled_from([valves.BUTTERFLY, valves.NEEDLE, valves.LINEAR]), st.floats(0, 1))
def test_opening_for_undoes_capacity(curve, opening):
    assert valves.opening_for(curve, valves.capacity(curve, opening)) == pytest.approx(opening, abs=1e-9)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: hammer.celerity(1, 0, 2e11), "thickness"),
        (lambda: hammer.michaud_surge(100, 1, 0), "closure_time"),
        (lambda: hammer.closure_surge(100, 1000, 1, -1), "closure_time"),
        (lambda: valves.capacity(valves.NEEDLE, 1.1), "opening"),
        (lambda: valves.capacity(((0, 0), (0.5, 0.9), (0.4, 0.95), (1, 1)), 0.5), "curve"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(InputError, match=f"^{name}:"):
        call()
