from pathlib import Path

import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.io.reaches import read_reaches

EXAMPLE = Path(__file__).parents[2] / "data" / "example"


@pytest.fixture
def read(tmp_path):
    def read(wave_speed=None, **columns):
        basic = {"Da": ["A", "B"], "A": ["B", "C"], "L": [100, 200], "DN": [300, 300], "ε": [0.1, 0.1]}
        pd.DataFrame(basic | columns).to_csv(tmp_path / "r.csv", index=False, sep=";", decimal=",")
        return read_reaches(tmp_path / "r.csv", wave_speed=wave_speed)

    return read


def test_the_template_holds_the_example():
    template, example = read_reaches(EXAMPLE / "reaches_template.xlsx"), read_reaches(EXAMPLE / "reaches.csv")
    assert template.ignored == example.ignored == ()
    for name, table in template.tables().items():
        pd.testing.assert_frame_equal(table, example.tables()[name], check_exact=True)


def test_the_network_is_in_si_units(read):
    columns = {"Scabrezza tubi usati (mm)": [1, 2], "Portata derivata (l/s)": [25, None], "K": [0.5, None]}
    reaches = read(**columns, invert_from_m=[10, None], invert_to_m=[8, 9])
    network = reaches.network(50, 40, aged=True)
    assert [(p.diameter, p.roughness, p.k) for p in network.links.values()] == [
        (0.3, 1e-3, 0.5),
        (0.3, 2e-3, 0),
    ]
    assert [node.elevation for node in network.nodes.values()] == [10, 8, 9]
    assert (network.nodes["A"].level, network.nodes["B"].demand, network.nodes["C"].level) == (50, 0.025, 40)


def test_optional_columns_may_be_absent(read):
    reaches = read()
    assert not any(map(reaches.has, ("invert", "aged_roughness", "rating", "wave_speed")))
    with pytest.raises(InputError, match="aged_roughness_mm"):
        reaches.network(50, 40, aged=True)


@pytest.mark.parametrize(
    "text",
    ["imbocco + 2 curve a 90°", "Inlet; 2 x bend 90", "inlet, 90 bend, 90° bend", "imbocco+curva 90 x2"],
)
def test_named_fittings_add_to_k(read, text):
    pipe, _ = read(fittings=[text, "-"], K=[1, 0]).network(50, 40).links.values()
    assert pipe.total_k == pytest.approx(1 + 0.5 + 2 * 0.32)


def test_wave_speed_from_the_wall_the_table_or_the_caller(read):
    columns = {"spessore": [3, None], "E (GPa)": [203, None], "celerità": [None, 400]}
    halved_stiffness = (2.03e9 / 998 / 2) ** 0.5  # ε D / (E s) = 1
    assert read(**columns).pipes["wave_speed"].tolist() == pytest.approx([halved_stiffness, 400])
    assert read(900, **columns).pipes["wave_speed"].tolist() == [900, 900]


@pytest.mark.parametrize("header", ["Kloc", "K tot.", "Σξ", "Coeff. di perdita localizzata"])
def test_other_names_of_k(read, header):
    assert read(**{header: [2, 3]}).pipes["k"].tolist() == [2, 3]


@pytest.mark.parametrize(
    "header",
    [
        "kk",
        "K curve",
        "Perdite concentrate",
        "Q (l/s)",
        "Utenze",
        "oftake_ls",
        "Scabrezza a regime",
        "N. curve",
    ],
)
def test_a_column_that_may_add_to_the_losses_is_ignored_only_on_request(read, header):
    with pytest.raises(InputError, match="put # before"):
        read(**{header: [2, 0]})
    assert read(**{f"# {header}": [2, 0]}).ignored == (f"# {header}",)


def test_other_columns_are_listed(read):
    others = dict.fromkeys(["Comune", "Costo", "Quota terreno", "a (m/s)", "", "%"], (1, 2))
    with pytest.warns(UserWarning, match="not used: «Comune»"):
        assert read(**others).ignored == tuple(title or "J1" for title in others)


def test_short_lengths_need_their_unit(read):
    with pytest.raises(InputError, match=r"'L' sums to 3\.5: is it in km"):
        read(L=["1,5", "2"])
    assert read(L=["1,5 km", "2 km"]).pipes["length"].tolist() == [1500, 2000]


def test_a_header_in_two_rows(tmp_path):
    (tmp_path / "r.csv").write_text(
        "Nodo;;L;Di;Scabrezza (mm);;Quota;;;PN\nmonte;valle;km;;nuovi;usati;monte;valle;K;\n"
        + "A;B;1,5;90;0,1;1;20;10;2;PN 16\n",
        encoding="utf-8",
    )
    reaches = read_reaches(tmp_path / "r.csv")
    columns = ["length", "diameter", "roughness", "aged_roughness", "k", "rating"]
    assert reaches.pipes[columns].iloc[0].tolist() == [1500, 0.09, 1e-4, 1e-3, 2, 16e5]
    assert (reaches.nodes["invert"].tolist(), reaches.ignored) == ([20, 10], ())


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Da": ["A", "b"]}, "row 3: the reach starts at 'b' but the one before ends at 'B'"),
        ({"A": ["B", "A"]}, "row 3: node 'A' comes twice"),
        ({"DN": [0.3, 0.3]}, "cell D2.*is it in m"),
        ({"ε": [0.1, 0.0001]}, "row 3: .*is it in m"),
        ({"ε": [90, 90]}, "cell E2.*at most 30 mm"),
        ({"aged_roughness_mm": [1, None]}, "row 3: .*every reach or for none"),
        ({"aged_roughness_mm": [0.05, 1]}, "row 2: .*swapped"),
        ({"offtake_ls": [0, 5]}, "row 3: .*downstream reservoir"),
        ({"fittings": ["", "2 x curvaa 90"]}, "row 3: unknown fitting.*did you mean.*column K"),
        ({"invert_to_m": [5, 6]}, "row 2: invert_from_m is missing"),
        ({"invert_from_m": [5, 7], "invert_to_m": [6, 8]}, "row 3: .*does not start at the invert"),
        ({"L": [1.2, 300], "invert_from_m": [50, 7], "invert_to_m": [7, 8]}, "row 2: .*is the length in km"),
        ({"wave_speed_ms": [900, None]}, "row 3: expected wave_speed_ms"),
        ({"Prelievo": [0.5, None]}, "row 2: is 'Prelievo' in l/s or m³/s"),
        ({"DN": [300, 110]}, "row 3: .*outside diameter"),
        ({"E (MPa)": [1000, 1000]}, "row 2: .*outside diameter"),
        ({"A": ["Somma Vesuviana", "C"], "Da": ["A", "Somma Vesuviana"], "L": [100, None]}, "cell C3.*empty"),
    ],
)
def test_refusals(read, columns, message):
    with pytest.raises(InputError, match=f"r.csv, {message}"):
        read(**columns)
