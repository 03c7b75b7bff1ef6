"""Which known name a mistyped one stands for, if any. Italian words count as their English ones."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher, get_close_matches

_NEAR = 0.78  # difflib's ratio: one slip in a word of five letters
_FILLERS = frozenset(("di", "del", "della", "dei", "delle", "a", "da"))
_UNIT = re.compile(r"_(m3s|m3h|ls|mm|km|m|ms|s|h|bar)$")  # the right name may well have another
_ITALIAN = {
    "aged": "usata usati",
    "air": "aria sfiato",
    "checked": "verificato",
    "approved": "approvato",
    "client": "committente",
    "closure": "chiusura manovra",
    "code": "codice elaborato",
    "date": "data",
    "delivery": "mandata",
    "demand": "domanda consumo",
    "depth": "tirante profondita",
    "description": "descrizione",
    "design": "progetto",
    "diameter": "diametro dn",
    "downstream": "valle",
    "duration": "durata",
    "efficiency": "rendimento",
    "environmental": "dmv ecologico",
    "factor": "fattore coefficiente",
    "filling": "riempimento",
    "fire": "incendio antincendio",
    "flow": "portata portate q discharge",
    "head": "carico prevalenza salto",
    "inertia": "inerzia",
    "language": "lingua",
    "length": "lunghezza",
    "level": "livello quota",
    "max": "massima massimo maximum",
    "min": "minima minimo minimum",
    "network": "rete",
    "new": "nuova nuovi",
    "number": "numero",
    "pipe": "tubo tubazione condotta materiale",
    "power": "potenza",
    "prepared": "redatto",
    "pressure": "pressione",
    "project": "progetto",
    "protection": "protezione",
    "pump": "pompa pompe",
    "reaches": "tronchi tratti rilievo profilo",
    "revisions": "revisioni",
    "roughness": "scabrezza",
    "slope": "pendenza",
    "speed": "giri velocita",
    "subtitle": "sottotitolo",
    "suction": "aspirazione",
    "thickness": "spessore",
    "time": "tempo",
    "title": "titolo",
    "upstream": "monte",
    "valve": "valvola",
    "velocity": "velocita",
    "wave": "celerita",
    "weir": "sfioro stramazzo",
    "width": "larghezza",
}


def nearest(name: str, known: Sequence[str]) -> str | None:
    """The known name that is near `name`, or None.

    >>> known = ["min_velocity_ms", "max_velocity_ms", "flow_m3s"]
    >>> [nearest(name, known) for name in ("portata", "velocità massima", "flwo_m3s", "pump_curve")]
    ['flow_m3s', 'max_velocity_ms', 'flow_m3s', None]
    """
    name = name[:200].casefold()
    by_spelling = {candidate.casefold(): candidate for candidate in reversed(known)}
    if same := get_close_matches(name, by_spelling, n=1, cutoff=0.9):
        return by_spelling[same[0]]
    meanings = [_meanings(word) for word in _words(_UNIT.sub("", name)) if word not in _FILLERS]
    holding = [candidate for candidate in known if meanings and _holds(_words(candidate), meanings)]
    if holding:
        return min(holding, key=lambda candidate: len(_words(candidate)))
    if close := get_close_matches(name, by_spelling, n=1, cutoff=_NEAR):
        return by_spelling[close[0]]
    return next((candidate for candidate in known if _is_one_slip(name, candidate.casefold())), None)


def _words(name: str) -> list[str]:
    letters = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


def _meanings(word: str) -> list[str]:
    return [word, *(english for english, italian in _ITALIAN.items() if word in italian.split())]


def _holds(words: list[str], meanings: list[list[str]]) -> bool:
    """Whether each typed word, in one of its meanings, is among `words`."""
    return all(any(_is_like(typed, word) for typed in choices for word in words) for choices in meanings)


def _is_like(typed: str, word: str) -> bool:
    is_shortened = len(typed) >= 3 and word.startswith(typed)
    return is_shortened or SequenceMatcher(None, typed, word).ratio() >= _NEAR


def _is_one_slip(typed: str, name: str) -> bool:
    """A letter changed, doubled or swapped, in a name too short for a ratio to tell."""
    if len(typed) == len(name):
        changed = sum(one != other for one, other in zip(typed, name, strict=True))
        return changed == 1 or (changed == 2 and sorted(typed) == sorted(name))
    return abs(len(typed) - len(name)) == 1 and set(typed) == set(name)
