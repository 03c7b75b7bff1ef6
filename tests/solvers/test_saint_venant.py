"""The Saint-Venant solver, beyond the rows of the verification dossier."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.formulas.sections import Circular
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Schedule
from hydrocalc.solvers.saint_venant import OutOfRangeError, _simulate, simulate_channel
from hydrocalc.solvers.saint_venant._kernel import section
from hydrocalc.solvers.water_profile import network_profile
from hydrocalc.verification.saint_venant import conduit, own_levels, rms


def steady_levels(network):
    """The steady level just below each node."""
    stations = network_profile(network, spacing=5).stations
    return [*stations.groupby("reach", sort=False)["level"].first(), stations["level"].iloc[-1]]


def with_side_inflow(network):
    return network.with_node("800", demand=-0.5).with_link("1200-1600", k=2.0, diameter=2.2)


@pytest.mark.parametrize("level", [319.5, 320.6, 325.0])
def test_with_no_event_it_holds_the_steady_profile(level):
    network = with_side_inflow(conduit(level=level))
    run = simulate_channel(network, 300)
    assert np.ptp(run.levels, axis=0).max() < 1e-6
    assert run.node_levels.iloc[-1].tolist() == pytest.approx(steady_levels(network), abs=0.005)
    assert run.node_flows.iloc[-1].tolist() == pytest.approx([3.35] * 2 + [3.85] * 5)


@settings(max_examples=12)
@given(st.floats(1.0, 4.0), st.floats(319.6, 322.5), st.floats(319.6, 322.5))
def test_it_settles_on_the_new_steady_profile_and_keeps_its_volume(inflow, first_level, last_level):
    run = simulate_channel(
        with_side_inflow(conduit(level=first_level)),
        18_000,
        demands={"0": Schedule.ramp(-3.35, -inflow, 600), "800": Schedule.ramp(-0.5, -0.2, 60)},
        outlet_level=Schedule.ramp(first_level, last_level, 3600),
        time_step=4,
    )
    expected = steady_levels(with_side_inflow(conduit(inflow, last_level)).with_node("800", demand=-0.2))
    assert run.node_levels.iloc[-1].tolist() == pytest.approx(expected, abs=0.005)
    assert run.volume_error < 0.001


def test_it_converges_as_the_grid_is_refined():
    finest = own_levels(cell_diameters=3.125, time_step=0.5)
    errors = [rms(own_levels(cell_diameters=6.25 * size, time_step=size), finest) for size in (12, 4, 1)]
    assert errors[0] > 1.5 * errors[1] > 1.5**2 * errors[2]
    assert errors[2] < 0.002


def test_the_stored_volume_is_that_of_the_water():
    network = conduit()
    stations = network_profile(network, spacing=2).stations
    volume = np.trapezoid(Circular(2.0).area(stations["depth"]), stations["chainage"])
    assert simulate_channel(network, 1).initial_volume == pytest.approx(volume, rel=0.002)


def test_the_slot_adds_no_conveyance():
    full_drag = 1 / (80 * math.pi * 0.5 ** (2 / 3)) ** 2
    for depth in (2.0, 2.1, 50.0):
        _, _, area, _, drag, _ = section(depth, 2.0, 0.04, 80.0, 0.0)
        assert (area, drag) == pytest.approx((math.pi, full_drag))
    assert section(50.0, 2.0, 0.04, 80.0, 0.0)[1] == pytest.approx(0.04)


def test_the_section_is_smooth_through_the_crown_and_its_derivatives_are_exact():
    depths = np.linspace(1.8, 2.3, 20_001)
    table = np.array([section(depth, 2.0, 0.04, 80.0, 1e-4) for depth in depths])
    for column in (0, 2, 4):
        value, derivative = table[:, column], table[:, column + 1]
        assert np.abs(np.gradient(value, depths) - derivative).max() < 0.01 * np.abs(derivative).max()
    assert np.abs(np.diff(table[:, 1], 2)).max() < 1e-6  # the width has no corner


def test_a_pipes_wave_speed_gives_joukowskys_surge():
    pipe = Pipe("p", "in", "out", 3000, 1.0, 5000, friction="strickler", wave_speed=300)
    network = Network([Junction("in", 0, demand=-0.1), Reservoir("out", 20, elevation=0)], [pipe])
    run = simulate_channel(network, 10, demands={"in": Schedule.ramp(-0.1, -0.2, 2)}, time_step=0.05)
    assert run.node_levels["in"].iloc[-1] - 20 == pytest.approx(300 * 0.1 / pipe.area / 9.81, rel=0.005)
    with pytest.raises(InputError, match="pipe 'p': expected a wave speed above"):
        simulate_channel(network.with_elements(replace(pipe, wave_speed=2)), 10)


@pytest.mark.parametrize(
    ("network", "event", "cause", "pipe"),
    [
        (conduit(), {"demands": {"0": Schedule.ramp(-3.35, 0, 600)}}, "dry", "0-400"),
        (conduit(level=318.5), {}, "supercritical", "1600-2000"),
        (conduit(), {"outlet_level": Schedule.ramp(319.5, 318.2, 3000)}, "supercritical", "1600-2000"),
    ],
)
def test_outside_its_range_it_says_where_and_why(network, event, cause, pipe):
    with pytest.raises(OutOfRangeError, match=f"pipe '{pipe}', .* m along the conduit, at .* s") as raised:
        simulate_channel(network, 14_400, time_step=2, **event)
    assert raised.value.cause == cause


def test_a_long_run_keeps_every_nth_step_and_the_last(monkeypatch):
    event = {"outlet_level": Schedule.ramp(319.5, 320, 300)}
    whole = simulate_channel(conduit(), 500, **event)
    monkeypatch.setattr(_simulate, "MAX_KEPT_VALUES", 5000)
    thinned = simulate_channel(conduit(), 500, **event)
    assert thinned.levels.size < 5500
    assert thinned.times[-1] == 500
    assert np.array_equal(thinned.levels, whole.levels[thinned.times.astype(int)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"duration": 1e12}, "limit is 1,000,000"),
        ({"cell_diameters": 1e-6}, "limit is 10,000"),
        ({"duration": 9e5, "cell_diameters": 1}, "limit is 100,000,000"),
        ({"theta": 0.4}, "theta: expected 0.5 to 1"),
        ({"time_step": 0}, "time_step: expected a positive"),
        ({"demands": {"40": Schedule.ramp(0, 1, 9)}}, "did you mean '400'"),
        ({"outlet_level": Schedule.ramp(320, 321, 9)}, "start from the steady 319.5"),
    ],
)
def test_bad_or_oversized_runs_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate_channel(conduit(), **{"duration": 60} | arguments)


def test_numba_is_not_imported_before_a_run():
    code = "import sys, hydrocalc.solvers.saint_venant; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
