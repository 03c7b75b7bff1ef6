"""A quantity that changes in time: a flow, a level or a valve's opening."""

from dataclasses import dataclass

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity, require_finite, require_positive


@dataclass(frozen=True)
class Schedule:
    """Straight lines through (time [s], value) points, level before the first and after the last.

    >>> print(Schedule.ramp(0, 9, duration=30)(10))
    3.0
    """

    times: tuple[float, ...]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        require_finite(times=self.times, values=self.values)
        if not len(self.times) == len(self.values) > 0 or np.any(np.diff(self.times) <= 0):
            raise InputError("schedule: expected one value for each time, and rising times")

    @classmethod
    def ramp(cls, initial: float, final: float, duration: float, start: float = 0.0) -> "Schedule":
        """A linear change that begins at `start` and lasts `duration`."""
        require_positive(duration=duration)
        return cls((start, start + duration), (initial, final))

    def __call__(self, time: Quantity) -> Quantity:
        return np.interp(time, self.times, self.values)
