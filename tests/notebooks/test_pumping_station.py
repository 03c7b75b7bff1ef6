import pytest

from hydrocalc import InputError
from tests.notebook_runner import calculate, default_run, run_notebook

NAME = "pumping_station"
VESSEL = {"air_volume_m3": 0.6, "inflow_orifice_mm": 50}  # spares the sizing


@pytest.fixture
def own(tmp_path):
    """A main with no more than it needs, and a pump given by its efficiency from a flow above zero."""
    main, pump = tmp_path / "main.csv", tmp_path / "pump.csv"
    main.write_text("from,to,length_m,diameter_mm,roughness_mm\nPozzo,Vasca,1500,250,0.1\n")
    pump.write_text("Q (m3/h),H (m),Rendimento (%)\n100,100,68\n150,96,77\n200,85,78\n240,72,72\n")
    return {
        "reaches": str(main),
        "pump_curve": str(pump),
        "suction_level_m": 10,
        "delivery_level_m": 90,
        "speed_rpm": 2900,
    }


def test_the_example_passes_with_a_vessel_sized_for_its_assumptions():
    run = default_run(NAME)
    assert set(run.verdicts.values()) == {"passed"}
    assert run.values["vessel.least_air_volume"] < run.values["vessel.air_volume"]
    assert "La protezione è indispensabile" in run.text


def test_the_least_vessel_is_to_confirm_and_a_smaller_one_fails():
    values = default_run(NAME).values
    least, orifice = values["vessel.least_air_volume"], 1000 * values["vessel.inflow_orifice"]
    verdicts = [
        calculate(NAME, air_volume_m3=share * least, inflow_orifice_mm=orifice).verdicts["trip.min_pressure"]
        for share in (1, 0.6)
    ]
    assert verdicts == ["to_confirm", "failed"]


def test_confirmed_assumptions_leave_the_least_vessel():
    values = calculate(NAME, confirmed="inertia polytropic_exponent wave_speed_factor fittings_factor").values
    assert values["vessel.air_volume"] == values["vessel.least_air_volume"]


def test_a_vessel_that_empties_leaves_the_trip_to_confirm():
    verdicts = calculate(NAME, **VESSEL, vessel_volume_m3=0.8).verdicts
    assert (verdicts["vessel.reserve"], verdicts["trip.surge"]) == ("failed", "to_confirm")


@pytest.mark.parametrize("protection", ["none", "relief_valve", "one_way_tank", "air_valves"])
def test_a_column_that_parts_fails_and_is_said(protection):
    run = run_notebook(
        NAME,
        protection=protection,
        suction_level_m=43,
        delivery_level_m=119,
        inertia_kgm2=0.4,
        wave_speed_ms=1100,
    )
    assert run.verdicts["trip.min_pressure"] == "failed" and "La vena liquida si separa." in run.text


def test_a_protection_is_said_to_be_needed_even_if_the_column_would_hold():
    run = run_notebook(
        NAME, **VESSEL, suction_level_m=43, delivery_level_m=119, inertia_kgm2=3, wave_speed_ms=1100
    )
    assert -9 < run.values["unprotected.trip.min_pressure"] < 0
    assert "La protezione è indispensabile" in run.text and "i limiti non sono rispettati" in run.text


def test_a_pump_that_cannot_lift_is_said():
    run = run_notebook(NAME, delivery_level_m=170)
    assert run.verdicts["pump.lift"] == "failed" and run.values["duty.flow"] == 0
    assert "le pompe non sollevano l'acqua" in run.text and run.verdicts["trip.min_pressure"] != "passed"


def test_a_duty_off_the_curve_is_said_and_settles_nothing():
    run = run_notebook(NAME, **VESSEL, pumps=1, suction_level_m=70)
    assert run.verdicts["pump.curve.max"] == "failed" and run.values["duty.shaft_power"] is None
    assert "fuori dalla curva" in run.text and run.verdicts["trip.min_pressure"] == "to_confirm"


def test_what_the_data_lack_is_to_confirm(own):
    run = run_notebook(NAME, **own, **VESSEL, motor_power_kw=55, sump_volume_m3=10)
    open_points = {id for id, verdict in run.verdicts.items() if verdict == "to_confirm"}
    assert open_points == {"pump.npsh", "pressure.min", "pressure.rating", "trip.min_pressure", "trip.surge"}
    assert (run.verdicts["pump.motor"], run.verdicts["sump.starts"]) == ("failed", "failed")


@pytest.mark.parametrize("missing", ["suction_level_m", "delivery_level_m", "speed_rpm"])
def test_an_own_station_takes_nothing_from_the_example(own, missing):
    del own[missing]
    with pytest.raises(InputError, match=f"parameter {missing}"):
        calculate(NAME, **own)


def test_the_example_shows_its_own_levels_and_takes_italian_node_names_in_english():
    run = run_notebook(NAME, language="en", protection="one_way_tank", protection_nodes="Dosso")
    assert "one-way tank at Crest" in run.text and "Dosso" not in run.text.partition("## Provenance")[0]
    assert "Lowest delivery level | 117.5" in run.text


def test_a_suction_at_which_hot_water_boils_is_no_pass(own, tmp_path):
    rows = "A,B,1000,400,0.1,2990,3075\nB,C,500,400,0.1,3075,3070\n"
    (tmp_path / "main.csv").write_text(
        "from,to,length_m,diameter_mm,roughness_mm,Quota monte (m),Quota valle (m)\n" + rows
    )
    high = {"suction_level_m": 3000, "delivery_level_m": 3080, "min_pressure_m": -8, "wave_speed_ms": 1000}
    given = {**own, **high, "inertia_kgm2": 0.4, "confirmed": "polytropic_exponent local_share"}
    run = calculate(NAME, **given, temperature_c=60)
    assert -8 <= run.values["trip.min_pressure"] < -6
    assert run.verdicts["trip.min_pressure"] == "to_confirm"
    (check,) = (each for each in run.results["checks"] if each["id"] == "trip.min_pressure")
    assert "bollire" in check["to_confirm"]


@pytest.mark.parametrize(("powers", "verdict"), [((50, 60, 69), "to_confirm"), ((40, 51, 59), "passed")])
def test_a_power_that_the_efficiency_belies_leaves_the_motor_to_confirm(own, tmp_path, powers, verdict):
    rows = "100,100,68,{}\n150,96,77,{}\n200,85,78,{}\n".format(*powers)
    (tmp_path / "pump.csv").write_text(f"Q (m3/h),H (m),Rendimento (%),Potenza\n{rows}")
    assert calculate(NAME, **own, **VESSEL, motor_power_kw=90).verdicts["pump.motor"] == verdict


@pytest.mark.parametrize(("language", "stake"), [("en", "0+500,00"), ("it", "0+500.00")])
def test_a_stake_is_found_with_the_decimal_mark_of_either_edition(own, tmp_path, language, stake):
    points = "0;8;250;0,1\n500;50;250;0,1\n1500;87;250;0,1\n"
    (tmp_path / "main.csv").write_text(f"Progressiva;Quota fondo tubo;DN (mm);Scabrezza (mm)\n{points}")
    run = calculate(NAME, **own, language=language, protection="air_valves", protection_nodes=stake)
    assert "trip.surge" in run.verdicts
