"""Sections against numerical integration, and uniform and critical flow against their definitions."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from hydrocalc import InputError, SolverError
from hydrocalc.formulas import channel, culverts
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Surveyed, Trapezoidal

PIPE = Circular(2.0)
SECTIONS = [
    PIPE,
    Rectangular(3.0),
    Rectangular(2.0, height=2.5),
    Trapezoidal(2.0, 1.5),
    Trapezoidal(0.0, 2.0),
    Egg(1.4),
    Surveyed(((-3, 12), (-1, 10), (1, 10), (3, 12))),
]


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("depth", [0.05, 0.8, 1.9])
def test_area_and_first_moment_are_the_integrals_of_the_width(section, depth):
    assert section.area(depth) == pytest.approx(quad(section.top_width, 0, depth)[0])
    assert section.first_moment(depth) == pytest.approx(quad(section.area, 0, depth)[0])


@pytest.mark.parametrize("section", SECTIONS)
def test_the_perimeter_is_the_length_of_the_outline(section):
    depths = 1.7 * np.linspace(0, 1, 2001) ** 2
    half = section.top_width(depths) / 2
    outline = 2 * (half[0] + np.hypot(np.diff(half), np.diff(depths)).sum())
    assert section.wetted_perimeter(1.7) == pytest.approx(outline, rel=1e-6)


def test_a_head_above_the_crown_leaves_the_section_full():
    assert PIPE.area(7.0) == pytest.approx(math.pi)
    assert PIPE.hydraulic_radius(7.0) == pytest.approx(0.5)
    assert PIPE.first_moment(7.0) == pytest.approx(math.pi * 6)
    assert channel.froude_number(PIPE, 3.0, 7.0) == 0
    assert Rectangular(2.0, height=3.0).wetted_perimeter(4.0) == 10


@pytest.mark.parametrize("section", SECTIONS)
def test_a_dry_section_carries_nothing(section):
    assert channel.uniform_flow(section, 0.0, 80, 0.001) == 0


@settings(max_examples=60)
@given(st.sampled_from(SECTIONS), st.floats(0.01, 1.85), st.floats(20, 120), st.floats(1e-5, 0.1))
def test_the_normal_depth_inverts_the_rating_curve(section, depth, ks, slope):
    flow = channel.uniform_flow(section, depth, ks, slope)
    assert channel.normal_depth(section, flow, ks, slope) == pytest.approx(depth, rel=1e-8)


@settings(max_examples=40)
@given(st.sampled_from(SECTIONS), st.floats(0.001, 15))
def test_energy_and_force_are_least_at_the_critical_depth(section, flow):
    critical = channel.critical_depth(section, flow)
    assert channel.froude_number(section, flow, critical) == pytest.approx(1)
    for measure in (channel.specific_energy, channel.specific_force):
        assert measure(section, flow, critical * np.array([0.99, 1, 1.01])).argmin() == 1


def test_a_pipe_has_one_two_or_no_normal_depths():
    full, most = channel.full_flow(PIPE, 90, 0.0008), channel.capacity(PIPE, 90, 0.0008)
    curve = channel.uniform_flow(PIPE, np.linspace(1.8, 2, 20_001), 90, 0.0008)
    assert most == pytest.approx(curve.max(), rel=1e-9)
    counts = [len(channel.normal_depths(PIPE, flow, 90, 0.0008)) for flow in (0.999 * full, 1.001 * full)]
    assert counts == [1, 2]
    both = channel.normal_depths(PIPE, 5.2, 90, 0.0008)
    assert channel.uniform_flow(PIPE, both, 90, 0.0008) == pytest.approx([5.2, 5.2])
    assert channel.normal_depth(PIPE, 5.2, 90, 0.0008) == min(both)
    assert channel.normal_depth(PIPE, most, 90, 0.0008) == pytest.approx(0.938 * 2, abs=1e-3)
    assert channel.normal_depths(PIPE, 1.0001 * most, 90, 0.0008) == ()
    with pytest.raises(SolverError, match=r"capacity is 5\.419"):
        channel.normal_depth(PIPE, 6.0, 90, 0.0008)


def test_a_box_conveys_most_just_under_its_roof():
    box = Rectangular(2.0, height=1.0)
    assert channel.capacity(box, 70, 0.01) == pytest.approx(70 * 2 * 0.5 ** (2 / 3) * 0.1)
    assert channel.full_flow(box, 70, 0.01) == pytest.approx(70 * 2 * (1 / 3) ** (2 / 3) * 0.1)
    assert len(channel.normal_depths(box, 8.0, 70, 0.01)) == 1
    assert channel.critical_depth(box, 50.0) == pytest.approx(1.0)


def test_arguments_broadcast():
    depths = channel.normal_depth(Rectangular(2.0), np.array([[1.0], [400.0]]), [60, 70, 80], 0.001)
    flows = channel.uniform_flow(Rectangular(2.0), depths, np.array([60, 70, 80]), 0.001)
    assert flows == pytest.approx(np.array([[1.0] * 3, [400.0] * 3]))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: Circular(-2), "diameter"),
        (lambda: Rectangular(2, height=0), "height"),
        (lambda: Trapezoidal(0, 0), "bottom_width"),
        (lambda: PIPE.area(-0.1), "depth"),
        (lambda: channel.normal_depth(PIPE, math.nan, 90, 0.001), "flow"),
        (lambda: channel.normal_depth(PIPE, 1, 90, 0), "slope"),
        (lambda: channel.full_flow(Rectangular(2), 90, 0.001), "section"),
    ],
)
def test_bad_input_is_refused_by_name(call, name):
    with pytest.raises(InputError, match=f"^{name}: expected"):
        call()


BERMS = Surveyed(((0, 3), (0, 1), (20, 1), (20, 0), (24, 0), (24, 1), (44, 1), (44, 3)))


def test_the_egg_conveys_most_at_its_best_depth():
    egg = Egg(0.8)
    flows = channel.uniform_flow(egg, np.linspace(1, 1.2, 2001), 70, 0.002)
    assert channel.capacity(egg, 70, 0.002) == pytest.approx(flows.max(), rel=1e-7)


def test_a_flow_that_fits_between_the_berms_stays_there():
    flow = channel.uniform_flow(Rectangular(4.0), 0.95, 40, 0.001)
    assert channel.normal_depth(BERMS, flow, 40, 0.001) == pytest.approx(0.95)


@pytest.mark.parametrize("flow", [2, 7, 9, 11, 14, 60, 900])
def test_with_berms_the_critical_depth_has_the_least_energy_of_all(flow):
    least = channel.specific_energy(BERMS, flow, np.linspace(0.05, 6, 5000)).min()
    assert channel.specific_energy(BERMS, flow, channel.critical_depth(BERMS, flow)) == pytest.approx(
        least, rel=1e-5
    )


@pytest.mark.parametrize(
    "points", [((0, 1), (1, 0)), ((0, 1), (2, 0), (1, 1)), ((0, 0), (1, 1), (2, 2)), ((0, 1), (0, 0), (0, 1))]
)
def test_points_that_hold_no_water_are_refused(points):
    with pytest.raises(InputError, match="points: expected"):
        Surveyed(points)


@pytest.mark.parametrize("barrel", [PIPE, Egg(1.4), Rectangular(2.0, height=2.0)])
@pytest.mark.parametrize("entrance", ["headwall", "wingwalls", "projecting"])
def test_the_inlet_control_head_rises_without_a_step(barrel, entrance):
    heads = [culverts.inlet_control_head(barrel, entrance, flow, 0.01) for flow in np.linspace(0.5, 16, 156)]
    assert 0 < np.diff(heads).min() <= np.diff(heads).max() < 0.15


def test_above_its_end_points_a_surveyed_section_has_vertical_banks():
    assert (BERMS.area(4.0), BERMS.wetted_perimeter(4.0), BERMS.top_width(4.0)) == (136, 52, 44)


@pytest.mark.parametrize("section", [*SECTIONS, BERMS])
def test_one_depth_and_many_give_the_same_geometry(section):
    depths = np.linspace(0.1, 4, 40)
    assert np.allclose(
        [section._wetted(float(depth)) for depth in depths], np.transpose(section._wetted(depths))
    )
