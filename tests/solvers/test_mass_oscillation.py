import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from hydrocalc import InputError
from hydrocalc.formulas import surge_tanks
from hydrocalc.formulas.weirs import weir_flow
from hydrocalc.network import Junction, Network, Pipe, Pump, Reservoir, Schedule, Tank, Throttle, Valve, Weir
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation, worst_delay
from hydrocalc.solvers.mass_oscillation._system import System
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.verification.mass_oscillation import simple_tank, sudden_stop

G, AREA = 9.81, math.pi * 2.5**2 / 4
AMPLITUDE = surge_tanks.frictionless_amplitude(10, 5000, AREA, 50)
PERIOD = surge_tanks.oscillation_period(5000, AREA, 50)


def aqueduct(last_crest):
    """Two lines with a cross-connection, between a head tank and a tank split by a weir."""
    tanks = [Tank(name, ((80.0, 60.0),)) for name in ("before", "after", "end")]
    nodes = [Tank("head", ((90.0, 200.0),), demand=-4), Junction("a"), Junction("b", demand=0.3), *tanks]
    pipes = [
        Pipe(f"{start}-{end}", start, end, length, 1.5, 5e-4)
        for start, end, length in [
            ("head", "a", 900),
            ("head", "b", 1500),
            ("a", "before", 2000),
            ("b", "before", 1200),
            ("after", "end", 1500),
        ]
    ]
    weirs = [Weir("split", "before", "after", 100, 15), Weir("last", "end", "sea", last_crest, 10)]
    return Network([*nodes, Reservoir("sea", 70)], [*pipes, Valve("cross", "a", "b", 1.0), *weirs])


def test_chambers_and_a_throttle_follow_the_textbook_equations():
    areas = ((60.0, 300.0), (92.0, 12.0), (104.0, 90.0))
    network = simple_tank().with_node("shaft", areas=areas, throttle=Throttle(1.5))
    machine = Schedule((0, 30, 60, 400, 410), (10, 0, -8, -8, 0))
    start = solve_steady(network)
    run = simulate_mass_oscillation(start, 900, demands={"shaft": machine})
    tunnel, throttle = 0.015 * 2000 / (2 * G * AREA**2), 1 / (2 * G * (0.6 * math.pi * 1.5**2 / 4) ** 2)

    def rates(time, state):
        flow, level = state
        filling = flow - machine(time)
        drive = 100 - level - tunnel * flow * abs(flow) - throttle * filling * abs(filling)
        return G * AREA / 5000 * drive, filling / (300 if level < 92 else 12 if level < 104 else 90)

    exact = solve_ivp(rates, (0, 900), (10, start.head["shaft"]), t_eval=run.time, rtol=1e-9, max_step=2)
    assert exact.y[1].min() < 92 < 104 < exact.y[1].max()
    assert run.level["shaft"] == pytest.approx(exact.y[1], abs=2e-3)
    filling = exact.y[0] - machine(run.time)
    assert run.head["shaft"] == pytest.approx(exact.y[1] + throttle * filling * abs(filling), abs=2e-3)


def test_a_junction_in_a_uniform_tunnel_lies_on_the_line_between_its_ends():
    run = sudden_stop(simple_tank())
    assert run.head["adit"] == pytest.approx(100 + 0.3 * (run.level["shaft"] - 100), abs=1e-6)


def test_stopping_a_column_raises_the_head_by_its_inertia():
    pipe = Pipe("pipe", "lake", "end", 1000, 2.5, 0, friction="fixed")
    start = solve_steady(Network([Reservoir("lake", 100), Junction("end", demand=10)], [pipe]))
    run = simulate_mass_oscillation(start, 30, demands={"end": Schedule.ramp(10, 0, 20)})
    slowing = (run.time > 0) & (run.time <= 20)
    assert run.head["end"] == pytest.approx(100 + slowing * 1000 / (G * AREA) * 10 / 20)


def test_two_tanks_swing_like_a_u_tube_once_the_pump_stops():
    nodes = [Reservoir("well", 0), Tank("a", ((0.0, 20.0),)), Tank("b", ((0.0, 80.0),)), Reservoir("top", 50)]
    links = [
        Pump("pump", "well", "a", ((2.0, 50.0),)),
        Pipe("tube", "a", "b", 500, 2.5, 0, friction="fixed"),
        Valve("gate", "b", "top", 2.5),
    ]
    start = solve_steady(Network(nodes, links))
    shut = {name: Schedule.ramp(start.flow[name], 0, 1e-3) for name in ("pump", "gate")}
    run = simulate_mass_oscillation(start, 300, flows=shut)
    speed = math.sqrt(G * AREA / 500 * (1 / 20 + 1 / 80))
    assert run.flow["tube"] == pytest.approx(2 * np.cos(speed * run.time), abs=1e-3)


def test_overtopping_and_air_entry_are_timed_and_not_clipped():
    network = simple_tank(0).with_node("shaft", overflow=100 + AMPLITUDE / 2, elevation=97.5 - AMPLITUDE / 2)
    run = sudden_stop(network, 0.8 * PERIOD)
    over, air = run.events
    assert (over.kind, air.kind, over.node, air.end) == ("overtopping", "air_entry", "shaft", None)
    assert (over.start, over.end, air.start) == pytest.approx(np.array([1, 5, 7]) * PERIOD / 12, abs=0.01)
    assert (over.depth, air.depth) == pytest.approx((AMPLITUDE / 2, AMPLITUDE / 2), rel=1e-3)
    assert run.extremes.highest["shaft"] == pytest.approx(100 + AMPLITUDE, abs=0.01)
    assert "overtopping" in run._repr_html_()
    assert run.valid_until == pytest.approx(PERIOD / 12, abs=0.01)
    assert sudden_stop(simple_tank(), 100).valid_until == 100


def test_a_level_under_the_floor_lets_air_in():
    (event,) = sudden_stop(simple_tank(0).with_node("shaft", areas=((95.0, 50.0),)), PERIOD).events
    assert (event.kind, event.depth) == ("air_entry", pytest.approx(AMPLITUDE - 5, abs=0.01))


def test_a_fast_oscillation_is_sampled_finely_enough():
    run = sudden_stop(simple_tank(0).with_node("shaft", areas=((-9000.0, 1e-3),)), 5)
    assert run.level["shaft"].max() - 100 == pytest.approx(AMPLITUDE * math.sqrt(50 / 1e-3), rel=1e-3)


@pytest.mark.parametrize(("last_crest", "status"), [(90, "free"), (101, "drowned")])
def test_a_looped_aqueduct_holds_still_and_then_settles_on_its_new_steady_state(last_crest, status):
    network = aqueduct(last_crest)
    start = solve_steady(network)
    assert start.links.status["split"] == status
    run = simulate_mass_oscillation(start, 9000, demands={"head": Schedule.ramp(-4, -3, 60, start=600)})
    final = solve_steady(network.with_node("head", demand=-3))
    for name, head in run.head.items():
        assert head[run.time <= 600] == pytest.approx(start.head[name], abs=2e-4)
        assert head[-1] == pytest.approx(final.head[name], abs=2e-3)
    assert run.balance.relative_error < 1e-5


def test_cutting_the_pipes_drains_a_tank_down_to_its_weir():
    start = solve_steady(aqueduct(90).with_node("head", overflow=110))
    cut = {name: Schedule.ramp(start.flow[name], 0, 1) for name in ("a-before", "b-before")}
    run = simulate_mass_oscillation(start, 1200, flows=cut)
    level = run.level["before"]
    exact = level > 100.0001  # the last 0.1 mm follows a straight line
    assert run.flow["split"][exact] == pytest.approx(weir_flow(level[exact] - 100, 15, 0.4))
    assert level[-1] == pytest.approx(100, abs=1e-3)
    assert np.diff(run.level["head"][-2:]) / np.diff(run.time[-2:]) == pytest.approx(3.7 / 200)
    assert ("overtopping", "head") in [(event.kind, event.node) for event in run.events]


def test_a_shut_link_carries_nothing():
    start = solve_steady(aqueduct(90).with_link("cross", is_open=False))
    run = simulate_mass_oscillation(start, 100, demands={"b": Schedule.ramp(0.3, 1, 10)})
    assert not run.flow["cross"].any()
    assert run.flow["head-b"] - run.flow["b-before"] == pytest.approx(np.interp(run.time, (0, 10), (0.3, 1)))


def test_the_jacobian_is_the_derivative_of_the_rates():
    network = aqueduct(101).with_node("head", throttle=Throttle(1.0), areas=((90.0, 9.0), (95.0, 200.0)))
    system = System(solve_steady(network), {}, {})
    forcing = system.forcing(system.inputs(np.zeros(1)))[0]
    state = system.initial + np.random.default_rng(1).uniform(0.5, 2, system.initial.size)
    rates, steps = system.rates_under(forcing, 0 * forcing), 1e-5 * np.eye(state.size)
    slopes = [(rates(state + step, 0.0) - rates(state - step, 0.0)) / 2e-5 for step in steps]
    jacobian = system.jacobian(state, 0.0, forcing, 0 * forcing)
    assert jacobian == pytest.approx(np.transpose(slopes), rel=1e-3, abs=1e-7)


@pytest.mark.parametrize("ends", [("lake", "shaft"), ("shaft", "lake")])
def test_the_rates_of_one_tank_are_the_general_ones(ends):
    shaft = Tank("shaft", ((60.0, 9.0), (95.0, 200.0), (101.0, 30.0)), demand=1, throttle=Throttle(1.0))
    tunnel = Pipe("tunnel", *ends, 800, 1.5, 0.02, friction="fixed", k=2)
    system = System(solve_steady(Network([Reservoir("lake", 100), shaft], [tunnel])), {}, {})
    random = np.random.default_rng(2)
    for _ in range(20):
        state, (forcing, slope) = random.normal(0, [5, 900]), system.forcing(random.normal(0, 5, (2, 1)))
        quick = system.rates_under(forcing, slope)(state, 3.0)
        assert isinstance(quick, tuple)
        assert quick == pytest.approx(system._rates(state, 3.0, forcing, slope))


@settings(max_examples=15, deadline=None)
@given(st.floats(5, 200), st.floats(0.001, 0.05))
def test_the_first_upsurge_meets_its_closed_form(tank_area, friction_factor):
    run = sudden_stop(simple_tank(friction_factor).with_node("shaft", areas=((0.0, tank_area),)))
    amplitude = surge_tanks.frictionless_amplitude(10, 5000, AREA, tank_area)
    exact = surge_tanks.first_upsurge(amplitude, 100 - run.level["shaft"][0])
    assert run.level["shaft"].max() - 100 == pytest.approx(exact, rel=1e-3)
    assert run.balance.relative_error < 1e-4


def test_the_worst_restart_comes_when_the_tunnel_flows_backwards():
    start = solve_steady(simple_tank(0))

    def drawdown(delay):
        restart = Schedule((0, 1e-3, delay + 2e-3, delay + 3e-3), (10, 0, 0, 10))
        return 100 - simulate_mass_oscillation(start, 1000, demands={"shaft": restart}).level["shaft"].min()

    delay = worst_delay(drawdown, PERIOD)
    assert (delay, drawdown(delay)) == pytest.approx((PERIOD / 2, 2 * AMPLITUDE), rel=5e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"duration": 0}, "duration: expected a positive"),
        ({"duration": 1e12}, "duration: expected at most 500000 s"),
        ({"demands": {"shaf": Schedule.ramp(10, 0, 1)}}, "did you mean 'shaft'"),
        ({"demands": {"shaft": Schedule.ramp(9, 0, 1)}}, "start at the steady 10 "),
        ({"demands": {"shaft": 10}}, "expected a Schedule"),
        ({"flows": dict.fromkeys(("upper", "lower"), Schedule.ramp(10, 0, 1))}, "'adit' is cut off"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate_mass_oscillation(solve_steady(simple_tank()), **{"duration": 100} | arguments)


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (simple_tank().with_link("upper", check_valve=True), "'upper'.*need a schedule"),
        (simple_tank().with_elements(Weir("spill", "adit", "lake", 105, 5)), "'spill': expected a tank"),
    ],
)
def test_what_is_not_modelled_is_refused(network, message):
    with pytest.raises(InputError, match=message):
        simulate_mass_oscillation(solve_steady(network), 100)
