"""The columns of a channel's tables, with the headers and the words that people give them."""

from hydrocalc.io.tables._field import FullField
from hydrocalc.io.tables._header import plain_words
from hydrocalc.io.tables._vocabulary import (
    DOWN,
    LEVEL,
    PIPE_LEVEL,
    UP,
    optional_number,
    optional_text,
    titles,
)


def _meanings(**spellings: str) -> dict[str, str]:
    return {plain_words(text): meaning for meaning, texts in spellings.items() for text in texts.split("|")}


def _shared(name: str, minimum: float, maximum: float, *patterns: str, unit: str = "") -> FullField:
    """What several reaches may have in common, in merged cells or with ditto marks."""
    return optional_number(name, minimum, maximum, *patterns, unit=unit, repeats=True)


_SECTION = FullField(
    "section", str, aliases=titles("sezione|forma|shape", "tipo|forma|nome + sezione"), repeats=True
)

REACH_FIELDS = (
    optional_text("reach", "tratto|tronco|nome|name|nome tratto|id"),
    _SECTION,
    _shared("width_m", 0, 140, "larghezza|base|b|largh|bottom width", "larghezza + fondo|al fondo|base"),
    _shared("height_m", 0.05, 30, "altezza|H|alt", "altezza + sponde|sponda|sezione|interna"),
    _shared("diameter_m", 0.05, 15, "diametro|D|Ø|⌀|φ|diam + |interno"),
    _shared("dn_mm", 50, 15_000, "DN|diametro nominale"),
    _shared("side_slope", 0, 50, "scarpa + |sponde|sponda"),
    FullField(
        "length_m", aliases=titles("lunghezza|L|lungh|sviluppo + |tratto|tronco"), minimum=0.01, maximum=1e6
    ),
    optional_number(
        "invert_from_m",
        -1000,
        9000,
        f"{LEVEL} + {UP}",
        f"{PIPE_LEVEL} + {UP}",
        "from|start|upstream + invert|elevation",
    ),
    optional_number(
        "invert_to_m",
        -1000,
        9000,
        f"{LEVEL} + {DOWN}",
        f"{PIPE_LEVEL} + {DOWN}",
        "to|end|downstream + invert|elevation",
    ),
    _shared("slope", -1, 1, "pendenza + |fondo", "i|if"),
    _shared(
        "ks",
        5,
        150,
        "|scabrezza|coefficiente|coeff|Ks|K + Strickler|Gauckler-Strickler",
        "Ks|Kst|Kgs|scabrezza|scabrezza Ks",
        unit="m¹ᐟ³/s",
    ),
    _shared(
        "manning",
        1 / 150,
        0.2,
        "n|scabrezza|coefficiente|coeff + Manning",
        "n|Manning n|scabrezza n",
        unit="s/m¹ᐟ³",
    ),
    FullField(
        "inflow_m3s",
        aliases=titles("portata|Q + immessa|laterale|affluente", "immissione|immissioni|afflusso|apporto"),
        default=0.0,
        minimum=0,
        maximum=5000,
    ),
    FullField(
        "k",
        aliases=titles("K|ΣK|K localizzate|perdite localizzate|minor loss"),
        default=0.0,
        minimum=0,
        maximum=30,
    ),
    optional_number("joint_k", 0, 1, "K raccordo|raccordo|K transizione"),
    optional_number("max_velocity_ms", 0.1, 30, "velocità|v + ammessa|ammissibile|massima ammessa"),
    optional_number("max_shear_pa", 0.1, 5000, "tensione|tensione tangenziale|τ + ammessa|ammissibile"),
    optional_text("material", "materiale|rivestimento", repeats=True),
    optional_text("entrance", "imbocco|tipo imbocco|inlet"),
    FullField("pressurised", bool, aliases=titles("in pressione|sifone|pressurized"), required=False),
)
POINT_FIELDS = (
    FullField("section", str, aliases=(*_SECTION.aliases, "nome", "name"), required=False, repeats=True),
    FullField(
        "offset_m", aliases=titles("distanza|x|ascissa|progressiva|station"), minimum=-1e4, maximum=1e4
    ),
    FullField("elevation_m", aliases=titles("quota|z|y|quota terreno|level"), minimum=-1000, maximum=9000),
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
