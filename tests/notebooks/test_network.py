import json
import math
import os
import shutil

import pytest

from benchmarks.bench_networks import shipped
from benchmarks.bench_steady import grid
from hydrocalc.cli import main
from hydrocalc.io.epanet import to_inp
from tests.notebook_runner import ROOT, calculate, default_run, run_notebook
from tests.works.test_distribution import CHAIN, CREST, DAY, OPTIONS, WELL, loss

EXAMPLE = (ROOT / "data/example/network.inp").read_text(encoding="utf-8")


def failed(run):
    return {check["id"] for check in run.results["checks"] if not check["passed"]}


def words(run):
    return " ".join(run.text.split())


@pytest.fixture
def report_on(tmp_path):
    def report_on(rows, options=OPTIONS, **parameters):
        (tmp_path / "rete.inp").write_text(f"{rows};{options}".replace(";", "\n"), encoding="utf-8")
        return run_notebook("network", network_file=str(tmp_path / "rete.inp"), **parameters)

    return report_on


def test_the_example_passes_and_fails_under_a_heavy_demand():
    usual, heavy = default_run("network"), run_notebook("network", demand_factor=5)
    assert usual.values["network.demand"] == pytest.approx((44.5 * 1.4 + 5) / 1000)
    assert not failed(usual)
    assert {heavy.verdicts[id] for id in ("pressure.min", "velocity.max", "tanks.dry", "fire.flow")} == {
        "failed"
    }
    for phrase in ("scende sotto 20,0 m", "limite del vuoto", "è superato in", "NON soddisfatt"):
        assert phrase in words(heavy)
        assert phrase not in words(usual)


def test_confirmed_limits_leave_the_example_plainly_passed():
    run = calculate("network", confirmed="max_velocity_ms, fire_flow_m3s, fire_pressure_m")
    assert set(run.verdicts.values()) == {"passed"}


def test_a_network_that_is_sound_at_midnight_fails_at_its_peak(report_on):
    run = report_on(DAY, min_pressure_m=45, confirmed="min_pressure_m")
    assert run.values["pressure.min"] == pytest.approx(
        50 - loss(0.005, 1200, 0.2) - loss(0.002, 800, 0.1), abs=0.005
    )
    assert run.values["period.pressure.min"] == pytest.approx(
        50 - loss(0.02, 1200, 0.2) - loss(0.008, 800, 0.1), abs=0.005
    )
    assert run.verdicts["pressure.min"] == "failed"
    assert "(nodo «B», ore 12:00)" in words(run)


def test_the_pressure_checks_stay_when_nothing_is_drawn_at_time_zero(report_on):
    for rows in (DAY.replace("0.5 1 2 0.5", "0 1").replace("24:00", "0"), DAY.replace("0.5 1 2 0.5", "0")):
        assert {"pressure.min", "pressure.max"} <= report_on(rows).verdicts.keys()


def test_a_verdict_that_turns_with_the_peak_factor_is_to_confirm(report_on):
    run = report_on(
        DAY.replace("0.5 1 2 0.5", "1").replace("24:00", "0"), min_pressure_m=41, confirmed="min_pressure_m"
    )
    turning = (9 / (loss(0.01, 1200, 0.2) + loss(0.004, 800, 0.1))) ** (1 / 1.852)
    assert run.verdicts["pressure.min"] == "to_confirm" and "La punta non è data dal modello" in words(run)
    assert f"oltre {math.floor(10 * turning) / 10}".replace(".", ",") in words(run)


def test_a_pump_on_an_empty_tank_gives_nothing_and_no_pass(report_on):
    run = report_on(f"{WELL};[TANKS];T 0 0 0 5 10 0;[PUMPS];u T A HEAD c")
    assert (run.values["flow.u"], run.values["head.A"]) == (0, pytest.approx(39.895, abs=0.001))
    assert failed(run) == {"tanks.dry", "pumps.off_curve"}


def test_a_valve_that_is_too_small_is_one_finding_with_both_flows(report_on):
    run = report_on(f"{CHAIN};v A B 200 FCV 10", max_pressure_m=100)
    assert "richiesta in C è 12,00 l/s, mentre la valvola «v» ne lascia passare 10,00 l/s" in words(run)
    assert run.verdicts["supply.unserved"] == "failed" and "head.C" not in run.values
    assert words(run).count("(verifica NON soddisfatta)") == 1


def test_default_units_are_stated_and_leave_every_verdict_open(report_on):
    run = report_on(DAY, "")
    assert "galloni al minuto" in words(run) and "sono soltanto quelle predefinite" in words(run)
    assert {run.verdicts[id] for id in ("pressure.min", "velocity.max", "fire.flow")} == {"to_confirm"}


def test_steps_that_do_not_converge_leave_every_verdict_open(report_on):
    controls = "[CONTROLS];LINK q OPEN IF NODE B BELOW 40;LINK q CLOSED IF NODE B ABOVE 42"
    run = report_on(f"{DAY};[PIPES];q A B 800 300 120;[STATUS];q CLOSED;{controls}")
    assert run.verdicts["solution.unsolved"] == "failed" and run.verdicts["pressure.min"] == "to_confirm"


def test_named_hydrants_and_a_limit_on_the_trials_are_told():
    named = run_notebook("network", fire_nodes="Cimitero, Stadio", max_trials=3)
    assert named.verdicts["fire.flow"] == "failed"
    assert {key for key in named.values if key.endswith("available_flow")} == {
        "fire.Cimitero.available_flow",
        "fire.Stadio.available_flow",
    }
    assert "Dei 19 tronchi aperti ne sono stati provati 3" in words(named)
    some = calculate("network", max_trials=3, confirmed="fire_flow_m3s fire_pressure_m")
    assert some.verdicts["fire.flow"] == "to_confirm"


def test_a_pump_that_cannot_open_its_check_valve_fails_without_blaming_epanet(tmp_path):
    path = tmp_path / "weak.inp"
    path.write_text(EXAMPLE.replace("Pozzo       171", "Pozzo 100"), encoding="utf-8")
    run = run_notebook("network", network_file=str(path))
    assert "pumps.off_curve" in failed(run) and "in marcia, senza portata" in run.text
    assert run.verdicts["solution.gap"] == "passed"


def test_net3_agrees_with_our_solver_and_its_suction_is_reported():
    run = run_notebook("network", network_file=str(shipped("Net3")))
    assert (run.verdicts["solution.gap"], run.verdicts["pressure.anywhere"]) == ("passed", "failed")
    assert "Nel nodo «10» la pressione scende a −0,66 m" in words(run)
    assert sum("plan" in block for block in run.blocks("figure")) == 4


def test_a_large_network_without_coordinates_goes_to_the_spreadsheet(tmp_path):
    path = tmp_path / "grid.inp"
    path.write_text(to_inp(grid(20)).text, encoding="utf-8")
    run = run_notebook("network", network_file=str(path), max_trials=5, confirmed="peak_factor")
    assert {"tab-nodes", "tab-pipes"} < {block["id"] for block in run.blocks("table") if block["annex"]}
    assert "le planimetrie sono omesse" in run.text


@pytest.mark.parametrize(
    ("rows", "phrase"),
    [
        ("[RESERVOIRS];A 9;B 9;[PIPES];P A B 10 900 100;[COORDINATES];A 1 1", "nessuna condotta è percorsa"),
        (
            "[JUNCTIONS];J 0 1;[RESERVOIRS];A 9;[PUMPS];P A J POWER 1;[COORDINATES];A 1 1;J 1 1",
            "non ha condotte",
        ),
    ],
)
def test_a_network_with_no_junction_or_no_pipe_still_gives_a_report(report_on, rows, phrase):
    assert phrase in words(report_on(rows))


@pytest.fixture
def html_report(tmp_path):
    path = tmp_path / "rete.inp"
    path.write_text(EXAMPLE.replace("Municipio", "</script><b>Ca'"), encoding="utf-8")
    assert not main(
        ["build", "network", "-p", "network_file", str(path), "--format", "html", "--out", str(tmp_path)]
    )
    return tmp_path / "network/network.html"


def test_the_html_map_holds_names_as_text(html_report):
    page = html_report.read_text(encoding="utf-8")
    plan = json.loads(page.partition('type="application/json">')[2].partition("</script>")[0])
    (details,) = (mark[-1] for mark in plan["marks"] if mark[-2] == "</script><b>Ca'")
    assert "Quota: 207,00" in details and "</script><b>" not in page


@pytest.mark.browser
def test_the_html_map_zooms_and_tells_a_node_on_hover_offline(html_report):

    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium")
        )
        page = browser.new_page(offline=True)
        page.goto(html_report.as_uri())
        canvas, tip = page.locator("canvas").first, page.locator(".tip").first
        plan = json.loads(page.locator("script.plan").first.text_content())
        (x, y, *_), box = next(mark for mark in plan["marks"] if mark[-2] == "Scuole"), canvas.bounding_box()
        scale = min((box["width"] - 40) / plan["width"], (box["height"] - 40) / plan["height"])
        for zoom in (1, 2):
            across = box["width"] / 2 + zoom * scale * (x - plan["width"] / 2)
            canvas.hover(
                position={"x": across, "y": box["height"] / 2 + zoom * scale * (y - plan["height"] / 2)}
            )
            assert tip.is_visible() and tip.inner_text().startswith("Scuole\nQuota: 203,00")
            page.locator(".zoom button").first.click()


def test_a_roughness_that_does_not_suit_the_formula_leaves_the_hydraulic_verdicts_open(report_on):
    run = report_on(DAY.replace(" 120", " 30"), "[OPTIONS];Units LPS;Headloss D-W")
    assert (run.verdicts["solution.unsolved"], run.verdicts["pressure.max"]) == ("passed", "to_confirm")


def test_a_fire_flow_that_needs_a_suction_upstream_does_not_pass(report_on):
    run = report_on(f"{CREST};[TIMES];Duration 1:00")
    assert loss(run.values["fire.least_flow"] + 0.001, 1100, 0.1) == pytest.approx(60 - 15, abs=0.1)
    assert [id for id, verdict in run.verdicts.items() if verdict != "passed"] == ["fire.flow"]
    assert not failed(run) and "con altri nodi in depressione" in words(run)


def test_an_ignored_option_leaves_every_verdict_open(report_on):
    run = report_on(f"{WELL};[OPTIONS];Demand Multiplier=9")
    assert "passed" not in run.verdicts.values() and "Demand Multiplier=9" in words(run)


def test_the_age_that_epanet_leaves_out_in_a_check_valve_is_pointed_out(report_on):
    rows = "[JUNCTIONS];A 0 1;[RESERVOIRS];R 40;[TIMES];Duration 24:00;[PIPES];p R A 1000 200 120 0"
    plain, one_way = words(report_on(f"{rows} Open")), words(report_on(f"{rows} CV"))
    assert "utenze 8,7 h" in plain and "valvola di ritegno" not in plain  # 31.4 m³ at 1 l/s
    assert "utenze 0,0 h" in one_way and "valvola di ritegno («p»)" in one_way
