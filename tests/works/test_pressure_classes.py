import math

import numpy as np
import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.formulas.thrust import bend_thrust, block_volume, end_thrust, taper_thrust
from hydrocalc.works.pressure_classes import pressure_classes

BAR = 1e5
DESIGN = pd.Series({"high": 1 * BAR, "middle": 6 * BAR, "low": 12 * BAR})


def test_a_computed_surge_is_tested_one_bar_above_by_en_805_and_at_one_and_a_half_by_the_decree():
    table = pressure_classes(DESIGN, np.array([2, 8, 11]) * BAR).table / BAR
    assert list(table["mdp"]) == [2, 8, 12]  # never under the design pressure
    assert list(table["stp"]) == [3, 9, 13]
    assert list(table["field_test"]) == pytest.approx([3.96133, 12, 18])


def test_a_surge_that_is_not_computed_takes_each_rule_s_allowance():
    table = pressure_classes(DESIGN).table / BAR
    assert list(table["mdp"]) == [3, 8, 14]
    assert list(table["stp"]) == [4.5, 12, 19]
    assert table["field_test"]["low"] == pytest.approx(1.5 * (12 + 2.5 * 0.980665))


def test_the_reach_with_the_least_margin_governs_and_not_the_deepest():
    classes = pressure_classes(
        DESIGN, DESIGN + BAR, pfa=np.array([6, 6, 25]) * BAR, pma=[np.nan, 7.2e5, np.nan]
    )
    assert (classes.design.reach, classes.design.pressure, classes.design.rating) == ("middle", 6e5, 6e5)
    assert (classes.maximum.rating, classes.service.rating) == (7.2e5, 6e5)
    assert list(classes.table["pea"] / BAR) == [9, 9, 35]
    assert classes.test_pressure == 19.5 * BAR


def test_pipes_with_no_rating_have_test_pressures_and_no_comparison():
    classes = pressure_classes(DESIGN)
    assert classes.test_pressure > 0
    assert classes.design is classes.maximum is classes.service is classes.test is None


def test_a_missing_pressure_is_refused():
    with pytest.raises(InputError, match="with_surge"):
        pressure_classes(DESIGN, [1, np.nan, 2])


@pytest.mark.parametrize("degrees", [0, 11.25, 45, 90, 180])
def test_a_bend_takes_the_vector_sum_of_its_two_ends(degrees):
    angle, end = math.radians(degrees), end_thrust(16 * BAR, 0.3)
    resultant = math.hypot(end - end * math.cos(angle), end * math.sin(angle))
    assert bend_thrust(16 * BAR, 0.3, angle) == pytest.approx(resultant, abs=1e-6)


def test_a_taper_to_nothing_is_an_end():
    assert taper_thrust(BAR, 0.3, 1e-9) == pytest.approx(BAR * 0.0706858)


def test_a_block_just_holds_the_factored_thrust():
    weight = 24e3 * block_volume(50e3, 20e3, friction=0.4, safety=1.5)
    assert 0.4 * (weight - 1.5 * 20e3) == pytest.approx(1.5 * 50e3)
