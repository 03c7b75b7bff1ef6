"""Towns of pressure zones, each fed through reducing valves side by side."""

import pytest

from hydrocalc import SolverError
from hydrocalc.network import FlowControlValve, Junction, Network, Pipe, PressureReducingValve, Reservoir
from hydrocalc.solvers.steady import solve_steady
from tests.random_networks import assert_steady, zoned_town

BATCH = 100
ONCE_HARD = (306, 374, 424, 592, 770, 801, 889, 1986)  # a trickle behind shut valves, or a starved zone


def assert_solved(seeds):
    for seed in seeds:
        state = solve_steady(zoned_town(seed))
        assert not state.out_of_service, seed
        assert_steady(state)


def test_a_few_hundred_towns_obey_every_law():
    assert_solved([*range(2 * BATCH), *ONCE_HARD])


@pytest.mark.ranges
@pytest.mark.parametrize("first", range(0, 5000, BATCH))
def test_five_thousand_towns_obey_every_law(first):
    assert_solved(range(first, first + BATCH))


@pytest.mark.parametrize("demand", [0, 1e-9, 1e-6, 0.02])
def test_twin_valves_share_the_flow_by_the_pipes_after_them(demand):
    nodes = [Reservoir("R", 100), Junction("A"), Junction("B"), Junction("town", demand=demand)]
    valves = [PressureReducingValve(f"v{end}", "R", end, 0.15, 50) for end in "AB"]
    pipes = [
        Pipe(end, end, "town", size, 0.2, 0.02, friction="fixed") for end, size in (("A", 100), ("B", 400))
    ]
    state = solve_steady(Network(nodes, [*valves, *pipes]))
    assert (state.flow["vA"], state.flow["vB"]) == pytest.approx((demand * 2 / 3, demand / 3), abs=1e-6)
    assert state.head["A"] == pytest.approx(50)


def test_a_valve_that_is_too_small_names_the_offtake_and_both_flows():
    nodes = [Reservoir("R", 90), Junction("B"), Junction("C", demand=0.012)]
    links = [FlowControlValve("v", "R", "B", 0.2, 0.01), Pipe("p", "B", "C", 500, 0.2, 1e-4)]
    with pytest.raises(SolverError, match="at 'C' cannot pass 'v': 12 l/s against the 10 l/s allowed"):
        solve_steady(Network(nodes, links))


@pytest.mark.parametrize("demand", [1e60, 1e200])
def test_a_runaway_is_told_in_numbers(demand):
    nodes = [Reservoir("R", 90), Junction("A", demand=demand)]
    with pytest.raises(SolverError) as error:
        solve_steady(Network(nodes, [Pipe("p", "R", "A", 500, 0.2, 1e-4)]))
    assert "nan" not in str(error.value) and "inf" not in str(error.value)
