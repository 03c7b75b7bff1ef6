import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.publish._pandoc import plain_text, read_markdown
from hydrocalc.report import Check
from hydrocalc.report._checks import overall_verdict, verdict
from hydrocalc.report._figures import to_svg
from hydrocalc.report._results import Results
from hydrocalc.report._tables import make_table
from hydrocalc.report._wording import fill, number
from hydrocalc.report.plots.lines import lines


@given(st.floats(-1e9, 1e9), st.integers(0, 6))
def test_a_printed_number_reads_back(value, digits):
    text = number(value, digits)
    assert "." not in text
    read = float(text.replace("\u202f", "").replace(",", ".").replace("−", "-"))
    assert read == pytest.approx(value, abs=0.5001 * 10**-digits + 1e-6)


def test_any_text_survives_markdown():
    rng = np.random.default_rng(1)
    letters = list("\\`*_[]()<>#$|~&!+-=.:'\"{}@/^1a ")
    texts = ["1. primo", "- a", "# b", "&amp;", "[a](b)", "$5 e $6", "---", "<b>x</b>", "a_b_c"]
    texts += [" ".join("".join(rng.choice(letters, 8)).split()) or "x" for _ in range(500)]
    parsed = read_markdown([fill("{text}", {"text": text}) for text in texts])
    assert [plain_text(blocks) for blocks in parsed] == texts


def test_nan_is_never_printed_or_recorded():
    with pytest.raises(ValueError, match="cannot print nan"):
        fill("{h:.2f}", {"h": np.nan})
    with pytest.raises(ValueError, match="value depth"):
        Results("n", {}).record("depth", np.nan, "m", None)
    with pytest.raises(ValueError, match="check c"):
        Check("c", "", np.nan, at_most=1)


@pytest.mark.parametrize(
    ("value", "limit", "passed"),
    [
        (0.8, {"at_most": 0.8}, True),
        (0.81, {"at_most": 0.8}, False),
        (-0.1, {"at_least": 0}, False),
        (None, {"at_least": 0}, False),
    ],
)
def test_verdicts(value, limit, passed):
    check = Check("c", "Franco", value, **limit)
    assert check.passed is passed
    assert ("NON" in verdict(check)["head"]) is not passed
    assert ("Franco" in overall_verdict([check])["body"]) is not passed


def test_a_narrow_failure_does_not_print_as_its_limit():
    assert "0,8004" in verdict(Check("c", "Riempimento", 0.8004, at_most=0.8))["body"]


def test_a_verdict_that_depends_on_the_basis_says_so():
    assert "dipende dalla base" in verdict(Check("c", "", 319.3, at_most=320.5, other_basis=320.7))["body"]
    assert (
        "dipende dalla base" not in verdict(Check("c", "", 319.3, at_most=320.5, other_basis=320.4))["body"]
    )


def test_a_table_keeps_unrounded_numbers_beside_their_text():
    frame = pd.DataFrame({"d": [0.6004, np.nan], "open": [True, False]}, index=["001", "B"])
    table = make_table("t", "", frame, {"index": "Nodo", "d": ("DN", "mm", 0, 1000), "open": "Aperta"})
    assert table.cells == [["001", "600", "sì"], ["B", "–", "no"]]
    assert table.numbers[0] == [None, pytest.approx(600.4), None]
    with pytest.raises(InputError, match="did you mean 'open'"):
        make_table("t", "", frame, {"opne": "Aperta"})


def test_axes_have_decimal_commas_and_labels_stay_text():
    svg = to_svg(lines({"da $5 a $6": ([0, 1], [320.1, 320.2])}, "x", "y"))
    assert ">320,12<" in svg
    assert ">da $5 a $6<" in svg


def test_jupyterlab_finds_no_formula_between_two_dollars_of_a_text():
    assert fill("{a}", {"a": "$5 e $6"}) == r"<span>\$</span>5 e <span>\$</span>6"
