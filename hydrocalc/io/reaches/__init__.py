"""A single main from its table of reaches, or from a survey of points."""

from hydrocalc.io.reaches._reaches import Reaches
from hydrocalc.io.reaches._reader import read_reaches

__all__ = ["Reaches", "read_reaches"]
