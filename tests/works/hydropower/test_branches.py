"""Two existing waterways and a reversible unit, against printed values and the textbook equations."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydrocalc import InputError
from hydrocalc.io.case import Case
from hydrocalc.network import Throttle
from hydrocalc.works.hydropower import (
    Duty,
    Fatigue,
    Manoeuvre,
    Operations,
    StorageCycle,
    read_branch,
    read_guarantees,
    read_lakes,
    read_sizing,
    solve_pumping,
)

DATA = Path(__file__).parents[3] / "data/valcimarra"
NAMES = ["fiastrone", "polverina"]
UNIT = Operations(turbine_flow=10.8, pump_flow=9, start_time=30, stop_time=10)


def read(name, folder=DATA):
    case, sense, level = Case(folder), *{"fiastrone": (1, 640), "polverina": (-1, 396)}[name]
    inputs, roughness = case.inputs("inputs", "reconciled"), {"concrete": 3e-3, "steel": 3e-4}
    return read_branch(
        case,
        inputs,
        read_lakes(case, NAMES),
        name,
        sense=sense,
        level=level,
        roughness=roughness,
        corrosion=2e-3,
    )


@pytest.fixture(scope="module")
def upper():
    return read("fiastrone").with_new_shaft(640.8, 10, 670)


@pytest.fixture(scope="module")
def lower():
    return read("polverina")


def test_the_printed_losses(upper, lower):
    found = [
        each.waterway.loss(part, "turbine").head_loss
        for each in (upper, lower)
        for part in ("tunnel", "penstock")
    ]
    assert found == pytest.approx([22.384, 7.448, 10.099, 1.709], abs=0.002)
    assert upper.waterway.head_loss(10.8, "pump") == pytest.approx(0.2575 * 10.8**2, abs=0.01)


def test_the_tables_of_the_case():
    case = Case(DATA)
    assert read_lakes(case, NAMES).at[("fiastrone", "restricted", "top"), "change"] == pytest.approx(
        -0.28, abs=0.005
    )
    assert read_sizing(case, NAMES).at["restricted", "turbine_flow"] == pytest.approx(88.27, abs=0.005)
    assert read_guarantees(case, 800)["grid_mva"].tolist() == pytest.approx([21.013, 22.125, 25.928, 26.671])


def test_the_network_has_the_grade_line_of_the_loss_tables(upper, lower):
    parts = ("lake", "tunnel", "tank", "penstock", "base")
    state = solve_pumping(upper, lower, 9, "unit", {name: [name + part for part in parts] for name in NAMES})
    assert state.flow["unit"] == pytest.approx(9)
    assert (state.head["fiastronetank"], state.head["fiastronebase"]) == pytest.approx(
        (655.67, 660.85), abs=0.005
    )
    assert lower.pressures(10.8)["tunnel"].head == pytest.approx(399.69, abs=0.005)


@pytest.mark.parametrize(
    ("lake", "manoeuvre", "throttle"), [(392, UNIT.turbine_stop, None), (396, UNIT.to_pumping, 1.2)]
)
def test_a_swing_follows_the_textbook_equations(lower, lake, manoeuvre, throttle):
    inertia = (6793 / (np.pi * 1.65**2) + 520 / (np.pi * 1.5**2)) / 9.81

    def head(time, flow, level):
        filling = manoeuvre(time) - flow
        return level + filling * abs(filling) / (
            2 * 9.81 * (0.6 * np.pi * (throttle or np.inf) ** 2 / 4) ** 2
        )

    def rates(time, state):
        drive = head(time, *state) - lake - 0.0316 * state[0] * abs(state[0])
        return drive / inertia, (manoeuvre(time) - state[0]) / (np.pi * 3.5**2)

    exact = solve_ivp(rates, (0, 200), (10.8, lake + 0.0316 * 10.8**2), max_step=0.5, t_eval=range(200))
    swing = lower.with_shaft(throttle=throttle and Throttle(throttle)).surge_tank.swing(lake, manoeuvre)
    assert swing.min_level == pytest.approx(head(exact.t, *exact.y).min(), abs=0.01)
    assert (swing.exceeded, swing.shortfall) == ("min", pytest.approx(378.3 - swing.min_level))
    assert swing.reached("max") == pytest.approx(swing.level[0], abs=0.5)


def test_a_wide_chamber_is_followed_until_it_is_full():
    swing = read("fiastrone").surge_tank.swing(640, Manoeuvre.ramp(0, -10.8, 30), periods=0.5)
    assert swing.max_level == pytest.approx(640 + 0.1935 * 10.8**2, abs=0.01)


def test_each_search_just_meets_its_limit(upper, lower):
    shaft = upper.with_new_shaft(640.8, upper.smallest_shaft(UNIT.to_pumping, 15), 670)
    assert shaft.surge_tank.swing(640, UNIT.to_pumping).max_level == pytest.approx(670, abs=0.01)
    assert upper.smallest_shaft(UNIT.to_pumping, 6) is None
    lake = lower.surge_tank.safe_lake(UNIT.turbine_stop, 392, 400)
    assert lower.surge_tank.swing(lake, UNIT.turbine_stop).min_level == pytest.approx(378.3, abs=0.01)
    chamber = lower.with_shaft(lower_volume=lower.smallest_lower_chamber(396, UNIT.to_pumping, 5000))
    assert chamber.surge_tank.swing(396, UNIT.to_pumping).min_level == pytest.approx(378.3, abs=0.03)


def test_no_other_wait_is_worse_than_the_one_found(lower):
    def lowest(wait):
        return lower.surge_tank.swing(392, UNIT.turbine_start.then(UNIT.turbine_stop, wait=wait)).min_level

    worst = lower.surge_tank.worst_wait(392, UNIT.turbine_start, UNIT.turbine_stop, "min")
    assert min(map(lowest, range(0, 900, 37))) >= lowest(worst) - 0.01
    nearby = lower.surge_tank.worst_wait(392, UNIT.turbine_start, UNIT.turbine_stop, "min", near=200)
    assert lowest(nearby) == pytest.approx(lowest(worst), abs=0.01)


def test_a_manoeuvre_must_start_where_the_last_ended():
    with pytest.raises(InputError, match="starts from -9"):
        UNIT.pump_start.then(UNIT.turbine_stop)


def test_the_simulated_surge_is_michauds_within_the_friction(upper, lower):
    above, below = (each.reject_load(10.8, 10, 1000) for each in (upper, lower))
    assert (above.michaud, below.michaud) == pytest.approx((57, 10), abs=0.5)
    assert below.michaud_on_reaches == pytest.approx(2 * 161.96 * 10.8 / (np.pi * 0.9**2) / (9.81 * 10))
    assert -below.rise.min() == pytest.approx(below.michaud_on_reaches, abs=2.1)
    assert above.rise.max() == pytest.approx(above.michaud_on_reaches, abs=7.9)


def test_a_flow_that_drains_the_tank_still_has_a_surge(upper):
    assert upper.pressures(20)["tunnel"].pressure < -10
    assert upper.reject_load(20, 10, 1000).simulated > 60


def test_the_printed_powers_and_a_cycle_that_conserves_energy():
    turbining = Duty("turbine", 10.8, 240, 200, 30.0, 0.9, 0.965, 9806)
    pumping = Duty("pump", 9, 240, 200, 35.9, 0.8, 0.965, 9806)
    assert (turbining.hydraulic_power, pumping.power) == pytest.approx((22.2e6, 31.5e6), abs=0.06e6)
    cycle = StorageCycle(1e6, *(replace(duty, min_gross_head=240) for duty in (turbining, pumping)))
    assert cycle.generated == pytest.approx(turbining.power * cycle.turbine_time)
    assert cycle.absorbed == pytest.approx(pumping.power * cycle.pump_time)
    with pytest.raises(InputError, match="expected a smaller flow"):
        replace(turbining, head_loss=200)


def test_the_printed_fatigue_and_its_agreement_with_miner(upper):
    fatigue = Fatigue(upper.wall, 75, 1.022e6, 4.38e6, 71e6)
    assert (fatigue.stress_range, fatigue.past_strength, fatigue.future_strength) == pytest.approx(
        (20e6, 70e6, 41e6), abs=0.5e6
    )
    assert replace(fatigue, head_range=75 * fatigue.future_safety).damage == pytest.approx(1)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("reaches.csv", "bend,bend,30,9", "bend,bend,30,", "expected radius_m and angle_deg"),
        ("reaches.csv", "gate_chamber,", "gate_chambr,", "did you mean"),
        ("reaches.csv", "polverina,penstock", "polverina,chamber", "expected a penstock"),
        ("reservoirs.csv", "polverina,original,bottom", "polverina,original,top", "expected one row"),
        ("inputs.yaml", "tubo scabro", "liscio", "expected Colebrook-White or"),
    ],
)
def test_a_broken_case_file_is_named(tmp_path, file, old, new, message):
    path = shutil.copytree(DATA, tmp_path / "case") / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"{file}.*{message}"):
        read("polverina", path.parent)
