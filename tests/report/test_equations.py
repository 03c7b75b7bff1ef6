import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc.report._equations import worked_equation
from tests.printed_tex import gives_its_result

magnitudes = st.floats(1e-6, 1e4)
EXPRESSIONS = [
    "a * b**(2/3) * sqrt(c)",
    "a - (b - c)",
    "(a + b) / (2 * c) - 1.5e-5",
    "-2 * log10(a / (3.71 * b) + 2.51 / c)",
    "a / b / c",
    "(a / b)**2 * max(b, c) + abs(a - c)",
    "pi * a**2 / 4",
]


@given(st.sampled_from(EXPRESSIONS), magnitudes, magnitudes, magnitudes, st.sampled_from([0, 2, ".3e"]))
def test_the_printed_numbers_give_the_printed_result(expression, a, b, c, digits):
    values = {"a": a, "b": b, "c": c}
    result = eval(expression, vars(math) | values)
    lines = worked_equation(f"x = {expression}", result, "m", digits if abs(result) < 1e9 else ".3e", values)
    assert gives_its_result(lines[-1])


def test_a_small_difference_of_levels_gains_digits():
    values = {"H_1": 320.123456, "H_2": 320.120001}
    (line,) = worked_equation("Delta_H = H_1 - H_2", 0.003455, "m", 4, values)
    assert line.startswith(r"\Delta H = H_{1} - H_{2} = \text{320,1235} - \text{320,12} = \text{0,0035}")


def test_a_negative_number_is_bracketed():
    (line,) = worked_equation("y = a - b**2", -8, "", 0, {"a": 1, "b": -3})
    assert r"1 - {\left(-3\right)}^{2} = -8" in line


def test_an_expression_that_does_not_give_the_result_is_refused():
    with pytest.raises(ValueError, match=r"gives 2, but the result passed is 2\.1"):
        worked_equation("v = Q / A", 2.1, "m/s", 2, {"Q": 4, "A": 2})


def test_the_reader_catches_a_wrong_substitution():
    assert gives_its_result(r"v = \frac{2}{3} = \text{0,67}\ \text{m/s}")
    assert not gives_its_result(r"v = \frac{2}{3} = \text{0,66}\ \text{m/s}")
