import math
import re

import pytest

from hydrocalc import InputError
from tests.notebook_runner import ROOT, default_run, run_notebook
from tests.printed_tex import gives_its_result

FLOW, LEVELS = 0.1, {"upstream_level_m": 150, "downstream_level_m": 100}
BARE = "from,to,length_m,diameter_mm,roughness_mm,k\nA,B,3000,300,0.5,2\nB,C,2000,300,0.5,1\n"


CLASSES = ("classes.mdp", "classes.service", "classes.test")
SURVEY = {
    "reaches": "data/example/survey.csv",
    "pipe": "PE100 DE 200 PN 16",
    "roughness_mm": 0.02,
    "flow_m3s": 0.02,
    "upstream_level_m": 524,
    "downstream_level_m": 494,
}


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


def warned(result):
    return {warning["code"] for warning in result.results["warnings"]}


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


def test_a_column_that_is_not_used_is_named(run):
    result = run("from,to,length_m,diameter_mm,roughness_mm,Colore,#Nota\nA,B,3000,300,0.5,blu,x\n")
    assert warned(result) == {"columns.unused"}
    assert "«Colore»" in result.text and "Nota" not in result.text
    assert "le perdite localizzate, perché" in result.text.partition("## Conclusioni")[2]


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
    assert failed(result) == {"pressure.min", "pressure.max", *CLASSES}  # 70 m of static head on PN 6
    assert result.text.count("**Classe di pressione dei tubi**") == 1
    assert "scende sotto il cielo del tubo" in result.text


def test_the_example_passes_and_a_quick_closure_does_not():
    example = default_run("pipeline")
    assert not failed(example)
    assert (example.values["profile.air_valves"], example.values["profile.drains"]) == (2, 3)
    assert example.values["new.valve_head"] > example.values["aged.valve_head"]
    assert "dei carichi. Luce lineare, tubi usati" in example.text  # the valve then stands widest open
    quick = run_notebook("pipeline", closure_time_s=5)
    assert {"hammer.formula", "hammer.simulated"} <= failed(quick)
    for words, result, other in (("quindi lenta", example, quick), ("quindi brusca", quick, example)):
        assert words in result.text and words not in other.text
    assert (
        "**Chiusura della valvola**" in quick.text and "**Classe di pressione" not in quick.text
    )  # one cause


def test_the_example_waits_only_for_the_maker_of_its_valve():
    verdicts = default_run("pipeline").verdicts
    assert {id for id, verdict in verdicts.items() if verdict != "passed"} == {"valve.cavitation"}
    assert "Tutte le" in run_notebook("pipeline", confirmed="critical_cavitation_index").text


def test_the_names_of_the_example_do_not_make_another_table_the_example(run):
    table = (ROOT / "data/example/reaches.csv").read_text(encoding="utf-8")
    assert "esempio di fantasia" in run(table, flow_m3s=0.22).text
    with pytest.raises(InputError, match="parameter flow_m3s"):
        run(table.replace("820", "830"), flow_m3s=None)


def test_a_long_table_is_shown_as_stretches_and_its_points_go_to_the_spreadsheet(run):
    rows = "".join(f"N{n},N{n + 1},25,300,0.5,0.015,{140 - n / 4},{139.75 - n / 4}\n" for n in range(200))
    result = run("from,to,length_m,diameter_mm,roughness_mm,k,invert_from_m,invert_to_m\n" + rows)
    assert result.values["line.head_loss"] == pytest.approx(loss(FLOW), abs=1e-4)
    rows_of = {table["id"]: (len(table["cells"]), table["annex"]) for table in result.blocks("table")}
    assert (rows_of["tab-pipes"], rows_of["tab-points"]) == ((1, False), (201, True))


@pytest.mark.parametrize(
    "table",
    [
        "Da;A;L (m);Materiale;DN;PN;Scabrezza (mm)\nA;B;6000;PE100;250;16;0,02\n",
        "Da;A;L (m);Diametro esterno (mm);Spessore (mm);Scabrezza (mm)\nA;B;6000;250;22,7;0,02\n",
    ],
)
def test_a_plastic_pipe_is_taken_at_its_bore(run, table):
    result = run(table, flow_m3s=0.06, upstream_level_m=400, downstream_level_m=360)
    assert result.values["line.head_loss"] == pytest.approx(74.5, abs=0.1)
    assert result.verdicts["line.head"] == "failed"


def test_a_roughness_that_looks_like_manning_s_is_doubted_in_the_report(run):
    result = run("Da;A;L (m);DN (mm);Scabrezza\nA;B;3000;300;0,013\n")
    assert warned(result) == {"roughness.unit"} and "n di Manning" in result.text.partition("## Sintesi")[2]


def test_a_level_with_a_thousands_mark_is_doubted(run):
    table = "Da;A;L (m);DN (mm);Scabrezza (mm);Quota monte (m);Quota valle (m)\nA;B;3000;300;0,5;1240;1190\n"
    assert "level.thousands" in warned(run(table, upstream_level_m=1.25, downstream_level_m=1195))


def test_a_rising_main_gets_its_true_static_pressure_and_no_overall_pass(run):
    header = "Da;A;L (m);DN (mm);Scabrezza (mm);PFA (bar);Quota monte (m);Quota valle (m)\n"
    table = header + "A;B;800;200;0,1;40;98;135\nB;C;2200;200;0,1;40;135;196\n"
    result = run(table, solve_for="upstream_level", flow_m3s=0.04, downstream_level_m=200, wave_speed_ms=1200)
    checks = {check["id"]: check for check in result.results["checks"]}
    assert checks["pressure.max"]["value"] == pytest.approx(9.99, abs=0.01)
    assert checks["pressure.pumping"]["value"] == pytest.approx(12.22, abs=0.01)
    assert "pressure.inlet" not in checks and failed(result) == {"hammer.pump_trip"}
    assert {result.verdicts[id] for id in CLASSES} == {"to_confirm"}
    assert (
        "pompe non è verificato" in result.text.partition("## Sintesi")[2] and "Tutte le" not in result.text
    )


def test_stopped_pumps_hold_the_water_to_a_summit_over_the_delivery_and_that_is_said(run):
    header = "Da;A;L (m);DN (mm);Scabrezza (mm);PFA (bar);Quota monte (m);Quota valle (m)\n"
    table = header + "A;B;800;200;0,1;40;98;205\nB;C;2200;200;0,1;40;205;196\n"
    result = run(table, solve_for="upstream_level", flow_m3s=0.04, downstream_level_m=200)
    (static,) = (check["value"] for check in result.results["checks"] if check["id"] == "pressure.max")
    assert static == pytest.approx((205 - 98) * 998.2 * 9.81 / 1e5, abs=0.03)
    assert "si vuotano" in result.text and "tubo rigido" in result.text


def test_a_thin_margin_of_head_waits_for_the_local_losses_that_the_table_omits(run):
    table = "from,to,length_m,diameter_mm,roughness_mm\nA,B,5000,300,0.5\n"
    assert run(table, downstream_level_m=110).verdicts["line.head"] == "to_confirm"
    stated = run(table, downstream_level_m=110, local_losses_percent=10)
    assert stated.verdicts["line.head"] == "failed"
    assert stated.values["new.local_loss"] == pytest.approx(0.1 * stated.values["new.friction_loss"])


def test_a_verdict_on_a_roughness_that_may_be_mannings_is_to_confirm(tmp_path):
    given = {
        "reaches": str(tmp_path / "main.csv"),
        "flow_m3s": 0.08,
        "upstream_level_m": 400,
        "downstream_level_m": 388,
    }
    (tmp_path / "main.csv").write_text("Da;A;L (m);DN (mm);Scabrezza\nA;B;3000;300;0,013\n")
    result = run_notebook("pipeline", **given)
    assert (result.verdicts["line.head"], result.verdicts["velocity.max"]) == ("to_confirm", "passed")
    assert "1. **Lettura dei dati**" in result.text and "poco margine" not in result.text

    (tmp_path / "main.csv").write_text("Da;A;L (m);DN (mm);Scabrezza (mm)\nA;B;3000;300;0,013\n")
    assert set(run_notebook("pipeline", **given).verdicts.values()) == {"passed"}


def test_a_verdict_on_a_level_that_may_be_thousands_is_to_confirm(tmp_path):
    (tmp_path / "main.csv").write_text(BARE)
    levels = {"upstream_level_m": 1.25, "downstream_level_m": 1200}
    result = run_notebook("pipeline", reaches=str(tmp_path / "main.csv"), flow_m3s=FLOW, **levels)
    assert result.verdicts["line.head"] == "to_confirm" and "Non basta" in result.text


@pytest.mark.parametrize(("length", "verdict"), [(300, "to_confirm"), (3000, "passed")])
def test_a_verdict_on_a_length_that_its_chainages_belie_is_to_confirm(tmp_path, length, verdict):
    header = "Da;A;Progressiva iniziale;Progressiva finale;L (m);DN (mm);Scabrezza (mm)"
    (tmp_path / "main.csv").write_text(f"{header}\nA;B;0;3000;{length};300;0,1\n")
    levels = {"upstream_level_m": 400, "downstream_level_m": 380}
    result = run_notebook("pipeline", reaches=str(tmp_path / "main.csv"), flow_m3s=0.08, **levels)
    assert result.verdicts["line.head"] == verdict


def test_the_list_of_parameters_gives_what_the_example_takes():
    text = run_notebook("pipeline", solve_for="upstream_level", downstream_level_m=261).text
    rows = {line.split(" | ")[0].strip(): line for line in text.partition("## Provenienza")[2].splitlines()}
    assert "0,22" in rows["flow_m3s *"] and "261" in rows["downstream_level_m"]
    assert "310" not in rows["upstream_level_m"]


def test_a_survey_gets_its_devices_humps_cover_and_pipe():
    result = run_notebook("pipeline", **SURVEY | {"solve_for": "diameter", "pipe": "PE100 PN 16"})
    assert (result.values["profile.air_valves"], result.values["profile.drains"]) == (1, 2)
    assert result.values["profile.humps"] and "**Dossi da regolarizzare**" in result.text
    assert result.values["line.adopted_diameter"] == 0.1472 and "**PE100 DE 180 PN 16**" in result.text
    assert "profile.cover" in result.verdicts


AREA, RADIUS = math.pi * 0.3**2 / 4, 0.3 / 4


@pytest.mark.parametrize(
    ("law", "coefficient", "name", "slope"),
    [
        ("strickler", 90, "Gauckler-Strickler", (FLOW / AREA / 90) ** 2 / RADIUS ** (4 / 3)),
        ("manning", 0.012, "formula di Manning", (FLOW / AREA * 0.012) ** 2 / RADIUS ** (4 / 3)),
        ("hazen_williams", 130, "Hazen-Williams", 10.667 * (FLOW / 130) ** 1.852 / 0.3**4.871),
        ("bazin", 0.16, "formula di Bazin", (FLOW / AREA * (1 + 0.16 / RADIUS**0.5) / 87) ** 2 / RADIUS),
    ],
)
def test_each_law_has_its_loss_its_text_and_its_worked_example(run, law, coefficient, name, slope):
    result = run(
        "from,to,length_m,diameter_mm\nA,B,5000,300\n", friction_law=law, friction_coefficient=coefficient
    )
    assert result.values["line.head_loss"] == pytest.approx(5000 * slope, rel=1e-6)
    assert name in result.text and "Colebrook" not in result.text
    worked = [block["lines"][-1] for block in result.blocks("equation") if block["worked"]]
    assert len(worked) == 3 and all(map(gives_its_result, worked))


def test_the_synthesis_says_which_pressures_the_table_leaves_unchecked(run):
    header, row = "from,to,length_m,diameter_mm,roughness_mm", "A,B,1000,300,0.5"
    assert "Le pressioni non sono verificate**" in run(f"{header}\n{row}\n").text
    with_levels = run(f"{header},Quota monte (m),Quota valle (m)\n{row},95,80\n")
    assert "La classe dei tubi non è verificata" in with_levels.text


def test_a_limit_that_the_user_sets_is_theirs(run):
    """0.13 m³/s in DN 300 is 1.84 m/s: within the doubt of our 2 m/s, and plainly over or under theirs."""
    verdicts = [
        run(flow_m3s=0.13, downstream_level_m=0, **limit).verdicts["velocity.max"]
        for limit in ({}, {"max_velocity_ms": 1.8}, {"max_velocity_ms": 1.9})
    ]
    assert verdicts == ["to_confirm", "failed", "passed"]


def test_the_warning_of_an_accidental_closure_covers_its_simulation():
    """The example narrows towards the valve, so its equivalent uniform pipe gives too little."""
    printed = re.search(
        r"dell.ordine di (\d+,\d)\sbar", default_run("pipeline").text.partition("accidentale")[2]
    )
    surge = float(printed[1].replace(",", ".")) * 1e5 / (998 * 9.81)
    assert surge == pytest.approx(1123 * 0.15 / (math.pi * 0.2**2) / 9.81, abs=0.6)
    checks = run_notebook("pipeline", closure_time_s=5).results["checks"]
    (simulated,) = (check["value"] for check in checks if check["id"] == "hammer.simulated")
    assert 0.85 * surge < simulated < surge


def test_the_grid_says_when_its_joints_are_moved(run):
    moved = "giunti sono spostati"
    assert moved in default_run("pipeline").text  # 820 m in 10 segments, and then 1140 m in 13
    assert moved not in run(BARE.replace("2000,300", "2000,250"), wave_speed_ms=1000, flow_m3s=0.05).text
