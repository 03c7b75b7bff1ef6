import pytest

from hydrocalc import InputError
from hydrocalc.io._dates import document_date
from hydrocalc.io._title_block import read_title_block
from hydrocalc.publish._cover import title_fields


@pytest.mark.parametrize(
    "text",
    ["2026-12-01", "2026/12/1", "1/12/2026", "01.12.2026", "1° Dicembre 2026", "1-dic-2026", "Dec 1st, 2026"],
)
def test_a_day(text):
    assert document_date(text) == "2026-12-01"


@pytest.mark.parametrize("text", ["Marzo 2026", "mar. 2026", "03/2026", "2026-03", "MARCH 2026"])
def test_a_month_is_printed_as_written(text, tmp_path):
    (tmp_path / "block.yaml").write_text(f"date: {text}", encoding="utf-8")
    block = read_title_block(tmp_path / "block.yaml")
    assert (dict(title_fields(block))["Data"], block.timestamp) == (text, "2026-03-01")


@pytest.mark.parametrize(
    "text", ["31 aprile 2026", "12/20/2026", "13/2026", "20/12/26", "domani 2026", "0/1/2026"]
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(InputError, match="expected a date"):
        document_date(text)
