"""Properties of water that change with temperature."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_within
from hydrocalc.formulas.constants import WATER_VISCOSITY

__all__ = ["kinematic_viscosity"]

# At atmospheric pressure, after IAPWS: °C and mm²/s.
_TEMPERATURES = (0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60)
_VISCOSITIES = (1.792, 1.518, 1.306, 1.139, 1.003, 0.893, 0.801, 0.724, 0.658, 0.553, 0.474)


def kinematic_viscosity(temperature: Quantity) -> Quantity:
    """Kinematic viscosity [m²/s] of fresh water, within 0.7 %.

    The table is scaled by 0.3 %, so that 20 °C gives the customary 1.006e-6 of the other calculations.

    Parameters
    ----------
    temperature : from 0 to 60 [°C]

    Examples
    --------
    >>> print(f"{kinematic_viscosity(20):.3e} {kinematic_viscosity(10):.2e}")
    1.006e-06 1.31e-06
    """
    require_within(_TEMPERATURES[0], _TEMPERATURES[-1], temperature=temperature)
    ratios = np.divide(_VISCOSITIES, _VISCOSITIES[_TEMPERATURES.index(20)])
    return WATER_VISCOSITY * np.exp(np.interp(temperature, _TEMPERATURES, np.log(ratios)))
