"""A made-up main of constant λ, whose flows and levels have closed forms."""

import math

import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.case import Case
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.works.interconnection import (
    ControlValve,
    GaugedStretch,
    joined_flow,
    reach_slopes,
    read_interconnection,
    read_readings,
    stop_from_upstream,
    worst_closure,
)
from hydrocalc.works.interconnection._line import Line

HEAD_PER_K = 1 / (2 * 9.81 * (math.pi * 0.25**2) ** 2)  # of 1 m³/s in a bore of 0.5 m
OWN, LISTED = ControlValve("B", diameter=0.5, open_k=5), ControlValve("B", listed_in="short", open_k=5)


def line(valve=OWN, names="ABC", levels=(120, 100)):
    """λ L / D is 200, and then 2."""
    first, middle, last = names
    pipes = [
        Pipe("long", first, middle, 5000, 0.5, 0.02, friction="fixed"),
        Pipe("short", middle, last, 50, 0.5, 0.02, friction="fixed", k=5 if valve is LISTED else 0),
    ]
    nodes = [Reservoir(first, levels[0]), Junction(middle), Reservoir(last, levels[1])]
    return Line(Network(nodes, pipes, gravity=9.81), valve)


@pytest.mark.parametrize("valve", [OWN, LISTED])
def test_the_open_valve_is_counted_once(valve):
    greatest = math.sqrt(20 / (207 * HEAD_PER_K))
    assert line(valve).wide_open().flow["long"] == pytest.approx(greatest)
    assert line(valve).open_loss(0.1) == pytest.approx(5 * HEAD_PER_K * 0.01)
    regulated, too_much = line(valve).regulated(0.1), line(valve).regulated(1)
    assert (regulated.state.flow["long"], too_much.state.flow["long"]) == pytest.approx((0.1, greatest))
    assert 0 < regulated.opening < too_much.opening == pytest.approx(1)


@pytest.mark.parametrize("source_level", [130, 90])
def test_a_line_fed_by_another(source_level):
    pipe = Pipe("supply", "S", "A", 2500, 0.5, 0.02, friction="fixed")
    supply = Line(Network([Reservoir("S", source_level), Reservoir("A", 0)], [pipe], gravity=9.81))
    flow, level = joined_flow(supply, line(), 0.05, twin="short")
    assert level == pytest.approx(source_level - 100 * HEAD_PER_K * (flow + 0.05) ** 2)
    assert flow == pytest.approx(math.sqrt(max(level - 100, 0) / (200.5 * HEAD_PER_K)), abs=1e-7)


def test_slopes():
    reaches = reach_slopes(line().solve("valve", 0.1))
    assert reaches["chainage"].tolist() == [5000, 5050]
    assert reaches["resistance"].tolist() == pytest.approx([0.04 * HEAD_PER_K] * 2)


def test_an_abrupt_closure_gives_joukowsky_and_no_warning_for_each_run():
    starts = {"slow": line().regulated(0.02), "fast": line().regulated(0.04)}
    with collected() as doubts:
        closure = worst_closure(starts, "long", 0.5, 15, 1000)
    joukowsky = 1000 * 0.04 / (math.pi * 0.25**2) / 9.81
    assert (closure.age, doubts) == ("fast", [])
    assert (closure.formula, closure.surge) == pytest.approx((joukowsky, joukowsky), rel=0.02)
    assert starts["fast"].at_outlet("short").state.flow["long"] == pytest.approx(0.04, rel=1e-4)


@pytest.mark.parametrize(("elevation", "enters"), [(125, "at once"), (101, "later"), (0, "never")])
def test_air_enters_below_a_valve_that_shuts_upstream(elevation, enters):
    starts = {"used": line(ControlValve("A", diameter=0.5)).regulated(0.2)}
    stop = stop_from_upstream(starts, "valve", elevation, "long", 100, 120, 1000)
    assert {0: "at once", None: "never"}.get(stop.air_entry_time, "later") == enters
    assert (stop.heads["used"][1][:-1] >= elevation).all()


FILES = {
    "inputs.yaml": "water: {viscosity_m2s: 1.0e-6, gravity_ms2: 9.81}",
    "reaches.csv": "line,reach,from,to,length_m,reconciled_length_m\nthere,main,A,B,1000,1200\n",
    "fittings.csv": "line,reach,fitting,count,k\nthere,main,inlet,1,0.5\n",
    "losses_to_fit.csv": "line,reach,flow_m3s,diameter_mm,local_loss_m\nthere,main,0.2,500,0.3\n",
    "field_readings.csv": "day,top_m,inflow_ls,outflow_ls\nfirst,10,100,90\nsecond,12,300,270\n",
}


@pytest.fixture
def case(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return Case(tmp_path)


def test_only_the_reconciled_basis_takes_the_fitted_loss(case):
    systems = read_interconnection(case, 0.5)
    losses = [
        each.line("there", (9, 0), 1e-4).solve("valve", 0.2).reaches["local_loss"]["main"]
        for each in systems.values()
    ]
    assert losses == pytest.approx([0.5 * HEAD_PER_K * 0.04, 0.3])
    assert systems["reconciled"].fitted_losses().loc[
        0, ["listed_loss", "printed_loss"]
    ].tolist() == pytest.approx(losses)
    assert systems["stated"].replaced_lengths()["reach"].tolist() == ["main"]


def test_a_printed_loss_needs_its_reach(case):
    (case.folder / "losses_to_fit.csv").write_text(
        FILES["losses_to_fit.csv"].replace("main", "mian"), encoding="utf-8"
    )
    with pytest.raises(InputError, match=r"losses_to_fit.csv: unknown reach.*'there, main'"):
        read_interconnection(case, 0.5)


def test_the_fit_finds_the_roughness_that_made_the_loss(case):
    rough = read_interconnection(case, 0.5)["stated"].line("there", (9, 0), 7e-4)
    mean = read_readings(case, ["top"]).iloc[-1]
    assert mean.tolist() == pytest.approx([11, 0.2, 0.18, 0.1])
    loss = rough.solve("valve", mean["inflow"]).reaches["friction_loss"]["main"]
    stretch = GaugedStretch(rough, ["main"])
    assert stretch.fit(loss, mean["inflow"]).roughness == pytest.approx(7e-4)
    assert stretch.fit(loss / 10, mean["inflow"]).roughness is None
