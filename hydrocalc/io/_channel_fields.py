"""The columns of a channel's tables, with the headers and the words that people give them."""

from hydrocalc.io.reaches._fields import _DOWN, _LEVEL, _UP, _titles
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._header import plain_words


def _optional(name: str, minimum: float, maximum: float, *patterns: str, unit: str = "") -> Field:
    return Field(
        name, unit=unit, aliases=_titles(*patterns), required=False, minimum=minimum, maximum=maximum
    )


def _meanings(**spellings: str) -> dict[str, str]:
    return {plain_words(text): meaning for meaning, texts in spellings.items() for text in texts.split("|")}


_SECTION = Field("section", str, aliases=_titles("sezione|forma|shape", "tipo|forma|nome + sezione"))

REACH_FIELDS = (
    Field("reach", str, aliases=_titles("tratto|tronco|nome|name|nome tratto|id"), required=False),
    _SECTION,
    _optional("width_m", 0, 140, "larghezza|base|b|largh|bottom width", "larghezza + fondo|al fondo|base"),
    _optional("height_m", 0.05, 30, "altezza|H|alt", "altezza + sponde|sponda|sezione|interna"),
    _optional("diameter_m", 0.05, 15, "diametro|D|Ø|⌀|φ|diam + |interno"),
    _optional("dn_mm", 50, 15_000, "DN|diametro nominale"),
    _optional("side_slope", 0, 50, "scarpa + |sponde|sponda"),
    Field(
        "length_m", aliases=_titles("lunghezza|L|lungh|sviluppo + |tratto|tronco"), minimum=0.01, maximum=1e6
    ),
    _optional("invert_from_m", -1000, 9000, f"{_LEVEL} + {_UP}", "from|start|upstream + invert|elevation"),
    _optional("invert_to_m", -1000, 9000, f"{_LEVEL} + {_DOWN}", "to|end|downstream + invert|elevation"),
    _optional("slope", -1, 1, "pendenza + |fondo", "i|if"),
    _optional(
        "ks",
        5,
        150,
        "|scabrezza|coefficiente|coeff|Ks|K + Strickler|Gauckler-Strickler",
        "Ks|scabrezza|scabrezza Ks",
        unit="m¹ᐟ³/s",
    ),
    _optional(
        "manning",
        1 / 150,
        0.2,
        "n|scabrezza|coefficiente|coeff + Manning",
        "n|Manning n|scabrezza n",
        unit="s/m¹ᐟ³",
    ),
    Field(
        "inflow_m3s",
        aliases=_titles("portata|Q + immessa|laterale|affluente", "immissione|immissioni|afflusso|apporto"),
        default=0.0,
        minimum=0,
        maximum=5000,
    ),
    Field(
        "k",
        aliases=_titles("K|ΣK|K localizzate|perdite localizzate|minor loss"),
        default=0.0,
        minimum=0,
        maximum=30,
    ),
    _optional("joint_k", 0, 1, "K raccordo|raccordo|K transizione"),
    _optional("max_velocity_ms", 0.1, 30, "velocità|v + ammessa|ammissibile|massima ammessa"),
    _optional("max_shear_pa", 0.1, 5000, "tensione|tensione tangenziale|τ + ammessa|ammissibile"),
    Field("material", str, aliases=_titles("materiale|rivestimento"), required=False),
    Field("entrance", str, aliases=_titles("imbocco|tipo imbocco|inlet"), required=False),
    Field("pressurised", bool, aliases=_titles("in pressione|sifone|pressurized"), required=False),
)
POINT_FIELDS = (
    Field("section", str, aliases=(*_SECTION.aliases, "nome", "name"), required=False),
    Field("offset_m", aliases=_titles("distanza|x|ascissa|progressiva|station"), minimum=-1e4, maximum=1e4),
    Field("elevation_m", aliases=_titles("quota|z|y|quota terreno|level"), minimum=-1000, maximum=9000),
)

SHAPES = _meanings(
    rectangle="rettangolare|rettangolo|rett|rettangolare aperta|rectangular|rectangle",
    box="scatolare|rettangolare chiusa|box|closed rectangular",
    trapezoid="trapezia|trapezio|trapezoidale|trap|trapezoidal|trapezoid",
    triangle="triangolare|triangolo|triangular|triangle",
    circle="circolare|cerchio|circ|tubo|circular|circle|pipe",
    egg="ovoidale|ovoide|egg|egg-shaped",
)
ENTRANCES = _meanings(
    headwall="muro|muro di testata|a spigolo vivo|spigolo vivo|headwall",
    wingwalls="ali|muri d'ala|wingwalls",
    bevelled="smussato|bevelled|beveled",
    mitred="scarpata|a scarpata|a becco di flauto|mitred|mitered",
    projecting="sporgente|projecting",
)
