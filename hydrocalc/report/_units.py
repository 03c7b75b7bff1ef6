"""The units in which a report prints a value that the package holds in SI."""

from hydrocalc._language import noted, tr
from hydrocalc.errors import unknown_name
from hydrocalc.io._units import same_kind

_AS_THEY_ARE = (
    *("s/m¹ᐟ³", "m¹ᐟ²"),
    *("", "m/s", "m/s²", "kg/m³", "kg·m²", "N·m", "°", "°C", "m^⅓/s", "m^½/s", "m^½", "s/m^⅓", "s²/m⁵"),
    *("m¹ᐟ³/s", "m¹ᐟ²/s", "s²/m⁶", "giri/min", "€", "€/kWh", "anni", "MVA"),
)
# For each unit of results.json: the printed units of its kind, with their sizes in SI.
_KINDS: dict[str, dict[str, float]] = {
    "-": {"-": 1, "m/m": 1, "%": 1e-2, "‰": 1e-3, "m/km": 1e-3},
    "m": same_kind("m") | {"m s.l.m.": 1},
    "m³": same_kind("m³") | {"hm³": 1e6},
    "m²/s": {"m²/s": 1, "mm²/s": 1e-6},
    "s": same_kind("s") | {"ore": 3600, "giorni": 86400},
    "Pa": same_kind("Pa") | {"N/mm²": 1e6, "atm": 101325, "kgf/cm²": 98066.5},
    "N": {"N": 1, "kN": 1e3},
    "kg": {"kg": 1, "t": 1e3},
    "kW": {"W": 1, "kW": 1e3, "MW": 1e6},
    "MWh": {"kWh": 3.6e6, "MWh": 3.6e9, "GWh": 3.6e12},
    "kWh/m³": {"kWh/m³": 3.6e6},
    "N/m³": {"N/m³": 1, "kN/m³": 1e3},
    **{unit: same_kind(unit) for unit in ("m²", "m³/s")},
    **{unit: {unit: 1} for unit in _AS_THEY_ARE},
}
_IN_ITALIAN = (noted("m s.l.m."), noted("ore"), noted("giorni"), noted("anni"), noted("giri/min"))
UNITS = {unit: size for kind in _KINDS.values() for unit, size in kind.items()}


def scale(unit: str) -> float:
    """What a value in SI is multiplied by to be in `unit`.

    >>> scale("l/s"), scale("m s.l.m."), scale("kW")
    (1000.0, 1.0, 0.001)
    """
    if unit not in UNITS:
        raise unknown_name("unit", unit, UNITS)
    return 1 / UNITS[unit]


def printed_unit(unit: str) -> str:
    """The unit in the report's language."""
    return tr(unit) if unit in _IN_ITALIAN else unit


def stored_unit(unit: str) -> str:
    """The unit of the same kind in results.json: SI, but kW for power and MWh for energy."""
    return next(stored for stored, kind in _KINDS.items() if unit in kind)
