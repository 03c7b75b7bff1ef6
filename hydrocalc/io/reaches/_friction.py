"""The friction law of a table and its coefficients, with the doubts that a bare number leaves."""

from typing import Literal, get_args

import numpy as np
import pandas as pd

from hydrocalc._language import noted
from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io.tables._reader import Table

Law = Literal["colebrook", "strickler", "hazen_williams", "bazin", "manning"]
# As the handbooks list them.
_BAZIN_AND_KUTTER = (0.06, 0.12, 0.16, 0.175, 0.18, 0.23, 0.275, 0.36, 0.375, 0.46)
_IN_THE_REPORT = {
    "Manning's n": noted(
        "Nel file {file} la colonna «{title}» non ha unità: il valore {value:g} è stato letto come scabrezza di "
        "Colebrook in mm, ma potrebbe essere il coefficiente n di Manning, che dà perdite molto maggiori."
    ),
    "Bazin's γ or Kutter's m": noted(
        "Nel file {file} la colonna «{title}» non ha unità: il valore {value:g} è stato letto come scabrezza di "
        "Colebrook in mm, ma potrebbe essere l'indice γ di Bazin o m di Kutter, che danno perdite diverse."
    ),
    "a roughness in m": noted(
        "Nel file {file} la colonna «{title}» non ha unità: il valore {value:g} è stato letto come scabrezza di "
        "Colebrook in mm, ma potrebbe essere in metri, e dare perdite molto maggiori."
    ),
    "Strickler's Ks, or in µm": noted(
        "Nel file {file} la colonna «{title}» non ha unità: il valore {value:g} è stato letto come scabrezza di "
        "Colebrook in mm, ma potrebbe essere in µm, o il coefficiente di Strickler."
    ),
}


def _column(law: str) -> str:
    return "roughness_mm" if law == "colebrook" else law


def read_friction(table: Table, pipes: pd.DataFrame, roughness: float | None) -> tuple[Law, pd.DataFrame]:
    """The law, and its new and aged coefficient for each reach. A given `roughness` [m] is Colebrook's."""
    rows = table.values
    laws = [law for law in get_args(Law) if _column(law) in table.headers]
    if roughness is None and not laws:
        raise InputError(
            f"{table.name}: expected a column such as 'Scabrezza (mm)' or 'Ks', or the parameter roughness_mm"
        )
    law: Law = laws[0] if roughness is None else "colebrook"
    column, aged_column = _column(law), f"aged_{_column(law)}"
    used = [column, aged_column] if roughness is None else [aged_column]
    _doubt_unused(table, used)
    new, aged = rows[column], rows[aged_column]
    if roughness is not None:
        if not 0 <= roughness < pipes["diameter"].min() / 20:
            raise InputError("parameter roughness_mm: expected from 0 to a twentieth of the diameter")
        new = pd.Series(1e3 * roughness, rows.index)
    table.refuse(new.isna(), f"{column} is empty; expected one law, with its coefficient for every reach")
    if aged.notna().any():
        table.refuse(aged.isna(), f"{aged_column} is empty; give it for every reach or for none")
    if law == "colebrook":
        for name in used:
            _check_millimetres(table, name, pipes["diameter"])
            doubt_bare_roughness(table, name, pipes["material"].str.startswith("P"))
    is_smoother = aged > new if law in ("strickler", "hazen_williams") else aged < new
    table.refuse(is_smoother, "the aged pipe is smoother than the new one; are the columns swapped?")
    friction = pd.DataFrame({"roughness": new, "aged_roughness": aged})
    return law, friction / 1e3 if law == "colebrook" else friction


def _doubt_unused(table: Table, used: list[str]) -> None:
    columns = [f"{age}{_column(law)}" for law in get_args(Law) for age in ("", "aged_")]
    unused = [table.headers[name][0] for name in columns if name in table.headers and name not in used]
    if unused:
        warn(
            "roughness.unused",
            "{file}: the roughness is given more than once, and this is not used: {columns}",
            "La scabrezza è indicata in più modi: del file {file} non si è usato «{columns}».",
            file=table.name,
            columns=unused,
        )


def _check_millimetres(table: Table, column: str, bores: pd.Series) -> None:
    values = table.values[column]
    is_tiny = (values > 0) & (values < 0.001)
    table.refuse(is_tiny, f"{column} is under 0.001 mm: is it in m? State the unit in the header")
    table.refuse(values > 1e3 * bores / 20, f"expected {column} under a twentieth of the diameter")


def doubt_bare_roughness(table: Table, column: str, is_plastic: pd.Series) -> None:
    """Warn of a roughness with no unit that has the look of another law's coefficient."""
    if not table.has_no_unit(column):
        return
    values = table.values[column]
    looks = {
        "Manning's n": values.between(0.008, np.where(is_plastic, 0.015, 0.035)),
        "Bazin's γ or Kutter's m": values.isin(_BAZIN_AND_KUTTER),
        "a roughness in m": values.between(0.001, 0.005) & ~is_plastic,
        "Strickler's Ks, or in µm": values >= 10,
    }
    for other, is_like in looks.items():
        if is_like.any():
            warn(
                "roughness.unit",
                "{file}, row {row}: {title!r} has no unit, and {value:g} is read as Colebrook's roughness in mm, "
                "but it may be {other}; state the unit, as (mm), or the law in the header",
                _IN_THE_REPORT[other],
                file=table.name,
                row=int(is_like.idxmax()),
                title=table.headers[column][0],
                value=float(values[is_like.idxmax()]),
                other=other,
            )
