"""The columns of a table of reaches and of a survey, with the headers that people give them."""

from dataclasses import replace
from typing import Any

from hydrocalc.io.tables._field import FullField
from hydrocalc.io.tables._vocabulary import (
    DOWN,
    LEVEL,
    PIPE_LEVEL,
    UP,
    optional_number,
    optional_text,
    titles,
)

_NODE = "nodo|picchetto|sezione|sez|vertice|punto|node"
_GROUND = "|quota|quote|q|q.ta|z + terreno|piano campagna|p.c.|strada|stradale|ground|ground level"
_CHAINAGE = "progressiva|progressive|progr|prog|distanza progressiva|distanze progressive|dist progr|pk|chainage|station"
_DIAMETER = "diametro|diam|D|Ø|⌀|φ"
_OF_PIPE = "|tronco|tratto|condotta|tubazione|tubo"
_ROUGHNESS = "scabrezza|scabrezza assoluta|scabrezza equivalente|scabr|ε|ϵ|eps|epsilon|roughness"
_NEW = "|nuova|nuovo|nuovi|tubi nuovi|tubo nuovo|a tubi nuovi|new"
_AGED = "usata|usato|usati|vecchi|tubi usati|tubo usato|a tubi usati|tubi vecchi|invecchiata|esercizio|aged|used|old"


def _node(name: str, end: str, other: str) -> FullField:
    words = end.rpartition("|")[0]  # a bare 1 or 2 is no header
    return FullField(name, str, aliases=titles(f"{_NODE} + {end}", f"{words} + |node|nodo", other))


def _required(field: FullField) -> FullField:
    return replace(field, required=True)


def _size(name: str, *patterns: str, lenient: bool = False) -> FullField:
    return optional_number(
        name, 15, 15_000, *patterns, instead_of=("diameter_mm",), repeats=True, lenient=lenient
    )


def _coefficients(
    law: str, unit: str, minimum: float, maximum: float, names: str, symbols: str
) -> list[FullField]:
    """The columns of a friction law for new and for aged pipes. Its unit alone can name the law."""
    kinds = "|scabrezza|coefficiente|coeff|coefficiente scabrezza|indice"
    headers = (
        f"{names}",
        f"{kinds} + |{symbols} + {names}",
        f"{kinds} + {names} + {symbols}",
        f"{kinds} + {symbols}",
    )
    fields = []
    for name, ages in (
        (law, "|nuovi|tubi nuovi|new"),
        (f"aged_{law}", "usati|usato|tubi usati|tubo usato|aged"),
    ):
        patterns = [f"{header} + {ages}" for header in headers]
        if unit:
            patterns.append(f"scabrezza|coefficiente scabrezza|K|C|roughness + {ages} + {unit}")
        stands_for = ("roughness_mm",) if name == law else ()
        options = {"unit": unit, "instead_of": stands_for, "lenient": True, "repeats": True}
        fields.append(optional_number(name, minimum, maximum, *patterns, **options))
    return fields


def _chainage(name: str, *patterns: str, **options: Any) -> FullField:
    return optional_number(name, -1e6, 2e6, *patterns, chainage=True, **options)


LENGTH = optional_number(
    "length_m", 0.01, 1e6, "lunghezza|L|distanza parziale", f"lunghezza|L|lung|lungh|sviluppo + {_OF_PIPE}"
)
DIAMETER = optional_number("diameter_mm", 15, 15_000, "diametro", f"{_DIAMETER} + {_OF_PIPE}", repeats=True)
ROUGHNESS = optional_number(
    "roughness_mm",
    0,
    30,
    "scabrezza|ε|new roughness",
    f"{_ROUGHNESS} + {_NEW}",
    "Ks + mm",
    repeats=True,
    too_large="if it is Strickler's or Hazen-Williams' coefficient, put that name in the header",
)
# What tells the pipe, beside DIAMETER.
PIPE = (
    _size("bore_mm", "diametro interno|Di|inner diameter|internal diameter", f"{_DIAMETER} + interno|int"),
    _size("nominal_diameter_mm", "DN|diametro nominale"),
    _size(
        "outside_diameter_mm",
        "diametro esterno|De|OD|DN/OD|outer diameter|external diameter",
        f"{_DIAMETER} + esterno|est|e|esterno De + |tubo|tubazione|condotta",
        lenient=True,
    ),
    optional_text(
        "pipe",
        "|tipo|tipologia|descrizione + tubo|tubazione|condotta",
        "tipo|tipologia|pipe type",
        instead_of=("diameter_mm",),
        lenient=True,
        repeats=True,
    ),
    optional_text(
        "material",
        f"materiale|materiali|mat|tipo materiale + {_OF_PIPE}",
        "pipe material",
        instead_of=("diameter_mm",),
        lenient=True,
        repeats=True,
    ),
    optional_text(
        "class", "classe|serie + |pressione|spessore|tubo", "pressure class", lenient=True, repeats=True
    ),
    optional_number("sdr", 5, 60, lenient=True, repeats=True),
    optional_number(
        "rating_bar",
        0.5,
        400,
        "PN|PFA|pressione nominale|pressione ammissibile|pressure rating",
        repeats=True,
    ),
    optional_number("pma_bar", 0.5, 600, lenient=True, repeats=True),
    optional_number("pea_bar", 0.5, 600, lenient=True, repeats=True),
    optional_number("thickness_mm", 1, 1500, "spessore|spess|sp|s|wall thickness", repeats=True),
    optional_number(
        "elastic_modulus_mpa",
        300,
        300_000,
        "modulo elastico|modulo di elasticità|E|Young's modulus",
        repeats=True,
    ),
    optional_number("wave_speed_ms", 100, 1500, "celerità|celerity", repeats=True),
)
# What tells the friction, beside ROUGHNESS.
FRICTION = (
    optional_number(
        "aged_roughness_mm", 0, 30, f"{_ROUGHNESS} + {_AGED}", "aged|used|old + roughness", repeats=True
    ),
    *_coefficients("strickler", "m¹ᐟ³/s", 20, 160, "Strickler|Gauckler-Strickler|G-S", "Ks|Kst|Kgs"),
    *_coefficients("hazen_williams", "", 40, 160, "Hazen-Williams|Hazen|H-W", "C"),
    *_coefficients("bazin", "m¹ᐟ²", 0, 2.5, "Bazin", "γ|gamma"),
    *_coefficients("manning", "s/m¹ᐟ³", 0.006, 0.05, "Manning", "n"),
)
_LOCAL = (
    optional_number(
        "k",
        0,
        1e6,
        "|Σ|somma|coefficiente|coeff + K|Ki|ξ|ζ + |tot|totale|loc|localizzate|concentrate",
        "K|coefficiente|coeff + perdita|perdite + |localizzata|localizzate|concentrata|concentrate",
        "loss coefficient|minor loss",
        default=0.0,
    ),
    optional_text("fittings", "pezzi speciali|apparecchiature|accessori|singolarità"),
    optional_number(
        "offtake_m3s",
        0,
        20,
        "portata|Q + derivata|der|erogata|prelevata",
        "derivazione|derivazioni|prelievo|prelievi|erogazione|erogazioni|offtakes|demand",
        default=0.0,
    ),
    optional_number(
        "deflection_deg",
        -180,
        180,
        "deviazione|angolo deviazione + |planimetrica|angolare",
        "angolo planimetrico|deflection angle",
        lenient=True,
    ),
)
ENDS = (_node("from", UP, "dal nodo"), _node("to", DOWN, "al nodo"))


def _levels(side: str, words: str, english: str) -> tuple[FullField, ...]:
    return (
        optional_number(
            f"invert_{side}_m", -1000, 9000, f"{LEVEL} + {words}", f"{english} + invert|elevation"
        ),
        optional_number(f"laying_{side}_m", -1000, 9000, f"{PIPE_LEVEL} + {words}", lenient=True),
        optional_number(f"ground_{side}_m", -1000, 9000, f"{_GROUND} + {words}", lenient=True),
    )


_REACH = (
    *ENDS,
    optional_text("reach", "tratto|tronco|tratta|da-a|ramo", instead_of=("from", "to"), lenient=True),
    _required(LENGTH),
    _chainage("chainage_to_m", f"{_CHAINAGE} + |{DOWN}", instead_of=("length_m",), lenient=True),
    _chainage("chainage_from_m", f"{_CHAINAGE} + {UP}", lenient=True),
    *_levels("from", UP, "from|start|upstream"),
    *_levels("to", DOWN, "to|end|downstream"),
)
SURVEY = (
    optional_text("stake", f"|n|num|numero|nome + {_NODE}|picchetti|sezioni|picch|point"),
    _required(_chainage("chainage_m", _CHAINAGE)),
    optional_number(
        "distance_m",
        0,
        1e6,
        "distanza parziale|distanze parziali|dist parz|parziale|parziali",
        instead_of=("chainage_m",),
        lenient=True,
    ),
    optional_number("ground_m", -1000, 9000, _GROUND),
    _required(
        optional_number(
            "invert_m",
            -1000,
            9000,
            "quota fondo tubo",
            LEVEL,
            PIPE_LEVEL,
            "q|q.ta + fondo|tubo|scorrimento",
        )
    ),
    optional_number(
        "axis_m",
        -1000,
        9000,
        "quota|q|q.ta| + asse + |tubo|condotta|tubazione",
        instead_of=("invert_m",),
        lenient=True,
    ),
)


def forms(*, needs_pipe: bool, needs_roughness: bool) -> list[tuple[FullField, ...]]:
    """The fields of a table of reaches, and of a survey, whose first or last point may have no pipe."""
    diameter, roughness = replace(DIAMETER, required=needs_pipe), replace(ROUGHNESS, required=needs_roughness)
    strict = [
        replace(field, lenient=False) if field.name in ("outside_diameter_mm", "strickler") else field
        for field in (*PIPE, *FRICTION)
    ]
    return [
        (*_REACH, diameter, roughness, *PIPE, *FRICTION, *_LOCAL),
        (*SURVEY, DIAMETER, ROUGHNESS, *strict, *_LOCAL),
    ]


# Without these columns the losses come out too low, and no section goes missing to show it. So a header
# that is not understood is refused if it sounds like one that the table lacks.
SOUNDS_LIKE = (  # field, a header for it, pattern
    (
        "k",
        "Coeff. perdite localizzate",
        r"^\W*(σ|som\w*)?\W*(k(?!m\b)|[ξζ]|csi\b|xi\b)|coef|localiz|concentr|accident|minor|local loss",
    ),
    (
        "offtake_m3s",
        "Portata derivata (l/s)",
        r"^q(?!uot)|portat|deriv|preliev|erog|utenz|consum|flow|take|demand|[l3³c]/[sh]|lps",
    ),
    ("aged_roughness_mm", "Scabrezza tubi usati (mm)", r"scab|rough|[εϵ]|usat|vecch|\baged"),
    ("fittings", "Pezzi speciali", r"pezz|curv|gomit|valv|saracin|fitting|bend"),
)
