"""The maker's curves of a pump, from a table with a row for each flow."""

from os import PathLike

import numpy as np
import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import Table, doubt_unused_columns, load_table
from hydrocalc.io.tables._vocabulary import optional_number, titles

__all__ = ["read_pump_curve"]

_FIELDS = (
    Field("flow", unit="m³/s", aliases=titles("Q|portata|portate|capacity|discharge|flow rate"), minimum=0),
    Field(
        "head",
        unit="m of water",
        aliases=titles("H|prevalenza|Hm|ΔH|total head|TDH", "prevalenza + totale|manometrica"),
        minimum=0,
    ),
    Field(
        "power",
        unit="kW",
        aliases=titles("P|potenza + |ass|assorbita|all'asse|all'albero", "P2|shaft power"),
        required=False,
        positive=True,
    ),
    optional_number("efficiency", 0, 100, "η|eta|rendimento|rend|efficienza|eff", unit="%"),
    Field("npsh", unit="m", aliases=titles("NPSH + r|3|richiesto|required"), required=False, minimum=0),
)
_LEAST_POINTS = 3
_BEST_EFFICIENCY = (0.15, 0.95)  # outside this range a unit is wrong
_EFFICIENCY_GAP = 0.05
_HIGHEST_HUMP = 0.15  # of the head


def read_pump_curve(path: str | PathLike[str]) -> pd.DataFrame:
    """By rising flow [m³/s]: head [m], shaft power [W], efficiency and required npsh [m], NaN where not given.

    The table needs either the power or the efficiency, and the other follows from it.
    """
    table = load_table(path, _FIELDS)
    if table.has_no_unit("flow"):
        raise InputError(
            f"{table.name}: expected the flow's unit in its header, such as 'Q (l/s)' or 'Q (m³/h)'"
        )
    table.refuse(
        table.values["flow"].duplicated(),
        "this flow is given twice; expected the curve of one pump at one speed",
    )
    if len(table.values) < _LEAST_POINTS:
        raise InputError(
            f"{table.name}: expected at least {_LEAST_POINTS} points of the curve, got {len(table.values)}"
        )
    doubt_unused_columns(table.name, table.ignored)
    points = table.values.sort_values("flow")
    _check_heads(table, points["head"])
    return _with_power(table, points).reset_index(drop=True)


def _check_heads(table: Table, head: pd.Series) -> None:
    ahead = head[::-1].cummax()[::-1]
    table.refuse(
        head < (1 - _HIGHEST_HUMP) * ahead,
        "the head is far below that at a greater flow; expected it to fall",
    )
    if head.iloc[-1] >= head.iloc[:-1].max():
        raise InputError(f"{table.name}: expected a head that falls as the flow rises")
    if (head < ahead).any():
        warn(
            "pump.unstable",
            "{file}: the head rises with the flow up to {head:g} m; that part of the curve is taken as level",
            "Nel file {file} la prevalenza cresce con la portata fino a {head:g} m: quel ramo della curva, "
            "instabile, è assunto orizzontale, e la pompa non deve lavorarvi.",
            file=table.name,
            head=float(ahead[head < ahead].iloc[-1]),
        )


def _with_power(table: Table, points: pd.DataFrame) -> pd.DataFrame:
    useful, stated = WATER_DENSITY * GRAVITY * points["flow"] * points["head"], points["efficiency"] / 100
    if stated.max() <= 0.01:  # 0.82 for 82 %
        stated *= 100
    from_efficiency = (useful / stated).where((stated > 0) & (useful > 0))
    power = (1000 * points["power"]).fillna(from_efficiency)
    if power.count() < 2:
        raise InputError(
            f"{table.name}: expected the shaft power ('Potenza'), or the efficiency ('Rendimento'), at two flows at least"
        )
    efficiency = useful / power
    if not _BEST_EFFICIENCY[0] <= efficiency.max() <= _BEST_EFFICIENCY[1]:
        raise InputError(
            f"{table.name}, row {efficiency.idxmax()}: the best efficiency would be {100 * efficiency.max():.3g} %; "
            "expected 15 to 95 %: check the units of flow and power"
        )
    if points["power"].count() >= _LEAST_POINTS and points["power"].nunique() == 1:
        warn(
            "pump.power",
            "{file}: the power is the same at every flow; if it is the motor's rating, give the shaft power "
            "or the efficiency instead",
            "Nel file {file} la potenza è la stessa a ogni portata: è stata letta come potenza all'asse, ma "
            "potrebbe essere quella di targa del motore.",
            file=table.name,
        )
    if (gap := np.abs(efficiency - stated)).max() > _EFFICIENCY_GAP:
        warn(
            "pump.efficiency",
            "{file}, row {row}: the power gives an efficiency of {found:.0f} %, not {stated:.0f} %; the power is used",
            "Nel file {file}, alla riga {row}, la potenza corrisponde a un rendimento pari a {found:.0f} % e non a "
            "{stated:.0f} %: nel calcolo si usa la potenza.",
            file=table.name,
            row=int(gap.idxmax()),
            found=100 * float(efficiency[gap.idxmax()]),
            stated=100 * float(stated[gap.idxmax()]),
        )
    return points.assign(power=power, efficiency=efficiency)
