"""The pressures at which a main is tested, by EN 805 and by the D.M. LL.PP. 12/12/1985. All are in pascals."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_non_negative

__all__ = [
    "DECREE_SURGE",
    "EN_805_SURGE",
    "covered_service_pressure",
    "field_test_pressure",
    "system_test_pressure",
]

_KGF_CM2 = 98_066.5

# What each rule allows for a surge that has not been computed.
EN_805_SURGE = 200e3
DECREE_SURGE = 2.5 * _KGF_CM2


def system_test_pressure(maximum_design_pressure: Quantity, *, surge_is_computed: bool) -> Quantity:
    """EN 805's STP: MDP + 100 kPa if the surge is computed, or else the lower of 1.5 MDP and MDP + 500 kPa.

    Parameters
    ----------
    maximum_design_pressure : MDP, which includes the surge, or at least `EN_805_SURGE` in its place

    Examples
    --------
    >>> print(system_test_pressure(np.array([6e5, 12e5]), surge_is_computed=False) / 1e5)
    [ 9. 17.]
    """
    require_non_negative(maximum_design_pressure=maximum_design_pressure)
    if surge_is_computed:
        return maximum_design_pressure + 100e3
    return np.minimum(1.5 * maximum_design_pressure, maximum_design_pressure + 500e3)


def field_test_pressure(service_pressure: Quantity) -> Quantity:
    """The decree's test pressure: 1.5 pE, and at least pE + 2 kgf/cm².

    Parameters
    ----------
    service_pressure : pE, the highest in service, surge included

    Examples
    --------
    >>> print(f"{field_test_pressure(7e5) / 1e5:.2f} {field_test_pressure(2e5) / 1e5:.2f}")
    10.50 3.96
    """
    require_non_negative(service_pressure=service_pressure)
    return np.maximum(1.5 * service_pressure, service_pressure + 2 * _KGF_CM2)


def covered_service_pressure(test_pressure: Quantity) -> Quantity:
    """The highest pE that a field test at `test_pressure` covers: the inverse of `field_test_pressure`.

    Examples
    --------
    >>> print(f"{covered_service_pressure(10.5e5) / 1e5:.2f} {covered_service_pressure(3.96e5) / 1e5:.2f}")
    7.00 2.00
    """
    require_non_negative(test_pressure=test_pressure)
    return np.maximum(np.minimum(test_pressure / 1.5, test_pressure - 2 * _KGF_CM2), 0)
