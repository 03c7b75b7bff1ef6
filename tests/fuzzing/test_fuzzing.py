"""A mangled file gives a right result, or one line that names it: no other exception, NaN or other number."""

from functools import partial
from pathlib import Path

import pytest

from hydrocalc.io.tables import Field, read_table
from tests.fuzzing import mangling
from tests.fuzzing.documents import PICTURES, PLAN, SWEEP, TEXTS, WORD_FILES
from tests.fuzzing.harness import Sample, fuzz, is_same
from tests.fuzzing.tables import REACHES, TABLES, main

SAVED = Path(__file__).parents[1] / "io" / "workbooks"
lengths = partial(read_table, fields=[Field("località", str), Field("L", unit="m")])
XLSX = Sample("main.xlsx", lambda: mangling.as_workbook(mangling.rows_of(REACHES.encode())), main)
ODS, XLS = (Sample(name, (SAVED / name).read_bytes, lengths) for name in ("table.ods", "table.xls"))


@pytest.mark.parametrize("sample", [*TABLES, SWEEP], ids=str)
class TestTables:
    def test_saved_otherwise_it_gives_the_same_numbers(self, sample, tmp_path):
        fuzz(sample, tmp_path, mangling.restyled, 6, is_same)

    def test_what_is_no_number_never_passes_in_silence(self, sample, tmp_path):
        def is_told(outcome, sound):
            return outcome.refusal or outcome.is_doubted

        fuzz(sample, tmp_path, mangling.with_no_number, 6, is_told)

    def test_extreme_cells_and_rows_out_of_place(self, sample, tmp_path):
        fuzz(sample, tmp_path, mangling.edited, 10)

    def test_damaged_text(self, sample, tmp_path):
        fuzz(sample, tmp_path, mangling.damaged, 10)


@pytest.mark.parametrize("mangle", [mangling.damaged, mangling.with_other_number])
@pytest.mark.parametrize("sample", TEXTS, ids=str)
def test_other_text_files(sample, mangle, tmp_path):
    fuzz(sample, tmp_path, mangle, 40)


@pytest.mark.parametrize("sample", [XLSX, ODS], ids=str)
def test_a_corrupted_archive_gives_no_other_number(sample, tmp_path):
    fuzz(
        sample,
        tmp_path,
        mangling.corrupted,
        10,
        lambda outcome, sound: outcome.refusal or is_same(outcome, sound),
    )


@pytest.mark.parametrize(
    ("sample", "runs"), [(XLSX, 20), (ODS, 20), *((each, 5) for each in WORD_FILES)], ids=str
)
def test_an_archive_with_a_damaged_part(sample, runs, tmp_path):
    fuzz(sample, tmp_path, mangling.damaged_part, runs)


@pytest.mark.parametrize(
    ("sample", "runs"),
    [*((each, 40) for each in (XLS, *PICTURES)), *((each, 5) for each in (PLAN, *WORD_FILES))],
    ids=str,
)
def test_corrupted_binary_files(sample, runs, tmp_path):
    fuzz(sample, tmp_path, mangling.corrupted, runs)
