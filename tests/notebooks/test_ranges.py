"""Each parameter at both ends of its range: it changes the report, and never ends in a traceback."""

from functools import cache

import pytest

from tests.notebook_runner import NOTEBOOKS, outcome, range_ends

usual = cache(outcome)
TANK = {"surge_tank_node": "Vertice A", "surge_tank_diameter_m": 2, "surge_tank_crest_m": 855}
# Sizing an air vessel is slow, and these parameters have no part in it.
GIVEN_VESSEL = {
    "air_volume_m3": 0.6,
    "inflow_orifice_mm": 50,
    "confirmed": "inertia wave_speed_factor fittings_factor",
}
BESIDE_THE_TRIP = (
    "vessel_volume_m3 min_velocity_ms max_velocity_ms reduced_speed motor_power_kw pump_level_m suction_loss_m "
    "npsh_margin_m sump_volume_m3 cycle_min hours_per_year motor_efficiency energy_price"
)
# Parameters that act only beside another.
ALONGSIDE = {
    **{("pumping_station", key): GIVEN_VESSEL for key in BESIDE_THE_TRIP.split()},
    ("network", "peak_factor"): {"network_file": "tests/notebooks/no_period.inp"},
    ("pumping_station", "relief_pressure_bar"): {"protection": "relief_valve"},
    ("pumping_station", "relief_flow_m3s"): {"protection": "relief_valve"},
    ("pumping_station", "tank_level_m"): {"protection": "one_way_tank"},
    ("pumping_station", "air_valve_mm"): {"protection": "air_valves"},
    ("hydropower", "pump_efficiency"): {"pump_flow_m3s": 1},
    ("hydropower", "pump_stop_time_s"): {"pump_flow_m3s": 1},
    ("hydropower", "throttle_diameter_m"): TANK,
    ("hydropower", "surge_tank_diameter_m"): {"surge_tank_node": "Vertice A", "surge_tank_crest_m": 855},
    ("hydropower", "surge_tank_crest_m"): {"surge_tank_node": "Vertice A", "surge_tank_diameter_m": 2},
    ("pipeline", "min_cover_m"): {
        "reaches": "data/example/survey.csv",
        "pipe": "PE100 DE 200 PN 16",
        "roughness_mm": 0.02,
        "flow_m3s": 0.02,
        "upstream_level_m": 524,
        "downstream_level_m": 494,
    },
}


@pytest.mark.ranges
@pytest.mark.parametrize(
    ("name", "key", "values"),
    [
        pytest.param(name, key, values, id=f"{name}-{key}")
        for name in NOTEBOOKS
        for key, values in range_ends(name)
    ],
)
def test_both_ends(name, key, values):
    others = ALONGSIDE.get((name, key), {})
    outcomes = [outcome(name, **others, **{key: value}) for value in values]
    assert any(result != usual(name, **others) for result in outcomes)
    assert all("\n" not in str(result) for result in outcomes if isinstance(result, Exception))
