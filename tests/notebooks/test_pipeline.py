import math

import pytest

from hydrocalc import InputError
from tests.notebook_runner import default_run, run_notebook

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
    blank = {key: None for key in ("flow_m3s", *LEVELS) if key.startswith(unknown)}
    line = {key.removeprefix("line."): value for key, value in run(solve_for=unknown, **blank).values.items()}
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
    result = run(flow_m3s=50)
    assert "velocity.max" in failed(result) and "si controllino le unità" in result.text


@pytest.mark.parametrize("key", ["flow_m3s", *LEVELS])
def test_the_values_of_the_example_serve_no_other_main(run, key):
    with pytest.raises(InputError, match=f"parameter {key}: expected a value"):
        run(**{key: None})


def test_a_flow_below_the_offtakes_is_refused():
    with pytest.raises(InputError, match=r"flow_m3s: expected at least the offtakes' 0\.07"):
        run_notebook("pipeline", flow_m3s=0.05)


def test_a_valve_that_bites_late_fails_unless_the_closure_is_programmed(run):
    """Wide open, the valve cuts the flow in the last seconds, far above Michaud's surge."""
    given = {"solve_for": "flow", "wave_speed_ms": 1000}
    both, programmed = run(**given), run(**given, closure_law="flow")
    assert (failed(both), failed(programmed)) == ({"hammer.simulated"}, set())
    assert "ma lo supera a luce lineare" in programmed.text.partition("## Conclusioni")[2]


def test_the_conclusions_name_the_columns_not_used(run):
    table = "from,to,length_m,diameter_mm,roughness_mm,Materiale\nA,B,3000,300,0.5,ghisa\n"
    conclusions = run(table).text.partition("## Conclusioni")[2]
    assert "«Materiale»" in conclusions and "le perdite localizzate, perché" in conclusions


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
    example = default_run("pipeline")
    assert not failed(example)
    assert (example.values["profile.air_valves"], example.values["profile.drains"]) == (2, 3)
    assert example.values["new.valve_head"] > example.values["aged.valve_head"]
    assert "Chiusura a luce lineare, tubi usati" in example.text  # the valve then stands widest open
    quick = run_notebook("pipeline", closure_time_s=5)
    assert {"hammer.formula", "hammer.simulated"} <= failed(quick)
    for words, result, other in (("quindi lenta", example, quick), ("quindi brusca", quick, example)):
        assert words in result.text and words not in other.text
    assert "Tutte le" in example.text and "Tutte le" not in quick.text


def test_a_long_main_sends_its_tables_to_the_spreadsheet(run):
    rows = "".join(f"N{n},N{n + 1},25,300,0.5,0.015\n" for n in range(200))
    result = run("from,to,length_m,diameter_mm,roughness_mm,k\n" + rows)
    assert result.values["line.head_loss"] == pytest.approx(loss(FLOW), abs=1e-4)
    assert all(table["annex"] == (len(table["cells"]) >= 200) for table in result.blocks("table"))
