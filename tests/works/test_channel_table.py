"""A channel's table, as people write it and as they get it wrong."""

import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Trapezoidal
from hydrocalc.works.channel import read_channel

HEADER = "Tratto;Sezione;Larghezza (m);Altezza (m);Scarpa;L (m);Quota monte (m);Quota valle (m);Ks"
ROW = "A;trapezia;2;1,5;1;100;10;9,9;40"
POINTS = "Sezione;Distanza (m);Quota (m)\nS1;0;12\n;3;10\n;6;10\n;9;12,5\n"


@pytest.fixture
def read(tmp_path):
    def write_and_read(*lines, points=POINTS):
        (tmp_path / "canal.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "points.csv").write_text(points, encoding="utf-8")
        return read_channel(tmp_path / "canal.csv", sections=tmp_path / "points.csv")

    return write_and_read


@pytest.mark.parametrize(
    ("cells", "section", "height"),
    [
        ("Trapezoidale;2;1,5;1", Trapezoidal(2, 1), 1.5),
        ("triangolare;;1;2", Trapezoidal(0, 2), 1),
        ("rettangolare;2;1,5;0", Rectangular(2), 1.5),
        ("SCATOLARE;2;1,5;", Rectangular(2, height=1.5), 1.5),
        ("circolare;0,8;;", Circular(0.8), 0.8),
        ("circolare;DN 800;0,8;-", Circular(0.8), 0.8),
        ("ovoidale;1;1,5;", Egg(1), 1.5),
        ("ovoidale;;1,5;", Egg(1), 1.5),
    ],
)
def test_each_shape_is_read_with_its_height(read, cells, section, height):
    (reach,) = read(HEADER, f"A;{cells};100;10;9,9;40").reaches
    assert (reach.section, reach.height) == (section, height)


def test_a_surveyed_section_spills_over_its_lower_bank(read):
    (reach,) = read(HEADER, "A;s1;;;;100;10;9,9;40").reaches
    assert (reach.height, reach.section.area(1.0)) == pytest.approx((2, 4.35))


def test_an_inflow_must_state_its_unit(read):
    with pytest.raises(InputError, match="row 2: is 'Portata immessa' in l/s or m³/s"):
        read(HEADER + ";Portata immessa", ROW + ";150")


def test_ditto_marks_repeat_a_section(read):
    first, second = read(HEADER, ROW, "B;idem;idem;idem;idem;50;;9,8;idem").reaches
    assert (second.section, second.ks, second.length) == (first.section, 40, 50)


def test_slopes_manning_inflows_and_drops(read):
    channel = read(
        "Sezione;DN;Lunghezza;Quota monte;Pendenza (‰);n Manning (s/m^1/3);Portata immessa (l/s);Imbocco",
        "circolare;600;100;10;5;0,0125;;muro",
        "circolare;800;50;;2;0,0125;150;",
        "circolare;800;50;9;2;0,0125;;",
    )
    assert [reach.downstream_invert for reach in channel.reaches] == pytest.approx([9.5, 9.4, 8.9])
    assert channel.drops == pytest.approx([0, 0, 0.4])
    assert channel.flows(0.1) == pytest.approx([0.1, 0.25, 0.25])
    assert (channel.reaches[0].ks, channel.reaches[0].entrance, channel.reaches[2].name) == (
        80,
        "headwall",
        "3",
    )


@pytest.mark.parametrize("title", ["Ks (m^(1/3)/s)", "ks [m1/3/s]", "Scabrezza Strickler", "Kₛ [m¹ᐟ³/s]"])
def test_strickler_may_carry_its_unit(read, title):
    assert read(HEADER.replace("Ks", title), ROW).reaches[0].ks == 40


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ((HEADER + ";Portata (m³/s)", ROW + ";3"), "columns.unused"),
        ((HEADER.replace(" (m)", ""), "A;rettangolare;80;;;100;10;9,9;40"), "channel.unit"),
        ((HEADER + ";Pendenza", "A;trapezia;2;1,5;1;100;10;;40;0,05"), "channel.unit"),
        ((HEADER, "A;circolare;0,315;;;100;10;9,9;90"), "channel.bore"),
        ((HEADER + ";Materiale", "A;circolare;0,4;;;100;10;9,9;90;PVC"), "channel.bore"),
        ((HEADER + ";Pendenza", ROW + ";0,1"), "channel.slope"),
        ((HEADER, ROW, "B;trapezia;2;1,5;1;100;10,9;9,8;40"), "channel.rising"),
        ((HEADER, "A;trapezia;2;1,5;1;100;9,9;10;40"), "channel.rising"),
        ((HEADER, "A;trapezia;2;1,5;1;100;40;10;40"), "channel.steep"),
    ],
)
def test_what_is_only_doubtful_is_read_with_a_warning(read, lines, code):
    with collected() as doubts:
        read(*lines)
    assert [doubt.code for doubt in doubts] == [code]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([], "at least one row"),
        (["A;trapezia;2;1,5;;100;10;9,9;40"], "row 2: expected a side slope"),
        (["A;rettangolare;2;1,5;1;100;10;9,9;40"], "no side slope"),
        (["A;rettangolare;0;1,5;;100;10;9,9;40"], "row 2: width"),
        (["A;scatolare;2;;;100;10;9,9;40"], "expected a height"),
        (["A;circolare;2;1,5;;100;10;9,9;40"], "one diameter"),
        (["A;circolare;800;;;100;10;9,9;40"], "is it in mm"),
        (["A;circolare;400;;;100;10;9,9;40"], "is it in mm"),
        (["A;ovoidale;1;2;;100;10;9,9;40"], "1.5 times"),
        (["A;policentrica;1;2;;100;10;9,9;40"], "unknown section 'policentrica'"),
        (["A;S1;1;;;100;10;9,9;40"], "no width"),
        (["A;trapezia;2;1,5;1;100;10;9,9;0,015"], "at least 5"),
        (["A;trapezia;2;1,5;1;100;10;9,9;"], "Strickler"),
        (["A;trapezia;2;1,5;1;100;;9,9;40"], "upstream invert"),
        (["A;trapezia;2;1,5;1;100;1,25;1249,5;40"], "fall of less than"),
        ([ROW, ROW], "row 3: the name 'A' is given twice"),
        ([ROW, "B;trapezia;2;1,5;1;100;10,1;10;40"], "from downstream up"),
    ],
)
def test_a_wrong_table_is_refused_by_row(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(HEADER, *rows)


def test_an_open_section_has_no_entrance_and_points_must_hold_water(read):
    with pytest.raises(InputError, match="row 2: entrance: expected a closed section"):
        read(HEADER + ";Imbocco", ROW + ";muro")
    with pytest.raises(InputError, match=r"points\.csv, section 'S1'"):
        read(HEADER, "A;S1;;;;100;10;9,9;40", points=POINTS.replace(";9;12,5", ";9;9"))


def test_a_plastic_pipe_is_never_taken_at_its_nominal_size(read):
    with pytest.raises(InputError, match="expected its bore"):
        read("Sezione;DN;Materiale;L;Quota monte;Quota valle;Ks", "circolare;400;PEAD corrugato;50;10;9,8;90")
