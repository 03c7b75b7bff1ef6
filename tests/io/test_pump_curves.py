from pathlib import Path

import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.pump_curves import read_pump_curve

EXAMPLES = Path(__file__).parents[2] / "data" / "example"


@pytest.fixture
def read(tmp_path):
    def read(text):
        path = tmp_path / "pump.csv"
        path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return read_pump_curve(path)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Portata (l/s);Prevalenza (m);Potenza (kW) / 0;50;10 / 25;45;14,686 / 50;30;19,581",
        "Q [m3/h],H [m],P2 [W] / 180,30,19581 / 90,45,14686 / 0,50,10000",
        "Q (l/min);H;Potenza assorbita (CV) / 0;50;13,6 / 1500;45;19,967 / 3000;30;26,623",
        "flow_m3s,head_m,efficiency / 0,50,0 / 0.025,45,0.75 / 0.05,30,0.75",
        "Q (mc/h);H (m);η (%);NPSHr (m) / 0;50;;- / 90;45;75;2 / 180;30;75;4",
    ],
)
def test_units_orders_and_efficiencies_give_one_curve(read, text):
    points = read(text)
    assert list(points.flow) == pytest.approx([0, 0.025, 0.05]) and list(points["head"]) == [50, 45, 30]
    assert list(points.power[1:]) == pytest.approx([14_686, 19_581], rel=1e-4)
    assert list(points.efficiency[1:]) == pytest.approx([0.75, 0.75], rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Q;H;P / 0;50;10 / 25;45;15 / 50;30;20", "the flow's unit"),
        ("Q (l/s);H;P / 0;50;10 / 25;45;15", "at least 3 points"),
        ("Q (l/s);H;P / 0;50;10 / 25;45;15 / 25;30;20", "row 4: this flow is given twice"),
        ("Q (l/s);H / 0;50 / 25;45 / 50;30", "the shaft power .*or the efficiency"),
        ("Q (l/s);H;P / 0;50;10 / 90;45;15 / 180;30;20", "best efficiency would be 264 %"),
        ("Q (l/s);H;P / 0;50;10 / 25;4,5;15 / 50;30;20", "row 3: the head is far below"),
        ("Q (l/s);0;25;50 / H (m);50;45;30 / P;10;15;20", r"row 1: the values of 'Q \(l/s\)' .*Transpose"),
        ("Modello;kW;Q;m³/h;0;90;180 / X 50;22;H;m;50;45;30", "the values of 'Q' run along the row"),
        ("Q (l/s);H;P / 0;30;10 / 25;30;15 / 50;30;20", "a head that falls"),
    ],
)
def test_a_doubtful_curve_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_hump_a_contradiction_and_an_unused_column_are_doubts(read):
    with collected() as doubts:
        read("Q (l/s);H;P;Rendimento (%);Girante / 0;44;10;0;a / 25;45;15;60;a / 50;30;20;73;a")
    assert [doubt.code for doubt in doubts] == ["columns.unused", "pump.unstable", "pump.efficiency"]


def test_the_template_holds_the_example():
    assert read_pump_curve(EXAMPLES / "pumping_template.xlsx").equals(read_pump_curve(EXAMPLES / "pump.csv"))


@pytest.mark.parametrize(("unit", "metres"), [("kg/cm²", 10.0), ("kgf/cmq", 10.0), ("bar", 10.2)])
def test_a_head_may_be_a_pressure(read, unit, metres):
    points = read(f"Q (l/s);H ({unit});P / 0;5;10 / 25;4,5;15 / 50;3;20")
    assert list(points["head"]) == pytest.approx([5 * metres, 4.5 * metres, 3 * metres], rel=2e-3)


def test_one_power_for_all_flows_may_be_the_motor(read):
    with collected() as doubts:
        read("Q (l/s);H;P / 0;50;22 / 25;45;22 / 50;30;22")
    assert [doubt.code for doubt in doubts] == ["pump.power"]
