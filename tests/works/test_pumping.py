"""The station is the reference one of the pump-trip dossier, whose curves are formulas."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.formulas.air_vessels import air_swing
from hydrocalc.formulas.friction import colebrook
from hydrocalc.works import pumping
from hydrocalc.works.main import read_main
from hydrocalc.works.pumping import Levels, Vessel
from hydrocalc.works.pumping._trip import _pumping

pytestmark = pytest.mark.filterwarnings("ignore::hydrocalc.doubts.Doubt")

EXAMPLES = Path(__file__).parents[2] / "data" / "example"
HEADER = "from,to,length_m,diameter_mm,roughness_mm,invert_from_m,invert_to_m,rating_bar,offtake_ls\n"
HILL = "A,B,1200,400,0.4,-2,30,16,\nB,C,800,400,0.4,30,85,16,\n"


def head(flow):
    return 125 - 25 * (flow / 0.15) ** 2


def level(value):
    return Levels(value, value, value)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("station")
    rows = [
        f"{q},{head(q)},{92 * (1 + q / 0.15)},{2 + 2 * (q / 0.15) ** 2}" for q in np.linspace(0, 0.225, 10)
    ]
    (folder / "pump.csv").write_text("\n".join(["flow_m3s,head_m,power_kw,npsh_m", *rows]))

    def build(reaches=HILL, pumps=1, lift=90.0, **more):
        (folder / "main.csv").write_text(HEADER + reaches)
        main, pump = read_main(folder / "main.csv", wave_speed=1000), pumping.read_pump(folder / "pump.csv")
        return pumping.Station(
            main, pump, pumps, level(0), level(lift), **{"speed": 1480, "inertia": 5, **more}
        )

    return build


@pytest.mark.parametrize(("pumps", "speed"), [(1, 1), (3, 1), (2, 0.9)])
def test_a_duty_lies_on_the_pumps_curve_and_on_the_systems(build, pumps, speed):
    station = build(pumps=3)
    duty = station.duty(pumps, station.conditions[0], speed)
    velocity = duty.flow / (math.pi * 0.04)
    loss = colebrook(velocity * 0.4 / station.main.viscosity, 0.001) * 2000 / 0.4 * velocity**2 / (2 * 9.81)
    assert duty.head == pytest.approx(90 + loss, abs=1e-6)
    assert duty.head == pytest.approx(speed**2 * head(duty.flow / pumps / speed), abs=0.05)
    assert duty.shaft_power == pytest.approx(pumps * speed**3 * 92e3 * (1 + duty.pump_flow / speed / 0.15))
    assert duty.efficiency == pytest.approx(998 * 9.81 * duty.flow * duty.head / duty.shaft_power)


@pytest.mark.parametrize("seed", range(6))
def test_the_network_solver_finds_the_same_duty(build, seed):
    rng = np.random.default_rng(seed)
    reaches = f"A,B,{rng.uniform(50, 5000)},300,0.1,-2,0,16,{rng.uniform(0, 30)}\nB,C,900,{rng.uniform(200, 500)},1,0,5,16,\n"
    station = build(reaches, int(rng.integers(1, 5)), rng.uniform(10, 120), local_share=0.1 * (seed % 2))
    duty = station.design
    state = _pumping(station.main, station.pump, station.pumps, duty.condition)
    assert state.flow["A – B"] == pytest.approx(duty.flow, rel=1e-5)
    assert station.line(duty).flow == pytest.approx(duty.flow, rel=1e-5)


def test_a_pump_that_cannot_lift_or_leaves_its_curve_gives_no_invented_figure(build):
    still, runaway = build(lift=126), build("A,B,100,400,0.4,-2,5,16,\n", lift=20).design
    assert (still.design.flow, still.obstacle) == (0, "no_flow")
    assert pumping.yearly_energy(still.design, 4000, 0.9, 0.2) is None
    with pytest.raises(InputError, match="pumps that deliver"):
        pumping.trip_pumps(still)
    assert not runaway.is_on_curve and (runaway.efficiency, runaway.required_npsh) == (None, None)


def test_suction_sump_and_energy(build):
    station = replace(build(pumps=2), suction=Levels(0, -1, 1))
    alone = station.duty(1, replace(station.conditions[0], suction_level=-1))
    suction = pumping.worst_suction(station, 2, 0.5)
    assert suction.available == pytest.approx(10.35 - 0.24 - 3 - 0.5, abs=0.01)
    assert suction.required == pytest.approx(2 + 2 * (alone.flow / 0.15) ** 2, abs=0.01)
    sump = pumping.size_sump(station, 900, 20)
    assert sump.starts == pytest.approx(3600 * sump.flow / (4 * 20)) and sump.flow > station.design.flow
    year = pumping.yearly_energy(station.design, 1000, 0.8, 0.25)
    assert year.cost == pytest.approx(station.design.shaft_power / 0.8 * 0.25)


def is_within_limits(station, vessel):
    trips = pumping.trip_pumps(station, vessel)
    classes = [trips.classes.service, trips.classes.maximum, trips.classes.test]
    is_rated = all(each.pressure <= each.rating for each in classes)
    return is_rated and trips.min_pressure >= 0 and trips.surge <= trips.allowed_surge


@pytest.mark.parametrize("reaches", [HILL, HILL.replace(",16,", ",12.5,").replace(",30,", ",60,")])
def test_the_vessel_is_the_least_that_holds_and_no_throttle_does_better(build, reaches):
    station = replace(build(reaches), delivery=Levels(90, 88, 93))
    variant = replace(station, polytropic_exponent=1.41)
    sizing = pumping.size_vessel(station, variants=[variant])
    least = sizing.least
    assert sizing.is_found and is_within_limits(station, least)
    for orifice in (None, *(share * least.inflow_orifice for share in (0.7, 1, 1.4))):
        assert not is_within_limits(station, Vessel(0.93 * least.air_volume, orifice))
    assert sizing.adopted.air_volume > least.air_volume and is_within_limits(variant, sizing.adopted)


def test_no_vessel_holds_a_summit_that_only_the_pumps_keep_full(build):
    station = build("A,B,1500,400,0.4,-2,89.5,16,\nB,C,500,400,0.4,89.5,80,16,\n")
    assert not pumping.size_vessel(station).is_found


def test_the_three_methods_agree_when_their_differences_vanish(build):
    station = build("A,B,300,800,0,-2,50,16,\n", inertia=0.01)
    table = pumping.rigid_swing(pumping.trip_pumps(station, Vessel(3))).table
    assert table.loc["rigid"].to_numpy() == pytest.approx(table.loc["elastic"].to_numpy(), rel=0.005)
    assert table.loc["by_hand"].to_numpy() == pytest.approx(table.loc["rigid"].to_numpy(), rel=0.005)


def test_the_hand_calculation_gives_the_closed_form():
    ratio = 2000 * 0.15**2 / (2 * 9.81 * math.pi * 0.04 * 70.35 * 2)
    heads = [70.35 / volume**1.41 - 10.35 for volume in air_swing(ratio, 1.41)]
    assert heads == pytest.approx([121.636, 29.095], abs=0.03)
    assert air_swing(0.2, 1) == pytest.approx(air_swing(0.2, 1.000001), rel=1e-5)


def test_each_protection_acts_where_it_stands(build):
    station = build()
    bare = pumping.trip_pumps(station)
    valve = pumping.relief(station)
    relieved = pumping.trip_pumps(station, valve)
    assert bare.boils and valve.pressure < (relieved.max_head + 2) * 998 * 9.81 < 1.1 * valve.pressure
    for protection in (pumping.feed_tank(station, ["B"]), pumping.air_valves(station, ["B"])):
        assert pumping.trip_pumps(station, protection).each[0].run.nodes.lowest["B"] > 30
    with pytest.raises(InputError, match="tank_level_m: expected from the crown"):
        pumping.feed_tank(station, ["B"], 95)
    with pytest.raises(InputError, match="protection_nodes: unknown node"):
        pumping.air_valves(station, ["C"])


def test_a_survey_gives_the_envelope_of_its_vertices(build):
    chainage = np.linspace(0, 2000, 401)
    invert = np.interp(chainage, [0, 1200, 2000], [-2, 30, 85])
    rows = "".join(f"N{i},N{i + 1},5,400,0.4,{invert[i]:.4f},{invert[i + 1]:.4f},16,\n" for i in range(400))
    dense, plain = (pumping.trip_pumps(build(reaches), Vessel(0.3, 0.06)) for reaches in (rows, HILL))
    assert (dense.min_pressure, dense.max_surge) == pytest.approx(
        (plain.min_pressure, plain.max_surge), abs=0.05
    )


def test_the_example_is_told_by_its_content(build):
    template = EXAMPLES / "pumping_template.xlsx"
    assert pumping.is_example(read_main(template)) and pumping.is_example(pumping.read_pump(template))
    assert not pumping.is_example(build().main) and not pumping.is_example(build().pump)
