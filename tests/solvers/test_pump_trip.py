"""Pumps and protections. The reference transients are asserted with hydrocalc.verification.pump_trip."""

from dataclasses import replace

import numpy as np
import pytest

from hydrocalc import InputError, SolverError
from hydrocalc.network import (
    AirValve,
    AirVessel,
    Junction,
    Network,
    OneWayTank,
    Pipe,
    Pump,
    ReliefValve,
    Reservoir,
    Schedule,
)
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import simulate_water_hammer
from hydrocalc.verification.pump_trip import reference_pump, vessel_start

pytestmark = pytest.mark.filterwarnings("ignore::hydrocalc.doubts.Doubt")

VAPOUR = (2340 - 101_325) / (998 * 9.81)
STOP = {"station": Schedule.ramp(-0.15, 0, 0.001)}


def station(*pumps, lift=92.74, length=2000, **protection):
    nodes = [
        Reservoir("sump", 0),
        Junction("station", -2, **protection),
        Reservoir("tank", lift, elevation=-2),
    ]
    main = Pipe("main", "station", "tank", length, 0.4, 0.02, friction="fixed", wave_speed=1000)
    return solve_steady(Network(nodes, [*pumps, main]))


def half_pump(name):
    whole = reference_pump(10, name)
    curve, power = [(q / 2, h) for q, h in whole.curve], [(q / 2, p / 2) for q, p in whole.power]
    return replace(whole, curve=tuple(curve), power=tuple(power))


def test_two_half_pumps_trip_as_one():
    one = simulate_water_hammer(station(reference_pump(20)), 20, trips={"pump": 0})
    two = simulate_water_hammer(station(half_pump("a"), half_pump("b")), 20, trips={"a": 0, "b": 0})
    assert two.head["station"] == pytest.approx(one.head["station"], abs=1e-4)


def test_when_one_of_two_trips_the_other_settles_at_its_own_duty():
    run = simulate_water_hammer(station(half_pump("a"), half_pump("b")), 120, trips={"a": 3.01})
    assert run.flow["b"][-1] == pytest.approx(station(half_pump("b")).flow["b"], rel=1e-3)
    assert run.flow["a"].min() > -1e-9 and run.flow["a"][-1] == 0 and run.speed["b"].min() == 1
    assert np.ptp(run.head["station"][run.time < 3]) < 1e-6
    assert 3 < run.pumps["a"].closes_at < 5 and run.pumps["b"].closes_at is None


def test_a_start_and_a_ramp_reach_the_duty_that_the_affinity_laws_give():
    pump = reference_pump(20)
    still = station(replace(pump, is_open=False))
    start = simulate_water_hammer(still, 200, speeds={"pump": Schedule.ramp(0, 0.95, 20)})
    assert start.flow["main"][-1] == pytest.approx(station(pump.at_speed(0.95)).flow["pump"], rel=1e-3)
    opens = start.speed["pump"][np.flatnonzero(start.flow["pump"])[0]]
    assert opens == pytest.approx((92.74 / 125) ** 0.5, abs=0.002)


def test_a_slow_stop_is_milder_than_a_trip():
    state = station(reference_pump(20))
    slow = simulate_water_hammer(state, 150, speeds={"pump": Schedule.ramp(1, 0, 120)})
    assert slow.nodes.lowest["station"] > 70 and slow.flow["pump"][-1] == 0


def test_a_stopped_rotor_is_a_quadratic_loss_and_that_is_said():
    run = simulate_water_hammer(station(reference_pump(1), lift=-1, length=200), 200, trips={"pump": 0})
    resistance = 25 / 0.15**2 + 0.02 * 200 / 0.4 / (2 * 9.81 * (np.pi * 0.04) ** 2)
    assert run.flow["pump"][-1] == pytest.approx(resistance**-0.5, rel=1e-3)
    assert "water_hammer.pump_beyond_curve" in [doubt.code for doubt in run.doubts]


def test_a_curve_that_does_not_start_at_zero_flow_is_said_to_be_extended():
    pump = replace(reference_pump(60), curve=((0.1, 113.9), (0.15, 100), (0.25, 55.6), (0.3, 25)))
    run = simulate_water_hammer(station(pump), 20, trips={"pump": 0})
    assert [doubt.code for doubt in run.doubts] == ["water_hammer.pump_below_curve"]
    assert run.pumps["pump"].below_curve_at < run.pumps["pump"].closes_at


def random_station(rng):
    """Pumps with wavy curves on a main over a hill, with any mix of protections."""
    pumps = []
    for name in "abc"[: rng.integers(1, 4)]:
        flows = np.cumsum(rng.uniform(0.005, 0.03, 6)) - rng.choice([0, 0.005])
        heads = 110 - np.cumsum(rng.uniform(0.2, 20, 6))
        curve, power = zip(flows, heads, strict=True), zip(flows, rng.uniform(4e4, 9e4, 6), strict=True)
        inertia = 10 ** rng.uniform(-2, 1.5)
        pumps.append(
            Pump(name, "sump", "station", tuple(curve), power=tuple(power), speed=1450, inertia=inertia)
        )
    outward, inward = rng.choice([0, 100, 1e4], 2)
    choices = {
        "air_vessel": AirVessel(
            10 ** rng.uniform(-2, 1), outflow_resistance=outward, inflow_resistance=inward
        ),
        "relief_valve": ReliefValve(115, rng.uniform(0.005, 0.1)),
        "one_way_tank": OneWayTank(10, area=rng.choice([None, 5.0]), resistance=rng.choice([0, 300])),
    }
    protection = {name: each for name, each in choices.items() if rng.random() < 0.5}
    hill = Junction("hill", rng.uniform(0, 45), air_valve=AirValve(0.08) if rng.random() < 0.5 else None)
    nodes = [
        Reservoir("sump", 0),
        Junction("station", -2, **protection),
        hill,
        Reservoir("tank", 60, elevation=55),
    ]
    pipes = [
        Pipe(end, start, end, rng.uniform(300, 2000), 0.35, 2e-4, wave_speed=1000)
        for start, end in (("station", "hill"), ("hill", "tank"))
    ]
    return solve_steady(Network(nodes, [*pumps, *pipes])), [pump.name for pump in pumps]


@pytest.mark.parametrize("seed", range(40))
def test_any_station_holds_still_and_trips_without_losing_water(seed):
    rng = np.random.default_rng(seed)
    state, pumps = random_station(rng)
    tripped = pumps[: rng.integers(1, 4)]
    run = simulate_water_hammer(state, 30, trips=dict.fromkeys(tripped, 1.0), time_step=0.01)
    assert np.ptp(run.head["station"][run.time < 1]) < 1e-5
    assert run.balance.relative_error < 0.005
    assert (run.nodes.lowest - state.nodes.elevation).min() >= VAPOUR
    assert all(run.flow[name].min() > -1e-9 and np.diff(run.speed[name]).max() <= 0 for name in pumps)


@pytest.mark.parametrize("throttle", [{}, {"outflow_resistance": 90, "inflow_resistance": 2000}])
def test_a_large_vessel_swings_alike_in_both_solvers(throttle):
    start = solve_steady(
        vessel_start().network.with_node("station", air_vessel=AirVessel(15, level=0, **throttle))
    )
    rigid, elastic = (
        solve(start, 150, demands=STOP) for solve in (simulate_mass_oscillation, simulate_water_hammer)
    )
    air = np.interp(rigid.time, elastic.time, elastic.air_volume["station"])
    assert rigid.air_volume["station"] == pytest.approx(air, abs=0.05)
    assert rigid.balance.relative_error < 1e-3 and not rigid.level and not rigid.events


def test_a_vessel_that_empties_is_told_by_both_solvers():
    start = solve_steady(
        vessel_start().network.with_node("station", air_vessel=AirVessel(2, level=0, volume=2.5))
    )
    with pytest.raises(SolverError, match="air vessel at 'station' runs empty"):
        simulate_water_hammer(start, 30, demands=STOP)
    rigid = simulate_mass_oscillation(start, 30, demands=STOP)
    assert np.interp(rigid.valid_until, rigid.time, rigid.air_volume["station"]) == pytest.approx(
        2.5, abs=0.005
    )


def test_a_one_way_tank_with_an_area_falls_and_can_run_empty():
    def supplied(area):
        state = station(reference_pump(5), lift=30, one_way_tank=OneWayTank(20, area=area))
        return simulate_water_hammer(state, 120, trips={"pump": 0}).protections["station"].supplied

    assert supplied(1.0) < supplied(None) == pytest.approx(supplied(1e5), rel=1e-3)
    state = solve_steady(
        station(reference_pump(5), lift=30).network.with_node(
            "station", elevation=19, one_way_tank=OneWayTank(20, area=0.1)
        )
    )
    with pytest.raises(SolverError, match="tank 'station' runs empty"):
        simulate_water_hammer(state, 120, trips={"pump": 0})


def test_an_offtake_that_only_the_tripped_pump_feeds_is_refused():
    network = station(reference_pump(5)).network.with_elements(Junction("tank", 60, demand=0.1))
    with pytest.raises(SolverError, match="offtake 'tank'"):
        simulate_water_hammer(solve_steady(network), 20, trips={"pump": 0})


@pytest.mark.parametrize(
    ("protection", "options", "message"),
    [
        ({}, {"trips": {"pomp": 0}}, "did you mean 'pump'"),
        ({}, {"trips": {"pump": -1}}, "a time from 0 up"),
        ({}, {"speeds": {"pump": Schedule.ramp(0, 1, 5)}}, "start at 1"),
        ({"relief_valve": ReliefValve(95, 0.1)}, {}, "setting above the steady 100.00 m"),
        ({"one_way_tank": OneWayTank(105)}, {}, "below the steady 100.00 m"),
        ({"air_vessel": AirVessel(1, level=200)}, {}, "level below the steady head"),
    ],
)
def test_bad_input_is_refused(protection, options, message):
    with pytest.raises(InputError, match=message):
        simulate_water_hammer(station(reference_pump(5), **protection), 1, **options)


def test_what_a_solver_cannot_model_is_refused():
    with pytest.raises(InputError, match="power, speed and inertia"):
        simulate_water_hammer(station(replace(reference_pump(5), inertia=None)), 1, trips={"pump": 0})
    network = vessel_start().network.with_node("station", relief_valve=ReliefValve(90, 0.1))
    with pytest.raises(InputError, match="needs the water-hammer solver"):
        simulate_mass_oscillation(solve_steady(network), 10, demands=STOP)


def test_a_pump_may_have_its_curves_in_lists():
    pump = reference_pump(10, "pump")
    listed = replace(pump, curve=[list(point) for point in pump.curve], power=list(pump.power))
    heads = [
        simulate_water_hammer(station(each), 5, trips={"pump": 0}).head["station"] for each in (pump, listed)
    ]
    assert np.array_equal(*heads)
