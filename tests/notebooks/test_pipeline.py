import math

import pytest

from hydrocalc import InputError
from tests.notebook_runner import run_notebook

FLOW, LEVELS = 0.1, {"upstream_level_m": 150, "downstream_level_m": 100}
BARE = "from,to,length_m,diameter_mm,roughness_mm,k\nA,B,3000,300,0.5,2\nB,C,2000,300,0.5,1\n"


def loss(flow, diameter=0.3, viscosity=1.006e-6):
    """The head lost in BARE, with Colebrook solved by plain iteration."""
    velocity, x = 4 * flow / (math.pi * diameter**2), 7
    for _ in range(30):
        x = -2 * math.log10(2.51 * x * viscosity / (velocity * diameter) + 5e-4 / (3.71 * diameter))
    return (5000 / diameter / x**2 + 3) * velocity**2 / (2 * 9.81)


@pytest.fixture
def run(tmp_path):
    def run(table=BARE, **parameters):
        (tmp_path / "main.csv").write_text(table, encoding="utf-8")
        given = {"reaches": str(tmp_path / "main.csv"), "flow_m3s": FLOW, **LEVELS}
        return run_notebook("pipeline", **given | parameters)

    return run


def failed(result):
    return {check["id"] for check in result.results["checks"] if not check["passed"]}


@pytest.mark.parametrize("unknown", ["valve", "flow", "upstream_level", "downstream_level", "diameter"])
def test_each_unknown_closes_the_energy_balance(run, unknown):
    line = {key.removeprefix("line."): value for key, value in run(solve_for=unknown).values.items()}
    available = line["upstream_level"] - line["downstream_level"]
    assert available - line["valve_head"] == pytest.approx(
        loss(line["flow"], line["diameter"] or 0.3), abs=1e-4
    )
    if unknown == "diameter":
        assert line["diameter"] < line["adopted_diameter"] == 0.3


def test_cold_water_loses_more(run):
    assert run(temperature_c=5).values["line.head_loss"] == pytest.approx(
        loss(FLOW, viscosity=1.52e-6), abs=0.01
    )


def test_a_flow_in_litres_is_questioned(run):
    with pytest.raises(InputError, match="is it in l/s"):
        run(flow_m3s=100)


def test_the_sliders_follow_the_report(run):
    _, (head, _) = run().namespace["preview"](inflow_m3s=0.12)
    assert head.value == pytest.approx(50 - loss(0.12), abs=1e-4)


def test_sections_without_data_say_why(run):
    result = run()
    conclusions = result.text.partition("Restano fuori")[2]
    assert all(
        reason in conclusions for reason in ("una sola scabrezza", "mancano le quote", "né la celerità")
    )
    assert {check["id"] for check in result.results["checks"]} == {
        "line.head",
        "velocity.min",
        "velocity.max",
    }


def test_too_little_head_is_reported(run):
    result = run(downstream_level_m=140, wave_speed_ms=1000)
    assert failed(result) == {"line.head"}
    assert result.values["line.valve_head"] == pytest.approx(10 - loss(FLOW), abs=1e-4)
    assert "non basta" in result.text.partition("## Conclusioni")[2]


def test_a_summit_above_the_piezometric_line_fails(run):
    header = "from,to,length_m,diameter_mm,roughness_mm,k,invert_from_m,invert_to_m,PN\n"
    result = run(header + "A,B,3000,300,0.5,2,145,132,6\nB,C,2000,300,0.5,1,132,80,6\n")
    assert failed(result) == {"pressure.min", "pressure.max"}  # 70 m of static head on PN 6
    assert "scende sotto il cielo del tubo" in result.text


def test_the_example_passes_and_a_quick_closure_does_not():
    example = run_notebook("pipeline")
    assert not failed(example)
    assert (example.values["profile.air_valves"], example.values["profile.drains"]) == (2, 3)
    assert example.values["new.valve_head"] > example.values["aged.valve_head"]
    assert {"hammer.formula", "hammer.simulated"} <= failed(run_notebook("pipeline", closure_time_s=5))


def test_a_long_main_sends_its_tables_to_the_spreadsheet(run):
    rows = "".join(f"N{n},N{n + 1},25,300,0.5,0.015\n" for n in range(200))
    result = run("from,to,length_m,diameter_mm,roughness_mm,k\n" + rows)
    assert result.values["line.head_loss"] == pytest.approx(loss(FLOW), abs=1e-4)
    assert all(table["annex"] == (len(table["cells"]) >= 200) for table in result.blocks("table"))
