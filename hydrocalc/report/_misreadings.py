"""The warnings that a datum may mean something else than was read, which leave the verdicts on it to confirm."""

from collections.abc import Iterable

from hydrocalc._language import noted, tr
from hydrocalc.errors import unknown_name

MISREAD = "reading"  # among the causes in `Check.rests_on`

_DATA = {  # the codes of the warnings on each datum, and what a check then says
    "roughness": (
        {"roughness.unit", "roughness.local", "epanet.roughness"},
        noted("La scabrezza potrebbe essere stata letta male: si veda l'avvertenza."),
    ),
    "diameter": (
        {"pipe.bore", "channel.bore", "diameter.unit"},
        noted("Un diametro potrebbe essere stato letto male: si veda l'avvertenza."),
    ),
    "level": (
        {
            "level.thousands",
            "table.thousands",
            "table.total",
            "table.remark",
            "table.unit",
            "survey.level",
            "survey.swapped",
            "chainage.length",
            "channel.unit",
            "channel.slope",
        },
        noted("Una quota o una lunghezza potrebbe essere stata letta male: si veda l'avvertenza."),
    ),
    "model": (
        {"epanet.line"},
        noted("Una riga del modello potrebbe essere stata letta male: si veda l'avvertenza."),
    ),
    "pump": (
        {"pump.efficiency", "pump.power"},
        noted("Le curve della pompa potrebbero essere state lette male: si veda l'avvertenza."),
    ),
}


def misreadings(codes: Iterable[str], regardless_of: Iterable[str]) -> str:
    """What a check must say after the warnings of these codes; empty if it rests on none of their data."""
    raised = set(codes)
    ignored = {regardless_of} if isinstance(regardless_of, str) else set(regardless_of)
    for datum in ignored - _DATA.keys():
        raise unknown_name("datum", datum, _DATA, "regardless_of")
    return " ".join(
        tr(words) for datum, (own, words) in _DATA.items() if own & raised and datum not in ignored
    )
