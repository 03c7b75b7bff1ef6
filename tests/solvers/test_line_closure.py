import math
from itertools import pairwise

import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.line import solve_line
from hydrocalc.solvers.line_closure import simulate_closure


def main(downstream_level=100, lengths=(1000,)):
    """A frictionless main in which the water runs at 1 m/s and a wave at 1000 m/s."""
    nodes = [
        Reservoir("A", 200),
        *(Junction(str(n)) for n in range(1, len(lengths))),
        Reservoir("B", downstream_level),
    ]
    pipes = [
        Pipe(f"to {end.name}", start.name, end.name, length, 1, 1e-9, friction="fixed", wave_speed=1000)
        for (start, end), length in zip(pairwise(nodes), lengths, strict=True)
    ]
    return solve_line(Network(nodes, pipes), "valve", flow=math.pi / 4)


def rise(line, closure_time, law):
    return simulate_closure(line, closure_time, closure_time + 8, law=law).nodes.highest["B"] - 200


@pytest.mark.parametrize("law", ["flow", "area"])
def test_a_rapid_closure_gives_joukowsky(law):
    assert rise(main(), 1, law) == pytest.approx(1000 / 9.81, rel=1e-3)


def test_a_slow_fall_of_flow_gives_michaud():
    assert rise(main(), 20, "flow") == pytest.approx(2 * 1000 / (9.81 * 20), rel=1e-3)


def test_a_surveyed_main_of_many_short_reaches_gives_michaud():
    lengths = np.random.default_rng(0).uniform(1, 5, 300)
    assert rise(main(lengths=lengths), 20, "flow") == pytest.approx(2 * lengths.sum() / (9.81 * 20), rel=0.02)


def test_a_slow_fall_of_area_ends_at_allievis_limit():
    run = simulate_closure(main(), 40, 40, law="area")
    n = 1000 / (9.81 * 100 * 40)  # L v / (g H Tc)
    assert run.head["B"][-2] - 200 == pytest.approx(100 * n / 2 * (n + math.sqrt(n**2 + 4)), rel=0.02)


def test_missing_head_is_refused():
    with pytest.raises(InputError, match="enough head"):
        simulate_closure(main(201), 10, 20)
