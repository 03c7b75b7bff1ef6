import numpy as np
import pytest
from fluids.fittings import contraction_conical_Crane
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.formulas import local_losses, power, strength, surge_tanks


@given(st.floats(0.1, 0.99), st.floats(1, 22) | st.floats(23, 90))
def test_a_contraction_agrees_with_fluids(ratio, half_angle):
    peer = contraction_conical_Crane(1, ratio, angle=2 * half_angle)
    assert local_losses.contraction_k(ratio, 1, half_angle) == pytest.approx(peer)


def test_the_two_branches_of_an_expansion_nearly_meet():
    below, above = local_losses.expansion_k(1, 2, np.array([30, 30.001]))
    assert below == pytest.approx(above, rel=0.03)


def test_a_gate_follows_weisbach_for_a_rectangular_conduit():
    openings, measured = np.array([0.1, 0.3, 0.5, 0.7, 1.0]), [193, 17.8, 4.02, 0.95, 0]
    assert local_losses.gate_k(openings) == pytest.approx(measured, rel=0.2)


def test_a_transition_loses_its_share_of_the_mean_velocity_head():
    assert local_losses.transition_k(0.1, 2, 4) * 6**2 == pytest.approx(0.1 * ((6 + 3) / 2) ** 2)


def test_a_rack_scales_with_its_bars_and_its_slope():
    assert local_losses.trash_rack_k(2.42, 0.01, 0.08, 30) == pytest.approx(2.42 / 16 / 2)


@given(st.floats(1, 100), st.floats(1e-7, 3))
def test_the_first_upsurge_solves_its_equation(amplitude, share):
    loss = share * amplitude
    rise, scale = surge_tanks.first_upsurge(amplitude, loss), amplitude**2 / (2 * loss)
    assert 0 < rise < amplitude
    assert rise == pytest.approx(-scale * np.expm1(-(rise + loss) / scale), rel=1e-6)
    if share < 0.1:  # Jaeger's series
        assert rise == pytest.approx(amplitude * (1 - 2 * share / 3 + share**2 / 9), rel=1e-4)


@given(st.floats(1e4, 9.9e7))
def test_endurance_inverts_the_fatigue_curve(cycles):
    assert strength.endurance(strength.fatigue_strength(cycles, 71e6), 71e6) == pytest.approx(cycles)


def test_ranges_under_the_cut_off_do_no_damage():
    assert strength.miner_damage([1e12, 2e6], [28e6, 71e6], 71e6) == pytest.approx(1)


@pytest.mark.parametrize(
    ("formula", "arguments", "name"),
    [
        (local_losses.contraction_k, (2, 1, 10), "small_diameter / large_diameter"),
        (local_losses.expansion_k, (1, 2, 120), "half_angle"),
        (local_losses.bend_k, (3, 1, 90), "diameter / radius"),
        (local_losses.gate_k, (0,), "opening"),
        (local_losses.butterfly_valve_k, (0.3,), "relative_thickness"),
        (power.overall_efficiency, (90, 0.97), "efficiency"),
        (strength.hoop_stress, (1e6, 1, -0.001), "thickness"),
        (surge_tanks.admissible_flow, (-1, 0.2), "freeboard"),
        (surge_tanks.thoma_area, (5000, 5, 0.05, 0), "net_head"),
    ],
)
def test_arguments_out_of_range_are_refused_by_name(formula, arguments, name):
    with pytest.raises(InputError, match=f"^{name}: expected"):
        formula(*arguments)
