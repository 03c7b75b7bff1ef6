import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.io._parameters import convert_values, declared_parameters
from hydrocalc.io._title_block import read_title_block
from hydrocalc.report._session import running_parameters

CELL = """
flow_m3s = 5.7  # [m³/s] Flow (0.1 to 20)
length_m = 12  # [m] Length (1 to 100)
pipes = 2  # Pipes in use (1 to 4)
level_m = None  # [m] Level, if known (0 to 500)
shafts_m = [5, 7.5]  # [m] Diameters (1 to 20)
aged = True  # Aged pipes
basis = "reconciled"  # Input set (stated | reconciled)
title = "#1"  # Title (on the cover)
day = ""  # Date (date)
"""
DECLARED = declared_parameters(CELL)


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("flow_m3s", "5,7", 5.7),
        ("flow_m3s", "1e-1", 0.1),
        ("length_m", "12.5", 12.5),
        ("pipes", "3", 3),
        ("level_m", "", None),
        ("level_m", "320,5", 320.5),
        ("shafts_m", "5 6,5", [5, 6.5]),
        ("aged", "false", False),
        ("basis", "Stated", "stated"),
        ("title", "001", "001"),
        ("day", "31/01/2027", "2027-01-31"),
    ],
)
def test_values_take_the_type_of_their_default(name, given, expected):
    assert convert_values(DECLARED, {name: given}) == {name: expected}


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("flow", "1", "did you mean 'flow_m3s'"),
        ("flow_m3s", "-2", "flow_m3s: expected 0.1 to 20 m³/s, got -2"),
        ("flow_m3s", "molta", "flow_m3s: expected a number"),
        ("flow_m3s", "nan", "expected a number"),
        ("flow_m3s", None, "expected a number"),
        ("pipes", "1,5", "whole number"),
        ("aged", "forse", "true or false"),
        ("basis", "fitted", "one of stated, reconciled"),
        ("day", "12/31/2027", "expected a date"),
    ],
)
def test_bad_values_are_refused_by_name(name, given, message):
    with pytest.raises(InputError, match=message):
        convert_values(DECLARED, {name: given})


@given(st.sampled_from(list(DECLARED)), st.text() | st.floats() | st.none() | st.lists(st.text(max_size=4)))
def test_any_value_is_refused_in_one_line_or_converts_stably(name, value):
    try:
        converted = convert_values(DECLARED, {name: value})
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert convert_values(DECLARED, converted) == converted


def test_a_value_that_a_formatter_has_wrapped_keeps_its_rule():
    assert declared_parameters('basis = (\n    "a"  # Input set (a | b)\n)')["basis"].choices == ["a", "b"]


def test_a_derived_parameter_is_refused():
    with pytest.raises(InputError, match="line 2"):
        declared_parameters("a = 1\nb = 2 * a")


def test_the_running_notebook_has_its_last_edit_and_refuses_papermills_unknown_names():
    edited = CELL + "extra = 1  # New\n"
    assert "extra" in running_parameters({"In": ["", CELL, "import os", "x = 3", edited]})[0]
    with pytest.raises(InputError, match="did you mean 'flow_m3s'"):
        running_parameters({"In": ["", CELL, "# Parameters\nflow = 3\n"]})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("titel: x", "did you mean 'title'"),
        ("date: domani", "date: expected a date"),
        ("logo: none.png", "logo: file not found"),
        ("logo: block.yaml", "expected a PNG"),
        ("revisions: [{numero: 1}]", "did you mean 'number'"),
    ],
)
def test_a_bad_title_block_is_refused(tmp_path, content, message):
    (tmp_path / "block.yaml").write_text(content)
    with pytest.raises(InputError, match=message):
        read_title_block(tmp_path / "block.yaml")
