"""XLS and ODS keep the guards of XLSX. LibreOffice saved both files from one workbook."""

from pathlib import Path

import pytest

from hydrocalc import InputError
from hydrocalc.io.tables import Field, read_table
from hydrocalc.io.tables._field import FullField

FIELDS = (
    Field("località", str),
    Field("L", unit="m"),
    FullField("DN", unit="m", repeats=True),
    Field("pendenza"),
)


@pytest.fixture(params=["table.xls", "table.ods"])
def path(request):
    return Path(__file__).parent / "workbooks" / request.param


def test_formulas_percentages_merged_cells_and_a_hidden_copy(path):
    assert read_table(path, FIELDS).to_dict("tight")["data"] == [
        ["Cà d'Oro", 2340.5, 0.3, 0.004],
        ["007", 1200, 0.3, 0.004],
        ["Due  spazi", 300, 0.3, 0],
    ]


@pytest.mark.parametrize(
    ("field", "message"),
    [
        (Field("errore", default=0), "E4.*error '#DIV/0!'"),
        (Field("data"), "F4.*date"),
        (Field("DN", unit="mm", default=0), "C5.*merged"),
    ],
)
def test_unusable_cells(path, field, message):
    with pytest.raises(InputError, match=f"sheet 'Tratti', cell {message}"):
        read_table(path, [FIELDS[1], field])


def test_a_damaged_file(path, tmp_path):
    (tmp_path / path.name).write_bytes(path.read_bytes()[:1500])
    with pytest.raises(InputError, match="not a readable"):
        read_table(tmp_path / path.name, FIELDS)


def test_an_xls_whose_sectors_form_a_loop_is_refused(tmp_path):
    content = bytearray((Path(__file__).parent / "workbooks" / "table.xls").read_bytes())
    chain = 512 * (1 + int.from_bytes(content[60:64], "little"))  # the table of short sectors
    content[chain + 8 : chain + 12] = bytes(4)
    (tmp_path / "loop.xls").write_bytes(content)
    with pytest.raises(InputError, match="not a readable"):
        read_table(tmp_path / "loop.xls", FIELDS)
