"""A catalogue of named fittings with their usual loss coefficients."""

import re
import unicodedata
from dataclasses import dataclass
from types import MappingProxyType

from hydrocalc._language import noted
from hydrocalc.errors import unknown_name

__all__ = ["CATALOGUE", "StandardFitting", "find_fitting"]


@dataclass(frozen=True)
class StandardFitting:
    """A fitting, fully open if it is a valve.

    `k` refers to the velocity in its smallest section; for a transition, to the mean of the two.
    """

    key: str
    italian: str
    k: float
    aliases: tuple[str, ...] = ()


# Typical values for a first design: a maker's figure or formulas.local_losses is better when known.
_FITTINGS = (
    StandardFitting("inlet", noted("Imbocco a spigolo vivo"), 0.5, ("imbocco", "entrance", "sharp inlet")),
    StandardFitting("rounded_inlet", noted("Imbocco raccordato"), 0.05),
    StandardFitting("re_entrant_inlet", noted("Imbocco rientrante"), 1.0),
    StandardFitting("outlet", noted("Sbocco"), 1.0, ("exit",)),
    StandardFitting("bend_90", noted("Curva a 90°"), 0.32, ("90 bend",)),
    StandardFitting("bend_45", noted("Curva a 45°"), 0.16, ("45 bend",)),
    StandardFitting("mitre_90", noted("Gomito a 90°"), 1.13, ("elbow 90", "90 elbow")),
    StandardFitting("mitre_45", noted("Gomito a 45°"), 0.24, ("elbow 45", "45 elbow")),
    StandardFitting("tee_branch", noted("Derivazione a T"), 1.2, ("derivazione", "tee")),
    StandardFitting("tee_junction", noted("Confluenza a T"), 1.15, ("confluenza",)),
    StandardFitting("branch_45", noted("Diramazione raccordata a 45°"), 0.3),
    StandardFitting("branch_90", noted("Diramazione raccordata a 90°"), 0.5),
    StandardFitting("surge_shaft_branch", noted("Passaggio sotto il pozzo piezometrico"), 0.05),
    StandardFitting("transition_round_to_square", noted("Transizione da circolare a quadrata"), 0.1),
    StandardFitting("transition_square_to_round", noted("Transizione da quadrata a circolare"), 0.05),
    StandardFitting("taper", noted("Raccordo tronco-conico"), 0.2, ("cono", "cone", "reducer", "riduzione")),
    StandardFitting("flow_meter", noted("Misuratore di portata"), 0.1, ("misuratore",)),
    StandardFitting("gate_chamber", noted("Paratoia piana con gargami"), 0.15),
    StandardFitting("gate_valve", noted("Saracinesca"), 0.2, ("valvola a saracinesca",)),
    StandardFitting("butterfly_valve", noted("Valvola a farfalla"), 0.7, ("farfalla",)),
    StandardFitting("butterfly_valve_thin", noted("Valvola a farfalla a lente sottile"), 0.15),
    StandardFitting("rotary_valve", noted("Valvola rotativa"), 0.15, ("spherical valve",)),
    StandardFitting("needle_valve", noted("Valvola a fuso"), 4.9, ("fuso", "valvola di regolazione a fuso")),
    StandardFitting("globe_valve", noted("Valvola a globo"), 10.0),
    StandardFitting("check_valve", noted("Valvola di ritegno"), 2.4, ("ritegno", "non-return valve")),
)

CATALOGUE = MappingProxyType({fitting.key: fitting for fitting in _FITTINGS})


def _plain(name: str) -> str:
    """Lower-case words with no accents, punctuation or Italian linking words."""
    words = re.findall(r"[a-z]+|\d+", unicodedata.normalize("NFD", name.lower()))
    return " ".join(word for word in words if word not in ("a", "di"))


_BY_NAME = {
    name: fitting for fitting in _FITTINGS for name in (fitting.key, fitting.italian, *fitting.aliases)
}
_BY_PLAIN_NAME = {_plain(name): fitting for name, fitting in _BY_NAME.items()}


def find_fitting(name: str, *, place: str = "") -> StandardFitting:
    """The catalogue's entry for an Italian or English name, in any case.

    Parameters
    ----------
    name : a key, an Italian name or an alias
    place : where the name was read, for the error that a misspelling raises

    Examples
    --------
    >>> find_fitting("Curva 90").k, find_fitting("needle valve").italian
    (0.32, 'Valvola a fuso')
    """
    if _plain(name) not in _BY_PLAIN_NAME:
        raise unknown_name("fitting", name, _BY_NAME, place)
    return _BY_PLAIN_NAME[_plain(name)]
