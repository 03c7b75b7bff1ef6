"""The fittings that a cell names."""

import re

from hydrocalc.errors import InputError
from hydrocalc.formulas.fittings import find_fitting
from hydrocalc.network import Fitting

_COUNTED = re.compile(
    r"(?:n[.°]? ?)?(?!(?:45|90)°? ?(?:bend|elbow)$)([1-9]\d{0,3}) ?[x×* ] ?(\D.*)"  # 2 x bend
    r"|(.*?) ?[x×*] ?([1-9]\d{0,3})",  # bend x 2
    re.IGNORECASE,
)
_SINGULARS = {
    **{"curve": "curva", "gomiti": "gomito", "valvole": "valvola", "saracinesche": "saracinesca"},
    **{"bends": "bend", "elbows": "elbow", "valves": "valve", "da": "a"},
}
_LOSSLESS = re.compile(r"[-–—]*|(\d+ )?(sfiat[oi]|scarico|scarichi|air valve|drain)", re.IGNORECASE)


def read_fittings(text: str, place: str) -> tuple[Fitting, ...]:
    """The fittings in a cell such as "imbocco + 2 curve a 90°"."""
    fittings = []
    for part in re.split(r"[+;,\n]", text):
        item = " ".join(_SINGULARS.get(word.lower(), word) for word in part.split())[:60]
        if not _LOSSLESS.fullmatch(item):
            counted = _COUNTED.fullmatch(item)
            try:
                standard = find_fitting(counted[2] or counted[3] if counted else item, place=place)
            except InputError as error:
                raise InputError(f"{error} (a loss that the catalogue lacks goes in a column K)") from None
            fittings.append(
                Fitting(standard.italian, standard.k, int(counted[1] or counted[4]) if counted else 1)
            )
    return tuple(fittings)
