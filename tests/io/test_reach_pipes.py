"""The pipe and the friction law of a table of reaches: no outside size is taken for a bore."""

import math

import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.formulas.pipes import find_pipe
from hydrocalc.io.reaches import read_reaches
from hydrocalc.solvers.line import solve_line


@pytest.fixture
def read(tmp_path):
    def read(headers, cells, length=6000, **arguments):
        """The main of one reach, and the codes of its doubts."""
        (tmp_path / "r.csv").write_text(f"Da;A;L (m);{headers}\nA;B;{length};{cells}\n", encoding="utf-8")
        with collected() as doubts:
            return read_reaches(tmp_path / "r.csv", **arguments), [doubt.code for doubt in doubts]

    return read


def loss(main, flow):
    return solve_line(main.network(400, 300), "valve", flow=flow).head_loss


def test_a_pe_pipe_by_its_trade_size(read):
    main, doubts = read("Materiale;DN;PN;Scabrezza (mm)", "PE100;250;16;0,02")
    pipe = main.pipes.iloc[0]
    assert (pipe["pipe"], pipe["diameter"], pipe["rating"], doubts) == (
        "PE100 DE 250 PN 16",
        0.2046,
        16e5,
        [],
    )
    assert loss(main, 0.06) == pytest.approx(74.5, abs=0.1)
    assert 300 < pipe["wave_speed"] < 360


@pytest.mark.parametrize(
    ("headers", "cells", "bore", "doubts"),
    [
        ("Materiale;DN;PN", "PE 100;125;10", 110.2, []),
        ("Materiale;DN;PN", "PEAD;400;PN 16", 327.4, ["pipe.grade"]),
        ("Materiale;DN;SDR", "PE100;500;17", 440.6, []),
        ("Materiale;DN;Classe", "PVC;200;PN10", 184.6, []),
        ("Materiale;Ø;PN", "PE100;315;16", 257.8, ["pipe.outside"]),
        ("Materiale;Diametro", "PE100 PN16;Ø 315", 257.8, ["pipe.outside"]),
        ("Materiale;Diametro", "PE100 PN16;De 315", 257.8, []),
        ("Materiale;diameter_mm;PN", "PE100;450;16", 368.2, ["pipe.outside"]),
        ("Tubo", "PE100 De160 SDR 11", 130.8, []),
        ("Diametro esterno (mm);Spessore (mm)", "250;22,7", 204.6, []),
        ("Materiale;Diametro esterno (mm);Spessore (mm);PN", "PE100;250;22,7;16", 204.6, []),
        ("Materiale;De;Spessore;PN", "PE100;250;14,8;16", 220.4, ["pipe.catalogue"]),
        ("Materiale;De;Spessore", "acciaio;323,9;5,9", 312.1, []),
        ("Materiale;De", "ghisa;326", 300, []),
        ("Materiale;DN;Spessore", "PVC-O;200;4,4", 191.2, []),
        ("DN;Spessore;E (MPa)", "200;18,2;1000", 163.6, []),
        ("DN;SDR", "220;11", 180, []),
        ("Materiale;DN;Diametro interno", "PE100;250;204,6", 204.6, []),
        ("Materiale;Diametro;PN", "PE100;204,6;16", 204.6, []),
        ("Materiale;diameter_mm;PN", "PE100;90;16", 90, []),  # the bore of DE 110
        ("Materiale;DN;PN", "Ghisa sferoidale;250;16", 250, []),
        ("Materiale;DN;Spessore", "acciaio rivestito in PE;250;5,6", 250, []),
        ("Materiale;DN", "PRFV;400", 400, []),
        ("Ø", "315", 315, ["pipe.bore"]),
        ("DN;Spessore", "250;22,7", 250, ["pipe.bore"]),
        ("Materiale;Diametro interno;PN", "PE100;250;16", 250, ["pipe.bore"]),
        ("Materiale;diameter_mm", "PE100;250", 250, ["pipe.bore"]),
        ("Materiale;DN;PN", "PE100;204,6;16", 204.6, ["pipe.bore"]),
        ("Diametro", "30", 30, ["diameter.unit"]),
    ],
)
def test_the_bore(read, headers, cells, bore, doubts):
    main, raised = read(f"{headers};Scabrezza (mm)", f"{cells};0,1")
    assert (1e3 * main.pipes["diameter"][0], raised) == (pytest.approx(bore), doubts)


def test_a_smooth_pipe_of_no_material_may_be_plastic(read):
    assert read("DN;Scabrezza (mm)", "250;0,007")[1] == ["pipe.bore"]
    assert read("Diametro interno;Scabrezza (mm)", "250;0,007")[1] == []


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        *(("Materiale;DN", f"PE100;{size}") for size in (125, 200, 250, 400, 450, 500)),
        ("Materiale;Diametro", "PVC;Ø 315"),
        ("Materiale;DN;PN", "PVC-O;200;16"),
        ("Materiale;DN;PN", "polipropilene;200;10"),
        ("Diametro esterno", "250"),
        ("Diametro", "De 250"),
    ],
)
def test_a_bore_that_cannot_be_known_is_refused(read, headers, cells):
    with pytest.raises(InputError, match=r"r.csv, row 2: .*outside diameter"):
        read(f"{headers};Scabrezza (mm)", f"{cells};0,1")


def test_a_metal_pipe_gets_no_class_that_the_table_does_not_state(read):
    plain, _ = read("Materiale;DN;ε (mm)", "Ghisa;300;0,1")
    classed, _ = read("Materiale;DN;Classe;ε (mm)", "Ghisa;300;C40;0,1")
    assert not any(map(plain.has, ("rating", "wave_speed", "pipe")))
    assert classed.pipes.loc[0, ["rating", "pma", "pea"]].tolist() == [40e5, 48e5, 53e5]


def test_arguments_replace_the_table(read):
    main, doubts = read("DN;Ks", "300;90", pipe="PE100 DE 250 PN 16", roughness=2e-5)
    assert (main.law, doubts) == ("colebrook", ["pipe.replaced", "roughness.unused"])
    assert loss(main, 0.06) == pytest.approx(74.5, abs=0.1)
    assert main.with_pipe(find_pipe("PE100 DE 315 PN 10")).pipes["diameter"][0] == 0.2776


RADIUS, VELOCITY = 0.3 / 4, 0.08 / (math.pi * 0.15**2)
MANNING = 3000 * (0.013 * VELOCITY) ** 2 / RADIUS ** (4 / 3)
BAZIN = 3000 * (VELOCITY * (1 + 0.16 / RADIUS**0.5) / 87) ** 2 / RADIUS
HAZEN_WILLIAMS = 3000 * 10.667 * (0.08 / 130) ** 1.852 / 0.3**4.871


@pytest.mark.parametrize(
    ("header", "cell", "law", "expected"),
    [
        *((header, "0,013", "manning", MANNING) for header in ("n Manning", "n", "Scabrezza (s/m^1/3)")),
        *(
            (header, "76,923", "strickler", MANNING)
            for header in (
                "Ks",
                "Ks (m^1/3/s)",
                "Ks [m^(1/3)/s]",
                "Coeff. di Strickler",
                "K (m¹ᐟ³/s)",
                "Scabrezza Ks",
            )
        ),
        *(
            (header, "130", "hazen_williams", HAZEN_WILLIAMS)
            for header in ("C", "C Hazen-Williams", "C (H-W)")
        ),
        *((header, "0,16", "bazin", BAZIN) for header in ("γ", "γ Bazin (m^1/2)", "Scabrezza (Bazin)")),
    ],
)
def test_other_friction_laws(read, header, cell, law, expected):
    main, doubts = read(f"DN (mm);{header}", f"300;{cell}", 3000)
    assert (main.law, doubts, loss(main, 0.08)) == (law, [], pytest.approx(expected, rel=1e-4))


def test_ks_in_millimetres_is_colebrook(read):
    main, doubts = read("DN;ks (mm)", "300;0,1")
    assert (main.law, main.pipes["roughness"][0], doubts) == ("colebrook", 1e-4, [])


def test_an_aged_pipe_has_a_lower_strickler_coefficient(read):
    main, _ = read("DN;Ks;Ks tubi usati", "300;90;70")
    assert [pipe.roughness for pipe in main.network(1, 0, aged=True).links.values()] == [70]
    with pytest.raises(InputError, match="swapped"):
        read("DN;Ks;Ks tubi usati", "300;70;90")


@pytest.mark.parametrize("value", ["0,013", "0,011", "0,16", "0,23", "0,002", "12"])
def test_a_bare_roughness_like_another_coefficient_opens_with_a_doubt(read, value):
    main, doubts = read("DN (mm);Scabrezza", f"300;{value}")
    assert (1e3 * main.pipes["roughness"][0], doubts) == (
        pytest.approx(float(value.replace(",", "."))),
        ["roughness.unit"],
    )
    assert read("DN (mm);Scabrezza (mm)", f"300;{value}")[1] == []
    assert read("DN (mm);Scabrezza", f"300;{value} mm")[1] == []


def test_strickler_under_another_header(read):
    assert read("DN;ε;K", "300;0,1;90")[1] == ["roughness.local"]
    with pytest.raises(InputError, match="if it is Strickler's"):
        read("DN;Scabrezza", "300;90")


def test_thousands_taken_for_decimals(read):
    assert read("DN;ε;Quota monte;Quota valle", "300;0.1;1.240;1.180")[1] == ["table.thousands"] * 2
    main, _ = read("DN;ε;Quota monte;Quota valle", "300;0,1;1.240;1.180")
    with collected() as doubts:
        main.check_levels(upstream_level_m=1.25, downstream_level_m=1185, other=None)
        main.check_levels(upstream_level_m=1250)
    assert [(doubt.fields["name"], doubt.fields["meant"]) for doubt in doubts] == [("upstream_level_m", 1250)]


def test_a_column_that_only_adds_detail_never_stops_a_table(read):
    main, doubts = read(
        "DN;ε;Quota terreno monte;Progressiva (ft²);N.;Materiale;Mat.", "300;0,1;n.d.;x;1;GS;GS"
    )
    assert (main.ignored, doubts) == (
        ("Quota terreno monte", "Progressiva (ft²)", "N.", "Mat."),
        ["table.column", "columns.unused"],
    )
