"""Distribution networks on the EPANET engine, against closed forms and the faults that EPANET lets through."""

import math
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest

from benchmarks.bench_networks import shipped
from hydrocalc import InputError, SolverError
from hydrocalc.doubts import collected
from hydrocalc.io.epanet import read_inp, to_inp
from hydrocalc.io.epanet._convergence import Convergence
from hydrocalc.io.epanet._supply import Supply
from hydrocalc.works.distribution import (
    _breaks,
    _trials,
    cross_check,
    read_distribution,
    run_period,
    try_breaks,
    try_fires,
)
from tests.random_networks import random_network, zoned_town

EXAMPLE = Path(__file__).parents[2] / "data/example/network.inp"
OPTIONS = "[OPTIONS];Units LPS;Headloss H-W"
DAY = (
    "[JUNCTIONS];A 10 6 day;B 20 4 day;[RESERVOIRS];R 70;[PIPES];RA R A 1200 200 120;AB A B 800 100 120;"
    "[PATTERNS];day 0.5 1 2 0.5;[TIMES];Duration 24:00;Pattern Timestep 6:00"
)
WELL = "[JUNCTIONS];A 0 5;[RESERVOIRS];R 40;[PIPES];p R A 500 200 120;[CURVES];c 40 50"


def loss(flow, length, diameter):
    """Hazen-Williams with C = 120, in SI."""
    return 10.667 * length * flow**1.852 / (120**1.852 * diameter**4.871)


@pytest.fixture
def write(tmp_path):
    def write(rows, options=OPTIONS):
        path = tmp_path / "rete.inp"
        path.write_text(f"{rows};{options}".replace(";", "\n"), encoding="utf-8")
        return path

    return write


@pytest.fixture
def run(write):
    def run(rows, **options):
        with collected() as run.doubts:
            return run_period(read_distribution(write(rows)), **options)

    return run


def test_the_extremes_of_a_day_and_their_hours(run):
    period = run(DAY)
    lowest, highest = period.lowest_pressure, period.highest_pressure
    assert lowest.value == pytest.approx(50 - loss(0.02, 1200, 0.2) - loss(0.008, 800, 0.1), abs=0.005)
    assert (lowest.name, period.steps.time[lowest.step], period.peak.time) == ("B", 12 * 3600, 12 * 3600)
    assert (highest.name, highest.step, highest.value) == (
        "A",
        0,
        pytest.approx(60 - loss(0.005, 1200, 0.2), 1e-4),
    )
    assert period.highest_velocity.value == pytest.approx(0.008 / (math.pi * 0.05**2), rel=1e-4)
    assert period.steps.demand @ period.steps.duration == pytest.approx(0.01 * 86_400)
    assert cross_check(period.start, period.peak).gap < 0.002 and not run.doubts


def test_water_age_is_the_travel_time(run):
    period = run(DAY.replace("0.5 1 2 0.5", "1") + ";[QUALITY];R 7", water_age=True)
    travel = math.pi * (1200 * 0.1**2 / 0.01 + 800 * 0.05**2 / 0.004)
    assert period.highest_age == pytest.approx(travel, rel=0.01) and period.age_has_settled
    assert not run(DAY, demand_factor=0.01, water_age=True).age_has_settled


def test_a_pump_fills_a_tank_until_its_control_stops_it(run):
    period = run(
        "[JUNCTIONS];A 0;[RESERVOIRS];R 0;[TANKS];T 30 1 0 5 10 0;[PIPES];p A T 1 900 140;[PUMPS];u R A POWER 10;"
        "[CONTROLS];LINK u CLOSED IF NODE T ABOVE 4;[TIMES];Duration 6:00;Hydraulic Timestep 0:02;"
        "[ENERGY];Global Efficiency 80"
    )
    pump, volume = period.pumps.loc["u"], 3 * math.pi * 25
    assert period.tanks.final_level["T"] == pytest.approx(4, abs=0.002)
    assert (pump.volume, pump.min_head) == pytest.approx((volume, 31), rel=0.002)
    assert pump.energy == pytest.approx(9810 * volume * 32.5 / 0.8, rel=0.003)
    assert pump.running_time == pytest.approx(pump.energy / pump.max_power, rel=0.001)
    assert period.pumps_off_curve.empty


@pytest.mark.parametrize(
    "pump",
    [
        "[TANKS];T 0 0 0 5 10 0;[PUMPS];u T A HEAD c",
        "[TANKS];T 50 5 0 5 10 0;[PUMPS];u A T HEAD c",
        "[TANKS];T 0 0 0 5 10 0;[PUMPS];u T A POWER 20",
        "[TANKS];T 0 0 0 5 10 0;[PUMPS];u T A HEAD c PATTERN s;[PATTERNS];s 1.1",
        "[TANKS];T 0 0 0 5 10 0;[PUMPS];u T A HEAD c;[CONTROLS];LINK u OPEN IF NODE T BELOW 3",
    ],
    ids=["empty", "full", "power", "pattern", "control"],
)
def test_a_pump_on_an_empty_or_full_tank_delivers_nothing(run, write, pump):
    period = run(f"{WELL};{pump};[TIMES];Duration 3:00")
    assert (period.pump_flows["u"] == 0).all() and period.unsolved.empty
    assert period.start.nodes["head"]["A"] == pytest.approx(40 - loss(0.005, 500, 0.2), abs=0.001)
    assert list(period.pumps_off_curve) == ["u"]
    assert try_fires(period.peak, flow=0.005, pressure=20).least_flow == pytest.approx(
        0.005 * (20 / loss(0.005, 500, 0.2)) ** (1 / 1.852) - 0.005, rel=0.002
    )
    if "HEAD" in pump:
        assert not read_inp(write(f"{WELL};{pump}")).network.links["u"].is_open


@pytest.mark.parametrize("level", np.linspace(1, 1.002, 6))
def test_a_tank_gives_no_more_than_it_holds(run, level):
    period = run(f"{WELL};[TANKS];T 0 {level} 0 5 6 0;[PUMPS];u T A HEAD c;[TIMES];Duration 4:00")
    assert period.pumps.volume["u"] == pytest.approx(level * math.pi * 9, abs=0.06)
    assert list(period.dry_tanks) == ["T"] and period.unsolved.empty


def test_a_pump_starts_again_when_its_tank_refills(run):
    feed = "[JUNCTIONS];W 9 -20 w;[PIPES];f W T 9 300 120;[PATTERNS];w 0 3 3"
    period = run(f"{WELL};[TANKS];T 0 0 0 9 20 0;[PUMPS];u T A HEAD c SPEED 0.9;{feed};[TIMES];Duration 2:00")
    assert period.pump_flows["u"].iloc[0] == 0
    flow, head = period.pump_flows["u"].iloc[-1], period.pump_heads["u"].iloc[-1]
    assert head == pytest.approx(50 * (0.81 * 4 / 3 - (flow / 0.04) ** 2 / 3), rel=0.001)


def test_a_cut_off_offtake_has_no_pressure_and_takes_nothing_from_upstream(run):
    period = run(f"{DAY};[CONTROLS];LINK AB CLOSED AT TIME 12;LINK AB OPEN AT TIME 18")
    assert (period.lowest_pressure.value, period.lowest_pressure.name) == (0, "B")
    assert period.unserved.unserved.to_dict() == pytest.approx({"B": 0.008})
    assert period.peak.nodes["head"]["A"] == pytest.approx(70 - loss(0.012, 1200, 0.2), abs=0.002)
    assert math.isnan(period.peak.nodes["head"]["B"]) and period.unsolved.empty


CHAIN = (
    "[JUNCTIONS];A 10 0;B 10 0;C 5 12;[RESERVOIRS];R 90;[PIPES];p R A 500 100 120;q B C 500 200 120;[VALVES]"
)


@pytest.mark.parametrize("valve", ["FCV 10", f"PSV {80 - loss(0.01, 500, 0.1)}"])
def test_a_valve_that_is_too_small_names_the_offtake_and_both_flows(run, valve):
    period = run(f"{CHAIN};v A B 200 {valve}")
    (doubt,) = run.doubts
    assert (doubt.fields["nodes"], doubt.fields["valve"]) == ("C", "v")
    assert (doubt.fields["asked"], doubt.fields["allowed"]) == pytest.approx((12, 10), abs=0.01)
    assert period.unserved.unserved.to_dict() == pytest.approx({"C": 0.002}, abs=1e-5)
    assert period.lowest_pressure.value == 0
    fires = try_fires(run(f"{CHAIN};v A B 200 {valve}", demand_factor=0.5).peak, flow=0.005, pressure=20)
    assert fires.least_flow == pytest.approx(0.004, abs=3e-5)


@pytest.mark.parametrize(("base", "pattern"), [(10, -1), (-10, 1)])
def test_the_demand_factor_leaves_an_inflow_however_it_is_written(run, write, base, pattern):
    rows = f"[JUNCTIONS];A 0 {base} n;B 0 {2 * base} m;[RESERVOIRS];R 60;[PIPES];p R A 900 200 120;q A B 500 200 120"
    rows += f";[PATTERNS];n {pattern};m {-pattern}"
    period = run(rows, demand_factor=2)
    assert period.start.nodes.demand[["A", "B"]].tolist() == pytest.approx([-0.01, 0.04])
    assert list(period.network.offtakes) == ["B"]
    assert read_inp(write(rows), demand_factor=2).network.nodes["A"].demand == pytest.approx(-0.01)


def test_a_pattern_of_both_signs_is_scaled_only_where_it_draws(run):
    period = run(DAY.replace("0.5 1 2 0.5", "1 -1"), demand_factor=2)
    assert period.steps.supply[[0, 6]].tolist() == pytest.approx([0.02, -0.01], abs=1e-6)


@pytest.mark.parametrize(("pattern", "peak"), [("0 1", 1), ("1", 1.5), ("0 3 0", 3), ("1.2 0.8", 1.5)])
def test_a_file_with_no_period_is_solved_at_its_peak_and_at_rest(run, pattern, peak):
    period = run(DAY.replace("0.5 1 2 0.5", pattern).replace("24:00", "0"), peak_factor=1.5)
    assert period.steps.condition.tolist() == ["start", "peak", "rest"]
    assert period.peak.demand == pytest.approx(0.01 * peak)
    assert (period.lowest_pressure.name, period.highest_pressure.value) == ("B", pytest.approx(60))


@pytest.mark.parametrize("seed", range(40))
def test_no_false_alarm_and_no_false_pressure_behind_reducing_valves(tmp_path, seed):
    (tmp_path / "town.inp").write_text(to_inp(zoned_town(seed)).text, encoding="utf-8")
    period = run_period(read_distribution(tmp_path / "town.inp"))
    assert period.unsolved.empty and cross_check(period.start, period.peak).agrees
    heads = period.nodes.max_pressure + period.nodes.elevation
    for name in period.network.offtakes[period.network.offtakes.str.startswith("z")]:
        assert heads[name] < 340 - 50 * int(name[1]) + 38.01, name


@pytest.mark.parametrize(
    "more",
    [
        "[VALVES];V2 Stadio Scuole 80 PSV 30",
        "[VALVES];V2 Stadio Scuole 80 PBV 3",
        "[VALVES];V2 Stadio Scuole 80 GPV g;[CURVES];g 0 0;g 10 5",
        "[VALVES];V2 Stadio Scuole 80 PCV 50 3 g;[CURVES];g 0 0;g 100 100",
        "[PUMPS];P2 Pozzo Centrale POWER 5",
        "[EMITTERS];Università 0.5",
        "[LEAKAGE];T3 20 0.1",
        "[OPTIONS];Demand Model PDA;Required Pressure 45",
        "[RULES];RULE 1;IF SYSTEM TIME >= 2;THEN PIPE T7 STATUS IS CLOSED",
    ],
)
def test_every_kind_of_element_runs_and_is_checked_by_our_solver(tmp_path, more):
    path = tmp_path / "more.inp"
    added = f"{more};[TIMES];Duration 24:00".replace(";", "\n")
    path.write_text(EXAMPLE.read_text(encoding="utf-8").replace("[END]", added), encoding="utf-8")
    period = run_period(read_distribution(path), water_age=True)
    steps, tank = period.steps, period.tanks.loc["Torrino"]
    stored = (steps.supply - steps.demand + steps.unserved - steps.losses) @ steps.duration
    assert stored == pytest.approx(math.pi * 36 * (tank.final_level - tank.initial_level), abs=0.5)
    assert cross_check(period.start, period.peak).gap < 0.01
    assert try_fires(period.peak, flow=0.005, pressure=15).unsolved.empty
    assert try_breaks(period.peak, pressure=20).unsolved.empty


def test_a_step_that_does_not_converge_counts_in_no_result(run, monkeypatch):
    honest = Convergence.run
    monkeypatch.setattr(
        Convergence, "run", lambda self: (time := honest(self)[0], not 12 <= time / 3600 < 18)
    )
    period = run(DAY)
    assert len(period.unsolved) == 6 and [doubt.code for doubt in run.doubts] == ["epanet.unsolved"]
    assert period.peak.time == period.steps.time[period.lowest_pressure.step] == 6 * 3600
    monkeypatch.setattr(Convergence, "run", lambda self: (honest(self)[0], False))
    with pytest.raises(SolverError, match="converges at no step"):
        run(DAY)


def test_controls_that_undo_each_other_are_not_a_solution_even_under_another_warning(run):
    rows = "[JUNCTIONS];A 0 30;H 90 1;[RESERVOIRS];R 60;[PIPES];p R A 900 120 120;q R A 900 300 120;h R H 9 99 120"
    period = run(f"{rows};[CONTROLS];LINK q OPEN IF NODE A BELOW 30;LINK q CLOSED IF NODE A ABOVE 50")
    assert period.unsolved.condition.tolist() == ["start", "peak"]
    assert period.start.nodes["head"].isna().all()


def test_units_that_are_only_the_default_are_a_doubt(write):
    with collected() as doubts:
        assert read_distribution(write(DAY)).units_stated
        network = read_distribution(write(DAY, "[OPTIONS];Headloss H-W"))
        read_distribution(write(DAY.replace(" 120", " 0.1"), "[OPTIONS];Units LPS"))
    assert (network.units.name, network.units_stated) == ("GPM", False)
    assert [doubt.code for doubt in doubts] == ["epanet.units", "epanet.roughness"]


def test_placeholder_pipes_are_named_and_refused_only_if_an_offtake_hangs_on_them(run):
    with pytest.raises(InputError, match=r"pipes 'AB' have a placeholder diameter of 0\.0001 mm"):
        run(DAY.replace("800 100", "800 0.0001"))
    period = run(f"{DAY};[PIPES];twin A B 800 0.0001 120")
    assert [doubt.code for doubt in run.doubts] == ["epanet.placeholders"]
    assert period.highest_velocity.name == "AB"


def test_the_fire_flow_leaves_the_stated_pressure(run):
    fires = try_fires(run(f"{DAY};[OPTIONS];Demand Multiplier 0.5").peak, flow=0.01, pressure=25)
    flow = fires.nodes.available_flow["B"]
    assert loss(0.01 + flow, 1200, 0.2) + loss(0.004 + flow, 800, 0.1) == pytest.approx(25, abs=0.03)
    assert fires.nodes.lowest_elsewhere["B"] == pytest.approx(60 - loss(0.02, 1200, 0.2), abs=0.005)
    assert list(fires.short) == ["B"] and fires.is_complete
    assert try_fires(run(DAY).peak, flow=0.01, pressure=45, nodes=["B"]).least_flow == 0


@pytest.mark.parametrize(("name", "message"), [("b", "unknown node 'b'"), ("R", "'R' is a reservoir")])
def test_a_fire_needs_a_junction(run, name, message):
    with pytest.raises(InputError, match=message):
        try_fires(run(DAY).peak, flow=0.01, pressure=20, nodes=[name])


def test_trials_start_from_the_state_of_the_peak_hour():
    peak = run_period(read_distribution(shipped("Net3"))).peak
    fires = try_fires(peak, flow=0, pressure=14)
    assert peak.time > 0 and len(fires.nodes) == 92
    expected = peak.nodes.pressure[fires.nodes.index]
    assert fires.nodes.residual_pressure.tolist() == pytest.approx(expected.tolist(), abs=0.01)
    some = try_fires(peak, flow=0, pressure=14, most=15)
    assert some.least_flow == pytest.approx(fires.least_flow, rel=0.002) and not some.is_complete


def test_breaks_are_ranked_by_the_demand_that_they_leave_unserved(run):
    rows = DAY.replace("1200 200 120", "1200 200 120 0 CV") + ";[PIPES];thin A B 800 60 120"
    breaks = try_breaks(run(rows).peak, pressure=20)
    assert breaks.pipes.index.tolist() == ["RA", "AB", "thin"]
    assert breaks.pipes.loc["RA", ["unserved", "cut_off"]].tolist() == pytest.approx([0.02, 2], rel=1e-4)
    served = 0.008 - breaks.pipes.unserved["AB"]
    pressure = 50 - loss(0.012 + served, 1200, 0.2) - loss(served, 800, 0.06)
    assert served == pytest.approx(0.008 * math.sqrt(pressure / 20), rel=0.002)
    assert (breaks.pipes.unserved["thin"], breaks.pipes.under_pressure["AB"]) == (0, 1)


def test_the_only_ways_are_those_that_cut_something_off():
    peak = run_period(read_distribution(shipped("Net3"))).peak
    passing, zones = peak.state.status > 2, peak.network.zones
    links = np.arange(passing.size)
    cutting = [(zones(passing & (links != at)) >= 0).sum() > (zones(passing) >= 0).sum() for at in links]
    assert _breaks._bridges(peak).tolist() == cutting
    assert len(try_breaks(peak, pressure=20, most=10).pipes) == 10


def test_sharing_the_trials_among_processes_changes_nothing(monkeypatch):
    peak, done = run_period(read_distribution(shipped("Net3"))).peak, []
    alone = try_breaks(peak, pressure=20)
    monkeypatch.setattr(_trials, "_WORTH_SHARING", 0)
    assert try_breaks(peak, pressure=20, progress=done.append).pipes.equals(alone.pipes)
    assert done == sorted(done) and done[-1] == 1


@pytest.mark.parametrize(("feed", "days", "falling"), [(4, 1, ["T"]), (4, 3, ["T"]), (5, 3, [])])
def test_a_tank_is_falling_only_if_it_does_not_refill(run, feed, days, falling):
    rows = f"[JUNCTIONS];W 0 -{feed};A 0 5 d;[TANKS];T 30 4 0 5 12 0;[PIPES];f W T 9 200 120;p T A 9 200 120"
    period = run(f"{rows};[PATTERNS];d 0.5 1.5;[TIMES];Pattern Timestep 12:00;Duration {24 * days}:00")
    assert list(period.falling_tanks) == falling


def test_an_offtake_on_a_thin_pipe_is_no_hydrant_but_is_named(run):
    period = run(DAY.replace("800 100", "80 50"))
    fires = try_fires(period.peak, flow=0.01, pressure=15)
    assert (list(fires.hydrants.index), list(fires.short_elsewhere(period.network.offtakes))) == (
        ["A"],
        ["B"],
    )


@pytest.mark.parametrize("seed", [20, 24, 26, 70, 102, 106, 114, 132, 146])
def test_a_link_with_no_flow_that_keeps_changing_status_raises_no_alarm(tmp_path, seed):
    network = random_network(seed, size=25, reducers=0.1 if seed % 4 == 0 else 0, law="swamee_jain")
    (tmp_path / "loops.inp").write_text(to_inp(network).text, encoding="utf-8")
    period = run_period(read_distribution(tmp_path / "loops.inp"), peak_factor=1.5)
    assert period.unsolved.empty and cross_check(period.start, period.peak).gap < 0.002


def ring(count, diameter):
    """Mains far too wide for their flow, on one feed."""
    nodes = ";".join(f"J{at} 30 {100 + 7 * at}" for at in range(count))
    pipes = ";".join(
        f"p{at} J{at} J{(at + 1) % count} {100 + 130 * at} {diameter} 130" for at in range(count)
    )
    feed = f"feed R J0 100 {diameter} 130"
    return f"[JUNCTIONS];{nodes};[RESERVOIRS];R 100;[PIPES];{feed};{pipes};[OPTIONS];Accuracy 0.00001"


@pytest.mark.parametrize(("count", "diameter"), [(3, 600), (5, 600), (9, 2000)])
def test_wide_mains_are_solved_at_rest_and_with_their_only_feed_shut(run, count, diameter):
    period = run(ring(count, diameter))
    assert period.unsolved.empty and period.highest_pressure.value == pytest.approx(70)
    assert try_breaks(period.peak, pressure=20).pipes.share["feed"] == pytest.approx(1, rel=1e-4)


def test_a_constant_power_pump_with_an_outlet_gives_its_power_though_epanet_stalls_it():
    with collected() as doubts:
        period = run_period(read_distribution(shipped("ky10")))
    lifting = 9810 * period.pump_flows["~@Pump-11"] * period.pump_heads["~@Pump-11"]
    assert lifting.tolist() == pytest.approx([20 * 745.7] * 3, rel=0.002)
    assert [(doubt.code, doubt.fields["pumps"]) for doubt in doubts] == [("epanet.stalled", "~@Pump-11")]
    assert cross_check(period.start, period.peak).agrees


def test_a_constant_power_pump_against_a_shut_valve_stays_blocked(run):
    period = run(f"{WELL};[JUNCTIONS];B 0;[PUMPS];u R B POWER 5;[VALVES];v B A 100 PRV 30")
    assert list(period.pumps_off_curve) == ["u"] and period.restarted_pumps.empty


@pytest.mark.parametrize("pump", ["POWER 5", "HEAD c"])
def test_a_pump_with_no_speed_stays_off_in_the_period_and_in_a_fire(run, pump):
    period = run(f"{WELL};[PUMPS];u R A {pump} SPEED 0")
    assert period.pumps_off_curve.empty and period.restarted_pumps.empty
    assert period.start.nodes["head"]["A"] == pytest.approx(40 - loss(0.005, 500, 0.2), abs=0.001)
    fire = try_fires(period.start, flow=0.02, pressure=10).nodes.loc["A"]
    assert fire.residual_pressure == pytest.approx(40 - loss(0.025, 500, 0.2), abs=0.01)


@pytest.mark.parametrize("trials", [60, 64, 66, 67, 77, 80])
@pytest.mark.parametrize("feed", ["R 90;[PIPES];u R A 100 150 120", "R 10;[PUMPS];u R A HEAD c"])
def test_a_cycle_of_controls_that_stops_where_nothing_flows_is_no_solution(run, feed, trials):
    rows = f"[JUNCTIONS];A 0 0;[RESERVOIRS];T 43;{feed};[PIPES];a A T 1000 150 120;[CURVES];c 20 50"
    controls = "[CONTROLS];LINK u CLOSED IF NODE A ABOVE 48;LINK u OPEN IF NODE A BELOW 45"
    with pytest.raises(SolverError, match="converges at no step"):
        run(f"{rows};{controls};[TIMES];Duration 6:00;[OPTIONS];Trials {trials}")


def test_a_step_that_balances_after_one_more_iteration_is_solved(run, monkeypatch):
    answers = cycle([False, True])
    monkeypatch.setattr(Supply, "balances", lambda self, state: next(answers))
    assert run(DAY).unsolved.empty


def test_an_accuracy_that_makes_the_matrix_singular_gives_way_to_the_file_s_own(run, write, monkeypatch):
    honest = Convergence._run_with

    def singular_once_strict(self, options):
        self.is_broken = getattr(self, "is_broken", False) or len(self._sets) == 3
        return (110, 0) if self.is_broken else honest(self, options)

    monkeypatch.setattr(Convergence, "_run_with", singular_once_strict)
    assert run(DAY).unsolved.empty
    assert read_inp(write(WELL)).epanet_head["A"] == pytest.approx(40 - loss(0.005, 500, 0.2), abs=0.001)


def test_a_coefficient_read_as_millimetres_is_a_doubt(write):
    with collected() as doubts:
        read_distribution(write(DAY, "[OPTIONS];Units LPS;Headloss D-W"))
    assert [(doubt.code, doubt.fields["value"]) for doubt in doubts] == [
        ("epanet.roughness", pytest.approx(120))
    ]


def test_the_hydrant_that_falls_short_first_need_not_be_among_the_weakest(run):
    """Thirty low ones on long pipes give the least flow, but a high one on a wide pipe has the least to spare."""
    low = ";".join(f"[JUNCTIONS];L{at} 0 0.01;[PIPES];l{at} R L{at} 900 80 120" for at in range(30))
    rows = f"[RESERVOIRS];R 70;{low};[JUNCTIONS];H 50 40;[PIPES];h R H 900 250 120"
    fires = try_fires(run(rows).peak, flow=0.005, pressure=10)
    assert fires.hydrants.index[-1] == "H"
    turning = 20 - loss(0.045, 900, 0.25)
    assert fires.least_with(turning + 0.02) < 0.005 < fires.least_with(turning - 0.02)
    available = 0.04 * (10 / loss(0.04, 900, 0.25)) ** (1 / 1.852) - 0.04 * 1.9
    assert fires.least_at(run(rows, peak_factor=1.9).peak) == pytest.approx(available, abs=1e-4)


CREST = "[JUNCTIONS];C 55 0;A 0 1;[RESERVOIRS];R 60;[PIPES];RC R C 1000 100 120;CA C A 100 100 120"


def test_a_fire_that_draws_a_crest_under_atmospheric_pressure_is_doubtful(run):
    start = run(CREST).start
    assert loss(0.004, 1000, 0.1) < 60 - 55 < loss(0.006, 1000, 0.1)
    assert try_fires(start, flow=0.003, pressure=15).doubtful.empty
    assert try_fires(start, flow=0.005, pressure=15).doubtful.to_dict() == {"A": "suction"}


def test_a_suction_that_a_fire_leaves_as_it_is_raises_no_doubt(run):
    start = run(f"{WELL};[JUNCTIONS];C 42 0;B 0 1;[PIPES];RC R C 100 100 120;CB C B 100 100 120").start
    assert try_fires(start, flow=0.005, pressure=15).doubtful.to_dict() == {"B": "suction"}


def test_a_fire_that_takes_a_pump_beyond_its_curve_is_doubtful(run):
    start = run("[JUNCTIONS];A 0 5;[RESERVOIRS];R 0;[PUMPS];u R A HEAD c;[CURVES];c 0 60;c 10 55").start
    assert try_fires(start, flow=0.004, pressure=15).doubtful.empty
    assert try_fires(start, flow=0.006, pressure=15).doubtful.to_dict() == {"A": "pump"}


def test_a_break_that_leaves_a_siphon_as_the_only_way_is_doubtful(run):
    start = run(f"{CREST.replace('A 0 1', 'A 0 8')};[PIPES];RA R A 100 200 120").start
    assert 60 - loss(0.008, 1000, 0.1) < 55
    assert try_breaks(start, pressure=20).doubtful.to_dict() == {"RA": "suction"}


def test_a_pump_that_is_started_again_only_in_a_break_is_named():
    with collected() as in_period:
        peak = run_period(read_distribution(shipped("ky10"))).peak
    with collected() as in_breaks:
        try_breaks(peak, pressure=20)
    assert {doubt.fields["pumps"] for doubt in in_breaks} == {"~@Pump-10", "~@Pump-11"}
    assert in_period[0].message in {doubt.message for doubt in in_breaks}


def test_a_pressure_driven_fire_leaves_the_pressure_of_its_whole_flow(run):
    rows = "[JUNCTIONS];A 0 0;[RESERVOIRS];R 40;[PIPES];p R A 1000 100 120"
    start = run(f"{rows};[OPTIONS];Demand Model PDA;Required Pressure 35").start
    fire = try_fires(start, flow=0.012, pressure=15).nodes.loc["A"]
    assert fire.residual_pressure == pytest.approx(40 - loss(0.012, 1000, 0.1), abs=0.1)
    assert loss(fire.available_flow, 1000, 0.1) == pytest.approx(40 - 15, abs=0.1)
    assert np.isnan(try_fires(start, flow=0.02, pressure=15).nodes.residual_pressure["A"])


def test_the_oldest_water_is_found_though_it_passes_between_two_steps(run):
    """Water stands for 6 h, and then its front leaves the pipe within the hour that follows."""
    rows = (
        "[JUNCTIONS];A 0 10 day;[RESERVOIRS];R 40;[PIPES];p R A 500 200 120;[PATTERNS];day 1 0 1;"
        "[TIMES];Duration 17:00;Pattern Timestep 6:00;Quality Timestep 0:01"
    )
    travel = 500 * math.pi * 0.1**2 / 0.01
    assert run(rows, water_age=True).highest_age == pytest.approx(6 * 3600 + travel, abs=120)


@pytest.mark.parametrize(
    "line", ["Demand Multiplier=2", "DemandMultiplier 2", "Demand Model=PDA", "Units=CMH"]
)
def test_an_option_that_epanet_passes_over_is_a_doubt(run, line):
    assert run(f"[OPTIONS];{line};{WELL}").start.demand == pytest.approx(0.005)
    assert [(doubt.code, doubt.fields["line"]) for doubt in run.doubts] == [("epanet.line", 2)]


@pytest.mark.parametrize(
    ("row", "codes"), [("A;12;5", ["epanet.line"]), ("A 12 5 ;3 floors", []), ("A ;2", [])]
)
def test_a_junction_pasted_with_semicolons_is_a_doubt(write, row, codes):
    path = write(WELL)
    path.write_text(path.read_text().replace("A 0 5", row))
    with collected() as doubts:
        read_distribution(path)
    assert [doubt.code for doubt in doubts] == codes


def test_an_elevation_that_is_not_a_number_is_refused(write):
    with pytest.raises(InputError, match="the elevation of 'A' is not a number"):
        read_distribution(write(WELL.replace("A 0 5", "A nan 5")))


def test_a_hydrant_that_can_get_no_fire_flow_at_a_higher_peak_is_tried_again(run):
    """Z is the best hydrant as the file stands, but at the peak its neighbour Y leaves it no pressure."""
    weak = ";".join(f"[JUNCTIONS];w{at} 0 0.01;[PIPES];p{at} R w{at} 1000 80 120" for at in range(10))
    high = "[JUNCTIONS];Y -40 30;Z 10 0.01;[PIPES];RY R Y 1400 200 120;YZ Y Z 10 200 120"
    rows = f"[RESERVOIRS];R 40;{weak};{high};[OPTIONS];Demand Model PDA;Required Pressure 10"
    period = run(rows, peak_factor=2)
    fires = try_fires(period.start, flow=0.005, pressure=15)
    assert fires.short.empty and "Z" in fires.hydrants.index[-2:]
    assert loss(0.060, 1400, 0.2) < 40 - 10 < loss(0.065, 1400, 0.2)
    assert fires.least_at(period.peak) == 0
