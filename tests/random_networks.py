"""Seeded looped networks, and a check of a steady state that uses the formulas only."""

from collections import Counter

import numpy as np

from hydrocalc.formulas import friction, weirs
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Network,
    Pipe,
    PressureReducingValve,
    Pump,
    Reservoir,
    Valve,
    Weir,
)
from hydrocalc.network._pump_curve import PumpCurve


def random_network(seed, *, size=20, devices=0.2, weirs=0.0, reducers=0.0, law="colebrook"):
    """A tree of pipes, which makes every offtake feasible, with loops and dead ends of any kind of link."""
    rng = np.random.default_rng(seed)
    nodes = [Reservoir("R0", rng.uniform(90, 110))]
    links = []

    def pipe(name, start, end, **options):
        length, diameter = 10 ** rng.uniform(0, 3.7), rng.uniform(0.15, 0.8)
        return Pipe(name, start, end, length, diameter, rng.uniform(0, 2e-3), friction=law, **options)

    def device(name, start, end):
        flow, head = rng.uniform(0.01, 0.2), rng.uniform(2, 40)
        choices = [
            Valve(name, start, end, 0.3, 10 ** rng.uniform(-1, 3)),
            Valve(name, start, end, 0.3, 1.0, is_open=False),
            FlowControlValve(name, start, end, 0.3, flow / 4, 1.0),
            pipe(name, start, end, check_valve=True),
            Pump(name, start, end, ((flow, head),)),
            Pump(name, start, end, ((0, head), (flow, 0.9 * head), (2 * flow, 0.6 * head), (3 * flow, 0))),
        ]
        return choices[rng.integers(len(choices))]

    def connect(start, end, weirs, devices):
        name, draw = f"L{len(links)}", rng.random()
        if draw > 1 - reducers:  # it points away from the first reservoir, so the tree can still feed all
            links.append(
                PressureReducingValve(name, start, end, 0.2, rng.uniform(70, 105), rng.uniform(0.1, 5))
            )
            return
        start, end = rng.permutation([start, end]).tolist()
        if draw < weirs:
            links.append(Weir(name, start, end, rng.uniform(85, 105), rng.uniform(0.3, 15)))
        elif draw < weirs + devices:
            links.append(device(name, start, end))
        else:
            links.append(pipe(name, start, end, k=rng.uniform(0, 3)))

    def any_node():
        return nodes[rng.integers(len(nodes))].name

    for index in range(size):
        connect(any_node(), f"J{index}", 0, 0)
        demand = rng.choice([0, 1]) * rng.uniform(0 if reducers else -0.005, 0.02)
        nodes.append(Junction(f"J{index}", 0.0, demand=demand))
    for index in (1, 2):
        connect(f"J{rng.integers(size)}", f"R{index}", weirs, devices)
        nodes.append(Reservoir(f"R{index}", rng.uniform(80, 110)))
    for index in range(size // 2):
        connect(any_node(), f"X{index}", weirs, devices)
        nodes.append(Junction(f"X{index}", 0.0))
    for _ in range(size // 2):
        start, end = any_node(), any_node()
        if start != end and not start[0] == end[0] == "R":
            connect(start, end, weirs, devices)
    return Network(nodes, links)


def zoned_town(seed):
    """Two to five terraces of gridded streets, each fed from above through valves of much the same setting.

    Some zones have a tank of their own. Demands are nil in a tenth of the towns, and a trickle in a fifth.
    """
    rng = np.random.default_rng(seed)
    factor = rng.choice([0, 10 ** rng.uniform(-6, -1), rng.uniform(0.1, 3)], p=[0.1, 0.2, 0.7])
    nodes, links, above = [Reservoir("R", 400.0)], [], ["R"]

    def pipe(start, end, diameter):
        length = rng.uniform(50, 600)
        links.append(Pipe(f"p{len(links)}", start, end, length, diameter, 2e-4))

    for zone in range(rng.integers(2, 6)):
        ground, side = 340.0 - 50 * zone, rng.integers(2, 5)
        streets = {(row, column): f"z{zone}_{row}_{column}" for row in range(side) for column in range(side)}
        for (row, column), name in streets.items():
            demand = factor * rng.uniform(0, 1.5e-3)
            nodes.append(Junction(name, ground + rng.uniform(-10, 10), demand=demand))
            for before in streets.keys() & {(row - 1, column), (row, column - 1)}:
                pipe(streets[before], name, rng.choice([0.08, 0.1, 0.15, 0.2]))
        names, setting = list(streets.values()), ground + rng.uniform(30, 35)
        for index in range(rng.integers(1, 5)):
            inlet, outlet = f"a{zone}{index}", f"b{zone}{index}"
            nodes += [Junction(inlet, ground), Junction(outlet, ground)]
            pipe(str(rng.choice(above)), inlet, 0.2)
            pipe(outlet, str(rng.choice(names)), 0.2)
            head, k = setting - rng.choice([0, 0, 0.01, 0.3, 2]), rng.choice([0.0, 3.0])
            links.append(PressureReducingValve(f"v{zone}{index}", inlet, outlet, 0.15, head, k))
        if rng.random() < 0.3:
            nodes.append(Reservoir(f"T{zone}", setting + rng.uniform(-3, 3)))
            pipe(str(rng.choice(names)), f"T{zone}", 0.15)
        above = names
    return Network(nodes, links)


def assert_steady(state, tolerance=1e-7):
    """Every node balances, and every link in service obeys its own law."""
    network, received = state.network, Counter()
    for link in network.links.values():
        flow = state.flow[link.name]
        received[link.start] -= flow
        received[link.end] += flow
        if not link.is_open or link.name in state.out_of_service:
            assert flow == 0, link
        else:
            _assert_law(link, flow, state.head[link.start], state.head[link.end], network, tolerance)
    for node in network.nodes.values():
        assert isinstance(node, Reservoir) or abs(received[node.name] - node.demand) < 1e-8, node


def _assert_law(link, flow, start, end, network, tolerance):
    if isinstance(link, Weir):
        high, low = (start, end) if flow >= 0 else (end, start)
        if flow == 0 and max(start, end) <= link.crest + 2 * tolerance:
            return
        head = weirs.weir_head(abs(flow), link.length, link.coefficient, tailwater=low - link.crest)
        assert abs(link.crest + head - high) < 2 * tolerance, link
        return
    spare = start - end - _loss(link, flow, network)
    if isinstance(link, PressureReducingValve):
        spare = min(spare, link.head - end)
    if isinstance(link, Pump | PressureReducingValve) or getattr(link, "check_valve", False):
        assert flow >= 0, link
        spare = max(spare, 0) if flow == 0 else spare
    if isinstance(link, FlowControlValve):
        assert flow <= link.flow + 1e-9, link
        spare = min(spare, 0) if flow == link.flow else spare
    assert abs(spare) < tolerance, link


def _loss(link, flow, network):
    if isinstance(link, Pump):
        return -PumpCurve(link.curve)(flow)[0]
    velocity = friction.mean_velocity(flow, link.diameter)
    loss = friction.local_loss(link.k, velocity)
    if isinstance(link, Pipe):
        reynolds = friction.reynolds(velocity, link.diameter, viscosity=network.viscosity)
        factor = friction.friction_factor(reynolds, link.roughness / link.diameter)
        loss += friction.darcy_loss(factor, link.length, link.diameter, velocity)
    return loss
