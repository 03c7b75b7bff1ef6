"""Runs whose numbers would look right and be wrong: a coarse grid, a missing elevation, a dry offtake."""

import math
from itertools import pairwise

import numpy as np
import pytest

from hydrocalc import SolverError
from hydrocalc.doubts import Doubt, collected
from hydrocalc.network import AirValve, Junction, Network, Pipe, Reservoir, Schedule, Tank, Valve
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import simulate_water_hammer

VAPOUR = (2340 - 101_325) / (998 * 9.81)


def pipe(start, end, length, diameter):
    return Pipe(f"{start}-{end}", start, end, length, diameter, 0.02, friction="fixed", wave_speed=1000)


def shut(state, closure, duration, left_open=0.0, **options):
    with collected():
        stroke = Schedule.ramp(1, left_open, closure)
        return simulate_water_hammer(state, duration, openings={"valve": stroke}, **options)


def codes(run):
    return [doubt.code for doubt in run.doubts]


def main_with_tail(*sizes, jet=0.002):
    """Pipes of these (length, diameter) from a level of 100 m to a valve whose Cd A is `jet`."""
    names = ["lake", *map(str, range(len(sizes)))]
    nodes = [
        Reservoir("lake", 100, elevation=0),
        *(Junction(name, 0) for name in names[1:]),
        Reservoir("out", 0),
    ]
    pipes = [pipe(*ends, *size) for ends, size in zip(pairwise(names), sizes, strict=True)]
    valve = Valve("valve", names[-1], "out", 1, (math.pi / 4 / jet) ** 2)
    return solve_steady(Network(nodes, [*pipes, valve]))


@pytest.mark.parametrize("duration", [5, 150])
def test_the_default_grid_finds_the_peak_in_a_short_narrow_pipe(duration):
    run = shut(main_with_tail((30_000, 0.5), (20, 0.2)), 0.05, duration)
    assert run.nodes.highest.max() == pytest.approx(323, abs=1) and not run.doubts


@pytest.mark.parametrize("seed", range(12))
def test_the_default_grid_agrees_with_a_fine_one_whatever_ends_the_main(seed):
    rng = np.random.default_rng(seed)
    tail = [(rng.integers(2, 60), rng.uniform(0.15, 0.7)) for _ in range(rng.integers(1, 3))]
    state = main_with_tail((rng.integers(2000, 30_000), 0.5), *tail, jet=rng.uniform(0.0003, 0.001))
    closure = 10 ** rng.uniform(-2, 0)
    default, fine = (shut(state, closure, closure + 1, time_step=step) for step in (None, 0.0005))
    assert default.nodes.highest.max() - 100 == pytest.approx(fine.nodes.highest.max() - 100, rel=0.04)


def test_a_grid_too_fine_to_afford_is_a_doubt():
    run = shut(main_with_tail((60_000, 0.5), (1, 0.1), jet=0.0003), 0.001, 600, record=[])
    assert codes(run) == ["water_hammer.grid"]


def rebound(lake, end=0.0, jet=0.01):
    nodes = [Reservoir("lake", 40, elevation=lake), Junction("end", end), Reservoir("out", 0)]
    valve = Valve("valve", "end", "out", 1, (math.pi / 4 / jet) ** 2)
    return solve_steady(Network(nodes, [pipe("lake", "end", 1000, 0.4), valve]))


@pytest.mark.parametrize(
    ("lake", "end", "named"), [(None, 0, "lake"), (0, None, "end"), (None, None, "lake, end")]
)
def test_a_missing_elevation_that_may_hide_a_cavity_is_a_doubt(lake, end, named):
    with pytest.warns(Doubt, match=f"no elevation at {named},"):
        run = simulate_water_hammer(rebound(lake, end), 8, openings={"valve": Schedule.ramp(1, 0, 0.1)})
    assert codes(run) == ["water_hammer.elevation"]


def test_known_elevations_or_a_mild_surge_raise_no_doubt():
    run = shut(rebound(0), 0.1, 8)
    assert run.pipes.lowest.min() == pytest.approx(0.4 + VAPOUR) and not run.doubts
    assert not shut(rebound(None), 120, 130).doubts


def town_below_valve(town, *more):
    nodes = [Reservoir("lake", 60, elevation=0), Junction("up", 0), Junction("down", 5), town]
    links = [
        pipe("lake", "up", 500, 0.3),
        Valve("valve", "up", "down", 0.3, 5),
        pipe("down", "town", 500, 0.3),
    ]
    return solve_steady(Network(nodes, links).with_elements(*more))


@pytest.mark.parametrize("left_open", [0, 0.005])
@pytest.mark.parametrize(("elevation", "vent"), [(0, None), (20, None), (20, AirValve(0.05)), (None, None)])
def test_an_offtake_below_a_shut_valve_is_refused_by_name(elevation, vent, left_open):
    state = town_below_valve(Junction("town", elevation, demand=0.05, air_valve=vent))
    with pytest.raises(SolverError, match=r"offtake 'town'.* 0\.05 m³/s"):
        shut(state, 2, 20, left_open)


def test_an_offtake_is_refused_also_below_an_imposed_flow_or_a_valve_that_opens_again():
    state = town_below_valve(Junction("town", 0, demand=0.05))
    with pytest.raises(SolverError, match="offtake 'town'"):
        simulate_water_hammer(state, 20, flows={"valve": Schedule.ramp(0.05, 0.02, 2)})
    with pytest.raises(SolverError, match="offtake 'town': at 2 s"):
        simulate_water_hammer(state, 20, openings={"valve": Schedule((0, 2, 10, 12), (1, 0, 0, 1))})


def test_an_offtake_that_stops_too_or_has_a_tank_is_accepted():
    town = Junction("town", 0, demand=0.05)
    stopped = shut(town_below_valve(town), 2, 20, demands={"town": Schedule.ramp(0.05, 0, 2)})
    assert stopped.flow["down-town"][-1] == pytest.approx(0, abs=0.01)
    tank = Tank("tank", ((0.0, 50.0),), elevation=0), pipe("town", "tank", 200, 0.15)
    assert shut(town_below_valve(town, *tank), 0.1, 30).flow["town-tank"][-1] < -0.02


def test_an_offtake_in_a_passing_cavity_is_a_doubt():
    state = solve_steady(rebound(0).network.with_node("end", demand=0.002))
    assert codes(shut(state, 0.1, 8)) == ["water_hammer.offtake"]
