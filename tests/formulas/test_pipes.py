import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.formulas.pipes import commercial_sizes, find_pipe

SIZES = (63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630)
PE100_WALLS = {  # as the makers' tables print them
    10: "3.8 4.5 5.4 6.6 7.4 8.3 9.5 10.7 11.9 13.4 14.8 16.6 18.7 21.1 23.7 26.7 29.7 33.2 37.4",
    16: "5.8 6.8 8.2 10.0 11.4 12.7 14.6 16.4 18.2 20.5 22.7 25.4 28.6 32.2 36.3 40.9 45.4 50.8 57.2",
}


@pytest.mark.parametrize("rating", PE100_WALLS)
def test_the_walls_of_pe100(rating):
    walls = [1e3 * find_pipe(f"PE100 DE {size} PN {rating}").thickness for size in SIZES]
    assert walls == pytest.approx([float(wall) for wall in PE100_WALLS[rating].split()])


@pytest.mark.parametrize(
    ("name", "least_wall"),
    [
        ("80 C40", 3.0),
        ("150 C100", 5.9),
        ("200 C64", 5.0),
        ("300 C40", 4.6),
        ("600 C30", 6.7),
        ("1000 C25", 9.3),
    ],
)
def test_the_walls_of_ductile_iron(name, least_wall):
    pipe = find_pipe(f"ghisa DN {name}")
    assert 1e3 * pipe.thickness == pytest.approx(least_wall + 1.3 + pipe.size / 1000, abs=0.051)


@pytest.mark.parametrize(
    ("name", "bore", "pressures"),
    [
        ("PEAD PE 100 De160 SDR 11", 130.8, (16, 16, 24)),
        ("tubo in polietilene PE100-RC Ø160 mm PN16 UNI EN 12201-2", 130.8, (16, 16, 24)),
        ("P.E.A.D. 160x14,6 PN 16", 130.8, (16, 16, 24)),
        ("pe100 dn160 pfa 16 bar", 130.8, (16, 16, 24)),
        ("PE100 160 PN16", 130.8, (16, 16, 24)),
        ("PEAD DE 160 SDR 11 PN 12,5", 130.8, (12.5, 12.5, 18.75)),
        ("PE80 DE 110 PN 10", 93.8, (10, 10, 15)),
        ("PE100 DE 32 PN 16", 26.0, (16, 16, 24)),
        ("PE100 DE 110 PN 25", 79.8, (25, 25, 37.5)),
        ("PVC-U DN 160 PN 10", 147.6, (10, 10, 15)),
        ("PVC Ø 90 PN 10", 81.4, (10, 10, 15)),
        ("Ghisa sferoidale DN 300 classe 40", 300, (40, 48, 53)),
        ("GS DN400 C30 PN 16", 400, (16, 19.2, 24.2)),
        ("ductile iron DN 500 K9", 500, (38, 45.6, 50.6)),
        ("acciaio L355 DE 323,9 x 7,1 rivestito in polietilene", 309.7, (77, 92.4, 115.5)),
        ("Acciaio DN 500 PN 25", 500, (25, 30, 37.5)),
    ],
)
def test_names_as_engineers_write_them(name, bore, pressures):
    with collected() as doubts:
        pipe = find_pipe(name)
    assert (1e3 * pipe.diameter, doubts) == (pytest.approx(bore), [])
    assert [pipe.pfa / 1e5, pipe.pma / 1e5, pipe.pea / 1e5] == pytest.approx(pressures)
    assert find_pipe(pipe.name) == pipe


@pytest.mark.parametrize(
    ("name", "taken", "code"),
    [
        ("PEAD DE 250 PN 16", "PE100 DE 250 PN 16", "pipe.grade"),
        ("ghisa DN 400", "Ghisa sferoidale DN 400 C30", "pipe.class"),
        ("acciaio DN 300", "Acciaio DN 300 sp. 5,9 L235", "pipe.class"),
    ],
)
def test_what_is_assumed_is_said(name, taken, code):
    with collected() as doubts:
        assert find_pipe(name).name == taken
    assert [doubt.code for doubt in doubts] == [code]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("PE100 DE 250", "PN, SDR or wall"),
        ("PE100 PN 16", "expected a size"),
        ("PE100 DN 300 PN 16", "nearest are 280 and 315"),
        ("PE100 DE 250 PN 14", "nearest are 12.5 and 16"),
        ("PE100 DE 250 SDR 17 PN 16", "is PN 10, not PN 16"),
        ("PE100 DE 250 PN 10 PN 16", "more than one rating"),
        ("PVC-O DE 250 PN 16", "expected PE100"),
        ("ghisa grigia DN 200", "expected PE100"),
        ("ghisa DN 100 C25", "no class C25"),
        ("acciaio DN 1000 PN 40", "allows only 20 bar"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(InputError, match=message):
        find_pipe(name)


@pytest.mark.parametrize(
    "family", ["PE100 DE 250 PN 16", "PE80 SDR 11", "PVC PN 10", "ghisa C40", "acciaio PN 16"]
)
def test_commercial_sizes_grow_and_keep_their_class(family):
    pipes = commercial_sizes(family)
    bores = [pipe.diameter for pipe in pipes]
    assert len(pipes) > 15
    assert bores == sorted(set(bores))
    assert len({pipe.pfa for pipe in pipes}) == 1


def test_warm_water_derates_plastics_only():
    plastic = find_pipe("PE100 DE 250 PN 16")
    assert [plastic.derating(degrees) for degrees in (5, 20, 30)] == [1, 1, 0.87]
    assert find_pipe("ghisa DN 300 C40").derating(50) == 1
    with pytest.raises(InputError, match="up to 40 °C"):
        plastic.derating(50)
