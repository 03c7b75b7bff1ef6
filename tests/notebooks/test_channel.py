"""The report of a user's own channel: its depths, its verdicts, and what it says of poor data."""

import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.formulas.channel import uniform_flow
from hydrocalc.formulas.sections import Circular
from tests.notebook_runner import calculate, default_run, run_notebook

HEADER = "Tratto;Sezione;Larghezza (m);Altezza (m);Scarpa;L (m);Quota monte (m);Quota valle (m);Ks"
SEWER = "Fogna;circolare;0,8;;;300;20,9;20;75"


@pytest.fixture
def table(tmp_path):
    def write(*rows, more=""):
        path = tmp_path / "canal.csv"
        path.write_text("\n".join([HEADER + more, *rows]), encoding="utf-8")
        return str(path)

    return write


def test_the_example_has_every_part_and_fails_nothing():
    run = default_run("channel")
    assert len(run.verdicts) == 10
    assert "failed" not in run.verdicts.values()
    assert run.values["profile.jumps"] == 1
    assert 2.4 < run.values["capacity.admitted_flow"] < run.values["capacity.brimming_flow"]
    assert "di fantasia, fornita" in run.text


def test_tc1_in_the_general_table_has_the_depths_of_its_own_report(table):
    tc1 = default_run("tc1_channel").values
    rows = [
        "A monte dei pozzi;circolare;2;;;1000;320;319,2;80;;",
        "A valle dei pozzi;circolare;2;;;1145;;318,284;80;0,5;",
        "Discesa;circolare;2;;;20;;315;80;;sì",
        "Tratto profondo;circolare;2;;;180;;315;80;;sì",
    ]
    reaches = table(*rows, more=";Portata immessa (m³/s);In pressione")
    level = tc1["node_a.given.chamber_level"]
    run = calculate("channel", reaches=reaches, flow_m3s=2.85, downstream_level_m=level, max_velocity_ms=3)
    for number, reach in enumerate(["upstream", "downstream"], 1):
        assert run.values[f"reach.{number}.normal_depth"] == pytest.approx(tc1[f"tc1.{reach}.aged.depth"])
        assert run.values[f"reach.{number}.critical_depth"] == pytest.approx(
            tc1[f"tc1.{reach}.aged.critical_depth"]
        )
    for name in ("jump", "pressurised_length", "highest_velocity"):
        assert run.values[f"profile.{name}"] == pytest.approx(tc1[f"profile.given.{name}"], rel=1e-4)
    assert run.values["reach.1.max_depth"] / 2 == pytest.approx(tc1["profile.given.filling"], rel=1e-4)
    assert run.verdicts["velocity.max"] == "failed"

    box = table("Scatolare;scatolare;2;2,5;;12;321,32;321,2504;75")
    depth = calculate("channel", reaches=box, flow_m3s=5.7).values["reach.1.normal_depth"]
    assert depth == pytest.approx(tc1["culvert.design.depth"])


def test_an_own_channel_needs_its_own_flow(table):
    with pytest.raises(InputError, match="flow_m3s"):
        calculate("channel", reaches=table(SEWER))


def test_a_usual_limit_is_to_confirm_and_a_given_one_is_not(table):
    flow = float(uniform_flow(Circular(0.8), 0.8 * 0.77, 75, 0.003))
    given = {"reaches": table(SEWER), "flow_m3s": flow, "confirmed": "ks_factor"}
    assert calculate("channel", **given).verdicts["filling.max"] == "to_confirm"
    run = calculate("channel", **given, max_filling=0.7)
    assert run.verdicts["filling.max"] == "failed"
    largest = uniform_flow(Circular(0.8), 0.56, 75, 0.003)
    assert run.values["capacity.admitted_flow"] == pytest.approx(largest, rel=1e-3)
    assert run.values["reach.1.least_size"] == 0.9


def test_the_least_flow_governs_the_deposits(table):
    run = run_notebook("channel", reaches=table(SEWER), flow_m3s=0.4, other_flows_m3s="0,001")
    assert run.verdicts["velocity.min"] == "failed"
    assert run.text.count("**Depositi**") == 1


def test_unknown_banks_are_no_pass(table):
    run = run_notebook("channel", reaches=table("Roggia;trapezia;1;;1;200;10;9,8;40"), flow_m3s=0.6)
    assert run.verdicts["freeboard.unknown"] == "to_confirm"
    assert run.values["capacity.admitted_flow"] is None
    assert "La portata massima non è determinata" in run.text


def test_a_flood_and_a_drowned_outlet_are_said_plainly():
    run = run_notebook("channel", flow_m3s=15, downstream_level_m=104)
    assert {run.verdicts[id] for id in ("freeboard.min", "filling.max", "culvert.headwater")} == {"failed"}
    assert run.verdicts["shear.min"] == "to_confirm"  # the flow that it rests on would spill
    assert "**L'acqua supera le sponde.**" in run.text
    assert "**Nessuna portata rispetta" in run.text


def test_a_verdict_on_a_very_steep_reach_is_only_indicative(table):
    run = calculate("channel", reaches=table("Scivolo;rettangolare;1;1;;20;15;10;70"), flow_m3s=0.5)
    assert run.verdicts["freeboard.min"] == "to_confirm"
    assert [warning["code"] for warning in run.results["warnings"]] == ["channel.steep"]


def test_a_long_table_of_a_gradual_narrowing_goes_to_the_spreadsheet(table):
    widths = np.linspace(6, 4, 70)
    rows = [
        f"T{i};rettangolare;{width:.3f};2;;5;{10 - i / 200:.3f};{9.995 - i / 200:.3f};50"
        for i, width in enumerate(widths)
    ]
    run = run_notebook("channel", reaches=table(*(row.replace(".", ",") for row in rows)), flow_m3s=5)
    assert "Non si formano risalti" in run.text
    assert {block["id"] for block in run.blocks("table") if block["annex"]} >= {"tab-reaches", "tab-profile"}
