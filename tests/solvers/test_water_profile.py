"""Gradually varied flow against quadrature, Bélanger's jump and the momentum balance."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.formulas import channel, culverts
from hydrocalc.formulas.sections import Circular, Rectangular
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Tank
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_profile import Reach, network_profile, water_profile
from hydrocalc.verification.channel import narrowing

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
    assert profile.conjugates[0] == pytest.approx((normal, conjugate), abs=0.002)


def test_a_jump_on_an_apron_is_placed_within_a_long_step():
    apron = Reach("apron", FLUME, 100, 0.1, 0, 70, 8.0)
    profile = water_profile([apron], 1.1, inlet_depth=0.35, spacing=100)
    (fast, slow), (at,) = profile.conjugates[0], profile.jumps
    assert at == pytest.approx(distance(apron, 0.35, fast), abs=0.3)
    assert slow == pytest.approx(fast / 2 * (math.sqrt(1 + 8 * 4 / (G * fast**3)) - 1), abs=0.01)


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


@pytest.mark.parametrize(
    ("reaches", "error"), [(10, 0.13), (11, 0.13), (20, 0.06), (50, 0.03), (100, 0.006), (200, 0.002)]
)
def test_a_gentle_narrowing_near_critical_flow_has_no_jump(reaches, error):
    profile, largest = narrowing(reaches)
    assert profile.jumps == ()
    assert largest < error


@pytest.mark.parametrize("reaches", [10, 11, 40, 200])
@pytest.mark.parametrize(
    "depth",
    [
        lambda x: 0.5 + 0.5 * np.exp(-20 * (x / 200 - 0.5) ** 2),
        lambda x: 1 - 0.3 * np.tanh(4 * (x / 200 - 1 / 3)),
    ],
    ids=["supercritical", "through critical"],
)
def test_nor_have_the_other_smooth_profiles_in_that_channel(depth, reaches):
    profile, largest = narrowing(reaches, depth)
    assert profile.jumps == ()
    assert largest < 1.5 / reaches


@pytest.mark.parametrize("count", [10, 40, 160])
def test_a_true_jump_in_a_gradual_widening_stays(count):
    edges = np.linspace(0, 100, count + 1)
    reaches = [
        Reach(
            str(x),
            Rectangular(4 + (x + 50 / count) / 50),
            100 / count,
            3 - 0.03 * x,
            3 - 0.03 * end,
            60,
            12.0,
        )
        for x, end in pairwise(edges)
    ]
    assert water_profile(reaches, 2.8).jumps == pytest.approx([jump_in_widening()], abs=0.7)


def jump_in_widening():
    """Where the forces of the two branches meet, by integrating dh/dx in the continuous channel."""

    def gradient(x, depth):
        width = 4 + x / 50
        squared = 144 / (G * width**2 * depth**3)
        friction = (12 / (60 * width * depth)) ** 2 / (width * depth / (width + 2 * depth)) ** (4 / 3)
        return (0.03 - friction + squared * depth / width / 50) / (1 - squared)

    fast = solve_ivp(gradient, (0, 100), [0.99 * (9 / G) ** (1 / 3)], dense_output=True, rtol=1e-8).sol
    slow = solve_ivp(gradient, (100, 48), [2.8], dense_output=True, rtol=1e-8).sol

    def force(x, depth):
        return depth**2 / 2 + (12 / (4 + x / 50)) ** 2 / (G * depth)

    return brentq(lambda x: force(x, fast(x)[0]) - force(x, slow(x)[0]), 48, 100)


@pytest.mark.parametrize(("widths", "share"), [((4, 3), 0.3), ((3, 4), -0.5)])
def test_a_change_of_section_loses_a_share_of_the_change_in_velocity_head(widths, share):
    reaches = [Reach(str(width), Rectangular(width), 50, 0, 0, 70, 6.0) for width in widths]
    stations = water_profile(reaches, 1.5, contraction=0.3, expansion=0.5).stations
    above, below = stations[stations["chainage"] == 50].itertuples()
    gain = (below.velocity**2 - above.velocity**2) / (2 * G)
    assert above.energy - below.energy == pytest.approx(share * gain)


@pytest.mark.parametrize(("level", "is_free"), [(0.9, True), (2.5, False)])
def test_a_drop_is_a_critical_section_until_it_is_drowned(level, is_free):
    reaches = [Reach("a", FLUME, 50, 1.05, 1, 70, 6.0), Reach("b", FLUME, 150, 0, 0, 70, 6.0, drop=1.0)]
    profile = water_profile(reaches, level)
    above, below = profile.stations.query("chainage == 50").itertuples()
    assert (above.depth == above.critical_depth) == is_free
    assert len(profile.jumps) == is_free
    assert above.energy == pytest.approx(below.energy)


def test_a_steep_culvert_backs_the_water_up_to_its_inlet_control_head():
    barrel = Reach("barrel", Circular(1.0), 20, 1, 0, 75, 3.0, entrance="projecting")
    stations = water_profile([Reach("ditch", FLUME, 50, 1.05, 1, 40, 3.0), barrel], 0.0).stations
    head = culverts.inlet_control_head(Circular(1.0), "projecting", 3.0, 0.05)
    assert stations.query("reach == 'ditch'")["energy"].iloc[-1] == pytest.approx(1 + head)


def test_a_given_inlet_depth_starts_the_profile_or_is_doubted():
    apron = Reach("apron", FLUME, 30, 0, 0, 70, 8.0)
    depth = water_profile([apron], -1, inlet_depth=0.25).stations["depth"]
    assert depth.iloc[0] == 0.25
    assert distance(apron, 0.25, depth.iloc[-1]) == pytest.approx(30, rel=0.005)
    with collected() as doubts:
        assert water_profile([apron], 3.0, inlet_depth=0.25).stations["depth"].iloc[0] > 3
        water_profile([apron], -1, inlet_depth=0.9)
    assert "drowned" in doubts[0].message
    assert "not below the critical depth" in doubts[1].message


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
