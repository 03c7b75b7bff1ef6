"""Whether the head at the start of a main is that of a tank or that of pumps."""

import re
from typing import TYPE_CHECKING

from hydrocalc.doubts import warn
from hydrocalc.errors import unknown_name
from hydrocalc.formulas.fittings import CATALOGUE
from hydrocalc.works.main._steady import Answer

if TYPE_CHECKING:
    from hydrocalc.works.main._main import Main

_SUPPLIES = ("auto", "gravity", "pumped")
_STATION = re.compile(
    r"(?<![a-z])((elettro|moto)?pomp[ae]|pump(s|ing)?|soll)(?![a-z])"
    r"|pompaggi|sollevament|rilancio|premente|mandata|elevatori|idrovor|autoclave|booster|lift station",
    re.IGNORECASE,
)
_WELL = re.compile(r"(campo )?pozz[oi]\b(?!.*(piez|carico|disconn))|(well|borehole)\b", re.IGNORECASE)

# Heads over the crown of the inlet [m]. They are judgements, so each guess is told and can be overruled.
_SHALLOW_TANK = 5.0
_DEEPEST_TANK = 10.0
_TALLEST_TOWER = 50.0


def signs_of_pumping(main: "Main", answer: Answer, supply: str, *, level_is_found: bool) -> tuple[str, ...]:
    """Why the main is taken as pumped; nothing for a gravity main."""
    if supply not in _SUPPLIES:
        raise unknown_name("supply", supply, _SUPPLIES)
    if supply != "auto":
        return ("stated",) if supply == "pumped" else ()

    inlet = main.route["crown"].iloc[0]  # NaN with no profile, and then no comparison with it holds
    head = answer.upstream_level - inlet
    delivery_rise = answer.downstream_level - inlet
    if head <= _SHALLOW_TANK and delivery_rise < 0:
        return ()  # the water runs down from a tank, whatever that is called
    climb = main.route["invert"].max() - inlet
    signs = {
        "name": _names_a_station(main),
        "check_valve": _starts_with_check_valve(main),
        "climb": (head > _DEEPEST_TANK and max(climb, delivery_rise) > 0) or min(head, climb) > _SHALLOW_TANK,
        "head": head > (_DEEPEST_TANK if level_is_found else _TALLEST_TOWER),
    }
    found = tuple(sign for sign, shows in signs.items() if shows)
    if found:
        warn(
            "main.pumped",
            "the main from {node} is taken as pumped, and its pump trip is not checked: use pumping_station; "
            "if a tank feeds it, set supply to gravity",
            "La condotta che parte da {node} è considerata premente: l'arresto delle pompe, che ne governa "
            "il colpo d'ariete, non è verificato.",
            node=main.names[0],
        )
    elif head > _DEEPEST_TANK or (level_is_found and not main.has_profile):
        warn(
            "main.supply",
            "the level of {level:.2f} m at {node} is taken as that of a tank; set supply to gravity to "
            "confirm it, or to pumped",
            "Il livello di {level:.2f} m s.l.m. in {node} è assunto come pelo libero di un serbatoio: se è "
            "invece il carico di un sollevamento, resta da verificare l'arresto delle pompe.",
            level=answer.upstream_level,
            node=main.names[0],
        )
    return found


def _names_a_station(main: "Main") -> bool:
    """A station at the last node, or at an offtake, is fed by the main and does not feed it."""
    nodes = main.nodes[:-1]
    on_the_line = nodes["name"][nodes["offtake"] == 0]
    return any(_STATION.search(name) for name in on_the_line) or bool(_WELL.match(main.names[0]))


def _starts_with_check_valve(main: "Main") -> bool:
    """In the first reach or, after a short suction pipe, in another of the first tenth of the main."""
    is_near = main.route["chainage"].to_numpy()[:-1] <= main.length / 10
    fittings = main.pipes["fittings"][is_near]
    return any(item.name == CATALOGUE["check_valve"].italian for items in fittings for item in items)
