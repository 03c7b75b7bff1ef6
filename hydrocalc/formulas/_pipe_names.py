"""What the name of a pipe says, in the words that engineers use: "PEAD PE100 De160 SDR 11"."""

import re
from dataclasses import dataclass, fields, replace

from hydrocalc.errors import InputError

_NUMBER = r"(\d{1,4}(?:[.,]\d+)?)"
# The first match counts. "PE" is polyethylene of no stated grade, and "plastic" one that has no catalogue.
_MATERIALS = {
    "ductile iron": r"sferoidal|ductile|\b(gs|ggg|gjs)\b|\bghisa\b(?! grigia)|\ben ?545",
    "steel": r"acciaio|\bacc\b|steel|\ben ?10224",  # before the plastics, which may be its coating
    "other": r"prfv|vetroresina|\bgrp\b|ghisa|cast iron|cemento|calcestruzzo|\bcls\b|concrete|\bgres\b",
    "plastic": r"pvc[ -]?[oac]\b|biorient|\bpe[ -]?(32|40|63|x[abc]?|bd|ld|ad sigma)\b|ldpe|bassa densit|corrugat"
    r"|\bpp(-?[rh])?\b|polipropilene|polypropylene",
    "PE100": r"\b(pe(ad|hd)?|hdpe|polietilene)[ -]?100(?![\d.,]| ?(mm|x))|\bmrs ?10\b|(sigma|σ) ?80",
    "PE80": r"\b(pe(ad|hd)?|hdpe|polietilene)[ -]?80(?![\d.,]| ?(mm|x))|\bmrs ?8\b|(sigma|σ) ?63",
    "PVC-U": r"pvc|polivinil|\ben (iso )?1452",
    "PE": r"\b(pe|pe-?ad|pe-?hd|hdpe|mdpe)(?![a-z])|polietilen|polyethylen|\ben ?12201",
}
_PLASTICS = ("PE100", "PE80", "PE", "PVC-U", "plastic")
_FIGURES = {
    "rating": rf"(?<![a-z])(?:pn|pfa)[ =]*{_NUMBER}(?: ?bar)?|{_NUMBER} ?bar\b",
    "sdr": rf"(?<![a-z])sdr[ =]*{_NUMBER}",
    "iron_class": r"(?<![a-z])(?:c|classe?|cl)[ .]*(20|25|30|40|50|64|100)\b",
    "wall_class": r"(?<![a-z])k ?(7|8|9|10|11|12)\b",
    "steel_grade": r"(?<![a-z])[ls] ?(235|275|355)(?:j\w*)?",
    "thickness": rf"(?:(?<=\d) ?(?:mm ?)?[x×]|(?<![a-z])(?:spessore|spess|sp|s|e)[ .=]*) ?{_NUMBER}",
    "outside": rf"(?<![a-z])(?:de|od|dn/od|(?:d|ø|diam|diametro)[ .]*(?:e|est|esterno))[ .=]*{_NUMBER}",
    "bore": rf"(?<![a-z])(?:di|id|dn/id|(?:d|ø|diam|diametro)[ .]*(?:i|int|interno))[ .=]*{_NUMBER}",
    "size": rf"(?:(?<![a-z])(?:dn|d|diam|diametro)|ø)[ .=]*{_NUMBER}",
}
_STANDARD = re.compile(r"\b(uni|en|iso|din|aisi|fe)[ -]?\d[\d:/-]*")
_BARE_SIZE = re.compile(r"(?<![\w.,])(\d{2,4}(?:[.,]\d+)?)(?: ?mm)?(?![\w.,])")


@dataclass(frozen=True)
class Designation:
    """Lengths are in mm and the rating in bar. `size` is the trade size: DN, or DE for a plastic pipe."""

    material: str | None = None
    size: float | None = None
    outside: float | None = None
    bore: float | None = None
    thickness: float | None = None
    rating: float | None = None
    sdr: float | None = None
    iron_class: float | None = None
    wall_class: float | None = None
    steel_grade: float | None = None

    @property
    def is_plastic(self) -> bool:
        return self.material in _PLASTICS

    def completed(self, other: "Designation") -> "Designation":
        """This one, with what only `other` says."""
        blanks = [field.name for field in fields(self) if getattr(self, field.name) is None]
        return replace(self, **{name: getattr(other, name) for name in blanks})


def read_designation(name: str) -> Designation:
    """Words that mean nothing here, such as those of a lining, are passed over.

    >>> pipe = read_designation("Tubo PEAD PE 100 Ø160x14,6 PN16 UNI EN 12201")
    >>> pipe.material, pipe.size, pipe.thickness, pipe.rating
    ('PE100', 160.0, 14.6, 16.0)
    """
    text = re.sub("[⌀∅φϕ]", "ø", " ".join(name[:300].casefold().replace("_", " ").split()))
    text = re.sub(r"\b(?:[a-z]\.){2,}", lambda dotted: dotted[0].replace(".", "") + " ", text)  # P.E.A.D.
    material = next((key for key, pattern in _MATERIALS.items() if re.search(pattern, text)), None)
    if material in ("PE100", "PE80"):
        text = re.sub(_MATERIALS[material], " ", text)
    text = _STANDARD.sub(" ", text)
    figures = {}
    for key, pattern in _FIGURES.items():
        values = {_number(found[found.lastindex or 0]) for found in re.finditer(pattern, text)}
        if len(values) > 1:
            raise InputError(f"{name[:60]!r} gives more than one {key.replace('_', ' ')}; expected one pipe")
        if values:
            figures[key] = values.pop()
        text = re.sub(pattern, " ", text)
    bare = _BARE_SIZE.findall(text)
    if len(bare) == 1 and not figures.keys() & {"size", "outside", "bore"}:
        figures["size"] = _number(bare[0])
    return Designation(material, **figures)


def _number(digits: str) -> float:
    return float(digits.replace(",", "."))
