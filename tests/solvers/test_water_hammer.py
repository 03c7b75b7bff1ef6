"""The cases of hydrocalc.verification.water_hammer are asserted there; these cover each element."""

import math
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydrocalc import InputError, SolverError
from hydrocalc.formulas.valves import BUTTERFLY, LINEAR, NEEDLE
from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.network import (
    AirValve,
    FlowControlValve,
    Junction,
    Network,
    Pipe,
    PressureReducingValve,
    Reservoir,
    Schedule,
    Tank,
    Throttle,
    Valve,
    Weir,
)
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import as_throttle, simulate_water_hammer

pytestmark = pytest.mark.filterwarnings("ignore::hydrocalc.doubts.Doubt")  # most cases have no elevations

G, SPEED = 9.81, 1000.0
AREA = math.pi / 4  # of the default pipe
IMPEDANCE = SPEED / (G * AREA)
VAPOUR = (2340 - 101_325) / (998 * G)


def smooth(start, end, length=1000.0, diameter=1.0, **more):
    return Pipe(f"{start}-{end}", start, end, length, diameter, 0.0, friction="fixed", **more)


def run(nodes, links, duration, **options):
    return simulate_water_hammer(solve_steady(Network(nodes, links)), duration, wave_speed=SPEED, **options)


def stop(flow, duration=0.01):
    return Schedule.ramp(flow, 0, duration)


def at(result, history, time):
    return np.interp(time, result.time, history)


def random_network(rng):
    """Loops of long and very short pipes, with a tank, check valves, air valves and an end valve."""
    count = int(rng.integers(3, 9))
    nodes = [Reservoir("source", 60.0, elevation=0.0)]
    for i in range(count):
        vent = AirValve(rng.uniform(0.02, 0.2)) if rng.random() < 0.3 else None
        nodes.append(Junction(f"n{i}", rng.uniform(0, 15), demand=rng.uniform(0, 0.01), air_valve=vent))
    throttle = Throttle(0.2) if rng.random() < 0.5 else None
    nodes.append(Tank("tank", ((-500.0, 1.0), (55.0, 3.0)), elevation=0.0, overflow=61.0, throttle=throttle))
    names = [node.name for node in nodes]
    pairs = [(names[rng.integers(i)], names[i]) for i in range(1, len(names))]
    loops = [tuple(rng.choice(names, 2, replace=False)) for _ in range(3)]
    links = [
        Pipe(
            f"p{i}",
            str(start),
            str(end),
            rng.choice([1.0, 12.0, rng.uniform(200, 2000), rng.uniform(200, 2000)]),
            rng.uniform(0.4, 0.8),
            1e-4,
            k=rng.uniform(0, 3),
            check_valve=bool(i >= len(pairs) and rng.random() < 0.4),
        )
        for i, (start, end) in enumerate(pairs + loops)
    ]
    valve = Valve("valve", f"n{count - 1}", "outlet", 0.3, 30.0, curve=BUTTERFLY)
    return solve_steady(Network([*nodes, Reservoir("outlet", 20.0)], [*links, valve]))


@pytest.mark.parametrize("seed", range(12))
def test_with_no_event_the_steady_state_holds(seed):
    state = random_network(np.random.default_rng(seed))
    result = simulate_water_hammer(state, 20, wave_speed=SPEED, unsteady_friction=seed % 2)
    assert (result.nodes.highest - result.nodes.lowest).max() < 1e-5
    assert max(np.abs(flow - state.flow[name]).max() for name, flow in result.flow.items()) < 1e-6


@pytest.mark.parametrize("seed", range(25))
def test_a_slam_in_any_network_keeps_the_volume_and_stays_above_vapour(seed):
    state = random_network(np.random.default_rng(seed))
    slam = Schedule((0, 0.5, 8, 8.5), (1, 0, 0, 1))
    options = {"unsteady_friction": seed % 2, "time_step": 0.01 if seed > 4 else None}
    result = simulate_water_hammer(state, 15, openings={"valve": slam}, wave_speed=SPEED, **options)
    assert result.balance.relative_error < 0.005
    assert (result.nodes.lowest - state.nodes.elevation).min() >= VAPOUR
    assert at(result, result.flow["valve"], 5) == 0


def test_a_branch_shares_the_wave_by_area():
    nodes = [Reservoir("lake", 300), Junction("tee"), Junction("dead"), Junction("end", demand=0.5)]
    links = [smooth("lake", "tee", diameter=2), smooth("tee", "dead"), smooth("tee", "end")]
    result = run(nodes, links, 3, demands={"end": stop(0.5)})
    passed = 0.5 * IMPEDANCE * 2 * 1 / (4 + 1 + 1)
    assert at(result, result.head["tee"], 1.5) == pytest.approx(300 + passed)
    assert at(result, result.head["dead"], 2.5) == pytest.approx(300 + 2 * passed)


def test_a_loop_of_twin_pipes_acts_as_one_of_double_area():
    nodes, closure = [Reservoir("lake", 300), Junction("end", demand=1)], {"end": stop(1, 7)}
    twins = [Pipe(name, "lake", "end", 1000, 1, 0.02, friction="fixed") for name in "ab"]
    single = Pipe("c", "lake", "end", 1000, 2**0.5, 0.02 * 2**0.5, friction="fixed")
    loop, line = (run(nodes, links, 20, demands=closure, time_step=0.01) for links in (twins, [single]))
    assert loop.head["end"] == pytest.approx(line.head["end"], abs=1e-5)


@pytest.mark.parametrize("how", ["openings", "flows"])
def test_an_inline_valve_raises_one_side_and_lowers_the_other(how):
    nodes = [Reservoir("a", 210), Junction("up"), Junction("down"), Reservoir("b", 200)]
    links = [smooth("a", "up"), Valve("v", "up", "down", 1, 2 * G * 10), smooth("down", "b")]  # 1 m/s
    result = run(nodes, links, 1, **{how: {"v": stop(1 if how == "openings" else AREA)}})
    assert result.head["up"][-1] == pytest.approx(210 + SPEED / G)
    assert result.head["down"][-1] == pytest.approx(200 - SPEED / G)


def test_a_shut_valve_opens_to_the_new_steady_flow():
    nodes = [Reservoir("a", 50), Junction("up"), Reservoir("b", 0)]
    links = [Pipe("main", "a", "up", 1000, 0.3, 1e-3), Valve("v", "up", "b", 0.3, 300, is_open=False)]
    result = run(nodes, links, 200, openings={"v": Schedule.ramp(0, 1, 10)})
    opened = solve_steady(result.state.network.with_link("v", is_open=True))
    assert result.flow["v"][-1] == pytest.approx(opened.flow["v"], rel=0.005)


def test_a_check_valve_traps_the_surge():
    nodes = [Reservoir("lake", 100), Junction("end", demand=0.5)]
    result = run(nodes, [smooth("lake", "end", check_valve=True)], 10, demands={"end": stop(0.5)})
    assert at(result, result.head["end"], [1, 3, 5, 7]) == pytest.approx(100 + 0.5 * IMPEDANCE)


def test_a_vapour_cavity_follows_the_wave_diagram():
    # The rebound of 0.5 m³/s exceeds the head above vapour, so the column leaves the valve for a phase.
    nodes = [Reservoir("lake", 30, elevation=-1), Junction("end", -1, demand=0.5)]
    result = run(nodes, [smooth("lake", "end")], 6.5, demands={"end": stop(0.5, 0.001)}, time_step=0.002)
    step = (30 - VAPOUR) / IMPEDANCE
    assert result.nodes.lowest["end"] == pytest.approx(VAPOUR)
    assert result.nodes.cavity["end"] == pytest.approx(2 * (0.5 - step), rel=0.01)
    assert result.nodes.highest["end"] == pytest.approx(30 + IMPEDANCE * (4 * step - 0.5), rel=0.01)
    assert result.column_separates


def test_cavities_open_inside_a_pipe_and_only_where_elevations_are_known():
    def rebound(lake):
        nodes = [Reservoir("lake", 40, elevation=lake), Junction("end", -100, demand=0.8)]
        return run(nodes, [smooth("end", "lake")], 8, demands={"end": stop(0.8)})

    known, unknown = rebound(30), rebound(None)
    envelope = known.envelope(["lake", "end"])
    assert (envelope.lowest - envelope.crown).min() == pytest.approx(VAPOUR)
    assert known.pipes.cavity.max() > 0 and known.balance.relative_error < 1e-3
    assert not unknown.column_separates


def test_of_two_cavities_across_a_lossless_valve_only_the_higher_stays():
    nodes = [Junction("low", 0, demand=-1), Junction("high", 0.2), Reservoir("lake", 10)]
    links = [Valve("v", "low", "high", 1), smooth("high", "lake")]
    result = run(nodes, links, 1, demands={"low": stop(-1, 0.001)}, time_step=0.01)
    assert result.nodes.cavity["low"] == 0
    assert result.nodes.cavity["high"] == pytest.approx(1 - (10 - 1.2 - VAPOUR) / IMPEDANCE, rel=0.01)


def test_an_air_pocket_is_expelled_as_the_rigid_column_says():
    vent, length, atmosphere = AirValve(0.03), 50.0, 101_325 / (998 * G)
    nodes = [Junction("top", -1, demand=-1, air_valve=vent), Reservoir("lake", 2)]
    result = run(nodes, [smooth("top", "lake", length)], 6, demands={"top": stop(-1)})

    def rates(_, y):
        flow, volume, air = y
        pressure = atmosphere * air / volume
        drive = (atmosphere**2 - pressure**2) / (2 * atmosphere)
        speed = math.sqrt(2 * G * 998 / 1.292 * abs(drive) / (1.5 if drive > 0 else 1.9))
        return (
            G * AREA / length * (pressure - atmosphere - 2),
            flow,
            math.copysign(speed, drive) * AREA * 0.03**2,
        )

    reference = solve_ivp(rates, (0, 1.5), [1, 1e-4, 1e-4], rtol=1e-7, atol=1e-10, method="LSODA")
    assert result.nodes.cavity["top"] == pytest.approx(reference.y[1].max(), rel=0.05)
    assert result.nodes.highest["top"] > 2


def test_a_throttled_tank_with_chambers_follows_the_rigid_column():
    tank = Tank("shaft", ((-50.0, 20.0), (4.0, 80.0)), demand=10.0, throttle=Throttle(1.5))
    tunnel = Pipe("tunnel", "lake", "shaft", 2000, 2.5, 1e-3, wave_speed=SPEED)
    state, closure = solve_steady(Network([Reservoir("lake", 0), tank], [tunnel])), {"shaft": stop(10, 40)}
    rigid, elastic = (
        solver(state, 400, demands=closure) for solver in (simulate_mass_oscillation, simulate_water_hammer)
    )
    assert elastic.level["shaft"].max() == pytest.approx(rigid.level["shaft"].max(), rel=0.02)
    assert elastic.level["shaft"].min() == pytest.approx(rigid.level["shaft"].min(), rel=0.02)


def test_a_tank_spills_what_the_energy_balance_leaves():
    nodes = [Reservoir("lake", 0), Tank("shaft", ((-50.0, 5.0),), demand=2.0, overflow=4.0)]
    result = run(nodes, [smooth("lake", "shaft")], 100, demands={"shaft": stop(2)})
    spilt = (1000 / (G * AREA) * 2**2 / 2 - 5 * 4**2 / 2) / 4
    assert result.level["shaft"].max() == 4
    assert result.balance.outflow - 5 * (4 - result.level["shaft"][-1]) == pytest.approx(spilt, rel=0.02)


def test_short_pipes_do_not_set_the_time_step():
    lengths = {"a": 1, "b": 60_000, "c": 12, "end": 1}
    nodes = [Reservoir("lake", 500), *map(Junction, "abc"), Junction("end", demand=0.5)]
    links = [smooth(a, b, lengths[b], 1 if b == "b" else 1.1) for a, b in pairwise(["lake", *lengths])]
    result = run(nodes, links, 200, demands={"end": stop(0.5, 10)})
    assert result.time_step > 0.1 and list(result.pipes.lumped) == [True, False, True, True]
    assert result.nodes.highest["end"] == pytest.approx(500 + 0.5 * IMPEDANCE, abs=0.05)


@pytest.mark.parametrize("closure", [0.01, 2, 30])
def test_a_line_of_lumped_pipes_keeps_its_elasticity_and_does_not_ring(closure):
    names = ["lake", *map(str, range(599)), "end"]
    nodes = [Reservoir("lake", 100), *map(Junction, names[1:-1]), Junction("end", demand=0.5)]
    links = [smooth(*ends, 5, 1 + i % 2 / 1000) for i, ends in enumerate(pairwise(names))]
    result = run(nodes, links, 12, demands={"end": stop(0.5, closure)}, time_step=0.03, record=["end"])
    assert result.pipes.lumped.all() and list(result.head) == ["end"]
    assert result.nodes.highest["end"] - 100 == pytest.approx(
        2 * 3000 * 0.5 / AREA / (G * max(closure, 6)), rel=0.03
    )


@pytest.mark.parametrize("phases", [0.0001, 0.05, 5])
def test_a_line_of_uneven_reaches_acts_as_one_pipe(phases):
    rng = np.random.default_rng(1)
    lengths, names = np.exp(rng.uniform(0, 6, 300)), ["lake", *map(str, range(299)), "end"]
    nodes = [Reservoir("lake", 100), *map(Junction, names[1:-1]), Junction("end", demand=0.5)]
    links = [
        smooth(*rng.permutation(ends).tolist(), x) for ends, x in zip(pairwise(names), lengths, strict=True)
    ]
    phase = 2 * lengths.sum() / SPEED
    shuffled = [links[i] for i in rng.permutation(300)]
    result = run(nodes, shuffled, (phases + 3) * phase, demands={"end": stop(0.5, phases * phase)}, record=[])
    assert result.nodes.highest.max() - 100 == pytest.approx(0.5 * IMPEDANCE / max(phases, 1), rel=0.002)


@pytest.mark.parametrize("scenario", ["phase3.low_weir.design", "phase3.max"])
def test_a_whole_aqueduct_with_free_or_drowned_weirs_follows_the_rigid_column(scenario):
    system = load_system(Case(Path(__file__).parents[2] / "data" / "marcio"), "reconciled")
    state, cut = solve_steady(system.network(scenario)), {"nodo_a_upstream": stop(-6.7, 1)}
    still = simulate_water_hammer(state, 60).nodes
    assert (still.highest - still.lowest).max() < 1e-6
    rigid, elastic = (
        solve(state, 2400, demands=cut) for solve in (simulate_mass_oscillation, simulate_water_hammer)
    )
    fall = rigid.extremes["initial"] - rigid.extremes["lowest"]
    assert (elastic.nodes.lowest - rigid.extremes["lowest"]).abs().max() < 0.02 * fall.max()
    assert elastic.balance.relative_error < 1e-4


def test_a_check_valve_holds_a_tank_at_its_upsurge():
    nodes = [Reservoir("lake", 0), Junction("in"), Tank("shaft", ((-50.0, 20.0),), demand=1.0)]
    links = [smooth("lake", "in"), Valve("clapet", "in", "shaft", 1, check_valve=True)]
    result = run(nodes, links, 300, demands={"shaft": stop(1)})
    assert result.level["shaft"][-1] == pytest.approx(math.sqrt(1000 / (G * AREA * 20)), rel=0.01)
    assert result.flow["clapet"].min() > -1e-9


def test_the_adjustment_is_reported():
    nodes = [Reservoir("lake", 100), Junction("end")]
    pipe = run(nodes, [smooth("lake", "end", 1030)], 1, time_step=0.1).pipes.iloc[0]
    assert (pipe.reaches, pipe.adjusted_speed, pipe.adjustment) == pytest.approx((10, 1030, 0.03))


def test_unsteady_friction_damps_the_later_peaks_only():
    nodes = [Reservoir("lake", 100), Junction("end", demand=0.002)]
    links = [Pipe("main", "lake", "end", 100, 0.1, 1e-5)]
    plain, damped = (
        run(nodes, links, 8, demands={"end": stop(0.002)}, unsteady_friction=u) for u in (False, True)
    )
    first, last = plain.time < 0.2, plain.time > 7.5
    assert damped.head["end"][first].max() - 100 == pytest.approx(
        plain.head["end"][first].max() - 100, rel=0.03
    )
    assert 0 < np.ptp(damped.head["end"][last]) < 0.8 * np.ptp(plain.head["end"][last])


def test_the_envelope_of_a_slow_stop_is_michauds_straight_line():
    nodes = [Reservoir("lake", 100, elevation=10), Junction("mid", 0), Junction("end", demand=AREA)]
    result = run(nodes, [smooth("mid", "lake"), smooth("mid", "end")], 8, demands={"end": stop(AREA, 20)})
    envelope = result.envelope(["lake", "mid", "end"])
    assert envelope.highest.to_numpy() == pytest.approx(100 + 2 * envelope.chainage / (G * 20))
    assert envelope.crown[envelope.name == "mid"].item() == 1 and math.isnan(envelope.crown.iloc[-1])


def test_a_flow_control_valve_becomes_a_throttled_needle_valve():
    nodes = [Reservoir("a", 50), Junction("up"), Reservoir("b", 0)]
    state = solve_steady(Network(nodes, [smooth("a", "up"), FlowControlValve("v", "up", "b", 1, AREA)]))
    network, opening = as_throttle(state, "v", LINEAR, open_k=2 * G * 50 / 16)
    assert opening == pytest.approx(0.25)
    result = simulate_water_hammer(
        solve_steady(network), 200, openings={"v": Schedule.ramp(opening, 0.5, 5)}, wave_speed=SPEED
    )
    assert result.flow["v"][[0, -1]] == pytest.approx([AREA, 2 * AREA])
    assert as_throttle(state, "v", NEEDLE, open_k=1e6)[1] == 1


NODES = [Reservoir("a", 50), Junction("up", demand=0.1), Reservoir("b", 0)]
LINKS = [smooth("a", "up"), Valve("v", "up", "b", 1, 100)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_step": 1e-7}, "grid points, and the limit is"),
        ({"duration": 1e9, "time_step": 0.1}, "time steps, and the limit is"),
        ({"duration": 10, "time_step": 1e-5}, "point-steps, and the limit is"),
        ({"duration": -1}, "duration: expected a positive"),
        ({"openings": {"w": stop(1)}}, "did you mean 'v'"),
        ({"openings": {"v": stop(2)}}, "from 0 .shut. to 1"),
        ({"openings": {"v": Schedule.ramp(0, 1, 1)}}, "expected to start above 0"),
        ({"openings": {"v": stop(1)}, "flows": {"v": stop(1)}}, "not both"),
        ({"demands": {"up": stop(0.2)}}, "start at the steady 0.1"),
        ({"demands": {"a": stop(0.1)}}, "unknown junction or tank"),
        ({"record": ["upp"]}, "did you mean 'up'"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        run(NODES, LINKS, **{"duration": 1, **options})


def test_what_is_not_modelled_is_refused_by_name():
    with pytest.raises(InputError, match=r"weir 'spill'.*at 'up'"):
        run(NODES, [*LINKS, Weir("spill", "up", "b", 49, 1)], 1)
    with pytest.raises(InputError, match="pressure reducing valve 'prv'"):
        run(NODES, [*LINKS, PressureReducingValve("prv", "up", "b", 0.1, -5)], 1)
    with pytest.raises(InputError, match="pipe 'a-up': expected a wave_speed"):
        simulate_water_hammer(solve_steady(Network(NODES, LINKS)), 1)


def test_leaving_the_range_names_the_place():
    tank = Tank("shaft", ((49.0, 1.0),))
    with pytest.raises(SolverError, match="tank 'shaft' runs empty"):
        run([NODES[0], tank], [smooth("a", "shaft")], 30, demands={"shaft": Schedule.ramp(0, 1, 1)})
    with pytest.raises(SolverError, match="node 'hill': the steady pressure is below"):
        run([NODES[0], Junction("hill", 70)], [smooth("a", "hill")], 1)
    nodes, links = [*NODES[:2], Junction("b", demand=0.1)], LINKS
    with pytest.raises(SolverError, match="node 'b'"):
        run(nodes, links, 2, openings={"v": stop(1, 1)})


def test_numba_is_imported_only_when_used():
    code = "import sys, hydrocalc.solvers.water_hammer; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("simulate", [simulate_water_hammer, simulate_mass_oscillation])
def test_a_pipe_with_the_name_of_a_dry_node_is_simulated(simulate):
    """EPANET's files number their nodes and their links alike."""

    def highest(dry):
        nodes = [Reservoir("lake", 100), Tank("shaft", ((0, 20),), demand=1), Junction(dry)]
        pipes = [Pipe(name, "lake", "shaft", 1000, 0.8, 1e-4, wave_speed=SPEED) for name in "12"]
        shut = Valve("gate", "shaft", dry, 0.5, is_open=False)
        state = solve_steady(Network(nodes, [*pipes, shut]))
        return simulate(state, 120, demands={"shaft": Schedule.ramp(1, 0, 1)}).level["shaft"].max()

    assert highest("2") == pytest.approx(highest("3"))
