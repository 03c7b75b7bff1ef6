"""The solver beside the real EPANET engine."""

import pytest

from hydrocalc.io.epanet._units import EPANET_GRAVITY
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.verification.steady import through_epanet
from tests.random_networks import random_network


def compare(network, head_tolerance=2e-3, flow_tolerance=1e-4, still_nodes=True):
    """EPANET rounds its constant for local losses at 1e-4, and lets shut links seep."""
    state = solve_steady(Network(network.nodes.values(), network.links.values(), gravity=EPANET_GRAVITY))
    peer = through_epanet(state)
    running = state.links[state.links.flow != 0]
    for name in state.head if still_nodes else {*running.start, *running.end}:
        assert state.head[name] == pytest.approx(peer.epanet_head[name], abs=head_tolerance), name
    flows = {name: peer.epanet_flow[name] for name in state.flow}
    assert state.flow == pytest.approx(flows, abs=flow_tolerance, rel=1e-4)
    return state


@pytest.mark.parametrize("seed", range(40))
def test_random_loops_with_pumps_valves_and_dead_ends_on_the_same_law(seed):
    compare(random_network(seed, size=10 + 2 * seed, law="swamee_jain"))


@pytest.mark.parametrize("seed", range(15))
def test_random_loops_with_reducing_valves(seed):
    """Behind a valve with no flow, EPANET's head may drift above the setting."""
    network = random_network(seed, size=10 + 2 * seed, devices=0, reducers=0.1, law="swamee_jain")
    compare(network, still_nodes=False)


@pytest.mark.parametrize("seed", range(5))
def test_colebrook_differs_by_no_more_than_swamee_jain_errs(seed):
    state = solve_steady(random_network(seed, devices=0))
    peer, spread = through_epanet(state), max(state.head.values()) - min(state.head.values())
    assert 0 < max(abs(head - peer.epanet_head[name]) for name, head in state.head.items()) < 0.03 * spread


def pipe(name, start, end, length):
    return Pipe(name, start, end, length, 0.9, 5e-4, friction="swamee_jain")


@pytest.mark.parametrize("demand", [0, 1e-4, 0.4])
def test_one_metre_beside_sixty_kilometres(demand):
    nodes = [Reservoir("R", 140), Junction("A", 0), Junction("B", 0, demand=demand), Junction("end", 0)]
    links = [pipe("in", "R", "A", 60e3), pipe("short", "A", "B", 1), pipe("long", "A", "B", 60e3)]
    state = compare(Network(nodes, [*links, pipe("stub", "B", "end", 1)]), flow_tolerance=1e-5)
    assert state.flow["stub"] == 0


def test_equal_levels_give_no_flow_at_all():
    nodes = [Reservoir("R", 50), Reservoir("S", 50), Junction("A", 0), Junction("B", 0)]
    state = compare(Network(nodes, [pipe(a + b, a, b, 500) for a, b in ("RA", "AB", "BS", "RB", "AS")]))
    assert set(state.flow.values()) == {0}
