import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Valve, Weir
from hydrocalc.solvers.line import along, solve_line
from hydrocalc.solvers.steady import solve_steady


def main(upstream=150.0, downstream=100.0, offtake=0.02):
    nodes = [
        Reservoir("A", upstream, elevation=90),
        Junction("B", 70, demand=offtake),
        Junction("C", 80),
        Reservoir("D", downstream, elevation=85),
    ]
    pipes = [
        Pipe("AB", "A", "B", 4000, 0.5, 1e-4, k=0.5),
        Pipe("CB", "C", "B", 30, 0.3, 5e-4, k=6),  # laid against the flow
        Pipe("CD", "C", "D", 2500, 0.4, 1e-3, k=1),
    ]
    return Network(nodes, pipes)


@settings(max_examples=15, deadline=None)
@given(flow=st.floats(0.03, 1), share=st.floats(0, 0.9))
def test_the_five_problems_are_inverses_of_one_another(flow, share):
    offtake = share * flow
    level = solve_line(main(offtake=offtake), "upstream_level", flow=flow).upstream_level
    exact = main(level, offtake=offtake)
    assert solve_line(exact, "flow").flow == pytest.approx(flow, rel=1e-5)
    assert solve_line(exact, "valve", flow=flow).valve_head == pytest.approx(0, abs=1e-6)
    assert solve_line(
        main(level, 0, offtake), "downstream_level", flow=flow
    ).downstream_level == pytest.approx(100)
    bore = solve_line(exact, "diameter", flow=flow).diameter
    assert 0.3 < bore < 0.5
    for name in exact.links:
        exact = exact.with_link(name, diameter=bore)
    assert solve_line(exact, "flow").flow == pytest.approx(flow, rel=1e-5)


def test_the_reach_table_follows_the_line_and_meets_both_levels():
    line = solve_line(main(), "valve", flow=0.15)
    table = line.reaches
    assert list(table["flow"]) == pytest.approx([0.15, 0.13, 0.13])
    assert list(table["start"]) == ["A", "B", "C"]
    assert table["local_loss"]["CB"] == pytest.approx(6 * (0.13 / (math.pi * 0.15**2)) ** 2 / 19.62)
    losses = (table["friction_loss"] + table["local_loss"]).cumsum()
    assert list(table["head_from_upstream"]) == pytest.approx(list(150 - losses))
    assert table["head_from_downstream"].iloc[-1] == pytest.approx(100)
    assert line.head_loss == pytest.approx(losses.iloc[-1])


@pytest.mark.parametrize("node", "ABCD")
def test_a_real_valve_that_burns_the_head_gives_the_same_flow_and_profile(node):
    line = solve_line(main(), "valve", flow=0.15, valve_at=node)
    state = solve_steady(line.with_valve("V", 0.25))
    assert state.flow["AB"] == pytest.approx(0.15)
    assert list(line.profile["head"]) == pytest.approx(sorted(state.head.values(), reverse=True))


def test_too_little_head_is_a_result():
    line = solve_line(main(), "valve", flow=0.6)
    assert line.valve_head < 0
    assert line.profile["head"].iloc[-1] == pytest.approx(100 + line.valve_head)
    assert solve_line(main(upstream=95), "flow").flow < 0
    assert solve_line(main(upstream=95), "diameter", flow=0.1).diameter is None
    with pytest.raises(InputError, match="head to burn"):
        line.with_valve("V", 0.3)


def test_still_water_leaves_all_the_head():
    assert solve_line(main(offtake=0), "valve", flow=0).valve_head == pytest.approx(50)


def test_along_gives_chainage_and_crown_across_a_weir():
    network = main().with_elements(
        Junction("E", 85), Valve("bypass", "D", "E", 0.4, is_open=False), Weir("sill", "D", "E", 99, 2)
    )
    state = solve_steady(network.with_node("E", demand=0.01))
    table = along(state, list("ABCDE"))
    assert list(table["chainage"]) == [0, 4000, 4030, 6530, 6530]
    assert list(table["crown"]) == pytest.approx([90.5, 70.5, 80.4, 85.4, 85.4])


def test_a_long_line_equals_one_pipe_of_its_length():
    count = 3000
    nodes = [Reservoir("0", 100), *(Junction(str(i)) for i in range(1, count)), Reservoir(str(count), 0)]
    pipes = [Pipe(f"p{i}", str(i), str(i + 1), 10, 0.5, 1e-4) for i in range(count)]
    whole = Network([nodes[0], nodes[-1]], [Pipe("p", "0", str(count), 10 * count, 0.5, 1e-4)])
    line = solve_line(Network(nodes, pipes), "flow")
    assert line.flow == pytest.approx(solve_line(whole, "flow").flow)
    assert np.diff(line.profile["head"]) == pytest.approx(-100 / count)


@pytest.mark.parametrize(
    ("network", "solve_for", "options", "message"),
    [
        (main(), "valves", {"flow": 0.1}, "did you mean 'valve'"),
        (main(), "valve", {}, "flow: expected a value"),
        (main(), "valve", {"flow": -1}, "flow: expected zero or"),
        (main(), "valve", {"flow": 0.01}, "at least the offtakes"),
        (main(), "valve", {"flow": 0.1, "valve_at": "Z"}, "unknown node 'Z'"),
        (main().with_elements(Junction("D")), "flow", {}, "a reservoir at each end"),
        (main().with_elements(Reservoir("C", 120)), "flow", {}, "no fixed level between"),
        (main().with_elements(Pipe("AD", "A", "D", 10, 0.1, 0)), "flow", {}, "'AD'.*single chain"),
        (main().with_link("CB", is_open=False), "flow", {}, "'CB'.*open pipes"),
    ],
)
def test_refusals(network, solve_for, options, message):
    with pytest.raises(InputError, match=message):
        solve_line(network, solve_for, **options)
