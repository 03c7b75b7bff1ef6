import pytest

from hydrocalc import InputError
from hydrocalc.formulas.constants import WATER_VISCOSITY
from hydrocalc.formulas.water import kinematic_viscosity


def test_twenty_degrees_gives_the_constant():
    assert kinematic_viscosity(20) == WATER_VISCOSITY


@pytest.mark.parametrize("temperature", [-1, 61, float("nan"), [20, 100]])
def test_no_extrapolation(temperature):
    with pytest.raises(InputError, match="temperature"):
        kinematic_viscosity(temperature)
