"""Gradually varied flow against quadrature, Bélanger's jump and the momentum balance."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from hydrocalc import InputError
from hydrocalc.formulas import channel
from hydrocalc.formulas.sections import Circular, Rectangular
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Tank
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_profile import Reach, network_profile, water_profile

G = 9.81
PIPE, FLUME = Circular(2.0), Rectangular(4.0)


def distance(reach, first, last):
    """The distance downstream from one depth to another, by quadrature of dx/dh."""

    def gradient(depth):
        friction = (reach.flow / channel.uniform_flow(reach.section, depth, reach.ks, 1.0)) ** 2
        return (1 - channel.froude_number(reach.section, reach.flow, depth) ** 2) / (reach.slope - friction)

    return quad(gradient, first, last)[0]


@pytest.mark.parametrize(
    ("reach", "level"),
    [
        (Reach("backwater", PIPE, 800, 0.64, 0, 80, 3.0), 1.9),
        (Reach("free outfall", PIPE, 300, 0.24, 0, 80, 3.0), -5),
        (Reach("adverse", FLUME, 200, -0.2, 0, 60, 5.0), 1.0),
        (Reach("chute", FLUME, 30, 1.5, 0, 60, 5.0), -5),
    ],
)
def test_depths_at_the_ends_are_a_reach_length_apart(reach, level):
    depth = water_profile([reach], level).stations["depth"]
    assert distance(reach, depth.iloc[0], depth.iloc[-1]) == pytest.approx(reach.length, rel=0.005)


def test_a_jump_stands_where_the_backwater_reaches_the_conjugate_depth():
    chute = Reach("chute", FLUME, 600, 12, 0, 70, 8.0)
    profile = water_profile([chute], 3.0)
    normal = channel.normal_depth(FLUME, 8.0, 70, 0.02)
    conjugate = normal / 2 * (math.sqrt(1 + 8 * 2.0**2 / (G * normal**3)) - 1)
    assert profile.jumps == pytest.approx([600 - distance(chute, conjugate, 3.0)], abs=0.2)


def test_a_break_of_slope_is_a_critical_section():
    reaches = [Reach("mild", FLUME, 500, 5.5, 5, 70, 8.0), Reach("steep", FLUME, 100, 5, 0, 70, 8.0)]
    profile = water_profile(reaches, 0.0)
    stations = profile.stations
    assert stations["depth"][stations["chainage"] == 500].tolist() == pytest.approx([(4 / G) ** (1 / 3)] * 2)
    assert (stations["froude"][stations["chainage"] > 500] > 1).all()
    assert profile.jumps == ()


def test_a_side_inflow_keeps_the_momentum_and_a_narrowing_the_energy():
    reaches = [
        Reach("a", FLUME, 50, 0, 0, 70, 4.0),
        Reach("b", FLUME, 50, 0, 0, 70, 6.0),
        Reach("c", Rectangular(3.0), 50, 0, 0, 70, 6.0),
    ]
    stations = water_profile(reaches, 1.5).stations
    joint = stations[stations["chainage"] == 50]
    force = 2 * joint["depth"] ** 2 + joint["flow"] * joint["velocity"] / G
    assert force.iloc[0] == pytest.approx(force.iloc[1])
    assert np.ptp(stations["energy"][stations["chainage"] == 100]) < 1e-9


def test_the_pressurised_length_is_where_the_piezometric_line_meets_the_crown():
    gradient = (2.0 / (80 * math.pi * 0.5 ** (2 / 3))) ** 2
    profile = water_profile([Reach("pipe", PIPE, 1000, 1, 0, 80, 2.0)], 2.5)
    assert profile.pressurised_length == pytest.approx(0.5 / (0.001 - gradient), abs=0.2)


def one_pipe(*, outlet=None, friction="strickler", k=0.0, flow=6.0):
    nodes = [Junction("in", 1.0, demand=-flow), outlet or Reservoir("out", 4.0, elevation=0.0)]
    return Network(nodes, [Pipe("p", "in", "out", 900, 2.0, 80, friction=friction, k=k)])


def test_a_full_pipe_agrees_with_the_network_solver():
    network = one_pipe(k=3.0)
    assert network_profile(network).stations["level"].iloc[0] == pytest.approx(
        solve_steady(network).head["in"]
    )


@settings(max_examples=40)
@given(st.lists(st.floats(-0.003, 0.03), min_size=1, max_size=4), st.floats(0.05, 9), st.floats(-1, 4))
def test_energy_never_rises_downstream(slopes, flow, outlet_depth):
    inverts = -100 * np.cumsum([0, *slopes])
    reaches = [Reach(str(i), PIPE, 100, inverts[i], inverts[i + 1], 75, flow) for i in range(len(slopes))]
    energy = water_profile(reaches, inverts[-1] + outlet_depth).stations["energy"]
    assert np.diff(energy).max() < 1e-5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: water_profile([], 1), "reaches: expected 1 to"),
        (lambda: water_profile([Reach("a", PIPE, 1e9, 1, 0, 80, 1)], 1), "100000 stations"),
        (lambda: water_profile([Reach(name, PIPE, 9, 1, 0, 80, 1) for name in "ab"], 1), "reach 'b'"),
        (lambda: network_profile(one_pipe(flow=-1)), "reach 'p': flow"),
        (lambda: network_profile(one_pipe(friction="hazen_williams")), "link 'p'"),
        (
            lambda: network_profile(one_pipe(outlet=Reservoir("out", 4.0))),
            "node 'out': expected an elevation",
        ),
        (
            lambda: network_profile(one_pipe(outlet=Tank("out", ((0, 9),)))),
            "node 'out': expected a reservoir",
        ),
        (lambda: network_profile(one_pipe().with_elements(Junction("stray"))), "one chain of pipes"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises(InputError, match=message):
        call()
