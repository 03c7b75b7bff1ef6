"""Characters that the PDF's fonts lack. PDF/A allows no missing glyph, so each gets a stand-in."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from hydrocalc.publish._pandoc import package_folder

PLACEHOLDER = "□"
# All but Latin, common punctuation, arrows and operators, for which no font needs to be opened.
_UNUSUAL = re.compile(
    "[^\t\n\r -~\xa0-\u024f\u0391-\u03a1\u03a3-\u03c9\u2002-\u2027\u202f-\u203a⁰⁴-₎\u2190-\u22ff]"
)
_ALIKE = dict(zip("✅❌❎❗❓⭐➕➖⛔🚫🔴🟢🟡🟠🔵👉", "✔✘✘!?★+−⊖⊘●●●●●☞", strict=True))
_UNSEEN = re.compile("[\ufe00-\ufe0f\u20e3\U0001f3fb-\U0001f3ff]")  # variants of an emoji


def math_font() -> Path:
    return package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def fallback_fonts() -> list[Path]:
    return sorted((package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf").glob("DejaVuSans[.-]*"))


@cache
def _in_fonts() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    codes: set[int] = set()
    for path in (math_font(), fallback_fonts()[0].with_name("DejaVuSans.ttf")):
        with TTFont(path, lazy=True) as font:
            codes.update(font.getBestCmap())
    return frozenset(codes)


def _stand_in(character: str) -> str:
    category = unicodedata.category(character)
    if category in ("Cc", "Cf") or _UNSEEN.match(character):
        return ""
    if category.startswith("Z"):
        return " "
    if category not in ("Co", "Cn") and ord(character) in _in_fonts():
        return character
    return _ALIKE.get(character, PLACEHOLDER)


def printable(text: str) -> str:
    """
    >>> printable("✅ 水 ε")
    '✔ □ ε'
    """
    return _UNUSUAL.sub(lambda found: _stand_in(found[0]), text)


def unprintable(text: str) -> list[str]:
    """The characters that the PDF shows as a placeholder."""
    unusual = set(_UNUSUAL.findall(text)) - {PLACEHOLDER}
    return sorted(character for character in unusual if _stand_in(character) == PLACEHOLDER)
