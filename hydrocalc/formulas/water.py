"""Properties of water that change with temperature, and the pressure of the air above it."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_within
from hydrocalc.formulas.constants import ATMOSPHERIC_PRESSURE, WATER_VISCOSITY

__all__ = ["atmospheric_pressure", "kinematic_viscosity", "vapour_pressure"]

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


def vapour_pressure(temperature: Quantity) -> Quantity:
    """The absolute pressure [Pa] at which water boils, by Buck's equation, from 0 to 100 °C.

    Examples
    --------
    >>> print(f"{vapour_pressure(20):.0f} {vapour_pressure(60) / 1e3:.1f}")
    2338 19.9
    """
    require_within(0, 100, temperature=temperature)
    return 611.21 * np.exp((18.678 - temperature / 234.5) * temperature / (257.14 + temperature))


def atmospheric_pressure(altitude: Quantity) -> Quantity:
    """The pressure [Pa] of the standard atmosphere at an altitude [m above sea level].

    Examples
    --------
    >>> print(f"{atmospheric_pressure(0):.0f} {atmospheric_pressure(1000):.0f}")
    101325 89875
    """
    require_within(-1000, 11_000, altitude=altitude)
    return ATMOSPHERIC_PRESSURE * (1 - 2.25577e-5 * altitude) ** 5.25588
