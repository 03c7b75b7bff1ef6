"""A row that was read as a reach, but may be a total under a label that is not known as one."""

import re

import numpy as np
import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.io.tables._reader import Table
from hydrocalc.io.tables._rows import TOTAL_ROUNDING

_COUNTER = re.compile(r"\d+|\b([A-Za-z]|[IVX]+)\b")
_FEWEST_STEPS = 100  # a sum of this many times the lengths' common measure is seldom met by chance


def doubt_total(table: Table, *, is_joined: pd.Series) -> None:
    """Warn of a row that is as long as those above it or, if it is the first, as those below.

    Round lengths often add up by chance. So the row must also stand apart: neither numbered like a
    neighbour, nor `is_joined` to the row above by a node or a level.
    """
    lengths = table.values["length_m"].to_numpy()
    if len(lengths) < 3:
        return
    others = lengths.cumsum() - lengths
    others[:2] = lengths[1:].sum(), np.nan  # two equal reaches are no sum
    stems = np.array([_COUNTER.sub("", label) for label in table.values["reach"]])
    is_alike = stems[1:] == stems[:-1]
    is_numbered = np.append(False, is_alike) | np.append(is_alike, False)
    is_apart = ~is_numbered & ~is_joined.to_numpy()
    is_apart[:-1] &= is_numbered.any()  # among free names, only the last can be told apart
    is_total = is_apart & np.isclose(lengths, others, rtol=TOTAL_ROUNDING)

    centimetres = np.rint(100 * lengths).astype(int)
    if centimetres[-1] == centimetres[:-1].sum() >= _FEWEST_STEPS * np.gcd.reduce(centimetres):
        is_total[-1] = True
    if is_total.any():
        warn(
            "table.total",
            "{file}, row {row}: {length:g} m is the sum of other rows, but is counted as a reach; "
            "if it is a total, delete the row; if not, split the reach in two",
            "Nel file {file} la riga {row} è stata contata come un tronco, ma la sua lunghezza, {length:g} m, "
            "è la somma di altre righe: potrebbe essere un totale.",
            file=table.name,
            row=str(table.values.index[is_total.argmax()]),
            length=float(lengths[is_total.argmax()]),
        )
