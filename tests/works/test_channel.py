"""A channel's steady flow, culverts and sizing, against hand calculation and the profile itself."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.formulas.channel import uniform_flow
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Surveyed, Trapezoidal
from hydrocalc.works.channel import (
    Channel,
    ChannelReach,
    Criteria,
    Weir,
    change_flow,
    change_outlet_level,
    intake,
    largest_flow,
    smallest_sections,
)

G = 9.81
DITCH = ChannelReach("ditch", Trapezoidal(2.0, 1.5), 300, 10.6, 10.3, 40, bank_height=2.0)
BARREL = ChannelReach("barrel", Circular(1.2), 20, 10.3, 10.26, 70, entrance="headwall")
SEWER = Channel((ChannelReach("sewer", Circular(1.0), 600, 21.2, 20, 75),))


def test_a_normal_outlet_gives_uniform_flow_and_its_shear():
    row = Channel((DITCH,)).solve(uniform_flow(DITCH.section, 1.0, 40, 0.001), "normal").reaches.iloc[0]
    assert (row.min_depth, row.max_depth, row.freeboard) == pytest.approx((1, 1, 1))
    assert row.max_shear == pytest.approx(998 * G * 3.5 / (2 + math.sqrt(13)) * 0.001)
    assert math.isnan(row.filling)


@pytest.mark.parametrize("length", [8, 18, 50, 70])
@pytest.mark.parametrize("slope", [0.001, 0.03])
def test_the_froude_number_is_that_halfway_even_where_no_station_stands(length, slope):
    """A mild flume is critical at its brink and a steep one at its head: from there, integrate dx/dh."""
    flume = ChannelReach("flume", Rectangular(1.0), length, 20 + slope * length, 20, 70)
    below = ChannelReach("below", Rectangular(1.0), 1000, 17, 16, 70)
    froude = Channel((flume, below)).solve(0.5, "normal").reaches.froude[0]

    def distance_per_depth(depth):
        friction = (0.5 / (70 * depth)) ** 2 / (depth / (1 + 2 * depth)) ** (4 / 3)
        return (1 - 0.5**2 / (G * depth**3)) / (slope - friction)

    critical = (0.5**2 / G) ** (1 / 3)
    travelled = quad(distance_per_depth, critical, critical / froude ** (2 / 3))[0]
    assert abs(travelled) == pytest.approx(length / 2, rel=0.03)


def test_a_free_outlet_is_critical_and_an_overloaded_one_is_doubted():
    assert SEWER.solve(0.5, "free").profile.stations["froude"].iloc[-1] == pytest.approx(1)
    with collected() as doubts:
        steady = SEWER.solve(2.0, "normal")
    assert [doubt.code for doubt in doubts] == ["channel.outlet_full"]
    assert steady.pressurised_length == pytest.approx(600)
    assert steady.reaches.filling[0] == 1


def test_inflows_stay_or_follow_the_flow_at_the_head():
    channel = Channel((DITCH, replace(BARREL, inflow=0.4)))
    assert channel.flows(0.5) == pytest.approx([0.5, 0.9])
    assert replace(channel, design_flow=2.0).flows(0.5) == pytest.approx([0.5, 0.6])


@pytest.mark.parametrize(("outlet", "bottom", "control"), [(12.5, 10.26, "outlet"), ("free", 9.5, "inlet")])
def test_the_ditch_above_a_culvert_stands_at_its_headwater(outlet, bottom, control):
    steady = Channel((DITCH, replace(BARREL, downstream_invert=bottom))).solve(3.5, outlet)
    culvert = steady.culverts.iloc[0]
    assert culvert.control == control
    assert steady.by_reach("energy")[0][-1] == pytest.approx(culvert.headwater)
    if control == "outlet":
        velocity = 3.5 / (math.pi * 0.36)
        friction = 20 * (velocity / 70) ** 2 / 0.3 ** (4 / 3)
        assert culvert.headwater == pytest.approx(12.5 + friction + 1.5 * velocity**2 / (2 * G))


def test_the_largest_flow_of_a_uniform_sewer_is_on_its_rating_curve():
    for start in (0.05, 0.6, 4.0):
        found = largest_flow(SEWER, Criteria(max_filling=0.7), start, "normal")
        assert found.flow == pytest.approx(uniform_flow(Circular(1.0), 0.7, 75, 0.002), rel=1e-3)
        assert found.reach == "sewer"


def test_no_flow_is_largest_under_a_drowned_outlet_or_with_no_banks():
    assert vars(largest_flow(SEWER, Criteria(), 0.5, 21.5)) == {"flow": None, "reach": "sewer"}
    no_banks = Channel((replace(DITCH, bank_height=None),))
    assert vars(largest_flow(no_banks, Criteria(), 0.5, "free")) == {"flow": None, "reach": ""}


@pytest.mark.parametrize(("flow", "diameter"), [(0.1, 0.5), (0.85, 1.0), (0.9, 1.2), (6.0, 2.2)])
def test_the_smallest_pipe_is_the_first_whose_rating_curve_suffices(flow, diameter):
    assert smallest_sections(SEWER, Criteria(max_filling=0.7), flow, "normal").least_size[0] == diameter
    assert uniform_flow(Circular(diameter), 0.7 * diameter, 75, 0.002) > flow


def test_a_culvert_is_sized_so_as_not_to_flood_the_ditch_above():
    channel, criteria = Channel((DITCH, replace(BARREL, section=Circular(2.0)))), Criteria(min_freeboard=0.8)
    least = smallest_sections(channel, criteria, 1.8, "free").least_size[1]

    def breaches(diameter):
        trial = Channel((DITCH, replace(BARREL, section=Circular(diameter))))
        return criteria._breaches(trial.solve(1.8, "free"))

    assert breaches(least) == set()
    assert ("ditch", "depth") in breaches(least - 0.2)


def test_a_choking_pipe_is_enlarged_though_the_chute_above_then_runs_fast():
    chute = ChannelReach("chute", Rectangular(1.0), 20, 11, 10.3, 70, bank_height=4)
    channel = Channel(
        (chute, replace(BARREL, section=Circular(0.7), length=60, downstream_invert=10, entrance=""))
    )
    assert smallest_sections(channel, Criteria(max_velocity=3), 1.5, "free").least_size[1] > 0.7


def test_each_limit_governs_its_own_reaches():
    lined = replace(DITCH, max_velocity=0.2)
    siphon = ChannelReach("siphon", Circular(1.2), 30, 8, 8, 70, pressurised=True)
    channel = Channel((lined, BARREL, siphon))
    runs = [channel.solve(flow, 10.9) for flow in (0.3, 1.0)]
    criteria = Criteria(max_velocity=3, min_velocity=0.1, max_submergence=1)
    fastest = criteria.worst("max_velocity", runs)
    assert (fastest.reach, fastest.flow, fastest.limit) == ("ditch", 1.0, 0.2)
    assert criteria.worst("min_velocity", runs).flow == 0.3
    assert criteria.worst("max_filling", runs) is None
    assert criteria.worst("max_submergence", runs).value == runs[1].culverts.submergence[0]


def test_a_drowned_entrance_limits_the_flow_of_a_culvert_that_runs_part_full():
    steep = Channel((replace(BARREL, downstream_invert=9.5),))
    found = largest_flow(steep, Criteria(max_submergence=1), 1.0, "free")
    steady = steep.solve(found.flow, "free")
    assert steady.culverts.submergence[0] == pytest.approx(1, abs=1e-3)
    assert steady.reaches.filling[0] < 0.7


@pytest.mark.parametrize(("joint_k", "exit_k"), [(None, 1), (0.4, 0.4)])
def test_a_drowned_culvert_loses_its_velocity_head_at_the_exit(joint_k, exit_k):
    pond = ChannelReach("pond", Rectangular(1e4), 1, 10.26, 10.26, 70, joint_k=joint_k)
    steady = Channel((BARREL, pond), contraction=0.3, expansion=0.5).solve(3.0, 12.5)
    velocity = 3.0 / (math.pi * 0.6**2)
    friction = 20 * (velocity / 70) ** 2 / 0.3 ** (4 / 3)
    headwater = 12.5 + (0.5 + exit_k) * velocity**2 / (2 * G) + friction
    assert steady.culverts.headwater[0] == pytest.approx(headwater, abs=1e-4)


def test_water_over_a_berm_is_doubted():
    berms = Surveyed(((0, 3), (0, 1), (20, 1), (20, 0), (24, 0), (24, 1), (44, 1), (44, 3)))
    river = Channel((replace(DITCH, section=berms, bank_height=None),))
    with collected() as doubts:
        river.solve(2, "normal")
        assert not doubts
        river.solve(20, "normal")
    assert doubts[0].code == "channel.berms"


@pytest.mark.parametrize("seed", range(40))
def test_in_any_channel_the_energy_never_rises_and_every_figure_exists(seed):
    random = np.random.default_rng(seed)
    shapes = [Circular(1.5), Egg(1.2), Rectangular(2.0), Rectangular(1.5, height=1.2), Trapezoidal(1.0, 2.0)]
    shapes.append(Surveyed(((0, 3), (2, 0.4), (3, 0), (5, 0.2), (7, 3))))
    reaches, top = [], 100.0
    for index in range(random.integers(1, 6)):
        section, length = shapes[random.integers(len(shapes))], random.uniform(5, 200)
        bottom = top - length * random.choice([-0.001, 0, 0.001, 0.004, 0.03])
        entrance = "headwall" if math.isfinite(section.rise) and random.random() < 0.5 else ""
        reaches.append(ChannelReach(str(index), section, length, top, bottom, 60, entrance=entrance))
        top = bottom - random.choice([0, 0, 0.1, 1.0, -0.2])
    channel = Channel(tuple(reaches), contraction=0.3, expansion=0.5)
    stations = channel.solve(random.uniform(0.05, 6), bottom + random.uniform(-1, 2)).profile.stations
    assert np.diff(stations["energy"]).max() < 1e-4
    assert np.isfinite(stations.drop(columns=["reach", "crown"])).all(axis=None)


def test_a_steep_intake_needs_the_critical_energy_and_its_loss():
    chute = Channel((ChannelReach("chute", Rectangular(2.0), 50, 5, 4, 70),))
    mouth = intake(chute.uniform(4.0).values(), 5.0, 0.5)
    assert mouth.level == pytest.approx(5 + (4 / G) ** (1 / 3) * 1.75)
    assert mouth.level == pytest.approx(chute.solve(4.0, "free").pool_level(0.5))
    assert mouth.admitted_k(mouth.level) == pytest.approx(0.5)
    assert intake(SEWER.uniform(5.0).values(), 0, 0.5) is None


def test_a_drowned_weir_needs_more_head():
    weir = Weir(10, 5, 0.4)
    free, drowned = weir.passing(2.0, 9), weir.passing(2.0, 10.5)
    assert free.head == pytest.approx((2 / (2 * math.sqrt(2 * G))) ** (2 / 3))
    assert drowned.is_drowned
    assert drowned.head > 0.5 > free.head


def test_manoeuvres_end_on_the_steady_profile_or_say_why_not():
    places = {"head": (0, 10.4), "inflow": (200, 10.2), "tank": (400, 10)}
    pipe = Channel.through(places, Circular(1.0), 80, inflows={"inflow": 0.1})
    rise = change_outlet_level(pipe, 0.3, 10.7, to=11.1, time=600, duration=2400)
    assert rise.pressurised_length == pytest.approx(pipe.solve(0.3, 11.1).pressurised_length, rel=0.02)
    cut = change_flow(pipe, 0.3, 10.7, to=0.2, time=60, duration=1500)
    assert 60 < cut.half_delay < cut.delay < 1500
    dry = change_flow(pipe, 0.3, 10.7, to=-1, time=10, duration=600)
    assert dry.stop
    assert dry.delay is dry.volume_error is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Channel(()), "at least one"),
        (lambda: Channel((DITCH, DITCH)), "a name of its own"),
        (lambda: SEWER.solve(1, "fre"), "did you mean 'free'"),
        (lambda: Channel((replace(DITCH, upstream_invert=10.3),)).solve(1, "normal"), "does not fall"),
        (lambda: Channel((DITCH,)).network(1, 11), "expects a pipe"),
        (lambda: replace(DITCH, pressurised=True), "closed section"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises(InputError, match=message):
        call()
