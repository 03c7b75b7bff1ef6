"""Units as they are written in key names, headers and cells."""

import re
import unicodedata

from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY

_LENGTHS = {"m": 1, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "in": 0.0254, "ft": 0.3048}
_PRESSURES = {
    "Pa": 1,
    "kPa": 1e3,
    "bar": 1e5,
    "MPa": 1e6,
    "GPa": 1e9,
    "kg/cm²": 98_066.5,
    "kg/mm²": 9_806_650,
}
# For each kind of quantity: symbol -> size in SI. A unit converts only within the first kind that has it.
_KINDS: tuple[dict[str, float], ...] = (
    {"": 1, "%": 1e-2, "‰": 1e-3, "m/km": 1e-3},
    _LENGTHS,
    {"m²": 1, "cm²": 1e-4, "mm²": 1e-6},
    {"m³": 1, "l": 1e-3},
    {"m³/s": 1, "l/s": 1e-3, "m³/h": 1 / 3600, "l/min": 1e-3 / 60, "m³/d": 1 / 86400},
    {"s": 1, "min": 60, "h": 3600},
    _PRESSURES,
    {
        "m of water": 1,
        **_LENGTHS,
        **{unit: size / (WATER_DENSITY * GRAVITY) for unit, size in _PRESSURES.items()},
    },
    {"W": 1, "kW": 1e3, "MW": 1e6, "CV": 735.5, "hp": 745.7},
    *(
        {symbol: 1.0}
        for symbol in ("m/s", "m/s²", "m²/s", "kg", "kg/m³", "°", "°C", "m¹ᐟ³/s", "s/m¹ᐟ³", "m¹ᐟ²")
    ),
)
_SUFFIXES = {
    **{symbol.lower(): symbol for symbol in "m km cm mm s min h Pa kPa bar MPa GPa kW MW kg".split()},  # noqa: SIM905
    **{"m2": "m²", "cm2": "cm²", "mm2": "mm²", "m3": "m³", "m3s": "m³/s", "m3h": "m³/h", "ls": "l/s"},
    **{"ms": "m/s", "ms2": "m/s²", "m2s": "m²/s", "kgm3": "kg/m³"},
    **{"deg": "°", "c": "°C", "pct": "%", "percent": "%"},
}
_OTHER_SPELLINGS = {
    "": "- – — / adim adimensionale m/m n n°",
    "‰": "permille o/oo 0/00",
    "m": "mslm mslmm msm msmm masl mca mh2o ml metri metres meters km+m",
    "mm": "millimetri",
    "in": '" inch pollici',
    "µm": "um micron",
    "m²": "mq",
    "m³": "mc",
    "m³/s": "mc/s mc/sec m3/sec m3s-1",
    "m³/h": "mc/h mc/ora m3/ora m3h-1",
    "m³/d": "mc/d mc/g m3/g mc/giorno",
    "l/s": "lps l/sec lt/s lt/sec litri/s litri/sec ls-1",
    "l/min": "lt/min litri/min",
    "s": "sec",
    "bar": "dan/cm2 dan/cmq",
    "MPa": "n/mm2 n/mmq",
    "kg/cm²": "kg/cmq kgf/cm2 kgf/cmq kp/cm2",
    "kg/mm²": "kg/mmq kgf/mm2 kgf/mmq",
    "°": "gradi",
    "m¹ᐟ³/s": "m1/3s-1 m1/3/sec m033/s m0,33/s",
    "s/m¹ᐟ³": "sm-1/3 m-1/3s",
    "m¹ᐟ²": "m05 m0,5 √m",
}


def _bare(text: str) -> str:
    plain = re.sub("[⁄ᐟ]", "/", unicodedata.normalize("NFKC", text).casefold()).replace("−", "-")
    return re.sub(r"[\s.^\[\]()·*]", "", plain)


_SYMBOLS = {
    **_SUFFIXES,
    **{_bare(symbol): symbol for kind in _KINDS for symbol in kind},
    **{spelling: symbol for symbol, spellings in _OTHER_SPELLINGS.items() for spelling in spellings.split()},
}


def unit_symbol(text: str) -> str | None:
    """The symbol of a unit however it is spelt: "" for a pure number, None if unknown.

    >>> unit_symbol("[mc/s]"), unit_symbol("m s.l.m."), unit_symbol("-"), unit_symbol("nuova")
    ('m³/s', 'm', '', None)
    """
    return _SYMBOLS.get(_bare(text))


def split_suffix(key: str) -> tuple[str, str]:
    """A key's stem and the unit that its suffix names.

    >>> split_suffix("flow_m3s"), split_suffix("slope")
    (('flow', 'm³/s'), ('slope', ''))
    """
    stem, _, suffix = key.rpartition("_")
    return (stem, _SUFFIXES[suffix.lower()]) if stem and suffix.lower() in _SUFFIXES else (key, "")


def same_kind(unit: str) -> dict[str, float]:
    """The units that convert to `unit`, each with the factor that does so."""
    kind = next((kind for kind in _KINDS if unit in kind), {unit: 1})
    return {symbol: size / kind[unit] for symbol, size in kind.items()}
