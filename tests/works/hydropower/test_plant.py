"""A plant from the general table of reaches."""

import numpy as np
import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.io.reaches import read_reaches
from hydrocalc.io.river_flows import RiverFlows
from hydrocalc.network import Junction, Schedule
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.works.hydropower import (
    TURBINES,
    EfficiencyCurve,
    Penstock,
    Plant,
    Production,
    read_efficiency_curve,
    read_tank_shape,
)

TABLE = """from,to,length_m,diameter_mm,roughness_mm,k,invert_from_m,invert_to_m,thickness_mm
Intake,Tank,2000,1200,1,0.5,492,488,
Tank,Bend,300,900,0.1,0.2,488,420,8
Bend,Unit,400,800,0.1,1.5,420,300,10
"""
NO_WALLS = "\n".join(line.rpartition(",")[0] for line in TABLE.splitlines())


@pytest.fixture
def write(tmp_path):
    def written(text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return path

    return written


@pytest.fixture
def make(write):
    def made(table=TABLE, flow=1.5, headwater=500, tailwater=298, **options):
        plant = Plant.from_reaches(read_reaches(write(table)), flow, headwater, tailwater, **options)
        return plant.with_curve(TURBINES["pelton"].curve)

    return made


def river(seed, years=3):
    dates = pd.date_range("2001-01-01", f"{2000 + years}-12-31")
    return RiverFlows.daily(pd.Series(np.random.default_rng(seed).lognormal(0, 0.9, len(dates)), dates))


def test_the_losses_are_the_network_solvers(make, write):
    plant, network = make(), read_reaches(write(TABLE)).network(500, 298)
    for flow in (0.2, 1.5):
        state = solve_steady(network.with_elements(Junction("Unit", demand=flow)))
        assert plant.waterway.head_loss(flow) == pytest.approx(500 - state.head["Unit"])
        assert plant.grade_line(flow) == pytest.approx([state.head[name] for name in network.nodes])
    assert plant.power == pytest.approx(0.88 * 9810 * 1.5 * (state.head["Unit"] - 298))


@pytest.mark.parametrize("seed", range(4))
def test_the_energy_is_the_sum_of_the_days(make, seed):
    plant, flows = make(), river(seed)
    production = Production(plant, flows, environmental_flow=0.3)
    taken = [min(flow - 0.3, 1.5) for flow in flows.flow if flow - 0.3 >= 0.15]
    energy = sum(
        9810 * flow * (202 - plant.waterway.head_loss(flow)) * plant.curve(flow / 1.5) for flow in taken
    )
    assert production.yearly == pytest.approx(energy * 86400 / 3)
    assert production.years["yearly"].mean() == pytest.approx(production.yearly)
    assert production.months["energy"].sum() == pytest.approx(production.yearly)
    by_energy = production.years["yearly"]
    assert (production.dry_year, production.wet_year) == (by_energy.idxmin(), by_energy.idxmax())


@pytest.mark.parametrize("seed", range(4))
def test_storage_gains_water_but_never_makes_any(make, seed):
    plant, flows = make(flow=2.5), river(seed)
    volumes = [Production(plant, flows, 0.3, volume).turbined_volume for volume in (0, 1e4, 1e6, 1e9)]
    available = 86400 * flows.days @ np.maximum(flows.flow - 0.3, 0)
    assert volumes == sorted(volumes)
    assert volumes[-1] == pytest.approx(available)


def test_with_a_duration_curve_storage_regulates_within_the_day(make):
    plant, trickle = make(), RiverFlows(np.array([0.1, 9.0]), np.array([300.0, 65.0]))
    small, large = (Production(plant, trickle, 0, volume) for volume in (100, 1e8))
    assert small.running_time == pytest.approx(65 * 86400)
    assert large.yearly == pytest.approx(plant.power * (20 + 65) * 86400)


def test_one_year_has_no_dry_year_and_a_dry_river_no_energy(make):
    production = Production(make(), river(0, years=1), environmental_flow=1000)
    assert (production.dry_year, production.yearly, production.running_time) == (None, 0, 0)


def test_variants_hold_the_design_and_drop_the_impossible(make):
    production = Production(make(), river(0), 0.3)
    by_flow, by_bore = production.against_design_flow([1.5, 50]), production.against_diameter([0.1, 0.7, 1.2])
    assert by_flow["yearly"].tolist() == [pytest.approx(production.yearly)]
    assert by_bore["diameter"].tolist() == [0.7, 1.2]
    assert by_bore["yearly"].is_monotonic_increasing


@pytest.mark.parametrize(
    ("head", "flow", "kinds"),
    [(800, 5, ["pelton"]), (210, 30, ["francis"]), (6, 40, ["kaplan"]), (8, 0.2, ["crossflow"]), (1, 1, [])],
)
def test_the_fields_of_use(head, flow, kinds):
    assert [key for key, kind in TURBINES.items() if kind.suits(head, flow)] == kinds


@pytest.mark.parametrize(
    ("kind", "correlation"),
    [
        ("pelton", [0.870, 0.881, 0.879, 0.774]),
        ("turgo", [0.840, 0.851, 0.849, 0.744]),
        ("francis", [0.894, 0.924, 0.759]),
        ("kaplan", [0.920, 0.924, 0.891, 0.421]),
        ("crossflow", [0.790, 0.745]),
    ],
)
def test_the_curves_are_near_the_canmet_correlations(kind, correlation):
    """As hydrogenerate 1.4.1 evaluates them, at loads of 1, 0.7, 0.4 and 0.2."""
    loads = np.array([1, 0.7, 0.4, 0.2][: len(correlation)])
    assert TURBINES[kind].curve(loads) == pytest.approx(correlation, abs=0.03)


def test_a_least_flow_cuts_the_curve_and_never_extends_it(make):
    plant = make()
    assert plant.with_curve(plant.curve, min_flow=0.6).min_flow == pytest.approx(0.6)
    assert plant.with_curve(EfficiencyCurve.constant(0.8, 0.4), min_flow=0.01).min_flow == pytest.approx(0.01)
    with pytest.raises(InputError, match=r"starts at 0\.15"):
        plant.with_curve(plant.curve, min_flow=0.01)


def test_a_curve_and_a_tank_from_their_tables(make, write):
    curve = read_efficiency_curve(write("Carico (%);Rendimento (%)\n100;90\n20;70"))
    assert (curve.loads[0], curve(0.6)) == pytest.approx((0.2, 0.8))
    shape = read_tank_shape(write("Quota (m);Diametro (m);Area (m²)\n505;;40\n489;2;"))
    tank = make(surge_tank_at="Tank").surge_tank(shape, 512)
    assert np.ravel(tank.tank.areas) == pytest.approx([488, np.pi, 505, 40])
    assert tank.crown == pytest.approx(489.2)


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (
            read_efficiency_curve,
            "Carico;Rendimento\n0,2;70\n1;90",
            "row 2: expected an efficiency of at most 1",
        ),
        (read_efficiency_curve, "Carico;Rendimento\n0,2;0,7\n0,8;0,9", "up to the design flow"),
        (read_efficiency_curve, "Carico (%);η (%)\n20;0,7\n100;0,9", "best efficiency would be 0.9 %"),
        (read_tank_shape, "Quota;Diametro;Area\n500;2;3", "row 2: expected either"),
    ],
)
def test_bad_tables(write, reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(write(text))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"flow": 30}, "expected a smaller flow"),
        ({"tailwater": 600}, "above the tailwater"),
        ({"lowest_headwater_level": 490}, "above the intake's invert"),
        ({"lowest_headwater_level": 1.25}, "if 1.25 means 1250"),
        ({"surge_tank_at": "Tnak"}, "did you mean 'Tank'"),
        ({"surge_tank_at": "Unit"}, "between the two ends"),
    ],
)
def test_a_plant_that_cannot_be(make, options, message):
    with pytest.raises(InputError, match=message):
        make(**options)


def test_a_quick_stop_gives_joukowskys_surge(make):
    penstock = Penstock(make(NO_WALLS.replace("900", "800"), surge_tank_at="Tank"), assumed_wave_speed=1100)
    surge = penstock.surge(Schedule.ramp(1.5, 0, 0.2))
    assert surge.michaud == pytest.approx(1100 * 1.5 / (np.pi * 0.16) / 9.81)
    assert surge.simulated == pytest.approx(surge.michaud, rel=0.02)


def test_the_wall_by_hand(make):
    penstock = Penstock(make(surge_tank_at="Tank"), corrosion=1e-3)
    envelope = penstock.envelope([penstock.surge(Schedule.ramp(1.5, 0, 10))], 505, 494)
    michaud = 2 * 1.5 * (300 / 0.45**2 + 400 / 0.4**2) / np.pi / 9.81 / 10
    assert envelope.stress == pytest.approx(9810 * (205 + michaud) * 0.8 / 0.018, rel=0.002)
    assert envelope.needed_thickness(envelope.stress).iloc[-1] == pytest.approx(0.010)
    assert envelope.buckling_pressure == pytest.approx(2 * 210e9 / 0.91 * (7 / 907) ** 3)
    assert envelope.least_pressure_head == pytest.approx(494 - 488.9)
    label, fatigue = envelope.fatigue(1e5, 71e6)
    assert (label, fatigue.head_range) == ("Bend – Unit", pytest.approx(11 + 2 * michaud, rel=0.03))


def test_without_walls_nothing_is_said_of_them(make):
    penstock = Penstock(make(NO_WALLS))
    envelope = penstock.envelope([penstock.surge(Schedule.ramp(1.5, 0, 30))], 500, 500)
    assert [envelope.stress, envelope.buckling_pressure, envelope.most_loaded, envelope.fatigue(1, 1)] == [
        None
    ] * 4


@pytest.mark.parametrize(("surge", "stress"), [(50, 200e6), (500, 110e6), (500, 1e9)])
def test_the_shortest_closure_passes_and_a_shorter_one_does_not(make, surge, stress):
    penstock = Penstock(make(surge_tank_at="Tank"))

    def margin(time):
        return penstock.envelope([penstock.surge(Schedule.ramp(1.5, 0, time))], 500, 495).margin(
            surge, stress
        )

    time = penstock.shortest_closure(500, 495, surge, stress)
    assert margin(time) >= 0 > margin(time / 1.05 - 0.1)
    assert penstock.shortest_closure(500, 495, surge, 10e6) is None
