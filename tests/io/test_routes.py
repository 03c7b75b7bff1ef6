import pytest

from hydrocalc import InputError
from hydrocalc.io.case import Case
from hydrocalc.io.routes import read_routes

REACHES = """line,reach,from,to,length_m,reconciled_length_m,diameter_mm,roughness_mm
there,first,A,B,100,120,400,1.5
there,second,B,C,50,,,
back,first,C,A,150,,300,
"""
FITTINGS = """line,reach,fitting,count,k,diameter_mm
there,first,bend 90,2,,
there,first,saracinesca,,0.5,200
"""


def read(folder, reaches=REACHES, fittings=FITTINGS):
    (folder / "reaches.csv").write_text(reaches, encoding="utf-8")
    (folder / "fittings.csv").write_text(fittings, encoding="utf-8")
    return read_routes(Case(folder))


@pytest.mark.parametrize(("basis", "length"), [("stated", 100), ("reconciled", 120)])
def test_blank_cells_take_their_defaults(tmp_path, basis, length):
    network = read(tmp_path).network("there", (10, 5), basis=basis, diameter=0.6, roughness=1e-4)
    first, second = network.links.values()
    assert (first.length, first.diameter, first.roughness) == (length, 0.4, 0.0015)
    assert (second.length, second.diameter, second.roughness, second.total_k) == (50, 0.6, 1e-4, 0)
    assert first.total_k == pytest.approx(2 * 0.32 + 0.5 * 2**4)
    assert (network.nodes["A"].level, network.nodes["C"].level) == (10, 5)


def test_refusals_name_the_file(tmp_path):
    with pytest.raises(InputError, match=r"reaches\.csv, row 3: expected the reach to join"):
        read(tmp_path, reaches=REACHES.replace("second,B", "second,X"))
    with pytest.raises(InputError, match=r"fittings\.csv, row 2: unknown reach 'there, frist'"):
        read(tmp_path, fittings=FITTINGS.replace("first", "frist"))
    with pytest.raises(InputError, match=r"reaches\.csv: unknown line 'bak'"):
        read(tmp_path).network("bak", (1, 0), basis="stated", diameter=1, roughness=0)
    with pytest.raises(InputError, match=r"reaches\.csv, row 3: expected a name"):
        read(tmp_path, reaches=REACHES.replace("second", "first"))
    with pytest.raises(InputError, match=r"reaches\.csv.*diameter"):
        read(tmp_path, reaches=REACHES.replace(",400,", ",0.4,"))
    with pytest.raises(InputError, match="unknown basis"):
        read(tmp_path).network("back", (1, 0), basis="reconcile", diameter=1, roughness=0)


def test_the_headers_of_a_single_main_are_understood(tmp_path):
    italian = REACHES.replace("from,to,length_m", "Da,A,Lunghezza [m]").replace("diameter_mm", "DN")
    assert read(tmp_path, reaches=italian).reaches.equals(read(tmp_path).reaches)


def test_a_plastic_pipe_is_not_taken_at_its_outside_size(tmp_path):
    reaches = "line,reach,from,to,length_m,DN,Materiale,PN\nthere,first,A,B,100,250,PE100,{}\n"
    assert read(tmp_path, reaches.format(16)).reaches["diameter_mm"].tolist() == [204.6]
    with pytest.raises(InputError, match=r"reaches.csv, row 2: .*outside diameter"):
        read(tmp_path, reaches.format(""))
