import pytest

from hydrocalc import InputError
from hydrocalc.io.case import Case
from hydrocalc.report._comparison import CHECKSUMS, compare
from hydrocalc.report._results import Results, file_hash

PUBLISHED = """key,label,value,unit,where,tolerance,headline,fitted,cause
pipe.loss,Perdita,1.20,m,§1,,yes,,
pipe.speed,Velocità,3.2,m/s,§1,,,,misprint
tank.level,Livello,100.00,m,§2,0.05,,yes,
"""
RULES = "parameters:\n  flow: {value: 5, affects: [pipe.]}\ncauses:\n  misprint: Un refuso.\n"


@pytest.fixture
def case(tmp_path):
    (tmp_path / "published.csv").write_text(PUBLISHED, encoding="utf-8")
    (tmp_path / "published.yaml").write_text(RULES, encoding="utf-8")
    return Case(tmp_path)


def statuses(case, basis="reconciled", flow=5, loss=1.204):
    results = Results("n", {"flow": flow})
    results.record("pipe.loss", loss, "m", None)
    results.record("pipe.speed", 3.39, "m/s", None)
    results.record("tank.level", 100.04, "m", "reconciled")
    results.record("tank.level", 101.0, "m", "stated")
    return [row.status(basis) for row in compare(case, "published", results).rows]


def test_each_basis_has_its_own_statuses(case):
    assert statuses(case) == ["agrees", "differs", "fitted"]
    assert statuses(case, "stated") == ["agrees", "differs", "differs"]


def test_the_printed_digits_set_the_tolerance(case):
    assert statuses(case, loss=1.206)[0] == "differs"


def test_a_changed_parameter_makes_what_it_affects_not_comparable(case):
    assert statuses(case, flow=6) == ["not_comparable", "not_comparable", "fitted"]


def test_an_edited_data_file_makes_everything_not_comparable(case):
    data = case.folder / "geometry.yaml"
    data.write_text("length_m: 10")
    (case.folder / CHECKSUMS).write_text(f"{file_hash(data)}  geometry.yaml\n")
    case.yaml("geometry.yaml")
    assert "not_comparable" not in statuses(case)
    data.write_text("length_m: 11")
    assert set(statuses(case)) == {"not_comparable"}


def test_a_published_value_that_nothing_computes_is_an_error(case):
    with pytest.raises(InputError, match=r"published\.csv: unknown value 'pipe\.loss'"):
        compare(case, "published", Results("n", {"flow": 5}))
