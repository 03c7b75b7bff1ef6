"""The aqueduct, on two short twin lines whose results are known in closed form."""

from dataclasses import replace
from math import pi
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from hydrocalc import InputError, SolverError
from hydrocalc.doubts import collected, warn
from hydrocalc.formulas.friction import colebrook
from hydrocalc.io.case import Case
from hydrocalc.io.swmm import _recent
from hydrocalc.network import AirValve, Schedule
from hydrocalc.report.plots.weir_tank import Connection, weir_tank
from hydrocalc.works import aqueduct as works
from hydrocalc.works.aqueduct._capacity import _flow_for
from hydrocalc.works.aqueduct._draining import _stable_run

AREA, G = pi * 0.5**2, 9.81
FILES = {
    "network/inputs.yaml": """
water: {viscosity_m2s: 1.0e-6}
flow_m3s: 1.6
crest_m: 100.0
steel: {design_roughness_mm: 0.1, thickness_m: 0.01, modulus_pa: 2.1e+11}
vents: {diameter_m: 0.1, count: 2, k_in: 1.5, k_out: 1.9}
""",
    "network/nodes.csv": """name,invert_m,level_m,area_m2,floor_m,overflow_m,air_valve
inlet,104,,10,90,,
head,90,,40,,110,
a_top,95,,,,,vents
a_end,60,,,,,
b_top,95,,,,,
b_end,60,,,,,
tower,60,,20,,,
river,,50,,,,
""",
    "network/pipes.csv": """name,start,end,length_m,diameter_m,material,k,line,group
a_up,head,a_top,500,1,steel,0.5,a,
a_down,a_top,a_end,1500,1,steel,,a,
b_up,head,b_top,500,1,steel,0.5,b,
b_down,b_top,b_end,1500,1,steel,,b,
""",
    "network/valves.csv": """name,start,end,diameter_m,k,open,line
a_valve,a_end,tower,1,1,yes,a
b_valve,b_end,tower,1,1,yes,b
""",
    "network/weirs.csv": """name,start,end,crest_m,length_m,coefficient
entry,inlet,head,108,5,0.4
spill,tower,river,crest_m,5,0.4
""",
    "network/scenarios.yaml": """
both: {inflows: {inlet: flow_m3s}}
outage.b: {extends: both, shut: [b]}
""",
    "drains.csv": "node,label,flow_m3s,where\ntower,Tower,0.5,plan\n",
}


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    folder = tmp_path_factory.mktemp("case")
    (folder / "network").mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    return Case(folder)


@pytest.fixture(scope="module")
def aqueduct(case):
    return works.read_aqueduct(case, "stated")


def tower_level(flow):
    return 100 + (flow / (0.4 * 5 * (2 * G) ** 0.5)) ** (2 / 3)


def loss(flow, length=2000, k=1.5):
    velocity = flow / AREA
    return (colebrook(velocity / 1e-6, 1e-4) * length + k) * velocity**2 / (2 * G)


@pytest.mark.parametrize("flow", np.random.default_rng(1).uniform(0.3, 2.5, 4))
def test_levels_follow_from_the_weir_and_the_losses(aqueduct, flow):
    changed = aqueduct.with_values({"flow_m3s": flow})
    both, worst = changed.solve("both"), changed.worst("")
    assert both.level == pytest.approx(tower_level(flow) + loss(flow / 2), abs=1e-4)
    assert (worst.scenario, worst.level) == (
        "outage.b",
        pytest.approx(tower_level(flow) + loss(flow), abs=1e-4),
    )
    assert aqueduct.solve("both").with_flow(flow).level == pytest.approx(both.level)
    assert worst.air_valve_head == pytest.approx(worst.level - loss(flow, 500, 0.5) - 96, abs=1e-4)
    assert worst.lowest_velocity == pytest.approx(flow / AREA)  # the idle line does not count
    assert both.weirs.loc["spill", "drop"] == pytest.approx(tower_level(flow) - 50, abs=1e-4)


def test_the_residence_time_counts_pipes_and_tanks(aqueduct):
    both = aqueduct.solve("both")
    tanks = 10 * (both.state.head["inlet"] - 90) + 40 * (both.level - 90) + 20 * (tower_level(1.6) - 60)
    assert both.residence_time == pytest.approx((4000 * AREA + tanks) / 1.6)


def test_a_variant_is_solved_once(aqueduct):
    assert aqueduct.with_values({"flow_m3s": 1.6}) is aqueduct
    assert aqueduct.with_values({"flow_m3s": 1}).solve("both") is aqueduct.with_values({"flow_m3s": 1}).solve(
        "both"
    )


def test_an_added_scenario_follows_the_input_that_varies(aqueduct):
    more = aqueduct.with_scenario("low", "Low flow", extends="outage.b", inflows={"inlet": 0.5})
    level_with = more.varying(["crest_m"], lambda trial: trial.solve("low").level)["crest_m"]
    assert level_with(102) == pytest.approx(tower_level(0.5) + 2 + loss(0.5), abs=1e-4)
    assert list(more.solve("low").pipes["k"].items()) == [("a_up", 0.5), ("a_down", 0)]


def test_labels_can_be_translated(case):
    renamed = works.read_aqueduct(case, "stated", relabel=str.upper)
    assert (renamed.system.labels["tower"], renamed.solve("both").label) == ("TOWER", "BOTH")


def test_limiting_flows_meet_their_limits(aqueduct):
    outage = aqueduct.solve("outage.b")
    capacity = works.flow_for_level(outage, aqueduct.overflow)
    assert tower_level(capacity) + loss(capacity) == pytest.approx(110, abs=0.002)
    least = works.flow_for_air_valves(outage, 6)
    assert tower_level(least) + loss(least, 1500, 1) == pytest.approx(102, abs=0.002)
    assert works.flow_for_air_valves(outage, 3) == works.flow_for_level(outage, 99) == 0


def test_the_search_for_a_flow_ends_on_a_layout_with_no_inflow(aqueduct):
    with pytest.raises(SolverError, match="no flow up to"):
        _flow_for(aqueduct.solve("outage.b").with_flow(0), lambda regime: regime.flow, 1)


def test_a_dry_head_tank_is_named(aqueduct):
    dry = aqueduct.with_scenario("dry", "Dry", extends="both", inflows={"inlet": 0})
    with pytest.raises(InputError, match="'dry': 'head' is dry; expected an inflow"):
        dry.worst("dry")


def test_a_head_tank_that_spills_passes_only_its_capacity(aqueduct):
    outage = aqueduct.solve("outage.b")
    assert works.without_spill(outage, outage.level) is outage
    conveyed = works.without_spill(outage.with_flow(9), 110)
    assert tower_level(conveyed.flow) + loss(conveyed.flow) == pytest.approx(110, abs=0.002)


def test_a_summit_without_an_air_valve_and_a_flat_reach_are_found(aqueduct):
    vented, bare = (
        works.line_profile(aqueduct, line, "both", min_rise=0.012, min_fall=0.004) for line in "ab"
    )
    assert (vented.length, vented.vertices["unvented"].sum(), bare.vertices["unvented"].sum()) == (2000, 0, 1)
    assert list(vented.reaches["missing_drop"]) == pytest.approx([1, 6 - 35])
    assert works.flattest_reach(vented.reaches, 0.5)["credited"] == pytest.approx(0.011)


def test_air_valves_share_the_flow():
    both, one = (works.air_flow(AirValve(0.1, count=2), 1.0, failed=failed) for failed in (0, 1))
    assert one.velocity == pytest.approx(1 / (pi * 0.05**2))
    assert one.vacuum == pytest.approx(4 * both.vacuum)
    assert both.is_reliable and not works.air_flow(AirValve(0.1), 2.0).is_reliable
    with pytest.raises(InputError, match="expected more than 1 in a group"):
        works.air_flow(AirValve(0.1), 1.0, failed=1)


def test_fits_find_what_made_the_heads(aqueduct):
    tower = tower_level(1.6) + 0.5
    heads = {"outage.b": {"tower": tower, "head": tower + loss(1.6, k=4.5)}}
    crest = works.fit_weir(aqueduct, heads, "outage.b", "spill", "crest")
    assert crest.implied == pytest.approx(100.5) and not crest.found_again
    fits = works.fit_losses(aqueduct, heads, {"alone": "outage.b"})
    assert list(fits.stretches["alone"]) == pytest.approx([4.5], abs=1e-3) and not fits.found_again
    errors = works.head_errors(aqueduct, heads, ["outage.b.tower"]).set_index("node")
    assert errors.loc["tower", "error"] == pytest.approx(0.5, abs=1e-4)
    assert list(errors["fitted"]) == [True, False]


def test_formulas_and_simulation_agree_on_a_stretch(aqueduct):
    stretch = works.last_stretch(aqueduct, "a", "both", 1.6)
    velocity, slow, sudden = 1.6 / AREA, stretch.estimate(40), stretch.estimate(1)
    assert slow.michaud == pytest.approx(2 * 2000 * velocity / (G * 40))
    assert sudden.michaud is None and sudden.surge == pytest.approx(sudden.celerity * velocity / G)
    assert slow.pressure == pytest.approx(998 * G * (110 - 60 + slow.surge))
    assert stretch.estimate(stretch.shortest_closure).surge == pytest.approx(30)
    assert works.frictionless_surge(stretch, 40) == pytest.approx(slow.surge, rel=0.01)
    simulated = works.stop_flow(stretch, 40)
    assert simulated.pressure == pytest.approx(998 * G * (110 - 60 + simulated.surge), rel=1e-3)


def test_the_quickest_closure_is_the_first_admissible_one(aqueduct):
    stretch = works.last_stretch(aqueduct, "a", "both", 1.6)

    def close(time):
        return works.close_valve(stretch, Schedule.ramp(1, 0, time))

    quickest = works.quickest_closure(close, shortest=1, longest=600, step=10)
    assert quickest.is_admissible and not close(quickest.time - 10).is_admissible
    assert works.quickest_closure(close, shortest=1, longest=10, step=10) is None
    tighter = replace(stretch, valve=replace(stretch.valve, k=4 * stretch.valve.k))
    assert works.close_valve(tighter, quickest.schedule).surge < quickest.surge


def test_after_a_cut_the_head_tank_swings_below_the_weir(aqueduct):
    swing = works.cut_flow(aqueduct.solve("both"), 1, 600)
    assert swing.critical_node in ("a_top", "b_top") and not swing.uncovered
    # No more than the frictionless amplitude, Q √(L / (g A S)), below the crest.
    assert 100 - 1.6 * (2000 / (G * 2 * AREA * 40)) ** 0.5 < swing.nodes.loc["head", "lowest"] < 100
    below = works.cut_flow(aqueduct.solve("both"), 1, 600, at=["entry"])
    assert below.nodes.loc["head", "initial"] == pytest.approx(swing.nodes.loc["head", "initial"])


def test_draining_takes_what_the_volume_says(case, aqueduct):
    full = works.fed_at_head_tank(aqueduct.solve("both"))
    assert full.level == pytest.approx(aqueduct.solve("both").level)
    pocket = works.pocket_at(full, "tower", ["a_down", "b_down"])
    assert (pocket.volume, pocket.head) == (pytest.approx(3000 * AREA + 20 * 35), 35)
    plan = works.DrainingPlan(
        regime=full, flows=works.read_drains(case, "drains")["flow"], head=1, coefficient=0.6,
        manoeuvre_time=600, delay=0, bypasses=[], pocket=pocket,
    )  # fmt: skip
    plan.start()
    started = list(_recent._runs)
    emptying = plan.run(empty_depth=0.5)
    assert list(_recent._runs) == started  # it asked for the very model that was started
    volumes = emptying.volumes
    cut_off = emptying.run.emptying_time("tower", 34.9)
    assert emptying.time - cut_off == pytest.approx(pocket.regulated_time(0.5), rel=0.1)
    assert emptying.trapped_volume == pytest.approx(1000 * AREA + 40 * 5, rel=0.1)
    assert abs(volumes["unaccounted"]) <= emptying.imbalance * (volumes["initial"] + volumes["inflow"])


@pytest.mark.parametrize(
    ("errors", "adopted"), [([0.01], 5), ([None, 0.01], 2.5), ([0.05, None, 0.03], 1.25)]
)
def test_an_unstable_draining_is_repeated_with_a_shorter_step(errors, adopted):
    outcomes = iter(errors)

    def simulate(time_step):
        warn("step", "step of {step} s", "Passo di {step} s.", step=time_step)
        if (error := next(outcomes)) is None:
            raise SolverError("unstable")
        return SimpleNamespace(balance_error=error, step=time_step)

    with collected() as doubts:
        assert _stable_run(simulate).step == adopted
    assert [doubt.fields["step"] for doubt in doubts] == [adopted]


def test_the_sketch_shows_the_levels_of_each_state(aqueduct):
    states = {"Both": aqueduct.solve("both").state}
    figure = weir_tank("entry", states, Connection(1.2, ["in", "in"]), Connection(1, ["A", "B"]))
    texts = pd.Series([text.get_text() for axes in figure.axes for text in axes.texts])
    assert {"Cresta\n108,00", "Troppo pieno\n110,00", "5 m²", "20 m²"} <= set(texts)
    with pytest.raises(InputError, match="a weir between two tanks"):
        weir_tank("spill", states, Connection(1, ["in"]), Connection(1, ["out"]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda aqueduct: aqueduct.worst("repair."), "unknown scenario"),
        (lambda aqueduct: aqueduct.with_values({"flow": 1}), "flow_m3s"),
        (lambda aqueduct: works.cut_flow(aqueduct.solve("both"), 1, 60, at=["a_upp"]), "a_up"),
        (lambda aqueduct: works.pocket_at(aqueduct.solve("both"), "a_end", ["a_down"]), "expected a tank"),
        (lambda aqueduct: works.fit_weir(aqueduct, {}, "both", "spill", "crest"), "a published head"),
    ],
)
def test_a_wrong_name_is_refused(aqueduct, call, message):
    with pytest.raises(InputError, match=message):
        call(aqueduct)
