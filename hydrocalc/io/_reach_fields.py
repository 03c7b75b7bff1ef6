"""The columns of a table of reaches, with the headers that people give them."""

from itertools import product

from hydrocalc.io.tables import Field


def _titles(*patterns: str) -> tuple[str, ...]:
    """Every phrase that takes one alternative from each slot of a pattern "a|b + c|d"."""
    slots = ([slot.split("|") for slot in pattern.split(" + ")] for pattern in patterns)
    return tuple(" ".join(words).strip() for each in slots for words in product(*each))


_UP = "monte|iniziale|inizio|partenza|da|from|start|upstream|1"
_DOWN = "valle|finale|fine|arrivo|a|to|end|downstream|2"
_NODE = "nodo|picchetto|sezione|sez|vertice|punto|node"
_LEVEL = "quota|scorrimento|quota scorrimento|quota fondo|quota tubo|fondo|z|invert|invert level|elevation"
_OF_PIPE = "|tronco|tratto|condotta|tubazione|tubo"
_ROUGHNESS = "scabrezza|scabrezza assoluta|scabrezza equivalente|scabr|ε|ϵ|eps|epsilon|roughness"
_NEW = "|nuova|nuovo|nuovi|tubi nuovi|tubo nuovo|a tubi nuovi|new"
_AGED = "usata|usato|usati|vecchi|tubi usati|tubo usato|a tubi usati|tubi vecchi|invecchiata|esercizio|aged|used|old"


def _node(name: str, end: str, other: str) -> Field:
    words = end.rpartition("|")[0]  # a bare 1 or 2 is no header
    return Field(name, str, aliases=_titles(f"{_NODE} + {end}", f"{words} + |node|nodo", other))


def _optional(
    name: str, minimum: float, maximum: float, *patterns: str, default: float | None = None
) -> Field:
    aliases = _titles(*patterns)
    return Field(name, aliases=aliases, required=False, default=default, minimum=minimum, maximum=maximum)


FIELDS = (
    _node("from", _UP, "dal nodo"),
    _node("to", _DOWN, "al nodo"),
    Field(
        "length_m",
        aliases=_titles("lunghezza|L|distanza parziale", f"lunghezza|L|lung|lungh|sviluppo + {_OF_PIPE}"),
        minimum=0.01,
        maximum=1e6,
    ),
    Field(
        "diameter_mm",
        aliases=_titles(
            "diametro|DN|Di|bore|diametro nominale|inner diameter|internal diameter",
            f"diametro|diam|D|Ø|⌀|φ + {_OF_PIPE}|interno|int",
        ),
        minimum=15,
        maximum=15_000,
    ),
    Field(
        "roughness_mm",
        aliases=_titles("scabrezza|ε|new roughness", f"{_ROUGHNESS} + {_NEW}"),
        minimum=0,
        maximum=30,
    ),
    _optional("aged_roughness_mm", 0, 30, f"{_ROUGHNESS} + {_AGED}", "aged|used|old + roughness"),
    _optional(
        "k",
        0,
        1e6,
        "|Σ|somma|coefficiente|coeff + K|Ki|ξ|ζ + |tot|totale|loc|localizzate|concentrate",
        "K|coefficiente|coeff + perdita|perdite + |localizzata|localizzate|concentrata|concentrate",
        "loss coefficient|minor loss",
        default=0.0,
    ),
    Field(
        "fittings",
        str,
        aliases=_titles("pezzi speciali|apparecchiature|accessori|singolarità"),
        required=False,
    ),
    _optional(
        "offtake_m3s",
        0,
        20,
        "portata|Q + derivata|der|erogata|prelevata",
        "derivazione|derivazioni|prelievo|prelievi|erogazione|erogazioni|offtakes|demand",
        default=0.0,
    ),
    _optional("invert_from_m", -1000, 9000, f"{_LEVEL} + {_UP}", "from|start|upstream + invert|elevation"),
    _optional("invert_to_m", -1000, 9000, f"{_LEVEL} + {_DOWN}", "to|end|downstream + invert|elevation"),
    _optional("rating_bar", 0.5, 400, "PN|PFA|pressione nominale|pressione ammissibile|pressure rating"),
    _optional("thickness_mm", 1, 1500, "spessore|spess|sp|s|wall thickness"),
    _optional("elastic_modulus_mpa", 300, 300_000, "modulo elastico|modulo di elasticità|E|Young's modulus"),
    _optional("wave_speed_ms", 100, 1500, "celerità|celerity"),
)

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
