import numpy as np
import pytest

from hydrocalc import InputError, SolverError
from hydrocalc.formulas.weirs import weir_flow, weir_head
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Network,
    Pipe,
    PressureReducingValve,
    Pump,
    Reservoir,
    Tank,
    Valve,
    Weir,
)
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import simulate_water_hammer
from tests.random_networks import assert_steady, random_network


def pipe(start, end, **options):
    return Pipe(start + end, start, end, 1000, 0.5, 1e-4, **options)


def solve(links, levels, **demands):
    names = dict.fromkeys(name for link in links for name in (link.start, link.end))
    nodes = [Reservoir(n, levels[n]) if n in levels else Junction(n, demand=demands.get(n, 0)) for n in names]
    state = solve_steady(Network(nodes, links))
    assert_steady(state)
    return state


# The last seeds need the damped steps or the second start, or leave a weir at rest between dry sides.
@pytest.mark.parametrize("seed", [*range(60), 194, 743, 746, 805, 1891])
def test_random_networks_with_weirs_obey_every_law(seed):
    state = solve_steady(random_network(seed, size=4 + seed % 25, weirs=0.25, devices=0.35))
    assert_steady(state)
    assert state.mass_residual < 1e-9
    assert state.energy_residual < 1e-8


@pytest.mark.parametrize(
    ("seed", "weirs", "reducers"),
    [(140, 0.5, 0), (2122, 0.5, 0), *((seed, 0, 0.15) for seed in (*range(30), 95, 338))],
)
def test_random_networks_with_reducing_valves_or_rings_of_weirs(seed, weirs, reducers):
    devices = 0.35 if weirs else 0.25
    assert_steady(
        solve_steady(
            random_network(seed, size=4 + seed % 25, weirs=weirs, reducers=reducers, devices=devices)
        )
    )


def test_loss_derivatives_match_finite_differences_under_mixed_laws():
    laws = {"colebrook": 1e-4, "swamee_jain": 1e-4, "fully_rough": 1e-3, "bazin": 0.16, "strickler": 80}
    laws |= {"hazen_williams": 120, "fixed": 0.02}
    losses = PipeLosses(
        [Pipe(f, "a", "b", 500, 0.3, r, friction=f, k=2) for f, r in laws.items()], 1e-6, 9.81
    )
    for value in (-0.3, 1e-4, 7e-4, 0.01):
        flow = np.full(len(laws), value)
        difference = (losses(flow * 1.000001)[0] - losses(flow * 0.999999)[0]) / (2e-6 * flow)
        np.testing.assert_allclose(losses(flow)[1], difference, rtol=1e-6)
    assert not losses(np.zeros(len(laws)))[0].any()


@pytest.mark.parametrize("level", [-5, 0, 0.001, 0.3, 0.499999, 0.5, 0.7, 40])
@pytest.mark.parametrize("other", [-1, 0.5])
def test_a_weir_between_levels_runs_free_drowned_level_reversed_or_dry(level, other):
    state = solve([Weir("w", "A", "B", 0, 10)], {"A": other, "B": level})
    assert state.flow["w"] == pytest.approx(weir_flow(other, 10, 0.4, tailwater=level), abs=1e-4)
    status = "dry" if max(level, other) <= 0 else "drowned" if min(level, other) > 0 else "free"
    assert state.links.status["w"] == status


@pytest.mark.parametrize("inflow", [1e-6, 0.01, 1, 6, 60])
@pytest.mark.parametrize("level", [290, 305.1, 320])
def test_weirs_in_series_and_in_parallel_pass_any_inflow(inflow, level):
    links = [
        *(Pipe(f"in{side}", "A", side, 3000, 1.8, 1e-4) for side in "BC"),
        Weir("low", "B", "D", 310, 15),
        Weir("high", "C", "D", 310.2, 15),
        Valve("gate", "D", "E", 1.8),
        Weir("last", "E", "R", 305, 10),
    ]
    state = solve(links, {"R": level}, A=-inflow)
    assert state.head["E"] == pytest.approx(305 + weir_head(inflow, 10, 0.4, tailwater=level - 305), abs=1e-8)


def test_an_offtake_behind_a_weir_drowns_it():
    state = solve([Weir("w", "R", "A", 0, 10), pipe("A", "B")], {"R": 0.5}, B=0.2)
    assert weir_flow(0.5, 10, 0.4, tailwater=state.head["A"]) == pytest.approx(0.2, rel=1e-4)


def test_isolated_stretches_are_out_of_service_and_dead_ends_are_not():
    links = [
        pipe("R", "A"),
        pipe("A", "B"),
        Valve("shut", "A", "C", 0.5, is_open=False),
        pipe("C", "D"),
        Weir("dry", "A", "E", 60, 5),
        pipe("F", "A", check_valve=True),
        pipe("A", "G", check_valve=True),
    ]
    state = solve(links, {"R": 50}, A=0.1)
    assert state.out_of_service == {"C", "D", "E", "F", "shut", "CD", "dry", "FA"}
    assert state.head["B"] == state.head["G"] == pytest.approx(state.head["A"])
    assert [name for name, flow in state.flow.items() if flow] == ["RA"]
    assert state.links.status[["shut", "CD"]].tolist() == ["shut", "out_of_service"]
    assert state.nodes.demand["R"] == pytest.approx(-0.1)


def test_nothing_circles_in_a_still_loop_and_lossless_twins_share_the_flow():
    links = [
        Valve("one", "R", "A", 1),
        Valve("two", "R", "A", 1),
        pipe("A", "B"),
        pipe("B", "C"),
        pipe("C", "A"),
    ]
    assert solve(links, {"R": 5}, A=2).flow == pytest.approx({"one": 1, "two": 1, "AB": 0, "BC": 0, "CA": 0})


@pytest.mark.parametrize(("level", "status"), [(10, "regulating"), (49.99, "open"), (60, "open")])
def test_a_flow_control_valve_regulates_only_with_head_to_spare(level, status):
    state = solve([pipe("R", "A"), FlowControlValve("v", "A", "S", 0.5, 0.1, 2)], {"R": 50, "S": level})
    assert state.links.status["v"] == status
    assert (state.flow["v"] == 0.1) == (status == "regulating")


def test_equal_flow_control_valves_in_series_leave_no_head_undecided():
    links = [FlowControlValve(a + b, a, b, 0.5, 0.1, 2) for a, b in ("RA", "AS")]
    state = solve(links, {"R": 50, "S": 10})
    assert state.flow["RA"] == pytest.approx(0.1)
    assert 10 < state.head["A"] < 50


@pytest.mark.parametrize(("lift", "status"), [(30, "open"), (41, "blocked"), (-20, "beyond_curve")])
def test_pump_statuses(lift, status):
    state = solve([Pump("p", "R", "A", ((0.1, 30),)), pipe("A", "S", check_valve=True)], {"R": 0, "S": lift})
    assert state.links.status["p"] == status
    assert state.head["A"] <= 40 + 1e-8


@pytest.mark.parametrize(
    ("upper", "lower", "status", "head"),
    [(90, 40, "regulating", 50), (46, 40, "open", 43), (90, 55, "blocked", 55)],
)
def test_a_reducing_valve_between_equal_pipes(upper, lower, status, head):
    links = [pipe("R", "A"), PressureReducingValve("v", "A", "B", 0.5, 50), pipe("B", "S")]
    state = solve(links, {"R": upper, "S": lower})
    assert (state.links.status["v"], state.head["B"]) == (status, pytest.approx(head))


@pytest.mark.parametrize("demand", [0, 0.1])
def test_of_reducing_valves_side_by_side_the_highest_setting_rules(demand):
    valves = [PressureReducingValve(f"v{head}", "R", "A", 0.2, head) for head in (50, 52, 48)]
    state = solve([*valves, PressureReducingValve("next", "A", "B", 0.2, 30)], {"R": 90}, B=demand)
    assert (state.head["A"], state.head["B"], state.flow["v52"]) == pytest.approx((52, 30, demand))


def test_the_transient_solvers_refuse_a_reducing_valve():
    nodes = [
        Reservoir("R", 90),
        Junction("A", 0),
        Junction("B", 0),
        Tank("T", ((0, 9),), elevation=0, demand=0.1),
    ]
    valve = PressureReducingValve("riduttrice", "A", "B", 0.5, 50)
    state = solve_steady(
        Network(nodes, [pipe("R", "A", wave_speed=1e3), valve, pipe("B", "T", wave_speed=1e3)])
    )
    for simulate in (simulate_water_hammer, simulate_mass_oscillation):
        with pytest.raises(InputError, match="'riduttrice'"):
            simulate(state, 10)


def test_the_link_table_splits_the_loss():
    row = solve([pipe("R", "S", k=3)], {"R": 0, "S": 4}).links.loc["RS"]
    kinetic = -(row.velocity**2) / (2 * 9.81)
    assert row.head_loss == pytest.approx(row.friction_loss + row.local_loss) == -4
    assert (row.local_loss, row.friction_loss) == pytest.approx(
        (3 * kinetic, row.friction_factor * 2000 * kinetic)
    )


@pytest.mark.parametrize(
    ("links", "levels", "demand", "error", "message"),
    [
        ([pipe("A", "B")], {}, 0, InputError, "no fixed level among the nodes 'A', 'B'"),
        ([pipe("R", "A", is_open=False)], {"R": 5}, 1, InputError, "'A' is cut off.* through 'RA'"),
        ([pipe("A", "R", check_valve=True)], {"R": 5}, 1, InputError, "offtake at 'A' is cut off"),
        ([pipe("R", "A", check_valve=True)], {"R": 5}, -1, InputError, "inflow at 'A'"),
        ([FlowControlValve("v", "R", "A", 0.5, 0.1)], {"R": 5}, 1, SolverError, "'A' cannot pass 'v'"),
        ([Weir("w", "R", "A", 6, 1)], {"R": 5}, 1, SolverError, "'w'"),
        ([Weir("w", "R", "A", 4.9, 1)], {"R": 5}, 1, SolverError, "'w'"),
        ([Valve("v", "R", "S", 1)], {"R": 5, "S": 4}, 0, SolverError, "link 'v' is out of balance by 1 m"),
    ],
)
def test_impossible_networks_name_the_place(links, levels, demand, error, message):
    with pytest.raises(error, match=message):
        solve(links, levels, A=demand)


def test_a_hopeless_design_converges_to_its_absurd_heads():
    nodes = [Reservoir("R", 0), Junction("A"), Junction("B", demand=3000)]
    state = solve_steady(Network(nodes, [pipe("R", "A"), pipe("A", "B")]))
    assert state.head["B"] == pytest.approx(2 * state.head["A"])
    assert state.head["B"] < -1e8


def test_a_lone_reservoir_is_at_rest():
    state = solve_steady(Network([Reservoir("R", 3), Junction("A")], []))
    assert (state.head, state.out_of_service, len(state.links)) == ({"R": 3}, {"A"}, 0)
