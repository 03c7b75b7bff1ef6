"""Draining: the steady state, the geometry of what is left, and bad input."""

import math
import re
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from swmm.toolkit import solver

from hydrocalc import InputError, SolverError
from hydrocalc.doubts import collected
from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.io.swmm import _recent
from hydrocalc.network import Junction, Network, Pipe, Pump, Reservoir, Schedule, Tank, Valve, Weir
from hydrocalc.solvers._pools import pools
from hydrocalc.solvers.draining import Drain, simulate_draining
from hydrocalc.solvers.steady import solve_steady

AREA = math.pi / 4
OPENING = Schedule.ramp(0, 1, 600, start=600)
SHUTTING = Schedule.ramp(1, 0, 600)


def main(flow=0.8):
    """A tank, a hump, a shaft split by a weir, a low point with a valve, and a tower with a weir."""
    nodes = [
        Tank("intake", ((20.0, 40.0),), elevation=20.0, demand=-flow),
        Junction("hump", 22.0),
        Tank("shaft in", ((16.0, 20.0),), elevation=16.0),
        Tank("shaft out", ((16.0, 30.0),), elevation=16.0),
        Junction("low in", 10.0),
        Junction("low", 10.0),
        Tank("tower", ((14.0, 30.0),), elevation=14.0),
        Reservoir("river", 0.0),
    ]
    links = [
        Pipe("rise", "intake", "hump", 400, 1.0, 1e-4, k=0.5),
        Pipe("fall", "hump", "shaft in", 1000, 1.0, 1e-4, k=1.0),
        Weir("sill", "shaft in", "shaft out", 24.0, 5.0),
        Valve("bypass", "shaft in", "shaft out", 1.0, 1.5, is_open=False),
        Pipe("down", "shaft out", "low in", 1200, 1.0, 1e-4),
        Valve("gate", "low in", "low", 0.8, 2.0),
        Pipe("up", "low", "tower", 800, 1.0, 120, friction="hazen_williams"),
        Weir("spill", "tower", "river", 26.0, 4.0),
    ]
    return Network(nodes, links)


def drain(network, hours=4, **options):
    options = {"supply": SHUTTING, "opened": ["bypass"], "conduit_length": 200, "time_step": 2} | options
    return simulate_draining(
        solve_steady(network), [Drain("low", 0.6, 1.0, OPENING)], hours * 3600, **options
    )


def assert_still(heads, steady):
    assert heads.to_numpy() == pytest.approx(steady, abs=0.015)


def test_with_no_event_the_steady_state_holds():
    state = solve_steady(main())
    run = simulate_draining(state, [], 3600, opened=["bypass"])
    for node in ("intake", "hump", "shaft in", "shaft out", "low", "tower"):
        assert_still(run.head[node], state.head[node])
    assert abs(run.balance_error) < 0.001


def test_the_main_empties_down_to_its_pools():
    run = drain(main())
    # The rising pipe is full for half its length, and the wedge beyond is half full on average.
    assert run.pools["volume"].to_dict() == pytest.approx({"intake": 80, "rise": 300 * AREA})
    assert run.volume["stored"].iloc[-1] == pytest.approx(80 + 300 * AREA, rel=0.1)
    assert abs(run.balance_error) < 0.02
    assert run.drain_flow["low"].max() == pytest.approx(0.6, rel=0.001)
    time = run.emptying_time("low", 0.1)
    assert (run.depth["low"][time:] <= 0.1).all()
    assert run.depth["low"][:time].iloc[-1] > 0.1
    assert run.emptying_time("intake", 0.1) is None
    assert run.emptying_time("intake", 50) == 0


def test_a_shut_bypass_keeps_the_water_behind_its_weir():
    run = drain(main().with_link("spill", crest=20.0), opened=[], supply=Schedule.ramp(1, 0, 3 * 3600))
    assert run.pools["volume"].sum() == pytest.approx(40 * 4 + 20 * 8 + 1400 * AREA)
    assert run.head["intake"].iloc[-1] == pytest.approx(24, abs=0.02)


def test_the_marcio_aqueduct_closes_its_balance_and_holds_its_steady_state(tmp_path):
    system = load_system(Case(Path(__file__).parents[2] / "data" / "marcio"), "reconciled")
    state, opened = solve_steady(system.network("phase3.max")), system.groups["bypasses"]
    still = simulate_draining(state, [], 1800, opened=opened)
    for node in ("nodo_a", "tr2_pz1", "vicovaro_downstream", "tr4_msb_g1_in", "tr2_pz12", "tivoli"):
        assert_still(still.head[node], state.head[node])
    assert (still.head.iloc[0] - pd.Series(state.head)).abs().max() < 0.02

    flows = {"tr2_msb_g1": 3.35, "tr4_msb_g1": 3.35, "tr2_pz12": 3.35, "tivoli": 0.65}
    drains = [Drain(node, flow, 1.8, Schedule.ramp(0, 1, 3600, start=3600)) for node, flow in flows.items()]
    run = simulate_draining(state, drains, 14 * 3600, supply=Schedule.ramp(1, 0, 3600), opened=opened)
    assert abs(run.balance_error) < 0.02
    assert run.volume["stored"].iloc[-1] == pytest.approx(run.pools["volume"].sum(), rel=0.06)

    # A user who reruns the file must find the same in the engine's own report.
    files = [tmp_path / f"model.{suffix}" for suffix in ("inp", "rpt", "out")]
    files[0].write_text(run.inp, encoding="ascii")
    solver.swmm_run(*map(str, files))
    printed = re.search(r"Continuity Error \(%\) \.+ +(\S+)", files[1].read_text(encoding="latin-1"))
    assert abs(float(printed[1])) < 2


@settings(max_examples=30)
@given(st.lists(st.integers(0, 12).map(lambda level: level / 2), min_size=2, max_size=8))
def test_pools_of_a_chain_stand_at_the_highest_invert_on_the_way_to_the_drain(inverts):
    nodes = [Junction(str(index), invert) for index, invert in enumerate(inverts)]
    pipes = [Pipe(f"p{i}", str(i - 1), str(i), 100, 0.001, 1e-6) for i in range(1, len(nodes))]
    # In a hair-thin pipe the water is the length that lies under the running maximum.
    expected = sum(
        100 * min((max(inverts[:i]) - min(a, b)) / abs(a - b), 1) if a != b else 100 * (a < max(inverts[:i]))
        for i, (a, b) in enumerate(pairwise(inverts), start=1)
    )
    found = pools(Network(nodes, pipes), ["0"])["volume"].sum() / pipes[0].area
    assert found == pytest.approx(expected, abs=1)


def test_an_unstable_run_is_an_error():
    with pytest.raises(SolverError, match="shorten time_step"):
        drain(main(), time_step=60)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: drain(main(), hours=1e6), "over the limit"),
        (lambda: drain(main(), conduit_length=0.01), "over the limit"),
        (lambda: drain(main(), opened=["bypas"]), "did you mean 'bypass'"),
        (lambda: drain(main().with_link("gate", check_valve=True)), "'gate'.*check valves"),
        (lambda: drain(main().with_elements(Pump("gate", "low in", "low", ((1.0, 2.0),)))), "'gate'.*pumps"),
        (lambda: drain(main().with_node("hump", elevation=None)), "'hump'.*elevation"),
        (lambda: simulate_draining(solve_steady(main()), [Drain("lo", 1, 1, OPENING)], 60), "mean 'low'"),
        (lambda: simulate_draining(solve_steady(main()), [Drain("river", 1, 1, OPENING)], 60), "a junction"),
        (
            lambda: simulate_draining(solve_steady(main()), [Drain("low", 1, 1, OPENING)] * 2, 60),
            "at most one",
        ),
        (lambda: Drain("low", -1, 1, OPENING), "flow"),
        (lambda: Drain("low", 1, 1, Schedule.ramp(0, 100, 60)), "from 0 to 1"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def tee(*feed):
    """A tank fed 0.2 m³/s, then `feed` as far as a tee, whose branches end in a lake."""
    inner = {end for link in feed for end in (link.start, link.end)} - {"tank"}
    nodes = [
        Tank("tank", ((0.0, 20.0),), elevation=0.0, demand=-0.2),
        Reservoir("lake", 2.0, elevation=-1.0),
        *(Junction(name, 0.0) for name in sorted(inner)),
    ]
    branches = [
        Pipe(name, "tee", "lake", length, 0.5, 1e-4) for name, length in (("left", 400), ("right", 600))
    ]
    return Network(nodes, [*feed, *branches])


THROTTLE = Valve("throttle", "tank", "tee", 0.3, 20.0)
SPILL = [Weir("spill", "tank", "lake", 15.0, 2.0)]
HALF = Valve("half", "tank", "mid", 0.3, 10.0)


@pytest.mark.parametrize(
    "network",
    [
        tee(THROTTLE),
        tee(HALF, Valve("other half", "mid", "tee", 0.3, 10.0)),
        tee(THROTTLE, Valve("twin", "tee", "tank", 0.2, 8.0)),
        tee(THROTTLE, Pipe("beside", "tank", "tee", 300, 0.15, 1e-4)),
        tee(HALF, Pipe("main", "mid", "tee", 300, 0.4, 1e-4)),
        tee(HALF, Pipe("main", "tee", "mid", 300, 0.4, 1e-4)).with_node("mid", demand=0.1),
    ],
    ids=["tee", "in series", "side by side", "beside a pipe", "in line", "at an offtake"],
)
def test_a_valve_keeps_its_loss_wherever_it_stands(network):
    state = solve_steady(network)
    with collected() as doubts:
        run = simulate_draining(state, [], 600, time_step=2)
    assert run.head.iloc[0].to_dict() == pytest.approx(state.head, abs=0.03)
    assert not doubts


@pytest.mark.parametrize("opened", [[], ["throttle"]])
def test_a_tank_empties_through_a_valve_at_a_tee_in_the_time_of_the_closed_form(opened):
    network = tee(THROTTLE).with_link("left", diameter=1.0)
    state = solve_steady(network.with_link("throttle", is_open=not opened).with_elements(*SPILL))
    run = simulate_draining(state, [], 3600, supply=Schedule.ramp(1, 0, 1), opened=opened)
    capacity = math.pi * 0.3**2 / 4 * math.sqrt(2 * 9.81 / 20)
    start = (0.2 / capacity) ** 2
    assert run.head["tank"].iloc[0] == pytest.approx(2 + start, abs=0.05)
    assert run.emptying_time("tank", 3.0) == pytest.approx(
        2 * 20 * (math.sqrt(start) - 1) / capacity, rel=0.02
    )


def test_a_start_away_from_the_steady_state_is_a_doubt():
    with collected() as doubts:
        simulate_draining(solve_steady(main()), [], 600, warm_up=120)
    assert abs(doubts[0].fields["warmed"] - doubts[0].fields["steady"]) > 0.3
    assert [doubt.code for doubt in doubts] == ["draining.start"]


def test_an_unchanged_model_is_not_run_again(monkeypatch):
    runs, engine = [], _recent.run_swmm
    monkeypatch.setattr(_recent, "run_swmm", lambda model: runs.append(model) or engine(model))
    state = solve_steady(main(0.71))
    first, again, other = (
        simulate_draining(state, [Drain("low", flow, 1.0, OPENING)], 1200, opened=["bypass"], warm_up=3600)
        for flow in (0.5, 0.5, 0.6)
    )
    assert len(runs) == 2
    assert first.volume.equals(again.volume) and not first.volume.equals(other.volume)
