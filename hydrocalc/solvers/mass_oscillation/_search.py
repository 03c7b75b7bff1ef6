"""The instant at which a second manoeuvre does most harm."""

from collections.abc import Callable

import numpy as np

from hydrocalc.formulas._arguments import require_positive

_TRIALS = 13
_PRECISION = 5e-3  # of the longest delay


def worst_delay(severity: Callable[[float], float], longest: float) -> float:
    """The delay [s], from 0 to `longest`, at which `severity(delay)` is greatest.

    Thirteen even trials find the highest hump and Brent's method its top, so `longest` should not
    exceed two periods of the oscillation. As friction damps it, the first period holds the worst case.

    Examples
    --------
    >>> print(f"{worst_delay(lambda delay: np.exp(-delay / 900) * np.sin(delay / 50), 400):.0f}")
    76
    """
    from scipy.optimize import minimize_scalar

    require_positive(longest=longest)
    delays = np.linspace(0, longest, _TRIALS)
    trials = [severity(float(delay)) for delay in delays]
    best = int(np.argmax(trials))
    around = delays[max(best - 1, 0)], delays[min(best + 1, _TRIALS - 1)]
    top = minimize_scalar(
        lambda delay: -severity(delay), bounds=around, options={"xatol": _PRECISION * longest}
    )
    return float(top.x if -top.fun > trials[best] else delays[best])
