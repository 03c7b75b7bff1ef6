"""The free-surface plots draw what was computed."""

import numpy as np
import pytest

from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Surveyed, Trapezoidal
from hydrocalc.network import Schedule
from hydrocalc.report.plots.channel import (
    channel_histories,
    channel_profile,
    rating_curves,
    sections,
    wetted_sections,
)
from hydrocalc.solvers.saint_venant import simulate_channel
from hydrocalc.solvers.uniform_flow import solve_uniform
from hydrocalc.solvers.water_profile import Reach, water_profile
from hydrocalc.verification.saint_venant import conduit
from hydrocalc.works.channel import Channel, ChannelReach

SECTIONS = [Circular(2.0), Rectangular(2.0, height=2.5), Trapezoidal(2.0, 1.5), Egg(2.0)]
SECTIONS.append(Surveyed(((0, 2), (1, 0), (2, 1.9), (3, 0.2), (7, 0.5))))  # with an island, and spilling


def drawn(figure, label):
    return [line.get_xydata() for axes in figure.axes for line in axes.lines if line.get_label() == label]


@pytest.mark.filterwarnings("ignore:.*covers a berm")
@pytest.mark.parametrize("section", SECTIONS)
def test_the_water_drawn_has_the_flow_area(section):
    state = solve_uniform(section, 3.0, 80, 0.001)
    x, y = sections({"a": state}).axes[0].patches[0].get_xy().T
    assert abs(np.trapezoid(y, x)) == pytest.approx(state.area, rel=0.005)
    steady = Channel((ChannelReach("a", section, 100, 0.1, 0, 80),)).solve(3.0, "normal")
    x, y = wetted_sections(steady, ["a"]).axes[0].patches[0].get_xy().T
    assert abs(np.trapezoid(y, x)) == pytest.approx(state.area, rel=0.005)


def test_both_normal_depths_and_a_flow_past_the_capacity_are_shown():
    twice, never = (solve_uniform(Circular(2.0), flow, 90, 0.0008) for flow in (5.2, 6.7))
    figure = rating_curves({"pipe": {"new": [twice, never]}})
    assert drawn(figure, "Moto uniforme")[0].tolist() == [[5.2, twice.depth], [5.2, twice.upper_depth]]
    assert drawn(figure, "Portata oltre la capacità")[0][0, 0] == 6.7
    assert any("oltre la capacità" in text.get_text() for text in sections({"a": never}).axes[0].texts)


@pytest.mark.parametrize(("level", "panels"), [(319.55, 3), (320.8, 4)])
def test_the_length_under_pressure_is_drawn_only_if_it_changes(level, panels):
    run = simulate_channel(conduit(), 1200, outlet_level=Schedule.ramp(319.5, level, 900), time_step=5)
    figure = channel_histories(run, ["0", "2200"])
    assert len(figure.axes) == panels
    assert drawn(figure, "20,0 min")[0][:, 1].tolist() == run.levels[-1].tolist()


def test_an_open_channel_profile_marks_its_jump():
    profile = water_profile([Reach("chute", Rectangular(4.0), 200, 4, 0, 70, 8.0)], 3.0)
    assert drawn(channel_profile(profile), "Risalto")[0][:, 0].tolist() == list(profile.jumps)
