import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.io.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("5,7", 5.7),
        ("1.200", 1.2),
        ("1,200", 1.2),
        ("1e-4", 1e-4),
        ("1,5E+03", 1500),
        (" −3,5 ", -3.5),
        (",5", 0.5),
        ("1.250,50", 1250.5),
        ("1,250.50", 1250.5),
        ("1.200.000", 1.2e6),
        ("12\u00a0400,5", 12400.5),
        ("12'400", 12400),
        (3, 3),
    ],
)
def test_spellings(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "1e999", "abc", "1_000", "0x10", "1.2.3", "1,2.5", "5 7", "5 m", True, None, [1]],
)
def test_refusals(text):
    with pytest.raises(InputError, match="expected a number"):
        parse_number(text)


@given(st.integers(-(10**12), 10**12), st.sampled_from([".,", ",.", " ,", "'."]))
def test_grouped_numbers_come_back(cents, marks):
    assert parse_number(f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))) == cents / 100


def test_the_command_line_readers_import_no_numpy():
    code = "import sys, hydrocalc.io.numbers, hydrocalc.io.yaml_files; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
