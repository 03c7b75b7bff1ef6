"""The columns of a table of reaches, with the headers that people give them."""

from itertools import product

from hydrocalc.io.tables import Field


def _titles(*slots: str) -> tuple[str, ...]:
    """Every phrase made of one alternative from each slot."""
    return tuple(" ".join(words).strip() for words in product(*(slot.split("|") for slot in slots)))


_LEVEL = "quota|scorrimento|quota scorrimento|quota fondo|quota tubo|fondo|z|invert|invert level|elevation"
_UP, _DOWN = "monte|iniziale|inizio|da|from|start|upstream", "valle|finale|fine|a|to|end|downstream"
_ROUGHNESS = "scabrezza|scabrezza assoluta|ε|ϵ|eps|epsilon|roughness"
_NEW = "nuova|nuovo|tubi nuovi|tubo nuovo|new"
_AGED = "usata|usato|tubi usati|tubo usato|tubi vecchi|invecchiata|esercizio|aged|used|old"

FIELDS = (
    Field("from", str, aliases=(*_titles("|nodo|picchetto|node", _UP), *_titles(_UP, "node"))),
    Field("to", str, aliases=(*_titles("|nodo|picchetto|node", _DOWN), *_titles(_DOWN, "node"))),
    Field(
        "length_m",
        aliases=(
            "lunghezza",
            "L",
            "lungh",
            "sviluppo",
            "lunghezza tronco",
            "lunghezza tratto",
            "distanza parziale",
        ),
        minimum=0.01,
        maximum=1e6,
    ),
    Field(
        "diameter_mm",
        aliases=(
            "diametro",
            "DN",
            "D",
            "Di",
            "diam",
            "Ø",
            "⌀",
            "φ",
            "diametro interno",
            "diametro nominale",
            "bore",
        ),
        minimum=15,
        maximum=15_000,
    ),
    Field(
        "roughness_mm",
        aliases=(*_titles(_ROUGHNESS, "|" + _NEW), "new roughness"),
        minimum=0,
        maximum=30,
    ),
    Field(
        "aged_roughness_mm",
        aliases=(*_titles(_ROUGHNESS, _AGED), *_titles(_AGED, "roughness")),
        required=False,
        minimum=0,
        maximum=30,
    ),
    Field(
        "k",
        aliases=(
            "ΣK",
            "somma K",
            "K totale",
            "coefficiente K",
            "K localizzate",
            "loss coefficient",
            "minor loss",
        ),
        default=0.0,
        minimum=0,
        maximum=1e6,
    ),
    Field("fittings", str, aliases=("pezzi speciali", "apparecchiature", "singolarità"), required=False),
    Field(
        "offtake_m3s",
        aliases=("portata derivata", "derivazione", "Q derivata", "prelievo", "erogazione", "demand"),
        default=0.0,
        minimum=0,
        maximum=20,
    ),
    *(
        Field(
            name,
            aliases=(*_titles(_LEVEL, end), *_titles(end, "invert|elevation")),
            required=False,
            minimum=-1000,
            maximum=9000,
        )
        for name, end in (("invert_from_m", _UP), ("invert_to_m", _DOWN))
    ),
    Field(
        "rating_bar",
        aliases=("PN", "PFA", "pressione nominale", "pressione ammissibile", "pressure rating"),
        required=False,
        minimum=0.5,
        maximum=400,
    ),
    Field(
        "thickness_mm", aliases=("spessore", "s", "wall thickness"), required=False, minimum=1, maximum=1500
    ),
    Field(
        "elastic_modulus_mpa",
        aliases=("modulo elastico", "modulo di elasticità", "E", "Young's modulus"),
        required=False,
        minimum=300,
        maximum=300_000,
    ),
    Field("wave_speed_ms", aliases=("celerità", "celerity"), required=False, minimum=100, maximum=1500),
)
