import pytest

from hydrocalc import InputError
from hydrocalc.io.case import Case, Entry
from hydrocalc.io.tables import Field

INPUTS = """
weir:
  crest_m: {label: Soglia, value: 308.0, where: §5, reconciled: {value: "308,2", origin: fitted, note: tab.}}
  gates:
    ks: {label: Scabrezza, value: 90, unit: m^(1/3)/s, origin: assumed}
    flows_m3s: [1, 2.5]
    material: acciaio
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "works.yaml").write_text(INPUTS, encoding="utf-8")
    (tmp_path / "levels.csv").write_text("level_m\n1.154\n", encoding="utf-8")
    return Case(tmp_path)


def test_each_basis_has_its_value_and_origin(case):
    assert case.inputs("works", "stated").weir.crest_m == 308.0
    weir = case.inputs("works", "reconciled").weir
    assert weir.entries()[0] == Entry("crest_m", "Soglia", 308.2, "m", "fitted", "§5", "tab.")
    assert [entry.unit for entry in weir.entries()] == ["m", "m^(1/3)/s", "m³/s", ""]
    assert [weir.gates[key] for key in weir.gates] == [90, [1, 2.5], "acciaio"]
    assert "Scabrezza" in weir._repr_html_()


def test_files_read_are_listed_once(case):
    case.yaml("works")
    case.inputs("works.yaml", "stated")
    assert case.table("levels", [Field("level_m")])["level_m"].tolist() == [1.154]
    assert [path.name for path in case.files] == ["works.yaml", "levels.csv"]


def test_a_missing_entry_names_file_and_key(case):
    with pytest.raises(InputError, match=r"works.yaml: .*'weir.crest': did you mean 'weir.crest_m'"):
        case.inputs("works", "stated").weir["crest"]


def test_two_files_of_one_name_are_refused(case):
    (case.folder / "levels.xlsx").touch()
    with pytest.raises(InputError, match=r"both levels.csv and levels.xlsx"):
        case.table("levels", [Field("level_m")])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{value: alta}", "expected a number"),
        ("{value: true}", "expected a number"),
        ("{value: }", "expected a value"),
        ("{value: 1, origin: guessed}", "unknown origin"),
        ("{value: 1, reconcile: {value: 2}}", "did you mean 'reconciled'"),
    ],
)
def test_bad_entries(case, entry, message):
    (case.folder / "bad.yaml").write_text(f"weir:\n  crest_m: {entry}", encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.yaml, weir.crest_m: .*{message}"):
        case.inputs("bad", "stated").weir["crest_m"]


def test_a_pure_number_takes_a_decimal_comma(tmp_path):
    (tmp_path / "i.yaml").write_text("efficiency: 0,85\ncode: 001\n", encoding="utf-8")
    inputs = Case(tmp_path).inputs("i", "stated")
    assert (inputs.efficiency, inputs.code) == (0.85, "001")
