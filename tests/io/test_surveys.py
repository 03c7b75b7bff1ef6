"""The other shapes of a main's table: a survey of points, chainages for lengths, one column of names."""

import math
import random

import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.reaches import read_reaches

PIPE = {"pipe": "PE100 DE 250 PN 16", "roughness": 2e-5}


@pytest.fixture
def read(tmp_path):
    def read(*lines, **arguments):
        (tmp_path / "s.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_reaches(tmp_path / "s.csv", **arguments)

    return read


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Picchetto;Progressiva (m);Quota terreno (m);Quota fondo tubo (m)",
            "1;0+900,00;101,5;100",
            "2;1+250,50;99;97,5",
            "3;2+000;96;94",
        ),
        ("stake,chainage_m,ground_m,invert_m", "1,900,101.5,100", "2,1250.5,99,97.5", "3,2000,96,94"),
        (
            "Sez.;Progr. (km);Q.ta terreno;Scorrimento",
            "1;0,9;101,5;100",
            "2;1,2505;99;97,5",
            "3;km 2+000;96;94",
        ),
        (
            "N. picchetto;Distanze;;Quote;",
            ";parziali;progressive;terreno;fondo tubo",
            "1;;900;101,5;100",
            "2;350,5;1.250,5;99;97,5",
            "3;749,5;2.000;96;94",
            "Totale;1100;;;",
        ),
    ],
)
def test_a_survey(read, lines):
    main = read(*lines, **PIPE)
    assert (main.is_survey, main.ignored) == (True, ())
    assert main.nodes[["name", "chainage", "ground", "invert"]].to_numpy().tolist() == [
        ["1", 900, 101.5, 100],
        ["2", 1250.5, 99, 97.5],
        ["3", 2000, 96, 94],
    ]
    assert main.pipes[["length", "diameter", "roughness"]].to_numpy().tolist() == [
        [350.5, 0.2046, 2e-5],
        [749.5, 0.2046, 2e-5],
    ]


@pytest.mark.parametrize(
    "pipes",
    [
        ("300;90", "300;90", "250;80", "250;80"),
        ("300;90", ";", "250;80", ";"),
        (";", "300;90", "300;90", "250;80"),
    ],
)
def test_the_pipe_of_a_survey_from_its_columns(read, pipes):
    main = read(
        "Progressiva;Quota fondo;DN;Ks", *(f"{500 * at};{90 - at};{pipe}" for at, pipe in enumerate(pipes))
    )
    assert main.pipes[["diameter", "roughness"]].to_numpy().tolist() == [[0.3, 90], [0.3, 90], [0.25, 80]]
    assert main.nodes["name"].tolist() == ["0+000,00", "0+500,00", "1+000,00", "1+500,00"]


def test_what_stands_at_a_point_is_counted_once(read):
    main = read(
        "Parziale (m);Quota asse;K;Pezzi speciali;Prelievo (l/s);Deviazione planimetrica (°)",
        *("0;50;1;imbocco;;", "100;48;2;;5;-90", "30;8;4;sbocco;;"),
        pipe="ghisa DN 200 C40",
        roughness=1e-4,
    )
    assert [pipe.total_k for pipe in main.network(60, 10).links.values()] == [1.5, 7]
    assert main.pipes["length"].tolist() == [100, 50]  # the steep one along its slope
    assert main.nodes["invert"].tolist() == pytest.approx([49.9, 47.9, 7.9])
    assert main.nodes[["offtake", "deflection"]].iloc[1].tolist() == [0.005, math.pi / 2]


@pytest.mark.parametrize(
    ("lines", "arguments", "message"),
    [
        (("1;0;9", "2;200;8"), {"roughness": 0}, "row 2: .*parameter pipe"),
        (("1;0;9", "2;200;8"), {"pipe": PIPE["pipe"]}, "parameter roughness_mm"),
        (("1;0;9", "2;200;8", "3;200;7"), PIPE, "row 4: expected a chainage beyond"),
        (("1;0;9", "1;200;8"), PIPE, "row 3: this stake comes twice"),
        (("1;0;9", "2;200;"), PIPE, "cell C3.*empty"),
        (("1;0;9", "2;1+25;8"), PIPE, "cell B3.*expected a number"),
        (("1;0;9", "2;6,5;8"), PIPE, "is it in km"),
        (("1;0;9",), PIPE, "two points"),
    ],
)
def test_refusals(read, lines, arguments, message):
    with pytest.raises(InputError, match=f"s.csv.*{message}"):
        read("Picchetto;Progressiva;Quota fondo tubo", *lines, **arguments)


def test_the_ground_is_never_taken_for_the_pipe(read):
    with pytest.raises(InputError, match=r"expected a column.*quota fondo tubo"):
        read("Picchetto;Progressiva;Quota terreno", "1;0;9", "2;200;8", **PIPE)
    with collected() as doubts:
        read("Progressiva;Quota (m)", "0;9", "200;8", **PIPE)
        read("Progressiva;Terreno;Fondo tubo", "0;9;11", "200;8;10", **PIPE)
    assert [doubt.code for doubt in doubts] == ["survey.level", "survey.swapped"]


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (("A-B", "B-C"), ["A", "B", "C"]),
        (("P-1 – P-2", "P-2 → Vasca"), ["P-1", "P-2", "Vasca"]),
        (("P-1-P-2", "P-2-P-3"), ["P-1", "P-2", "P-3"]),
        (("1", "2"), ["Inizio", "Fine 1", "Fine 2"]),
    ],
)
def test_one_column_of_names(read, labels, names):
    main = read("Tratto;L (m);DN;Ks", *(f"{label};500;300;90" for label in labels), "Totale;1000;;")
    assert main.nodes["name"].tolist() == names


def test_named_reaches_must_join(read):
    with pytest.raises(InputError, match="row 3: the reach 'C-D' does not start at 'B'"):
        read("Tratto;L (m)", "A-B;500", "C-D;500", **PIPE)


def test_chainages_give_the_lengths(read):
    header = "Da;A;Progressiva iniziale;Progressiva finale"
    main = read(header, "A;B;0+000,00;1+250,00", "B;C;1+250,00;2+100,50", **PIPE)
    assert (main.pipes["length"].tolist(), main.is_survey) == ([1250, 850.5], False)
    with pytest.raises(InputError, match=r"row 3: .*does not start at the chainage"):
        read(header, "A;B;0;1250", "B;C;1300;2100", **PIPE)
    with collected() as doubts:
        main = read(f"{header};L", "A;B;0;1250;125", **PIPE)
    assert (main.nodes["chainage"].tolist(), doubts[0].code) == ([0, 125], "chainage.length")


def test_levels_under_a_looser_header_count_only_if_whole(read):
    header = "Da;A;L (m);Quota fondo tubo monte;Quota fondo tubo valle"
    assert read(header, "A;B;500;10;8", **PIPE).nodes["invert"].tolist() == [10, 8]
    with collected() as doubts:
        assert not read(header, "A;B;500;10;", **PIPE).has("invert")
    assert [doubt.code for doubt in doubts] == ["table.profile"]


@pytest.mark.parametrize("spacing", [0.5, 1, 5])
@pytest.mark.parametrize("slope", [0.01, 0.3])
def test_the_errors_of_a_dense_survey_add_no_length(read, spacing, slope):
    errors = random.Random(1)
    chainages = [spacing * point for point in range(400)]
    points = [f"{chainage};{900 - slope * chainage + errors.gauss(0, 0.15):.2f}" for chainage in chainages]
    main = read("Progressiva (m);Quota fondo tubo (m)", *points, **PIPE)
    assert main.pipes["length"].sum() == pytest.approx(chainages[-1] * math.hypot(1, slope), rel=0.005)


def test_a_drop_between_two_close_points_of_a_survey_keeps_its_length(read):
    points = [f"{3 * point};{100 if point < 15 else 96}" for point in range(30)]
    assert read("Progressiva (m);Quota fondo tubo (m)", *points, **PIPE).pipes["length"].max() == 5
