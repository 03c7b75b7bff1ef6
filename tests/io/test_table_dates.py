from datetime import datetime

import openpyxl
import pytest

from hydrocalc import InputError
from hydrocalc.io.tables import Field, read_table
from hydrocalc.io.tables._field import FullField


def test_only_a_column_of_dates_takes_a_spreadsheets_dates(tmp_path):
    book = openpyxl.Workbook()
    for row in (["day", "flow"], [datetime(2021, 3, 4), "n.d."], ["5/3/2021", 2]):
        book.active.append(row)
    book.save(path := tmp_path / "flows.xlsx")
    flow = FullField("flow", required=False, blanks=("n.d.",))
    table = read_table(path, [FullField("day", str, dates=True), flow])
    assert table["day"].tolist() == ["2021-03-04T00:00:00", "5/3/2021"]
    assert table["flow"].isna().tolist() == [True, False]
    with pytest.raises(InputError, match="holds a date"):
        read_table(path, [Field("day", str), flow])
