"""Tables that could be read as something else than was meant: each is read rightly, doubted or refused."""

import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.reaches import read_reaches
from hydrocalc.io.river_flows import read_river_flows
from hydrocalc.works.channel import read_channel


@pytest.fixture
def read(tmp_path):
    def read(reader, header, rows, shared=""):
        lines = [header, *(row + shared for row in rows.split("|"))]
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        with collected() as doubts:
            return reader(tmp_path / "t.csv"), {doubt.code: doubt.fields for doubt in doubts}

    return read


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [
        ("1;1200|2;800|Intera condotta;2000", "4"),
        ("Adduttrice;1200,4|Sifone;800|In tutto;2000", "4"),
        ("Intera condotta;2000|T1;1200|T2;800", "2"),
        ("1;1200|2;800|Lotto A;2000|3;150", "4"),
        ("1;1210|2;835|3;2045", "4"),
        ("A-B;1210|B-C;835|C-Fine;2045", "4"),
        ("1;1200|2;800|3;2000", None),
        ("Tratto I;100|Tratto II;200|Tratto III;300|Tratto IV;600", None),
        ("Presa-Ponte;500|Ponte-Bivio;500|Bivio-Vasca;1000", None),
        ("Galleria;100|Ponte;100|Sifone;200|Arrivo;50", None),
        ("Alto;500|Basso;500", None),
        ("1;1200|2;800|Arrivo;1950", None),
    ],
)
def test_a_total_with_an_unknown_label_is_doubted_but_not_a_chance_sum(read, rows, doubted):
    main, doubts = read(read_reaches, "Tratto;L (m);DN;ε (mm)", rows, ";300;0,1")
    assert len(main.pipes) == rows.count("|") + 1
    assert doubts.get("table.total", {}).get("row") == doubted


def test_reaches_between_named_nodes_may_add_up(read):
    assert read(read_reaches, "Da;A;L (m);DN;ε (mm)", "A;B;500|B;C;500|C;D;1000", ";300;0,1")[1] == {}


@pytest.mark.parametrize(
    ("last", "is_doubted"), [("Intero canale;800;50;48", True), ("Foce;800;48;47", False)]
)
def test_a_total_of_a_channel_reaches_no_lower_invert(read, last, is_doubted):
    header = "Tratto;L;Quota monte;Quota valle;Sezione;Larghezza;Ks"
    _, doubts = read(read_channel, header, f"Alto;500;50;49|Basso;300;49;48|{last}", ";rettangolare;2;70")
    assert ("table.total" in doubts) == is_doubted


@pytest.mark.parametrize(
    ("header", "rows", "codes"),
    [
        ("Tratto;L;DN", "1;1200;300|# 2;500;300", {"table.remark"}),
        ("Tratto;L;DN", "#1;1200;300|#2;500;300", set()),
        ("Tratto;L;DN", "1;1,2 km;300|2;0,8;300", {"table.unit"}),
        ("Tratto;L (m);DN", "1;1,2 km;300|2;800;300", set()),
        ("Tratto;L;DN", "1;1200 m;DN 300|2;800;300", set()),
        ("Tratto;L;DN", "1;1200;4 in|2;800;80", set()),
        ("Tratto;L;DN;N. tubi", "1;1200;300;2", {"columns.unused"}),
    ],
)
def test_commented_rows_mixed_units_and_unused_columns(read, header, rows, codes):
    assert read(read_reaches, f"{header};ε (mm)", rows, ";0,1")[1].keys() == codes


def test_a_side_slope_that_looks_like_degrees(read):
    header = "Sezione;Larghezza;Scarpa;L;Quota monte;Quota valle;Ks"
    assert read(read_channel, header, "trapezia;2;45;100;10;9;70")[1]["channel.unit"]["other"] == "°"


def test_a_class_in_kilograms_is_the_same_pipe(read):
    """EN 12201: PE100 DE 250 PN 10 has a wall of 14.8 mm."""
    main, _ = read(read_reaches, "Tratto;L;Materiale;DN;PN (kg/cm²);ε (mm)", "A-B;1200;PE100;250;10;0,02")
    assert main.pipes.loc[0, ["diameter", "rating"]].tolist() == pytest.approx([0.2204, 980_665], rel=1e-4)


@pytest.mark.parametrize("modulus", ["2.100.000 kg/cmq", "21000 kg/mm²"])
def test_a_modulus_in_kilograms(read, modulus):
    main, _ = read(read_reaches, "Tratto;L;DN;ε (mm);Spessore;E", f"A-B;1200;300;0,1;6;{modulus}")
    assert main.pipes["elastic_modulus"][0] == pytest.approx(206e9, rel=1e-3)


def test_a_profile_along_the_rows_is_told_to_transpose(read):
    with pytest.raises(InputError, match="Transpose"):
        read(read_reaches, "Picchetto;1;2;3", "Progressiva;0;100;200|Quota fondo tubo;10;9;8")


def series(*flows):
    return "|".join(f"0{day}/01/2021,{flow}" for day, flow in enumerate(flows, 1))


@pytest.mark.parametrize(("unit", "flows"), [("l/s", ("2.100", "1.250")), ("m³/s", ("850", "1.250"))])
def test_a_river_whose_points_may_mark_thousands_is_refused(read, unit, flows):
    with pytest.raises(InputError, match="thousands or for decimals"):
        read(read_river_flows, f"Data,Portata ({unit})", series(*flows))


@pytest.mark.parametrize(
    ("header", "flows", "greatest", "is_doubted"),
    [
        ("Portata (m³/s)", ("2.100", "1.250"), 2.1, False),
        ("Portata (l/s)", ("0.950", "1.250"), 0.00125, False),
        ("Portata", ("200 l/s", "300 l/s"), 0.3, False),
        ("Portata", ("2", "3", "n.d."), 3, True),
    ],
)
def test_the_unit_of_a_river(read, header, flows, greatest, is_doubted):
    river, doubts = read(read_river_flows, f"Data,{header}", series(*flows))
    assert (river.flow.max(), "river.unit" in doubts) == (greatest, is_doubted)


def test_a_remark_or_a_gap_of_a_river_is_no_commented_row(read):
    assert "table.remark" not in read(read_river_flows, "Data;Q (m³/s)", "# note|1/1/2021;1|2/1/2021;2")[1]
    assert "table.remark" not in read(read_river_flows, "Q (m³/s);Data", "1;1/1/2021|#N/D;2/1/2021")[1]


def test_years_of_two_digits_are_in_the_past(read):
    river, _ = read(read_river_flows, "Data;Q (m³/s)", "30/12/68;1|31/12/68;2|01/01/69;3")
    assert list(river.dates) == list(pd.date_range("1968-12-30", "1969-01-01"))
